using PureHDF;

namespace StableGp.IO.Logs;

/// <summary>Shows an HDF5 file as a tree of arrays, of which only the names and shapes are read.</summary>
internal static class Hdf5File
{
    // The library finds a superblock at 0 or 512, but then looks at 1,536 where it should at 1,024.
    private const int FirstMissedPosition = 1024, LongestSuperblock = 256;

    public static StoredValue Read(Stream stream, Source source)
    {
        Hdf5Reader reader = new(WithSuperblockInFront(stream), source);
        ValueScope file = Group(reader, reader.Root, "", depth: 0);
        if (Robomimic.TryRead(file, reader, source) is { } demonstrations)
        {
            return demonstrations;
        }

        source.Require(source.Options.Episodes.Length == 0, Episodes.Misuse);
        return source.Options.Variable.Length > 0 ? file : AsAloha(file);
    }

    // A file may begin with a block of its user's. The superblock has its own position, so a copy serves as well.
    private static Stream WithSuperblockInFront(Stream stream)
    {
        for (long start = 0; start + LongestSuperblock <= stream.Length; start = Math.Max(512, 2 * start))
        {
            byte[] block = Section.From(stream, start).Take(LongestSuperblock);
            if (block is [0x89, (byte)'H', (byte)'D', (byte)'F', ..])
            {
                return start < FirstMissedPosition ? stream : new WatchedStream(stream) { Front = block };
            }
        }

        return stream;
    }

    // The library decodes the layout of every array in a group as it lists them.
    private static IH5Object[] Children(IH5Group group)
    {
        try
        {
            return Hdf5Reader.Children(group);
        }
        catch (NotSupportedException error)
            when (error.Message.Contains("layout message version '5'", StringComparison.Ordinal))
        {
            throw new UnsupportedException(
                "has an array in the compressed layout of HDF5 2.0",
                "write it with libver='earliest' or without compression");
        }
    }

    // ALOHA has the joints' positions in observations/qpos. Of the rest, only vectors such as times stay in view,
    // and the commands.
    private static ValueScope AsAloha(ValueScope file)
    {
        static ValueScope Only(Field kept, ValueScope scope) =>
            new([kept, .. scope.Fields.Where(field =>
                field.Value is NumericArray { Axes.Length: < 2 } || field.Name == "action")]);
        return file.Find("observations") is { Value: ValueScope observed } group
            && observed.Find("qpos") is { Value: NumericArray { Axes.Length: 2 } } joints
                ? Only(group with { Value = Only(joints, observed) }, file)
                : file;
    }

    private static ValueScope Group(Hdf5Reader reader, IH5Group group, string path, int depth) => new(
        reader.Members(path, depth, () => Children(group), child =>
        {
            string place = $"{path}/{child.Name}".TrimStart('/');
            return new Field(child.Name, child switch
            {
                _ when child is IH5Group && child.AttributeExists("pandas_type") =>
                    new OtherValue("a pandas table (save it with to_parquet or to_csv)"),
                IH5Group inner => Group(reader, inner, place, depth + 1),
                IH5Dataset dataset => Dataset(reader, dataset, place),
                IH5UnresolvedLink => new OtherValue("a link to something that is not there"),
                _ => new OtherValue("a data type"),
            });
        }));

    private static StoredValue Dataset(Hdf5Reader reader, IH5Dataset dataset, string path) =>
        reader.Numbers(dataset, path) switch
        {
            NumericArray array when IsImages(array) => new OtherValue($"{array.Description} of images"),
            StoredValue other => other,
        };

    // A colour frame has more axes than a transform, a depth frame has none short enough for coordinates, and a JPEG
    // frame is a long row of small unsigned integers.
    private static bool IsImages(NumericArray array) => array.Shape.Where(length => length != 1).ToArray() switch
    {
        [_, _, .., int rows, int columns] => rows > 4 || columns > 4,
        [> State.MaxDimension, > State.MaxDimension, > State.MaxDimension] => true,
        [> State.MaxDimension, .. var frame] =>
            array.Type is { Kind: 'u', Size: <= 2 } && NumericArray.CountOf(frame) > Limits.Width,
        _ => false,
    };
}
