namespace StableGp.IO.Logs;

/// <summary>
/// Parquet's ways to pack integers. Each is decoded as it is asked for, so a false count costs no memory.
/// </summary>
internal static class PackedIntegers
{
    /// <summary>Runs of one value alternate with groups of eight packed ones. It throws when it runs out.</summary>
    public static IEnumerable<long> Runs(PageBytes bytes, int width)
    {
        if (width > 32)
        {
            throw new InvalidDataException($"a page declares numbers of {width} bits");
        }

        while (true)
        {
            long header = bytes.Unsigned(), length = (uint)header >> 1;
            if (header % 2 == 0)
            {
                int size = (width + 7) / 8;
                long value = new ByteCursor(bytes.Take(size)).Integer(size);
                for (long i = 0; i < length; i++)
                {
                    yield return value;
                }
            }
            else
            {
                ArraySegment<byte> packed = TakeUnpadded(bytes, length * width);
                for (long i = 0; i < 8 * length; i++)
                {
                    yield return Bits(packed, i * width, width);
                }
            }
        }
    }

    /// <summary>The levels of the oldest files, which fill each byte from its highest bit.</summary>
    public static IEnumerable<long> HighestBitFirst(ArraySegment<byte> packed, int width)
    {
        for (long start = 0; start + width <= 8L * packed.Count; start += width)
        {
            long value = 0;
            for (long bit = start; bit < start + width; bit++)
            {
                value = (2 * value) + Bits(packed, bit ^ 7, 1);
            }

            yield return value;
        }
    }

    /// <summary>
    /// A first value, then blocks of differences. A block has its least difference, and miniblocks of what exceeds it,
    /// each with a width of its own. Sums wrap round, as they do in the writer.
    /// </summary>
    public static IEnumerable<long> Deltas(PageBytes bytes)
    {
        long blockSize = bytes.Unsigned(), miniblocks = bytes.Unsigned(), left = bytes.Unsigned();
        long value = bytes.Signed();
        if (miniblocks <= 0 || blockSize < miniblocks || blockSize > int.MaxValue || left is < 0 or > Limits.Numbers)
        {
            throw new InvalidDataException("a page of differences has no valid header");
        }

        if (left-- > 0)
        {
            yield return value;
        }

        long miniblockSize = blockSize / miniblocks;
        while (left > 0)
        {
            long least = bytes.Signed();
            ArraySegment<byte> widths = bytes.Take(miniblocks);
            for (int miniblock = 0; miniblock < miniblocks && left > 0; miniblock++)
            {
                int width = widths[miniblock];
                ArraySegment<byte> packed = TakeUnpadded(bytes, miniblockSize * width / 8);
                for (long i = 0; i < miniblockSize && left > 0; i++, left--)
                {
                    value += least + Bits(packed, i * width, width);
                    yield return value;
                }
            }
        }
    }

    /// <summary>So many bits from a position on, where each byte is filled from its lowest bit.</summary>
    public static long Bits(ReadOnlySpan<byte> packed, long start, int width)
    {
        if (width > 64 || start + width > 8L * packed.Length)
        {
            throw new InvalidDataException("a page has fewer values than it declares");
        }

        long value = 0;
        for (int done = 0; done < width;)
        {
            int offset = (int)((start + done) % 8), count = Math.Min(8 - offset, width - done);
            long part = (packed[(int)((start + done) / 8)] >> offset) & ((1 << count) - 1);
            value |= part << done;
            done += count;
        }

        return value;
    }

    // Some writers leave out the padding after the last value of a page.
    private static ArraySegment<byte> TakeUnpadded(PageBytes bytes, long count) =>
        bytes.Take(Math.Min(count, bytes.Remaining));
}
