using System.Text;

namespace StableGp.IO.Logs;

/// <summary>An MCAP file: records of an opcode and a length, perhaps in chunks, and an optional summary.</summary>
internal sealed class McapFile : IRosLog
{
    private const int Footer = 2, Schema = 3, Channel = 4, Message = 5, Chunk = 6, ChunkIndex = 8, Statistics = 11;
    private const int DataEnd = 15;
    private const int RecordHeaderSize = 9, FooterSize = 29, MessageHeaderSize = 22;

    private readonly Stream file;
    private readonly Dictionary<long, (string Type, string Definition)> schemas = [];
    private readonly Dictionary<long, (long Schema, string Name, string Encoding)> channels = [];
    private readonly Dictionary<long, long> counts = [];
    private readonly List<(long Position, long[] Channels)> chunks = [];

    public McapFile(Stream file, Source source)
    {
        this.file = file;
        byte[] start = Section.From(file, 0).Take(Math.Min(Magic.Length, file.Length));
        if (start is [_, _, _, _, _, > (byte)'0' and <= (byte)'9' and byte version, _, _])
        {
            throw new UnsupportedException($"is in version {(char)version} of MCAP", "write it in version 0");
        }

        long footer = file.Length - FooterSize - Magic.Length;
        byte[] end = footer < Magic.Length ? [] : Section.From(file, footer).Take(FooterSize + Magic.Length);
        if (end is not [Footer, ..] || !end.AsSpan().EndsWith(Magic))
        {
            throw source.Refuse("the MCAP file is truncated or was never closed; mcap recover saves what it holds");
        }

        long summary = new ByteCursor(end.AsSpan(RecordHeaderSize)).Integer(8);
        if (summary != 0)
        {
            Scan(Section.From(file, summary), Learn);
        }

        // Every part of the summary is optional. Without the counts or what they refer to, the data must tell.
        if (counts.Count == 0 || counts.Keys.Any(id => Describe(id) is null))
        {
            counts.Clear();
            Scan(Section.From(file, Magic.Length), Learn);
        }

        Topics = counts.Where(count => count.Value > 0)
            .GroupBy(count => Describe(count.Key) ?? throw new InvalidDataException("a channel or schema is missing"))
            .ToDictionary(parts => parts.Key, parts => parts.Sum(part => part.Value));
    }

    public IReadOnlyDictionary<Topic, long> Topics { get; }

    private static ReadOnlySpan<byte> Magic => [0x89, 0x4D, 0x43, 0x41, 0x50, 0x30, 0x0D, 0x0A];

    public void Read(Topic topic, MessageHandler handle)
    {
        HashSet<long> wanted = [.. channels.Keys.Where(id => Describe(id) == topic)];

        // Messages may also lie between the chunks, so the index only tells which chunks to step over.
        HashSet<long> others = [.. chunks
            .Where(chunk => chunk.Channels.Length > 0 && !wanted.Overlaps(chunk.Channels))
            .Select(chunk => chunk.Position)];
        Scan(Section.From(file, Magic.Length), Visit, remaining => others.Contains(file.Length - remaining));

        void Visit(int opcode, Section record)
        {
            if (opcode == Message && wanted.Contains(record.Integer(2)))
            {
                long received = new ByteCursor(record.Take(MessageHeaderSize - 2).AsSpan(4)).Integer(8);
                handle(received, record.Take(record.Remaining));
            }
        }
    }

    // Visits the records up to the end of their section, and those inside its chunks.
    private static void Scan(
        Section records, Action<int, Section> visit, Predicate<long>? skipsChunkAt = null, bool isInChunk = false)
    {
        while (records.Remaining > 0)
        {
            long remaining = records.Remaining;
            int opcode = (int)records.Integer(1);
            if (opcode is DataEnd or Footer && !isInChunk)
            {
                return;
            }

            Section record = new(records, records.Integer(8));
            if (opcode != Chunk || isInChunk)
            {
                visit(opcode, record);
            }
            else if (skipsChunkAt?.Invoke(remaining) != true)
            {
                record.Skip(16);
                long size = record.Integer(8), crc = record.Integer(4);
                string compression = Encoding.UTF8.GetString(record.Take(record.Integer(4)));
                new Section(record, record.Integer(8))
                    .Unpack(compression, size, crc, inside => Scan(inside, visit, isInChunk: true));
            }

            record.Skip(record.Remaining);
        }
    }

    private void Learn(int opcode, Section record)
    {
        if (opcode == Message)
        {
            long channel = record.Integer(2);
            counts[channel] = counts.GetValueOrDefault(channel) + 1;
            return;
        }

        bool isNeeded = opcode is Schema or Channel or ChunkIndex or Statistics;
        ByteCursor fields = new(isNeeded ? record.Take(record.Remaining) : []);
        switch (opcode)
        {
            case Schema:
                (long id, string type, string language) = (fields.Integer(2), fields.Text(), fields.Text());
                schemas[id] = (type, language is "ros1msg" or "ros2msg" ? fields.Text() : "");
                break;
            case Channel:
                channels[fields.Integer(2)] = (fields.Integer(2), fields.Text(), fields.Text());
                break;
            case ChunkIndex:
                fields.Take(16);
                long position = fields.Integer(8);
                fields.Take(8);
                chunks.Add((position, [.. ByChannel(fields.Counted()).Keys]));
                break;
            case Statistics:
                fields.Take(42);
                foreach ((long channel, long count) in ByChannel(fields.Counted()))
                {
                    counts[channel] = Math.Min(count, uint.MaxValue);
                }

                break;
        }
    }

    private static Dictionary<long, long> ByChannel(ReadOnlySpan<byte> map)
    {
        Dictionary<long, long> entries = [];
        for (ByteCursor cursor = new(map); cursor.Remaining > 0;)
        {
            entries[cursor.Integer(2)] = cursor.Integer(8);
        }

        return entries;
    }

    // Schema 0 stands for none.
    private Topic? Describe(long id) =>
        channels.TryGetValue(id, out var channel)
        && (schemas.TryGetValue(channel.Schema, out var schema) || channel.Schema == 0)
            ? new(channel.Name, schema.Type ?? "no type", channel.Encoding, schema.Definition ?? "")
            : null;
}
