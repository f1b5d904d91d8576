using PureHDF;

namespace StableGp.IO.Logs;

/// <summary>Shows an HDF5 file as a tree of arrays, of which only the names and shapes are read.</summary>
internal static class Hdf5File
{
    public static StoredValue Read(Stream stream, Source source)
    {
        Hdf5Reader reader = new(stream, source);
        ValueScope file = Group(reader, reader.Root, "", depth: 0);
        return Robomimic.TryRead(file, reader, source)
            ?? (source.Options.Episodes.Length > 0 ? throw source.Refuse(Episodes.Misuse)
                : source.Options.Variable.Length > 0 ? file
                : AsAloha(file));
    }

    // ALOHA has the joints' positions in observations/qpos. Of the rest, only vectors such as times stay in view.
    private static ValueScope AsAloha(ValueScope file)
    {
        static ValueScope Only(Field kept, ValueScope scope) =>
            new([kept, .. scope.Fields.Where(field => field.Value is NumericArray { Axes.Length: < 2 })]);
        return file.Find("observations") is { Value: ValueScope observed } group
            && observed.Find("qpos") is { Value: NumericArray { Axes.Length: 2 } } joints
                ? Only(group with { Value = Only(joints, observed) }, file)
                : file;
    }

    private static ValueScope Group(Hdf5Reader reader, IH5Group group, string path, int depth) => new(
        reader.Members(path, depth, () => Hdf5Reader.Children(group), child =>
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
