using System.Text;

namespace StableGp.IO.Logs;

/// <summary>A ROS 1 bag, format 2.0: chunks of messages, then an index of the connections and the chunks.</summary>
internal sealed class BagFile : IRosLog
{
    private const int Message = 2, BagHeader = 3, Chunk = 5, ChunkInfo = 6, Connection = 7;

    private const string Truncated =
        "the bag is truncated or was never closed, so it has no index; rosbag reindex recovers what it holds";

    private readonly Stream file;
    private readonly Dictionary<long, Topic> connections = [];
    private readonly Dictionary<(string Name, string Checksum), Topic> kinds = [];
    private readonly List<(long Chunk, long Connection, long Count)> contents = [];

    public BagFile(Stream file, Source source)
    {
        this.file = file;
        Section start = Section.From(file, 0);
        if (!start.Take(Math.Min(13, start.Remaining)).AsSpan().SequenceEqual("#ROSBAG V2.0\n"u8))
        {
            throw source.Refuse("is not a bag of format 2.0; rosbag fix converts older ones");
        }

        Fields header = NextWhole(start)?.Header.Expect(BagHeader) ?? throw source.Refuse(Truncated);
        if (header.Has("encryptor"))
        {
            throw source.Refuse("the bag is encrypted; run rosbag decrypt first");
        }

        long position = header.Integer("index_pos", 8);
        Section index = position > 0 && position <= file.Length
            ? Section.From(file, position)
            : throw source.Refuse(Truncated);
        for (long left = header.Integer("conn_count", 4) + header.Integer("chunk_count", 4); left > 0; left--)
        {
            (Fields fields, byte[] data) = NextWhole(index) ?? throw source.Refuse(Truncated);
            AddToIndex(fields, data);
        }

        Topics = contents
            .GroupBy(part => connections.GetValueOrDefault(part.Connection)
                ?? throw new InvalidDataException("the index counts messages of an unknown connection"))
            .ToDictionary(parts => parts.Key, parts => parts.Sum(part => part.Count));
    }

    public IReadOnlyDictionary<Topic, long> Topics { get; }

    public void Read(Topic topic, MessageHandler handle)
    {
        HashSet<long> wanted = [.. connections.Keys.Where(id => connections[id] == topic)];
        foreach (long position in contents.Where(part => wanted.Contains(part.Connection))
            .Select(part => part.Chunk).Distinct().Order())
        {
            Section rest = Section.From(file, position);
            Fields chunk = NextHeader(rest).Expect(Chunk);
            new Section(rest, rest.Integer(4)).Unpack(
                chunk.Text("compression"), chunk.Integer("size", 4), crc: 0, records => Scan(records, wanted, handle));
        }
    }

    private static void Scan(Section records, HashSet<long> wanted, MessageHandler handle)
    {
        while (records.Remaining > 0)
        {
            Fields header = NextHeader(records);
            long size = records.Integer(4);
            if (header.Integer("op", 1) == Message && wanted.Contains(header.Integer("conn", 4)))
            {
                // Seconds in the low half, nanoseconds in the high one.
                ulong time = (ulong)header.Integer("time", 8);
                handle(((uint)time * 1_000_000_000L) + (uint)(time >> 32), records.Take(size));
            }
            else
            {
                records.Skip(size);
            }
        }
    }

    private static Fields NextHeader(Section records) => new(records.Take(records.Integer(4)));

    // Null if the file ends inside the record.
    private static (Fields Header, byte[] Data)? NextWhole(Section records)
    {
        byte[]? Next()
        {
            if (records.Remaining < 4)
            {
                return null;
            }

            long size = records.Integer(4);
            return size <= records.Remaining ? records.Take(size) : null;
        }

        return Next() is { } header && Next() is { } data ? (new(header), data) : null;
    }

    private void AddToIndex(Fields header, byte[] data)
    {
        if (header.Integer("op", 1) == Connection)
        {
            // Publishers of one type agree on its checksum, but not on its definition's comments and blank lines.
            Fields about = new(data);
            Topic topic = new(header.Text("topic"), about.Text("type"), "ros1", about.Text("message_definition"));
            (string, string) kind = (topic.Name, about.Text("md5sum"));
            connections[header.Integer("conn", 4)] = kinds.TryAdd(kind, topic) ? topic : kinds[kind];
            return;
        }

        long chunk = header.Expect(ChunkInfo).Integer("chunk_pos", 8);
        for (ByteCursor counts = new(data); counts.Remaining > 0;)
        {
            contents.Add((chunk, counts.Integer(4), counts.Integer(4)));
        }
    }

    /// <summary>A record's header: each field is a length and name=value.</summary>
    private readonly struct Fields(byte[] bytes)
    {
        public bool Has(string name) => TryFind(name, out _);

        public long Integer(string name, int size) => new ByteCursor(Value(name)).Integer(size);

        public string Text(string name) => Encoding.UTF8.GetString(Value(name));

        public Fields Expect(int kind) =>
            Integer("op", 1) == kind ? this : throw new InvalidDataException("a record is not where it should be");

        private ReadOnlySpan<byte> Value(string name) =>
            TryFind(name, out ReadOnlySpan<byte> value)
                ? value
                : throw new InvalidDataException($"a record lacks its field {name}");

        private bool TryFind(string name, out ReadOnlySpan<byte> value)
        {
            for (ByteCursor cursor = new(bytes); cursor.Remaining > 0;)
            {
                ReadOnlySpan<byte> field = cursor.Counted();
                if (field.IndexOf((byte)'=') == name.Length && Ascii.Equals(field[..name.Length], name))
                {
                    value = field[(name.Length + 1)..];
                    return true;
                }
            }

            value = default;
            return false;
        }
    }
}
