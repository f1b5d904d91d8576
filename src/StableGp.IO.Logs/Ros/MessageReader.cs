using System.Text;

namespace StableGp.IO.Logs;

/// <summary>
/// Decodes a message in ROS 1's packed encoding or ROS 2's CDR, which aligns each number to its size. A message or an
/// array becomes an array of objects, a time a long in nanoseconds, a 64-bit integer a long, and any other number a
/// double.
/// </summary>
internal ref struct MessageReader
{
    /// <summary>A longer array of numbers is an image or a scan. It is stepped over, and becomes null.</summary>
    public const int LongestArray = 256;

    private readonly bool isCdr;
    private ByteCursor cursor;

    // Empty types take no bytes, so the message's size alone does not bound the work.
    private long valuesLeft;

    private MessageReader(ReadOnlySpan<byte> bytes, bool isCdr, bool isBigEndian)
    {
        this.isCdr = isCdr;
        cursor = new(bytes, isBigEndian);
        valuesLeft = Math.Min(1000 + (4L * bytes.Length), Limits.Parts);
    }

    public static object?[] Read(ReadOnlySpan<byte> message, MessageType type, string encoding)
    {
        MessageReader reader = (encoding, message.Length) switch
        {
            ("ros1", _) => new(message, isCdr: false, isBigEndian: false),
            (_, >= 4) when message is [0, 0 or 1, ..] => new(message[4..], isCdr: true, isBigEndian: message[1] == 0),
            _ => throw new InvalidDataException("it is not plain CDR"),
        };
        object?[] fields = reader.Message(type);

        // CDR may be padded at its end.
        return reader.cursor.Remaining < (reader.isCdr ? 8 : 1)
            ? fields
            : throw new InvalidDataException($"{reader.cursor.Remaining} bytes are left over");
    }

    private object?[] Message(MessageType type)
    {
        // ROS 2 gives an empty type one byte.
        if (isCdr && type.Fields.Length == 0)
        {
            cursor.Take(1);
        }

        object?[] fields = Allocate(type.Fields.Length);
        for (int i = 0; i < fields.Length; i++)
        {
            MessageField field = type.Fields[i];
            fields[i] = field.Length is int length ? Array(field.Type, length) : Value(field.Type);
        }

        return fields;
    }

    private object?[]? Array(MessageType type, int length)
    {
        long count = length == MessageField.Counted ? Bits(4) : length;
        if (type.Size > 0 && count > LongestArray)
        {
            Align(type.Size);
            cursor.Take(count * type.Size);
            return null;
        }

        object?[] items = Allocate(count);
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = Value(type);
        }

        return items;
    }

    private object Value(MessageType type) => (type.Kind, type.Size) switch
    {
        ('m', _) => Message(type),
        ('s', _) => Encoding.UTF8.GetString(cursor.Take(Bits(4)).TrimEnd((byte)0)),
        ('t', _) when isCdr => ((int)Bits(4) * 1_000_000_000L) + Bits(4),
        ('t', _) when type.Name == "time" => (Bits(4) * 1_000_000_000L) + Bits(4),
        ('t', _) => ((int)Bits(4) * 1_000_000_000L) + (int)Bits(4),
        ('f', 8) => BitConverter.Int64BitsToDouble(Bits(8)),
        ('f', _) => (double)BitConverter.Int32BitsToSingle((int)Bits(4)),
        (_, 8) => Bits(8),
        ('i', int size) => (double)(Bits(size) << (64 - (8 * size)) >> (64 - (8 * size))),
        (_, int size) => (double)Bits(size),
    };

    private object?[] Allocate(long count)
    {
        valuesLeft -= count;
        return valuesLeft >= 0 ? new object?[count] : throw new InvalidDataException("it declares too many values");
    }

    private long Bits(int size)
    {
        Align(size);
        return cursor.Integer(size);
    }

    private void Align(int size) => cursor.Take(isCdr ? -cursor.Position & (size - 1) : 0);
}
