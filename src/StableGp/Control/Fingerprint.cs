namespace StableGp;

/// <summary>
/// A hash that a run keeps in its buffer, to notice that it is ticked for another task. Unlike <see cref="HashCode"/>,
/// it is the same in every process. It has 48 bits, so that read as a double it is never NaN.
/// </summary>
internal static class Fingerprint
{
    /// <summary>A value that is the fingerprint of no list of numbers.</summary>
    public const long None = 1L << 48;

    /// <summary>The fingerprint of some numbers, which may follow others whose fingerprint is given.</summary>
    public static long Of(ReadOnlySpan<double> numbers, long before = 1)
    {
        ulong hash = (ulong)before;
        foreach (double number in numbers)
        {
            hash = (hash ^ BitConverter.DoubleToUInt64Bits(number + 0.0)) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 29;
        }

        return (long)(hash >> 16);
    }

    /// <summary>The fingerprint of where a chart puts a motion.</summary>
    public static long Of(Chart chart) => Of(chart.Bend is { } bend ? bend.Shifts.Span : [], Of(chart.Goal.Span));
}
