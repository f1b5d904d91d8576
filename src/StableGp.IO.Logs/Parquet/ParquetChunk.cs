using System.Numerics;
using ICSharpCode.SharpZipLib.Checksum;

namespace StableGp.IO.Logs;

/// <summary>One column of one row group: perhaps a page with a dictionary, then pages of entries.</summary>
internal sealed class ParquetChunk(ThriftStruct chunk, ParquetLeaf leaf, ParquetType type, Stream file)
{
    // The fields of ColumnChunk, ColumnMetaData and PageHeader.
    private const int OtherFileField = 1, MetadataField = 3, EncryptionField = 8;
    private const int CodecField = 4, EntriesField = 5, SizeField = 6, DataAtField = 9, DictionaryAtField = 11;
    private const int PageKindField = 1, UnpackedSizeField = 2, PackedSizeField = 3, ChecksumField = 4;
    private const int Version1Field = 5, DictionaryField = 7, Version2Field = 8;

    // Each kind of page has a header of its own, and each of those begins with a count.
    private const int CountField = 1;

    private const int Version1Page = 0, DictionaryPage = 2, Version2Page = 3;

    // A header is some tens of bytes, unless its statistics quote long texts.
    private const int UsualHeader = 256, LongestHeader = 16 << 20;

    private readonly ThriftStruct metadata = chunk.Struct(MetadataField);
    private readonly List<IConvertible> dictionary = [];

    /// <summary>Its values, nulls and empty lists.</summary>
    public long Count => metadata.Count(EntriesField);

    /// <summary>The bytes once unpacked.</summary>
    public long Size => metadata.Count(SizeField);

    /// <summary>Each entry in order. Its value is null if it has none.</summary>
    public IEnumerable<(bool BeginsRow, IConvertible? Value)> Entries()
    {
        foreach (Page page in Pages())
        {
            using IEnumerator<long> repetitions = page.Repetitions.GetEnumerator();
            using IEnumerator<long> definitions = page.Definitions.GetEnumerator();
            using IEnumerator<IConvertible> values = page.Values.GetEnumerator();
            for (long i = 0; i < page.Count; i++)
            {
                bool hasValue = Next(definitions) == leaf.MaxDefinition;
                yield return (Next(repetitions) == 0, hasValue ? Next(values) : null);
            }
        }
    }

    private static T Next<T>(IEnumerator<T> items) =>
        items.MoveNext() ? items.Current : throw new InvalidDataException("a page has fewer values than it declares");

    private IEnumerable<Page> Pages()
    {
        if (chunk.Has(EncryptionField))
        {
            throw new UnsupportedException("has an encrypted column", "save it without encryption");
        }

        if (chunk.Text(OtherFileField) is [_, ..] other)
        {
            throw new UnsupportedException($"keeps its values in {Wording.Quote(other)}", "give that file instead");
        }

        long position = Start();
        for (long left = Count; left > 0;)
        {
            ThriftStruct header = HeaderAt(file, ref position);
            byte[] packed = Section.From(file, position).Take(header.Count(PackedSizeField));
            position += packed.Length;
            if (Decode(header, packed) is { } page)
            {
                left -= page.Count;
                yield return left >= 0 ? page : throw new InvalidDataException("a page has too many values");
            }
        }
    }

    private static ThriftStruct HeaderAt(Stream file, ref long position)
    {
        for (int size = UsualHeader; ; size *= 16)
        {
            Section rest = Section.From(file, position);
            byte[] window = rest.Take(Math.Min(size, rest.Remaining));
            try
            {
                PageBytes bytes = new(window);
                ThriftStruct header = new(bytes);
                position += window.Length - bytes.Remaining;
                return header;
            }
            catch (InvalidDataException) when (rest.Remaining > 0 && size < LongestHeader)
            {
                // The header's length is not stored, so it may just be longer than the window.
            }
        }
    }

    private static void Verify(byte[] packed, uint checksum)
    {
        Crc32 found = new();
        found.Update(packed);
        if (found.Value != checksum)
        {
            throw new InvalidDataException("a page does not match its checksum");
        }
    }

    private static int WidthOf(int maxLevel) => BitOperations.Log2((uint)maxLevel) + 1;

    // A level that can only be 0 is not stored.
    private static IEnumerable<long> Zeros() => Enumerable.Repeat(0L, int.MaxValue);

