using System.Reflection;
using System.Text.RegularExpressions;
using PureHDF;

namespace StableGp.IO.Logs;

/// <summary>Reads a dataset's bytes as they are stored, and names what the library cannot read.</summary>
internal static partial class Hdf5Bytes
{
    private const string Export = "which cannot be read here; load it with h5py and write it with numpy.save";

    // From here on, the chunk index of a growing array in the newest file format is in pages, which the library lacks.
    private const int UnpagedChunks = 131_060;

    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    public static byte[] Read(IH5Dataset dataset, string path, Source source)
    {
        // The library would fill the parts whose files are missing with zeros.
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            throw source.Refuse(path, $"has the virtual layout, {Export}");
        }

        if (IsMisindexed(dataset))
        {
            throw source.Refuse(path, $"has a layout with room for more columns, {Export}");
        }

        try
        {
            return dataset.Read<byte[]>();
        }
        catch (Exception error) when (Lack(error.GetBaseException().Message) is { } lack)
        {
            throw source.Refuse(path, $"{lack}, {Export}");
        }
        catch (Exception)
            when (Chunks(dataset, dataset.Space.Dimensions).Aggregate(1.0, (all, count) => all * count) > UnpagedChunks)
        {
            throw source.Refuse(path, $"has a growing layout of more than {UnpagedChunks} chunks, {Export}");
        }
    }

    /// <summary>The library parses the byte order but does not tell it, and would misread records without it.</summary>
    public static bool IsBigEndian(IH5DataType type)
    {
        object message = type.GetType().GetField("_dataType", Any)!.GetValue(type)!;
        return Property(Property(message, "BitField"), "ByteOrder").ToString() == "BigEndian";
    }

    private static object Property(object owner, string name) =>
        owner.GetType().GetProperty(name, Any)!.GetValue(owner)!;

    // In the newest file format, an array with at most one unlimited axis numbers its chunks by its largest shape.
    // The library numbers them by its present shape, and would return other chunks' values.
    private static bool IsMisindexed(IH5Dataset dataset) =>
        dataset.Space.MaxDimensions is var largest && largest.Count(ulong.MaxValue) < 2
        && !Chunks(dataset, largest).Skip(1).SequenceEqual(Chunks(dataset, dataset.Space.Dimensions).Skip(1))
        && Property(dataset, "InternalDataLayout").GetType().Name == "DataLayoutMessage4";

    // How many there are along each axis.
    private static IEnumerable<double> Chunks(IH5Dataset dataset, ulong[] shape) =>
        dataset.Layout.Class == H5DataLayoutClass.Chunked
            ? shape.Zip(dataset.Layout.Chunks, (length, chunk) => Math.Ceiling((double)length / chunk))
            : [];

    // The library's exceptions differ only in their words.
    private static string? Lack(string message) =>
        MissingFilter().Match(message).Groups[1] is { Success: true } id ? $"has the filter {FilterName(id.Value)}"
        : message.StartsWith("External file", StringComparison.Ordinal) ? "is stored in an external file"
        : message.Contains("reference type", StringComparison.Ordinal) ? "has records with fields of varying length"
        : message.Contains("not supported", StringComparison.Ordinal) ? "has a layout or a type"
        : null;

    [GeneratedRegex(@"Could not find filter .* with ID '(\d+)'")]
    private static partial Regex MissingFilter();

    private static string FilterName(string id) => id switch
    {
        "4" => "szip",
        "5" => "N-bit",
        "307" => "bzip2",
        "32000" => "lzf",
        "32001" or "32026" => "Blosc",
        "32004" => "LZ4",
        "32008" => "bitshuffle",
        "32015" => "Zstandard",
        _ => $"number {id}",
    };
}
