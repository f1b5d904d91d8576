using System.Buffers.Binary;

namespace StableGp.IO;

/// <summary>A tagged piece of a MAT file.</summary>
internal sealed record MatElement(uint Type, ArraySegment<byte> Bytes)
{
    public const uint Matrix = 14;
    public const uint Compressed = 15;
}

/// <summary>Reads the elements that follow one another in a MAT file or inside one of its arrays.</summary>
internal sealed class MatElements(ArraySegment<byte> bytes, bool isBigEndian, Source source)
{
    public const int TagSize = 8;

    private int position;

    public int Remaining => bytes.Count - position;

    public MatElement Next(int slack = 0)
    {
        if (Remaining < TagSize)
        {
            throw Damaged("it ends in the middle of an array");
        }

        // Up to four bytes of data can share the tag, their count in the upper half of its first word.
        uint type = Word(bytes.AsSpan(position));
        bool isSmall = type > ushort.MaxValue;
        long size = isSmall ? type >> 16 : Word(bytes.AsSpan(position + 4));
        int start = position + (isSmall ? 4 : TagSize), room = isSmall ? 4 : bytes.Count - start;
        if (size > room + slack)
        {
            throw Damaged($"an element declares {size} bytes where {room} remain");
        }

        // Elements are padded to the size of a tag, unless they are compressed.
        long padded = type == MatElement.Compressed ? size : (size + TagSize - 1) / TagSize * TagSize;
        position = (int)Math.Min(isSmall ? position + TagSize : start + padded, bytes.Count);
        return new(type & ushort.MaxValue, bytes.Slice(start, (int)Math.Min(size, room)));
    }

    /// <summary>The next element as a short list of 32-bit integers that are not negative.</summary>
    public int[] NextCounts()
    {
        MatElement element = Next();
        int[] counts = element is { Type: 5 or 6, Bytes.Count: >= 4 and <= 256 }
            ? [.. Range(0, element.Bytes.Count / 4).Select(i => (int)Word(element.Bytes.AsSpan(4 * i)))]
            : throw Damaged("an array has no valid header");
        return counts.Min() >= 0 ? counts : throw Damaged("an array has a negative size");
    }

    /// <summary>The next element as numbers. MATLAB stores them in the smallest type that loses nothing.</summary>
    public NumericArray NextNumbers(int[] shape)
    {
        MatElement element = Next();
        (char kind, int size) = element.Type switch
        {
            >= 1 and <= 6 => (element.Type % 2 == 1 ? 'i' : 'u', 1 << (((int)element.Type - 1) / 2)),
            7 or 9 => ('f', element.Type == 7 ? 4 : 8),
            12 or 13 => (element.Type == 12 ? 'i' : 'u', 8),
            _ => throw Damaged($"a numeric array holds data of type {element.Type}"),
        };
        return NumericArray.CountOf(shape) * size == element.Bytes.Count
            ? new(shape, IsColumnMajor: true, new(kind, size, isBigEndian), new(element.Bytes))
            : throw Damaged($"an array declares {string.Join('×', shape)} numbers but has {element.Bytes.Count} bytes");
    }

    public MatElements Inside(ArraySegment<byte> content) => new(content, isBigEndian, source);

    public uint Word(ReadOnlySpan<byte> word) =>
        isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(word) : BinaryPrimitives.ReadUInt32LittleEndian(word);

    public InputException Damaged(string detail) => source.Refuse($"the MAT file is truncated or damaged: {detail}");
}
