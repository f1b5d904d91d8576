using PureHDF;
using PureHDF.VOL.Native;

namespace StableGp.IO.Logs;

/// <summary>
/// Shows a MAT 7.3 file as the tree that its level 5 twin gives. It is HDF5 with each array's axes reversed, its
/// class in an attribute, and cells as references.
/// </summary>
internal sealed class Mat73File(Hdf5Reader reader)
{
    private const string Class = "MATLAB_class";

    private static readonly NumericArray Empty = new([0, 0], true, new('f', 8, false), new(ArraySegment<byte>.Empty));

    public static ValueScope Read(Stream stream, Source source)
    {
        Hdf5Reader reader = new(stream, source);

        // #refs# and #subsystem# hold the insides of cells and objects.
        IH5Object[] variables = [.. Hdf5Reader.Children(reader.Root).Where(child => !child.Name.StartsWith('#'))];
        return new Mat73File(reader).Scope(variables, "", depth: 0) with { Origin = ArrayOrigin.Matlab };
    }

    private static int[] Shape(IH5Dataset dataset) => [.. Hdf5Reader.Shape(dataset).Reverse()];

    private ValueScope Scope(IH5Object[] fields, string path, int depth) => new(reader.Members(
        path, depth, () => fields,
        field => new Field(field.Name, Value(field, $"{path}.{field.Name}".TrimStart('.'), depth))));

    private StoredValue Value(IH5Object item, string path, int depth) => (item, Hdf5Reader.Text(item, Class)) switch
    {
        (_, "char") => new OtherValue("text"),
        _ when item.AttributeExists("MATLAB_sparse") => new OtherValue("a sparse matrix (convert it with full)"),
        (_, "function_handle") => new OtherValue("a function handle"),
        (IH5Dataset, "struct") => new OtherValue("an empty struct"),
        (IH5Dataset, "cell") when item.AttributeExists("MATLAB_empty") => new ValueSequence([], [0, 0]),
        _ when item.AttributeExists("MATLAB_empty") => Empty,
        (IH5Group group, "struct") => Struct(Hdf5Reader.Children(group), path, depth + 1),
        (IH5Dataset cell, "cell") => new ValueSequence(
            reader.Members(
                path, depth + 1, () => reader.References(cell).Index().ToArray(),
                at => Value(reader.Root.Get(at.Item), $"{path}{{{at.Index + 1}}}", depth + 1)),
            Shape(cell)),
        (IH5Dataset { Type.Class: H5DataTypeClass.Compound }, _) => new OtherValue("an array of complex numbers"),
        (IH5Dataset dataset, string kind) when !item.AttributeExists("MATLAB_object_decode")
            && reader.Numbers(dataset, path) is NumericArray array =>
            array with { Shape = Shape(dataset), IsColumnMajor = true, IsLogical = kind == "logical" },
        _ => new OtherValue("an object (convert a table with table2array)"),
    };

    // In an array of structs, each field is an array of references that has no class of its own.
    private StoredValue Struct(IH5Object[] fields, string path, int depth)
    {
        if (fields is not [IH5Dataset { Type.Class: H5DataTypeClass.Reference } first, ..]
            || first.AttributeExists(Class))
        {
            return Scope(fields, path, depth);
        }

        NativeObjectReference1[][] columns = [.. fields.Select(field => reader.References((IH5Dataset)field))];
        int[] elements = [.. Enumerable.Range(0, columns[0].Length)];
        return elements.Length == 1
            ? Element(0)
            : new ValueSequence(reader.Members(path, depth, () => elements, Element), Shape(first));

        StoredValue Element(int i) => new ValueScope(reader.Members(
            path, depth, () => fields.Zip(columns, (field, column) => (field.Name, Reference: column[i])).ToArray(),
            at => new Field(at.Name, Value(reader.Root.Get(at.Reference), $"{path}{{{i + 1}}}.{at.Name}", depth))));
    }
}
