using static System.Linq.Enumerable;

namespace StableGp;

/// <summary>How a column without a telling name behaves.</summary>
internal enum Trend
{
    /// <summary>Like a coordinate.</summary>
    Free,

    /// <summary>Whole numbers, each held for several samples.</summary>
    Label,

    /// <summary>Whole numbers that go up by one, perhaps starting over.</summary>
    Counter,

    /// <summary>Rises at a steady pace, perhaps starting over. A motion that comes to rest does not.</summary>
    Clock,

    /// <summary>Rises by uneven steps at an even pace, as a jittery or coarsely rounded clock does.</summary>
    UnevenClock,
}

internal static class Trends
{
    /// <summary>A clock's steps are within this share of the typical one, but for so few.</summary>
    private const double Jitter = 0.25, SteadyShare = 0.8;

    private const int RisesExamined = 10_000;

    public static Trend Of(Samples samples, int axis)
    {
        List<double> rises = [];
        int falls = 0, repeats = 0, ones = 0, steps = samples.Count - 1;
        double first = samples.At(0, axis);
        bool isWhole = double.IsInteger(first);
        for (int i = 1; i <= steps; i++)
        {
            // Whatever starts over falls most of the way back to where it began.
            double value = samples.At(i, axis), step = value - samples.At(i - 1, axis);
            bool fallsPartWay = step < 0 && value > first - (step / 3);
            if (value < 0 || !double.IsFinite(step) || fallsPartWay)
            {
                return Trend.Free;
            }

            isWhole &= double.IsInteger(value);
            falls += step < 0 ? 1 : 0;
            repeats += step == 0 ? 1 : 0;
            ones += step == 1 ? 1 : 0;
            if (step > 0 && rises.Count < RisesExamined)
            {
                rises.Add(step);
            }
        }

        if (isWhole && repeats > 0 && repeats + ones == steps && repeats >= 2 * ones)
        {
            return Trend.Label;
        }

        bool mostlyRises = rises.Count >= 2 && 2 * falls <= rises.Count && 10 * repeats <= steps;
        if (!mostlyRises || first < 0)
        {
            return Trend.Free;
        }

        return isWhole && ones + falls == steps
            ? Trend.Counter
            : OfRising(rises, lastTwo: Math.Abs(samples.At(steps, axis) - samples.At(steps - 2, axis)));
    }

    /// <summary>The samples before the unused rows of a log of fixed size, in which even the clock is zero.</summary>
    public static int Unpadded(Samples samples)
    {
        int count = samples.Count;
        while (count > 0 && samples.Width > 1 && Range(0, samples.Width).All(axis => samples.At(count - 1, axis) == 0))
        {
            count--;
        }

        bool IsClock(int axis) =>
            Of(samples.Slice(0, count), axis) is Trend.Clock or Trend.Counter or Trend.UnevenClock;
        bool isPadded = count < samples.Count && count >= Trace.FewSamples && Range(0, samples.Width).Any(IsClock);
        return isPadded ? count : samples.Count;
    }

    /// <summary>Whether a rising column begins at zero or one step past it.</summary>
    public static bool StartsAtZero(Samples samples, int axis) =>
        samples.At(0, axis) <= 1.5 * (samples.At(1, axis) - samples.At(0, axis));

    /// <summary>Whether every coordinate keeps its pace, as on a line that a formula made.</summary>
    public static bool IsUniform(Samples samples) => Range(0, samples.Width).All(axis =>
    {
        double first = samples.At(1, axis) - samples.At(0, axis);
        return Range(1, samples.Count - 1).All(i =>
            Math.Abs(samples.At(i, axis) - samples.At(i - 1, axis) - first) <= Math.Abs(first) / 4);
    });

    private static Trend OfRising(List<double> rises, double lastTwo)
    {
        double typical = Vec.Median(rises);
        bool comesToRest = lastTwo < 0.9 * typical;
        if (comesToRest)
        {
            return Trend.Free;
        }

        if (rises.Count(rise => Math.Abs(rise - typical) <= Jitter * typical) >= SteadyShare * rises.Count)
        {
            return Trend.Clock;
        }

        return IsUnevenClock(rises) ? Trend.UnevenClock : Trend.Free;
    }

    // A hand's steps differ little from their neighbours but much over the motion; a clock's do the opposite.
    private static bool IsUnevenClock(List<double> rises)
    {
        double mean = rises.Average();
        int fifth = rises.Count / 5;
        return fifth >= 4 && rises.Zip(rises.Skip(1), (a, b) => Math.Abs(a - b)).Average() > mean / 5
            && Range(0, 5).All(i => Math.Abs(rises.GetRange(i * fifth, fifth).Average() - mean) < mean / 3);
    }
}
