using System.Text.RegularExpressions;

namespace StableGp.IO.Logs;

/// <summary>Opens a bag's files and chooses the topic.</summary>
internal static partial class RosBags
{
    public static bool IsFolder(string folder) =>
        File.Exists(Metadata(folder))
        && File.ReadLines(Metadata(folder)).Take(3).Any(line => line.StartsWith("rosbag2_", StringComparison.Ordinal));

    public static Table ReadFile(FileFormat format, Stream stream, Source source) =>
        Read([Open(format, stream, source)], source);

    /// <summary>A ROS 2 bag is a folder whose files continue one another.</summary>
    public static Table ReadFolder(string folder, Source source)
    {
        List<IRosLog> logs = [];
        foreach (string listed in ListedFile().Matches(File.ReadAllText(Metadata(folder)))
            .Select(match => Path.GetFileName(match.Groups[1].Value)).Distinct())
        {
            string path = Path.Combine(folder, listed);
            if (!File.Exists(path))
            {
                throw source.Refuse(File.Exists($"{path}.zstd")
                    ? $"{listed}.zstd is compressed as a whole; unpack it with zstd -d"
                    : $"metadata.yaml lists {listed}, which is missing; give the files themselves");
            }

            FileStream file = InputBytes.Open(path);
            source.Open.Push(file);
            FileFormat format = listed.EndsWith(".db3", StringComparison.Ordinal) ? FileFormat.Sqlite : FileFormat.Mcap;
            Source part = new(path, source.Options) { Path = path };
            logs.Add(Damage.Guard(part, "", () => Open(format, file, part)));
        }

        source.Require(
            logs.Count > 0,
            "metadata.yaml lists no .mcap or .db3 file, and other storage is not supported; "
            + "give the files themselves, or make MCAP of them with ros2 bag convert");
        return Read(logs, source);
    }

    private static string Metadata(string folder) => Path.Combine(folder, "metadata.yaml");

    [GeneratedRegex("""^ *- (?:path: )?["']?(.+\.(?:mcap|db3))(?:\.zstd)?["']?\r?$""", RegexOptions.Multiline)]
    private static partial Regex ListedFile();

    private static IRosLog Open(FileFormat format, Stream stream, Source source) => format switch
    {
        FileFormat.RosBag => new BagFile(new WatchedStream(stream), source),
        FileFormat.Mcap => new McapFile(new WatchedStream(stream), source),
        _ => new Db3File(stream, stream is FileStream && source.Path is { } path ? path : Copy(stream, source), source),
    };

    // SQLite reads files only.
    private static string Copy(Stream stream, Source source)
    {
        TemporaryFile copy = new(Path.GetTempFileName());
        source.Open.Push(copy);
        using FileStream file = File.OpenWrite(copy.Path);
        stream.CopyTo(file);
        return copy.Path;
    }

    private static Table Read(List<IRosLog> logs, Source source)
    {
        Dictionary<Topic, long> counts = logs.SelectMany(log => log.Topics)
            .GroupBy(count => count.Key, count => count.Value).ToDictionary(parts => parts.Key, parts => parts.Sum());
        Topic topic = TopicChoice.Choose(counts, source);
        logs.RemoveAll(log => !log.Topics.ContainsKey(topic));
        return TopicTable.Read(topic, counts[topic], ReadMessages, source);

        void ReadMessages(MessageHandler handle)
        {
            MessageHandler take = topic.Encoding == "cdr" ? Ros2Messages.Unpacking(handle, source) : handle;
            logs.ForEach(log => log.Read(topic, take));
        }
    }

    private sealed record TemporaryFile(string Path) : IDisposable
    {
        public void Dispose() => File.Delete(Path);
    }
}
