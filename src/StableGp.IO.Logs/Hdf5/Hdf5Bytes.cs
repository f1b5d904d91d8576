using System.Text.RegularExpressions;
using PureHDF;
using PureHDF.VOL.Native;

namespace StableGp.IO.Logs;

/// <summary>Reads a dataset's bytes as they are stored, and names what the library cannot read.</summary>
internal static partial class Hdf5Bytes
{
    public const string Export = "load it with h5py and write it with numpy.save";

    // From here on, the chunk index of a growing array in the newest file format is in pages, which the library lacks.
    private const int UnpagedChunks = 131_060;

    public static byte[] Read(IH5Dataset dataset, string path, Source source) => Damage.Guard(source, path, () =>
    {
        // The library would fill the parts whose files are missing with zeros.
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            throw new UnsupportedException("has the virtual layout", Export);
        }

        if (IsMisindexed(dataset))
        {
            throw new UnsupportedException("has a layout with room for more columns", Export);
        }

        byte[] bytes = ReadStored((NativeDataset)dataset);
        Hdf5Bits.Normalize(dataset.Type, bytes, start: 0, stride: dataset.Type.Size);
        return bytes;
    });

    /// <summary>The library would misread records without the byte order.</summary>
    public static bool IsBigEndian(IH5DataType type) => Hdf5Internals.ByteOrder(type) == "BigEndian";

    private static byte[] ReadStored(NativeDataset dataset)
    {
        try
        {
            Hdf5Chunks chunks = new(Hdf5Internals.Filters(dataset));
            return dataset.Read<byte[]>(new H5DatasetAccess(ChunkCache: chunks));
        }
        catch (Exception error) when (error is not UnsupportedException && Lack(dataset, error) is { } lack)
        {
            throw new UnsupportedException(lack, Export);
        }
    }

    // In the newest file format, an array with at most one unlimited axis numbers its chunks by its largest shape.
    // The library numbers them by its present shape, and would return other chunks' values.
    private static bool IsMisindexed(IH5Dataset dataset)
    {
        ulong[] largest = dataset.Space.MaxDimensions;
        return largest.Count(ulong.MaxValue) < 2
            && !Chunks(dataset, largest).Skip(1).SequenceEqual(Chunks(dataset, dataset.Space.Dimensions).Skip(1))
            && Hdf5Internals.HasVersion4Layout(dataset);
    }

    // How many there are along each axis.
    private static IEnumerable<double> Chunks(IH5Dataset dataset, ulong[] shape) =>
        dataset.Layout.Class == H5DataLayoutClass.Chunked
            ? shape.Zip(dataset.Layout.Chunks, (length, chunk) => Math.Ceiling((double)length / chunk))
            : [];

    // The library's exceptions differ only in their words.
    private static string? Lack(NativeDataset dataset, Exception error)
    {
        string message = error.GetBaseException().Message;
        bool Says(string words) => message.Contains(words, StringComparison.Ordinal);
        double chunks = Chunks(dataset, dataset.Space.Dimensions).Aggregate(1.0, (all, count) => all * count);
        return MissingFilter().Match(message) switch
        {
            { Success: true } missing => $"has the filter {FilterName(missing.Groups[1].Value)}",
            _ when Says("NbitFilter") => "has the filter N-bit",
            _ when Says("External file") => "is stored in an external file",
            _ when Says("reference type") => "has records with fields of varying length",
            _ when chunks > UnpagedChunks => $"has a growing layout of more than {UnpagedChunks} chunks",
            _ => null,
        };
    }

    [GeneratedRegex(@"Could not find filter .* with ID '(\d+)'")]
    private static partial Regex MissingFilter();

    private static string FilterName(string id) => id switch
    {
        "4" => "szip",
        "307" => "bzip2",
        "32000" => "lzf",
        "32001" or "32026" => "Blosc",
        "32004" => "LZ4",
        "32008" => "bitshuffle",
        "32015" => "Zstandard",
        _ => $"number {id}",
    };
}