    private static IEnumerable<long> Levels(ArraySegment<byte> runs, int maxLevel) =>
        maxLevel == 0 ? Zeros() : PackedIntegers.Runs(new(runs), WidthOf(maxLevel));

    private static IEnumerable<long> Version1Levels(PageBytes bytes, long encoding, int maxLevel, long count)
    {
        if (maxLevel == 0)
        {
            return Zeros();
        }

        int width = WidthOf(maxLevel);
        return (PageEncoding)encoding switch
        {
            PageEncoding.Runs => Levels(bytes.Counted(), maxLevel),
            PageEncoding.BitPacked => PackedIntegers.HighestBitFirst(bytes.Take(((count * width) + 7) / 8), width),
            _ => throw new UnsupportedException(
                $"has levels in Parquet's encoding number {encoding}", ParquetFooter.Rewrite),
        };
    }

    // For a chunk without a dictionary, some writers give its position as 0.
    private long Start()
    {
        long data = metadata.Count(DataAtField), first = metadata.OptionalInteger(DictionaryAtField) ?? 0;
        return first > 0 && (first < data || data == 0) ? first : data;
    }

    // Null for a page that has no entries of its own.
    private Page? Decode(ThriftStruct header, byte[] packed)
    {
        if (header.OptionalInteger(ChecksumField) is long checksum)
        {
            Verify(packed, (uint)checksum);
        }

        long size = header.Count(UnpackedSizeField);
        if (size > Limits.Bytes || (size > Size && !Limits.CanInflate(packed.Length, size)))
        {
            throw new InvalidDataException($"a page of {packed.Length} bytes declares {size}");
        }

        switch (header.Count(PageKindField))
        {
            case Version1Page:
                return Version1(header.Struct(Version1Field), Unpack(packed, size));
            case Version2Page:
                return Version2(header.Struct(Version2Field), new(packed), size);
            case DictionaryPage:
                int count = (int)Math.Min(header.Struct(DictionaryField).Count(CountField), Limits.Numbers);
                dictionary.AddRange(Values((long)PageEncoding.Plain, Unpack(packed, size)).Take(count));
                return null;
            default:
                return null;
        }
    }

    // The levels are packed together with the values.
    private Page Version1(ThriftStruct header, PageBytes bytes)
    {
        const int EncodingField = 2, DefinitionEncodingField = 3, RepetitionEncodingField = 4;
        long count = header.Count(CountField);
        return new(
            count,
            Version1Levels(bytes, header.Count(RepetitionEncodingField), leaf.MaxRepetition, count),
            Version1Levels(bytes, header.Count(DefinitionEncodingField), leaf.MaxDefinition, count),
            Values(header.Count(EncodingField), bytes));
    }

    // The levels lie unpacked before the values, which may be unpacked too.
    private Page Version2(ThriftStruct header, PageBytes bytes, long size)
    {
        const int EncodingField = 4, DefinitionSizeField = 5, RepetitionSizeField = 6, IsPackedField = 7;
        ArraySegment<byte> repetitions = bytes.Take(header.Count(RepetitionSizeField));
        ArraySegment<byte> definitions = bytes.Take(header.Count(DefinitionSizeField));
        long sizeOfValues = size - repetitions.Count - definitions.Count;
        bool isPacked = !header.IsFalse(IsPackedField) && sizeOfValues > 0;
        return new(
            header.Count(CountField),
            Levels(repetitions, leaf.MaxRepetition),
            Levels(definitions, leaf.MaxDefinition),
            Values(header.Count(EncodingField), isPacked ? Unpack(bytes.Rest, sizeOfValues) : bytes));
    }

    private PageBytes Unpack(ArraySegment<byte> packed, long size) =>
        new(ParquetCodecs.Unpack(metadata.Count(CodecField), packed, size));

    private IEnumerable<IConvertible> Values(long encoding, PageBytes bytes) =>
        ParquetEncodings.Values((PageEncoding)encoding, bytes, type, dictionary);

    /// <summary>Each entry has two levels. Repetition 0 begins a row, and the highest definition has a value.</summary>
    private sealed record Page(
        long Count, IEnumerable<long> Repetitions, IEnumerable<long> Definitions, IEnumerable<IConvertible> Values);
}
