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

    public static byte[] Read(IH5Dataset dataset, string path, Source source)
    {
        // The library would fill the parts whose files are missing with zeros.
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            throw source.Refuse(path, $"has the virtual layout, {Export}");
        }

        try
        {
            return dataset.Read<byte[]>();
        }
        catch (Exception error) when (Lack(error.GetBaseException().Message) is { } lack)
        {
            throw source.Refuse(path, $"{lack}, {Export}");
        }
        catch (Exception) when (Chunks(dataset) > UnpagedChunks)
        {
            throw source.Refuse(path, $"has a growing layout of more than {UnpagedChunks} chunks, {Export}");
        }
    }

    /// <summary>The library parses the byte order but does not tell it, and would misread records without it.</summary>
    public static bool IsBigEndian(IH5DataType type)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        static object Property(object owner, string name) => owner.GetType().GetProperty(name, Any)!.GetValue(owner)!;
        object message = type.GetType().GetField("_dataType", Any)!.GetValue(type)!;
        return Property(Property(message, "BitField"), "ByteOrder").ToString() == "BigEndian";
    }

    private static double Chunks(IH5Dataset dataset) => dataset.Layout.Class == H5DataLayoutClass.Chunked
        ? dataset.Space.Dimensions.Zip(dataset.Layout.Chunks, (length, chunk) => Math.Ceiling((double)length / chunk))
            .Aggregate(1.0, (product, count) => product * count)
        : 1;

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
