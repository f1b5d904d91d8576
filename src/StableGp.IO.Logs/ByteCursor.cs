using System.Buffers.Binary;
using System.Text;

namespace StableGp.IO.Logs;

/// <summary>Reads values one after another, and throws <see cref="InvalidDataException"/> past the end.</summary>
internal ref struct ByteCursor(ReadOnlySpan<byte> bytes, bool isBigEndian = false)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;

    public int Position { get; private set; }

    public readonly int Remaining => bytes.Length - Position;

    public ReadOnlySpan<byte> Take(long count)
    {
        if (count < 0 || count > Remaining)
        {
            throw new InvalidDataException($"a field declares {(ulong)count} bytes where {Remaining} are left");
        }

        Position += (int)count;
        return bytes.Slice(Position - (int)count, (int)count);
    }

    /// <summary>An unsigned integer of 1, 2, 4 or 8 bytes. The largest wrap round to negative numbers.</summary>
    public long Integer(int size)
    {
        Span<byte> padded = stackalloc byte[sizeof(long)];
        Take(size).CopyTo(padded);
        if (isBigEndian)
        {
            padded[..size].Reverse();
        }

        return BinaryPrimitives.ReadInt64LittleEndian(padded);
    }

    /// <summary>Bytes that follow their count.</summary>
    public ReadOnlySpan<byte> Counted() => Take(Integer(4));

    public string Text() => Encoding.UTF8.GetString(Counted());
}
