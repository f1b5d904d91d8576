namespace StableGp.IO;

/// <summary>The recordings in a folder.</summary>
/// <param name="Files">Their paths, in natural order.</param>
/// <param name="Skipped">The names of everything else.</param>
internal sealed partial record RecordingFolder(ValueList<string> Files, ValueList<string> Skipped)
{
    private static readonly string[] OtherNames =
        ["readme", "license", "licence", "copying", "notice", "notes", "changelog", "citation", "sources", "makefile"];

    /// <summary>How the names begin of what Spark and Hadoop leave beside their output.</summary>
    private static readonly string[] Markers =
        ["_SUCCESS", "_metadata", "_common_metadata", "_committed_", "_started_"];

    // Whatever could hold a demonstration, such as a workbook, is not here: refusing it beats losing it.
    private static readonly string[] OtherExtensions =
    [
        ".md", ".rst", ".pdf", ".doc", ".docx", ".html", ".yaml", ".yml", ".toml", ".ini", ".db", ".xml",
        ".png", ".jpg", ".jpeg", ".gif", ".svg", ".fig", ".mp4", ".avi", ".mov",
        ".py", ".ipynb", ".m", ".sh", ".fsx", ".launch", ".bak", ".tmp", ".orig", ".swp", ".db3-wal", ".db3-shm",
    ];

    [System.Text.RegularExpressions.GeneratedRegex("[0-9]+")]
    public static partial System.Text.RegularExpressions.Regex Numbers { get; }

    /// <summary>Lists a folder, with those subfolders that are one recording. Having none is a problem.</summary>
    public static Outcome<RecordingFolder> List(string folder, LogDecoder? logs = null) =>
        InputException.Catch(folder, () => Of(folder, logs));

    private static RecordingFolder Of(string folder, LogDecoder? logs)
    {
        FileSystemInfo[] entries = new DirectoryInfo(folder).GetFileSystemInfos();
        Array.Sort(entries, (a, b) => CompareNaturally(a.Name, b.Name));
        bool IsOne(FileSystemInfo entry) => entry is DirectoryInfo && IsOneRecording(entry.FullName, logs);

        // JSON beside other recordings describes them, and a model may have been saved among its recordings.
        static bool IsJson(FileSystemInfo entry) => entry.Extension.Equals(".json", StringComparison.OrdinalIgnoreCase);
        bool hasOthers = entries.Any(entry => (IsData(entry) && !IsJson(entry)) || IsOne(entry));
        bool IsRecording(FileSystemInfo entry) =>
            IsData(entry) && (!IsJson(entry) || (!hasOthers && JsonTable.IsRecording(entry.FullName)));
        ILookup<bool, FileSystemInfo> isRead = entries.ToLookup(entry => IsRecording(entry) || IsOne(entry));
        List<string> files = [.. isRead[true].Select(entry => Path.Combine(folder, entry.Name))];
        List<string> skipped = [.. isRead[false].Select(entry => entry.Name + (entry is DirectoryInfo ? "/" : ""))];
        string others = skipped.Count > 0 ? $", only {Wording.List(skipped)}" : "";
        return files.Count > 0
            ? new RecordingFolder(new(files), new(skipped))
            : throw new InputException(folder, $"the folder holds no recordings{others}");
    }

    /// <summary>Orders demo_2 before Demo_10, the same in every locale.</summary>
    public static int CompareNaturally(string a, string b)
    {
        int order = string.CompareOrdinal(SortKey(a), SortKey(b));
        return order != 0 ? order : string.CompareOrdinal(a, b);
    }

    private static string SortKey(string name) =>
        Numbers.Replace(name, number => number.Value.PadLeft(24, '0')).ToUpperInvariant();

    /// <summary>Whether a folder is one recording, rather than a collection of them.</summary>
    public static bool IsOneRecording(string folder, LogDecoder? logs) =>
        logs?.Claims(folder) == true || TableParts.In(folder).Length > 0;

    /// <summary>Whether a file may hold samples, by its name.</summary>
    public static bool IsData(FileSystemInfo entry) =>
        entry is FileInfo
        && !Markers.Any(marker => entry.Name.StartsWith(marker, StringComparison.Ordinal))
        && !entry.Attributes.HasFlag(FileAttributes.Hidden)
        && entry.Name is not (['.', ..] or ['~', '$', ..] or [.., '~'])
        && !OtherNames.Contains(Path.GetFileNameWithoutExtension(entry.Name).ToLowerInvariant())
        && !OtherExtensions.Contains(entry.Extension.ToLowerInvariant());
}
