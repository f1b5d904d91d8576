namespace StableGp.IO;

/// <summary>The recordings in a folder.</summary>
/// <param name="Files">Their paths, in natural order.</param>
/// <param name="Skipped">The names of everything else.</param>
internal sealed partial record RecordingFolder(ValueList<string> Files, ValueList<string> Skipped)
{
    private static readonly string[] OtherNames =
        ["readme", "license", "licence", "copying", "notice", "notes", "changelog", "citation", "sources", "makefile"];

    // Whatever could hold a demonstration, such as a workbook, is not here: refusing it beats losing it.
    private static readonly string[] OtherExtensions =
    [
        ".md", ".rst", ".pdf", ".doc", ".docx", ".html", ".json", ".yaml", ".yml", ".toml", ".ini", ".db", ".xml",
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
        ILookup<bool, FileSystemInfo> isRead = entries.ToLookup(entry =>
            IsRecording(entry) || (entry is DirectoryInfo && logs?.Claims(entry.FullName) == true));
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

    private static bool IsRecording(FileSystemInfo entry) =>
        entry is FileInfo
        && !entry.Attributes.HasFlag(FileAttributes.Hidden)
        && entry.Name is not (['.', ..] or ['~', '$', ..] or [.., '~'])
        && !OtherNames.Contains(Path.GetFileNameWithoutExtension(entry.Name).ToLowerInvariant())
        && !OtherExtensions.Contains(entry.Extension.ToLowerInvariant());
}
