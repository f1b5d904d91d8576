using System.Buffers.Binary;

namespace StableGp.IO.Logs;

/// <summary>How a page's values or levels are laid out, with the format's codes.</summary>
internal enum PageEncoding
{
    Plain = 0,
    PlainDictionary = 2,
    Runs = 3,
    BitPacked = 4,
    Deltas = 5,
    DeltaLengths = 6,
    SharedPrefixes = 7,
    Dictionary = 8,
    SplitBytes = 9,
}

/// <summary>Decodes the values of a page as they are asked for, so a page of nulls needs none.</summary>
internal static class ParquetEncodings
{
    public static IEnumerable<IConvertible> Values(
        PageEncoding encoding, PageBytes bytes, ParquetType type, List<IConvertible> dictionary)
    {
        bool isBoolean = type.Storage == Storage.Boolean;
        return encoding switch
        {
            PageEncoding.Plain when isBoolean => Booleans(bytes.Rest),
            PageEncoding.Plain => Plain(bytes, type),
            PageEncoding.PlainDictionary or PageEncoding.Dictionary => LookedUp(bytes, dictionary),
            PageEncoding.Runs when isBoolean => BooleanRuns(bytes),
            PageEncoding.Deltas when type.Storage is Storage.Int32 or Storage.Int64 => Deltas(bytes, type),
            PageEncoding.DeltaLengths => AfterLengths(bytes).Select(value => type.Decode(value)),
            PageEncoding.SharedPrefixes => SharedPrefixes(bytes, type),
            PageEncoding.SplitBytes when type.Size > 0 => SplitBytes(bytes.Rest, type),
            _ => throw new UnsupportedException(
                $"has {type.Storage} values in Parquet's encoding number {(int)encoding}", ParquetFooter.Rewrite),
        };
    }

    private static IEnumerable<IConvertible> Plain(PageBytes bytes, ParquetType type)
    {
        while (bytes.Remaining > 0)
        {
            yield return type.Decode(type.Size > 0 ? bytes.Take(type.Size) : bytes.Counted());
        }
    }

    private static IEnumerable<IConvertible> Booleans(ArraySegment<byte> bits)
    {
        for (long i = 0; i < 8L * bits.Count; i++)
        {
            yield return PackedIntegers.Bits(bits, i, 1) != 0;
        }
    }

    private static IEnumerable<IConvertible> BooleanRuns(PageBytes bytes)
    {
        foreach (long bit in PackedIntegers.Runs(new(bytes.Counted()), width: 1))
        {
            yield return bit != 0;
        }
    }

    private static IEnumerable<IConvertible> LookedUp(PageBytes bytes, List<IConvertible> dictionary)
    {
        int width = bytes.Next();
        foreach (long index in PackedIntegers.Runs(bytes, width))
        {
            yield return index < dictionary.Count
                ? dictionary[(int)index]
                : throw new InvalidDataException("a value is not in its column's dictionary");
        }
    }

    private static IEnumerable<IConvertible> Deltas(PageBytes bytes, ParquetType type)
    {
        byte[] plain = new byte[sizeof(long)];
        foreach (long value in PackedIntegers.Deltas(bytes))
        {
            BinaryPrimitives.WriteInt64LittleEndian(plain, value);
            yield return type.Decode(plain.AsSpan(0, type.Size));
        }
    }

    // The first bytes of all values, then all second bytes, and so on.
    private static IEnumerable<IConvertible> SplitBytes(ArraySegment<byte> streams, ParquetType type)
    {
        int count = streams.Count / type.Size;
        byte[] plain = new byte[Math.Min(type.Size, streams.Count)];
        for (int i = 0; i < count; i++)
        {
            for (int part = 0; part < plain.Length; part++)
            {
                plain[part] = streams[(part * count) + i];
            }

            yield return type.Decode(plain);
        }
    }

    // All the lengths, then all the values.
    private static IEnumerable<ArraySegment<byte>> AfterLengths(PageBytes bytes)
    {
        foreach (long length in StepOverDeltas(bytes))
        {
            yield return bytes.Take((int)length);
        }
    }

    // How much each value shares with the one before it, then the rest of each.
    private static IEnumerable<IConvertible> SharedPrefixes(PageBytes bytes, ParquetType type)
    {
        byte[] value = [];
        long total = 0;
        foreach ((long shared, ArraySegment<byte> rest) in StepOverDeltas(bytes).Zip(AfterLengths(bytes)))
        {
            value = [.. new PageBytes(value).Take((int)shared), .. rest];
            total += value.Length;
            yield return total <= Limits.Bytes
                ? type.Decode(value)
                : throw new UnsupportedException("has more than 256 MB of text in a page", "leave that column out");
        }
    }

    // Only decoding them tells where they end.
    private static IEnumerable<long> StepOverDeltas(PageBytes bytes)
    {
        PageBytes start = new(bytes.Rest);
        _ = PackedIntegers.Deltas(bytes).Count();
        return PackedIntegers.Deltas(start);
    }
}
