using System.Text.RegularExpressions;

namespace StableGp.IO;

/// <summary>
/// A folder in which Spark, Dask or Arrow wrote one table as numbered parts. Where a part ends is chance, so the parts
/// are read end to end, and not as a demonstration each.
/// </summary>
internal static partial class TableParts
{
    [GeneratedRegex(@"^part[-.][0-9]+\b.*\.(parquet|csv|json)$")]
    private static partial Regex Part { get; }

    /// <summary>The parts in order; none if the folder holds any other recording.</summary>
    public static string[] In(string folder)
    {
        // A folder that cannot be listed is left to whoever is asked to read it.
        FileInfo[] entries =
            new DirectoryInfo(folder).GetFiles("*", new EnumerationOptions { IgnoreInaccessible = true });
        string[] files = [.. entries.Where(RecordingFolder.IsData).Select(file => Path.Combine(folder, file.Name))];
        Array.Sort(files, RecordingFolder.CompareNaturally);

        // People number their own text files so too. Only a writer's marker shows that those are one table.
        bool isMarked = File.Exists(Path.Combine(folder, "_SUCCESS"));
        bool IsPart(string file) => Part.IsMatch(Path.GetFileName(file)) && (isMarked || IsParquet(file));
        return files.All(IsPart) ? files : [];
    }

    public static bool IsParquet(string file) => Path.GetExtension(file) == ".parquet";

    /// <summary>Text parts as one stream. A header that each of them repeats is passed over as in any file.</summary>
    public static MemoryStream Joined(string[] files, Source source)
    {
        MemoryStream joined = new();
        foreach (string file in files)
        {
            using Stream part = InputBytes.Open(file);
            ArraySegment<byte> bytes = InputBytes.Read(part, source);
            source.Require(joined.Length + bytes.Count < Limits.Bytes, Limits.TooLarge);
            joined.Write(bytes);
            joined.Write(bytes is [] or [.., (byte)'\n'] ? [] : "\n"u8);
        }

        joined.Position = 0;
        return joined;
    }
}
