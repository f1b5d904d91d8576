namespace StableGp.IO.Logs;

/// <summary>Bytes that are read from the front. Unlike a <see cref="ByteCursor"/>, an iterator can hold them.</summary>
internal sealed class PageBytes(ArraySegment<byte> bytes)
{
    private int position;

    public int Remaining => bytes.Count - position;

    public byte Next() =>
        Remaining > 0 ? bytes[position++] : throw new InvalidDataException("a page or its description ends early");

    public ArraySegment<byte> Take(long count)
    {
        if (count < 0 || count > Remaining)
        {
            throw new InvalidDataException($"a field declares {(ulong)count} bytes where {Remaining} are left");
        }

        position += (int)count;
        return bytes.Slice(position - (int)count, (int)count);
    }

    public ArraySegment<byte> Rest => bytes[position..];

    /// <summary>Bytes that follow their 32-bit count.</summary>
    public ArraySegment<byte> Counted() => Take(new ByteCursor(Take(4)).Integer(4));

    /// <summary>An integer with seven bits a byte, the lowest first. The eighth bit says that more follow.</summary>
    public long Unsigned()
    {
        long value = 0;
        for (int shift = 0; shift < 64; shift += 7)
        {
            byte next = Next();
            value |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        throw new InvalidDataException("an integer has more than 64 bits");
    }

    /// <summary>The same in zigzag order: 0, -1, 1, -2, ….</summary>
    public long Signed()
    {
        long zigzag = Unsigned();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }
}
