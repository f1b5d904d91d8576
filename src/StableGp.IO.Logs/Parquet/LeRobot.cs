using System.Text.Json;

namespace StableGp.IO.Logs;

/// <summary>
/// Parquet files, and what LeRobot adds: a folder with meta/info.json and data/, and columns of fixed meaning.
/// Version 2 has a file an episode, and version 3 many episodes a file.
/// </summary>
internal static class LeRobot
{
    private const string StateColumn = "observation.state";

    public static bool IsFolder(string folder) =>
        File.Exists(Info(folder)) && Directory.Exists(Path.Combine(folder, "data"));

    public static Table ReadFolder(string folder, Source source)
    {
        string[] files = Directory.GetFiles(
            Path.Combine(folder, "data"), "*.parquet",
            new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 2 });
        if (files.Length == 0)
        {
            throw source.Refuse("is a LeRobot folder, but its data folder holds no Parquet files");
        }

        Array.Sort(files, RecordingFolder.CompareNaturally);
        static double? Number(string file) => Episodes.NumberIn(Path.GetFileNameWithoutExtension(file), "episode_");
        Episodes episodes = new(source);
        IEnumerable<ParquetPart> parts = files
            .Where(file => Number(file) is not double number || episodes.Contains(number))
            .Select(file => new ParquetPart(Path.GetRelativePath(folder, file), () => File.OpenRead(file), source));
        return Read(new(parts, files.Select(Number).OfType<double>(), source), folder, source);
    }

    /// <summary>The parts of one table, as Spark or Dask write it.</summary>
    public static Table ReadParts(string[] files, Source source)
    {
        IEnumerable<ParquetPart> parts =
            files.Select(file => new ParquetPart(Path.GetFileName(file), () => File.OpenRead(file), source));
        return Read(new(parts, [], source), folder: null, source);
    }

    public static Table ReadFile(Stream stream, Source source)
    {
        // A file lies in data/chunk-000.
        string? folder = source.Path is { } path ? Path.GetFullPath(Path.Combine(path, "..", "..", "..")) : null;
        ParquetPart part = new("", () => new WatchedStream(stream), source);
        return Read(new([part], [], source), folder is not null && IsFolder(folder) ? folder : null, source);
    }

    private static string Info(string folder) => Path.Combine(folder, "meta", "info.json");

    private static Table Read(ParquetTable table, string? folder, Source source)
    {
        if (table.Columns.Length == 0)
        {
            throw source.Refuse("holds no rows of numbers");
        }

        bool hasState = table.Columns.Any(column => column.Name == StateColumn);
        ParquetColumn[] lists = Array.FindAll(table.Columns, column => column is { Width: > 1, IsText: false });
        bool isJointState = table.Columns.Any(column => column.IsListOfNames)
            && lists.Count(list => NameRoles.Of(list.Name) == Role.State) == 1;
        if (!hasState && !isJointState && lists.Length > 1 && source.Options.Columns.Count == 0)
        {
            throw Groups.Ambiguous(lists.Select(list => (list.Name, list.Width ?? 1)), source);
        }

        if (hasState && source.Options.Columns.Count == 0)
        {
            source.Note(Message.Of($"read {StateColumn}, as LeRobot stores it; {Option.Columns} chooses others"));
        }

        bool isLeRobot = hasState || folder is not null;
        Dictionary<string, string[]> names =
            folder is null ? [] : Damage.Guard(source, "meta/info.json", () => Names(folder));
        List<Channel> channels = [];
        foreach (ParquetColumn column in table.Columns)
        {
            Channel[] own = [.. table.Channels(column)];
            if (names.GetValueOrDefault(column.Name) is { } given && given.Length == own.Length)
            {
                string prefix = column.Name == StateColumn ? "" : $"{column.Name}.";
                own = [.. own.Zip(NameRoles.Distinct(given), (channel, name) => channel with { Name = prefix + name })];
            }

            channels.AddRange(column.Name switch
            {
                StateColumn => NameRoles.WithinState(own, $"part of LeRobot's {StateColumn}"),
                "timestamp" when isLeRobot && column.Unit == "" =>
                    [own[0].Declared(Role.Time, "LeRobot's time") with { Unit = "s" }],
                ParquetTable.Episode => [own[0].Declared(Role.Demo, "LeRobot's episode")],
                _ when column.IsListOfNames => own,
                _ when hasState && !column.IsTime => own.Select(c => c.Declared(Role.Unused, $"beside {StateColumn}")),
                _ when column.Width > 1 && source.Options.Columns.Count > 0 =>
                    own.Select(channel => channel.Declared(Role.Unused, Message.Of($"{Option.Columns} names others"))),
                _ => own,
            });
        }

        return new(table.Rows, channels, table.Place);
    }

    // A feature's names are a list, a list in a list, a list under a key such as "motors", or keys with their places.
    private static Dictionary<string, string[]> Names(string folder)
    {
        using FileStream file = File.OpenRead(Info(folder));
        using JsonDocument info = JsonDocument.Parse(file);
        return info.RootElement.TryGetProperty("features", out JsonElement features)
            ? features.EnumerateObject().ToDictionary(
                feature => feature.Name,
                feature => feature.Value.TryGetProperty("names", out JsonElement all) ? Strings(all).ToArray() : [])
            : [];
    }

    private static IEnumerable<string> Strings(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.String => [element.GetString()!],
        JsonValueKind.Array => element.EnumerateArray().SelectMany(Strings),
        JsonValueKind.Object when element.EnumerateObject().All(name => name.Value.ValueKind == JsonValueKind.Number) =>
            element.EnumerateObject().OrderBy(name => name.Value.GetDouble()).Select(name => name.Name),
        JsonValueKind.Object => element.EnumerateObject().SelectMany(property => Strings(property.Value)),
        _ => [],
    };
}
