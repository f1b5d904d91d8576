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
    public static Trend Of(Samples samples, int axis)
    {
        List<double> rises = [];
        int falls = 0, repeats = 0, ones = 0;
        bool whole = double.IsInteger(samples.At(0, axis));
        for (int i = 1; i < samples.Count; i++)
        {
            double value = samples.At(i, axis), step = value - samples.At(i - 1, axis);
            whole &= double.IsInteger(value);
            falls += step < 0 ? 1 : 0;
            repeats += step == 0 ? 1 : 0;
            ones += step == 1 ? 1 : 0;
            if (value < 0 || !double.IsFinite(step) || (step < 0 && value > samples.At(0, axis) - (step / 3)))
            {
                return Trend.Free;
            }

            if (step > 0 && rises.Count < 10_000)
            {
                rises.Add(step);
            }
        }

        int steps = samples.Count - 1;
        if (whole && falls == 0 && repeats > 0 && repeats + ones == steps && repeats >= 2 * ones)
        {
            return Trend.Label;
        }

        if (rises.Count < 2 || 2 * falls > rises.Count || 10 * repeats > steps || samples.At(0, axis) < 0)
        {
            return Trend.Free;
        }

        double typical = Vec.Median(rises);
        double lastTwo = Math.Abs(samples.At(steps, axis) - samples.At(steps - 2, axis));
        return whole && ones + falls == steps ? Trend.Counter
            : lastTwo < 0.9 * typical ? Trend.Free
            : rises.Count(rise => Math.Abs(rise - typical) <= typical / 4) >= 0.8 * rises.Count ? Trend.Clock
            : IsUnevenClock(rises) ? Trend.UnevenClock
            : Trend.Free;
    }

    /// <summary>The samples before the unused rows of a log of fixed size, in which even the clock is zero.</summary>
    public static int Unpadded(Samples samples)
    {
        int count = samples.Count;
        while (count > 0 && samples.Width > 1 && Range(0, samples.Width).All(axis => samples.At(count - 1, axis) == 0))
        {
            count--;
        }

        return count < samples.Count && count >= Trace.FewSamples && Range(0, samples.Width)
            .Any(axis => Of(samples.Slice(0, count), axis) is Trend.Clock or Trend.Counter or Trend.UnevenClock)
            ? count
            : samples.Count;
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

    /// <summary>Whether the step to each of these samples stands out, on some axis, from that axis's others.</summary>
    public static bool LeapsAt(Samples samples, int[] places)
    {
        double Step(int i, int axis) => Math.Abs(samples.At(i, axis) - samples.At(i - 1, axis));
        int[] elsewhere = [.. Range(1, Math.Min(samples.Count - 1, 10_000)).Except(places)];
        double[] bounds = [.. Range(0, samples.Width).Select(axis =>
        {
            double[] steps = [.. elsewhere.Select(i => Step(i, axis)).Where(step => step > 0).Order()];
            return steps.Length > 0 ? Math.Min(2 * steps[steps.Length * 9 / 10], 1.25 * steps[^1]) : double.MaxValue;
        })];
        return places.All(i => Range(0, samples.Width).Any(axis => Step(i, axis) > bounds[axis]));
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
