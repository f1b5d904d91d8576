using System.Text;
using PureHDF;
using PureHDF.VOL.Native;

namespace StableGp.IO.Logs;

/// <summary>An open HDF5 file. Its parts are read when asked for, and count towards the limits only then.</summary>
internal sealed class Hdf5Reader
{
    private readonly Source source;
    private long parts, bytes;

    public Hdf5Reader(Stream stream, Source source)
    {
        this.source = source;
        if (DeclaredLength(stream) is long length && length > stream.Length)
        {
            throw source.Refuse($"is truncated: it has {stream.Length} of its {length} bytes");
        }

        stream.Position = 0;
        source.Open.Push(Root = H5File.Open(new WatchedStream(stream), leaveOpen: true));
    }

    public NativeFile Root { get; }

    public static IH5Object[] Children(IH5Group group) =>
        [.. group.Children().Take(Limits.Parts + 1).Order(Comparer<IH5Object>.Create(
            (a, b) => RecordingFolder.CompareNaturally(a.Name, b.Name)))];

    /// <summary>The text of an attribute, or nothing.</summary>
    public static string Text(IH5Object owner, string attribute) =>
        owner.AttributeExists(attribute)
        && owner.Attribute(attribute) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } found
            ? found.Read<string>()
            : "";

    public static int[] Shape(IH5Dataset dataset) =>
        [.. dataset.Space.Dimensions.Select(length => (int)Math.Min(length, int.MaxValue))];

    public IReadOnlyList<TOut> Members<TIn, TOut>(string path, int depth, Func<TIn[]> list, Func<TIn, TOut> convert) =>
        new LazyList<TOut>(Damage.Defer(source, path, () =>
        {
            if (depth > Limits.Nesting)
            {
                throw source.Refuse(
                    Message.Of($"is nested deeper than the limit of {Limits.Nesting}, as when a link leads back to its "
                        + $"own group; give the path with {Option.Variable}"));
            }

            TIn[] members = list();
            parts += members.Length;
            Limits.CheckParts(parts, "groups and arrays", source);
            return members.Select(convert).ToArray();
        }));

    public NativeObjectReference1[] References(IH5Dataset dataset)
    {
        Limits.CheckParts(NumericArray.CountOf(Shape(dataset)), "cells and fields", source);
        return dataset.Read<NativeObjectReference1[]>();
    }

    /// <summary>An array in C order; or, for an array of records, a struct with an array for each field.</summary>
    public StoredValue Numbers(IH5Dataset dataset, string path)
    {
        int[] shape = Shape(dataset);
        Lazy<ArraySegment<byte>> all = Damage.Defer(source, path, () => Bytes(dataset, path));
        Field Member(CompoundMember member) => new(member.Name, Array(member.Type, shape, Damage.Defer(
            source, path, () => NumericArray.FieldOf(all.Value, dataset.Type.Size, member.Offset, member.Type.Size))));
        return dataset.Type.Class switch
        {
            _ when dataset.Space.Type == H5DataspaceType.Null => new OtherValue("empty"),
            H5DataTypeClass.Compound => new ValueScope([.. dataset.Type.Compound.Members.Select(Member)]),
            H5DataTypeClass.Array => new OtherValue("an array of arrays (save it as a matrix)"),
            _ when NameRoles.Of(dataset.Name) == Role.Time && Array(dataset.Type, shape, all) is NumericArray times =>
                times with { Unit = Text(dataset, "units") is [_, ..] unit ? unit : Text(dataset, "unit") },
            _ => Array(dataset.Type, shape, all),
        };
    }

    private static StoredValue Array(IH5DataType type, int[] shape, Lazy<ArraySegment<byte>> content) => type switch
    {
        { Class: H5DataTypeClass.FloatingPoint, Size: 2 or 4 or 8 } =>
            new NumericArray(shape, false, Number('f', type), content),
        { Class: H5DataTypeClass.FixedPoint, Size: 1 or 2 or 4 or 8 } =>
            new NumericArray(shape, false, Number(type.FixedPoint.IsSigned ? 'i' : 'u', type), content),
        { Class: H5DataTypeClass.Array } =>
            Array(type.Array.BaseType, [.. shape, type.Size / type.Array.BaseType.Size], content),
        { Class: H5DataTypeClass.String, Size: > 0 } when shape is [int length] =>
            TextVector.Padded(length, type.Size, Encoding.UTF8, content),
        { Class: H5DataTypeClass.String } => new OtherValue("text"),
        { Class: H5DataTypeClass.VariableLength } => new OtherValue("text or rows of varying length"),

        // h5py writes a bool as an enumeration of one byte.
        { Class: H5DataTypeClass.Enumerated, Size: 1 } =>
            new NumericArray(shape, false, new('u', 1, IsBigEndian: false), content) { IsLogical = true },
        { Class: H5DataTypeClass.Enumerated } => new OtherValue("an enumerated array"),
        _ => new OtherValue($"of the HDF5 type {type.Class}, in {type.Size} bytes"),
    };

    private static NumberType Number(char kind, IH5DataType type) => new(kind, type.Size, Hdf5Bytes.IsBigEndian(type));

    // The superblock lies at 0, 512, 1024, …. Its third address is the end of the file.
    private static long? DeclaredLength(Stream stream)
    {
        for (long start = 0; start + 64 <= stream.Length; start = Math.Max(512, 2 * start))
        {
            if (Section.From(stream, start).Take(64) is [0x89, (byte)'H', (byte)'D', (byte)'F', ..] block)
            {
                (int size, int first) = block[8] < 2 ? (block[13], 24 + (4 * block[8])) : (block[9], 12);
                return size is 4 or 8 ? new ByteCursor(block.AsSpan(first + (2 * size))).Integer(size) : null;
            }
        }

        return null;
    }

    private ArraySegment<byte> Bytes(IH5Dataset dataset, string path)
    {
        long size = NumericArray.CountOf(Shape(dataset)) * dataset.Type.Size;
        bytes += size;
        source.Require(bytes <= Limits.Bytes, Limits.TooLarge, path);
        return size == 0 ? [] : Hdf5Bytes.Read(dataset, path, source);
    }
}
