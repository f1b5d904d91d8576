using System.Buffers.Binary;
using Microsoft.Data.Sqlite;

namespace StableGp.IO.Logs;

/// <summary>A ROS 2 bag in SQLite: the tables topics, messages and, from Iron on, message_definitions.</summary>
internal sealed class Db3File : IRosLog
{
    private const string Export = "export a table with sqlite3 -header -csv FILE QUERY";

    // SQLite's result codes.
    private const int BadQuery = 1, Corrupt = 11, NoDatabase = 26;

    private readonly Source source;
    private readonly string address;
    private readonly Dictionary<long, Topic> topics = [];

    public Db3File(Stream file, string path, Source source)
    {
        this.source = source;

        // A recorder that is running or was killed has its last messages in a log beside the file.
        bool hasLog = new FileInfo($"{path}-wal") is { Exists: true, Length: > 0 };
        if (!hasLog && IsTruncated(file))
        {
            throw source.Refuse("the bag is truncated; sqlite3 FILE .recover saves what it holds");
        }

        // Unless it is immutable, SQLite leaves files of its own beside it, and fails in a read-only folder.
        string escaped = string.Join('/', Path.GetFullPath(path).Split(Path.DirectorySeparatorChar)
            .Select(Uri.EscapeDataString));
        address = new SqliteConnectionStringBuilder
        {
            DataSource = $"file:{(escaped.StartsWith('/') ? "" : "/")}{escaped}{(hasLog ? "" : "?immutable=1")}",
            Mode = SqliteOpenMode.ReadOnly,
            Pooling = false,
        }.ToString();

        List<string> tables = [];
        Query("SELECT name FROM sqlite_master WHERE type = 'table'", row => tables.Add(row.GetString(0)));
        if (!tables.Contains("topics") || !tables.Contains("messages"))
        {
            throw source.Refuse($"is an SQLite database, but no ROS 2 bag; {Export}");
        }

        Dictionary<string, string> definitions = [];
        if (tables.Contains("message_definitions"))
        {
            Query(
                "SELECT topic_type, encoded_message_definition FROM message_definitions WHERE encoding = 'ros2msg'",
                row => definitions[row.GetString(0)] = row.GetString(1));
        }

        Query("SELECT id, name, type, serialization_format FROM topics", row => topics[row.GetInt64(0)] = new(
            row.GetString(1), row.GetString(2), row.GetString(3), definitions.GetValueOrDefault(row.GetString(2), "")));
        Dictionary<long, long> counts = [];
        Query(
            "SELECT topic_id, count(*) FROM messages NOT INDEXED GROUP BY topic_id",
            row => counts[row.GetInt64(0)] = row.GetInt64(1));
        Topics = counts.Where(count => topics.ContainsKey(count.Key)).GroupBy(count => topics[count.Key])
            .ToDictionary(parts => parts.Key, parts => parts.Sum(part => part.Value));
    }

    public IReadOnlyDictionary<Topic, long> Topics { get; }

    public void Read(Topic topic, MessageHandler handle) => Query(
        "SELECT timestamp, data FROM messages "
        + $"WHERE topic_id IN ({string.Join(',', topics.Keys.Where(id => topics[id] == topic))}) ORDER BY id",
        row => handle(row.GetInt64(0), (byte[])row.GetValue(1)));

    // The header has the page size, with 1 for 65,536, and the number of pages.
    private static bool IsTruncated(Stream file)
    {
        if (file.Length < 100)
        {
            return true;
        }

        byte[] header = Section.From(file, 0).Take(32);
        long page = BinaryPrimitives.ReadUInt16BigEndian(header.AsSpan(16));
        return (page == 1 ? 65_536 : page) * BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(28)) > file.Length;
    }

    private void Query(string sql, Action<SqliteDataReader> take)
    {
        try
        {
            Run(sql, take);
        }
        catch (SqliteException error) when (error.SqliteErrorCode == BadQuery)
        {
            throw source.Refuse(
                $"either has other tables than those of a ROS 2 bag, or is damaged ({error.Message}); {Export}");
        }
        catch (SqliteException error) when (error.SqliteErrorCode is not (Corrupt or NoDatabase))
        {
            throw source.Refuse($"cannot be read ({error.Message}); stop the recorder, or read a copy of its folder");
        }
        catch (TypeInitializationException)
        {
            throw source.Refuse("needs SQLite, which cannot be loaded here; make MCAP of it with ros2 bag convert");
        }
    }

    private void Run(string sql, Action<SqliteDataReader> take)
    {
        using SqliteConnection connection = new(address);
        connection.Open();
        using SqliteCommand command = new(sql, connection);
        using SqliteDataReader rows = command.ExecuteReader();
        while (rows.Read())
        {
            take(rows);
        }
    }
}
