using PureHDF;

namespace StableGp.IO.Logs;

/// <summary>Shows an HDF5 file as a tree of arrays, of which only the names and shapes are read.</summary>
internal static class Hdf5File
{
    public static StoredValue Read(Stream stream, Source source)
    {
        Hdf5Reader reader = new(stream, source);
        ValueScope file = Group(reader, reader.Root, "", depth: 0);
        return (source.Options.Variable.Length == 0 ? Robomimic.TryRead(file, reader, source) : null)
            ?? (source.Options.Episodes.Length == 0 ? (StoredValue)file : throw source.Refuse(
                source.Options.Variable.Length == 0 ? Episodes.Misuse : "give --episodes or --variable, not both"));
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

    // Colour frames have four axes. Grey, depth and JPEG frames are long rows of small unsigned integers.
    private static bool IsImages(NumericArray array) => array.Axes.Length > 3
        || (array is { Type: { Kind: 'u', Size: <= 2 }, Shape: [> State.MaxDimension, .. var frame] }
            && NumericArray.CountOf(frame) > Limits.Width);
}
