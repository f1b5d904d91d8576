using System.Globalization;
using System.Numerics;
using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace StableGp.IO.Logs;

/// <summary>How Parquet stores a value, in the order of the format's codes.</summary>
internal enum Storage { Boolean, Int32, Int64, Int96, Float, Double, Bytes, FixedBytes }

/// <summary>What the bytes of a column's values mean.</summary>
/// <param name="Storage">How they are stored.</param>
/// <param name="Size">The bytes of a value; 0 if that varies.</param>
/// <param name="Type">DateTime for any date or time of day, though its values are counts of the unit.</param>
/// <param name="Decode">From the bytes of one value, as the plain encoding has them.</param>
/// <param name="Unit">What a time or a duration counts.</param>
internal sealed record ParquetType(
    Storage Storage, int Size, Type Type, Func<ReadOnlySpan<byte>, IConvertible> Decode, string Unit = "")
{
    // The fields of SchemaElement, and of the logical types that have any.
    private const int TypeField = 1, LengthField = 2, ConvertedField = 6, ScaleField = 7, LogicalField = 10;
    private const int DecimalScaleField = 1, TimeUnitField = 2, IsSignedField = 2;

    private const int JulianDayOf1970 = 2_440_588, SecondsADay = 86_400;
    private const int MostDecimalBytes = 32;

    // A double holds integers of so many bits, and powers of ten up to this one, exactly.
    private const int ExactBits = 53, ExactPowerOfTen = 22;

    private enum Meaning
    {
        None, Text, List, Decimal, Date, Milliseconds, Microseconds, Nanoseconds, Unsigned, Interval, Half,
    }

    public static bool IsList(ThriftStruct element) => MeaningOf(element) == Meaning.List;

    /// <summary>The type of a SchemaElement; null if it holds neither numbers, times nor text.</summary>
    public static ParquetType? Of(ThriftStruct element, Func<ArrowTime?> arrowTime)
    {
        Storage storage = (Storage)element.Count(TypeField);
        int size = SizeOf(storage, element);
        ParquetType As<T>(Func<ReadOnlySpan<byte>, IConvertible> decode, string unit = "") =>
            new(storage, size, typeof(T), decode, unit);

        bool isInteger = storage is Storage.Int32 or Storage.Int64;
        return (storage, MeaningOf(element)) switch
        {
            (Storage.Boolean, _) => As<bool>(bytes => bytes[0] != 0),
            (Storage.Float, _) => As<float>(bytes => ReadSingleLittleEndian(bytes)),
            (Storage.Double, _) => As<double>(bytes => ReadDoubleLittleEndian(bytes)),
            (Storage.FixedBytes, Meaning.Half) => As<float>(bytes => (float)ReadHalfLittleEndian(bytes)),
            (Storage.Bytes or Storage.FixedBytes, Meaning.Text) => As<string>(bytes => Encoding.UTF8.GetString(bytes)),
            (_, Meaning.Decimal) => As<decimal>(Decimals(ScaleOf(element), isBigEndian: !isInteger)),
            (Storage.Int96, _) => As<DateTime>(bytes => SecondsOfJulianTime(bytes), "s"),
            (Storage.FixedBytes, Meaning.Interval) => As<long>(bytes => MillisecondsOfInterval(bytes), "ms"),
            _ when !isInteger => null,
            (Storage.Int32, Meaning.Date) => As<DateTime>(bytes => Signed(bytes) * SecondsADay, "s"),
            (_, Meaning.Milliseconds) => As<DateTime>(bytes => Signed(bytes), "ms"),
            (_, Meaning.Microseconds) => As<DateTime>(bytes => Signed(bytes), "us"),
            (_, Meaning.Nanoseconds) => As<DateTime>(bytes => Signed(bytes), "ns"),
            (Storage.Int32, Meaning.Unsigned) => As<uint>(bytes => ReadUInt32LittleEndian(bytes)),
            (Storage.Int64, Meaning.Unsigned) => As<ulong>(bytes => ReadUInt64LittleEndian(bytes)),
            (_, Meaning.None) when arrowTime() is { } time => time.IsDuration
                ? As<long>(bytes => Signed(bytes), time.Unit)
                : As<DateTime>(bytes => Signed(bytes), time.Unit),
            (Storage.Int32, _) => As<int>(bytes => ReadInt32LittleEndian(bytes)),
            _ => As<long>(bytes => ReadInt64LittleEndian(bytes)),
        };
    }

    private static int SizeOf(Storage storage, ThriftStruct element) => storage switch
    {
        Storage.Boolean => 1,
        Storage.Int32 or Storage.Float => 4,
        Storage.Int64 or Storage.Double => 8,
        Storage.Int96 => 12,
        Storage.FixedBytes => (int)Math.Min(element.Count(LengthField), int.MaxValue),
        _ => 0,
    };

    // A LogicalType replaces the ConvertedType of older writers. The numbers are their codes.
    private static Meaning MeaningOf(ThriftStruct element)
    {
        ThriftStruct? logical = element.OptionalStruct(LogicalField);
        return logical?.Choice switch
        {
            1 or 4 or 12 => Meaning.Text,
            3 => Meaning.List,
            5 => Meaning.Decimal,
            6 => Meaning.Date,
            7 or 8 => logical.Struct((int)logical.Choice).Struct(TimeUnitField).Choice switch
            {
                1 => Meaning.Milliseconds,
                2 => Meaning.Microseconds,
                3 => Meaning.Nanoseconds,
                _ => Meaning.None,
            },
            10 => logical.Struct(10).IsFalse(IsSignedField) ? Meaning.Unsigned : Meaning.None,
            15 => Meaning.Half,
            _ => ConvertedMeaning(element.OptionalInteger(ConvertedField)),
        };
    }

    private static Meaning ConvertedMeaning(long? code) => code switch
    {
        0 or 4 or 19 => Meaning.Text,
        3 => Meaning.List,
        5 => Meaning.Decimal,
        6 => Meaning.Date,
        7 or 9 => Meaning.Milliseconds,
        8 or 10 => Meaning.Microseconds,
        >= 11 and <= 14 => Meaning.Unsigned,
        21 => Meaning.Interval,
        _ => Meaning.None,
    };

    private static long ScaleOf(ThriftStruct element) =>
        element.OptionalStruct(LogicalField)?.OptionalStruct(5)?.OptionalInteger(DecimalScaleField)
        ?? element.OptionalInteger(ScaleField) ?? 0;

    private static long Signed(ReadOnlySpan<byte> bytes) =>
        bytes.Length == 4 ? ReadInt32LittleEndian(bytes) : ReadInt64LittleEndian(bytes);

    // The nearest double. Dividing rounds only once if both numbers are exact; parsing always does, but is slow.
    private static Func<ReadOnlySpan<byte>, IConvertible> Decimals(long scale, bool isBigEndian) => bytes =>
    {
        if (bytes.Length > MostDecimalBytes)
        {
            throw new UnsupportedException("has a decimal of more than 256 bits", "store it as a double");
        }

        BigInteger digits = new(bytes, isUnsigned: false, isBigEndian);
        if (digits.GetBitLength() <= ExactBits && scale is >= 0 and <= ExactPowerOfTen)
        {
            return (double)digits / Math.Pow(10, scale);
        }

        return double.Parse(FormattableString.Invariant($"{digits}e{-scale}"), CultureInfo.InvariantCulture);
    };

    // The nanoseconds of the day, then the day.
    private static decimal SecondsOfJulianTime(ReadOnlySpan<byte> bytes) =>
        ((Signed(bytes[8..]) - JulianDayOf1970) * SecondsADay) + (Signed(bytes[..8]) / 1e9m);

    // Months, days and milliseconds. A month has no one length; the databases that write these count 30 days.
    private static long MillisecondsOfInterval(ReadOnlySpan<byte> bytes)
    {
        long days = (30 * Signed(bytes[..4])) + Signed(bytes[4..8]);
        return (days * SecondsADay * 1000) + Signed(bytes[8..12]);
    }
}
