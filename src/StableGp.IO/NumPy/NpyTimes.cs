using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;

namespace StableGp.IO;

/// <summary>NumPy's datetime64 and timedelta64: counts of a unit such as ms, or of a multiple such as 10ms.</summary>
internal static class NpyTimes
{
    private const long NotATime = long.MinValue;

    /// <summary>The counts in a unit that a clock knows, with NaN for NaT.</summary>
    public static NumericArray WithUnit(NumericArray counts, string declared)
    {
        (string unit, long multiple) = Parse(declared);
        long stored = counts.Type.IsBigEndian ? BinaryPrimitives.ReverseEndianness(NotATime) : NotATime;
        bool hasGaps = MemoryMarshal.Cast<byte, long>(counts.Bytes.Value.AsSpan()).Contains(stored);
        if (multiple == 1 && !hasGaps)
        {
            return counts with { Unit = unit };
        }

        byte[] bytes = new byte[counts.Length * sizeof(long)];
        for (int i = 0; i < counts.Length; i++)
        {
            long count = counts.Whole(i);
            double real = count == NotATime ? double.NaN : (double)count * multiple;
            BinaryPrimitives.WriteInt64LittleEndian(
                bytes.AsSpan(i * sizeof(long)), hasGaps ? BitConverter.DoubleToInt64Bits(real) : count * multiple);
        }

        NumberType type = new(hasGaps ? 'f' : 'i', sizeof(long), IsBigEndian: false);
        return counts with { Type = type, Bytes = new(bytes), Unit = unit };
    }

    private static (string Unit, long Multiple) Parse(string declared)
    {
        string unit = declared.TrimStart("0123456789".ToCharArray());
        long multiple = int.TryParse(declared[..^unit.Length], CultureInfo.InvariantCulture, out int n) ? n : 1;
        return unit switch
        {
            "m" => ("s", 60 * multiple),
            "D" => ("s", 86_400 * multiple),
            _ => (unit, multiple),
        };
    }
}
