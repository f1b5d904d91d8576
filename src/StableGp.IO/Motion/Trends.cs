namespace StableGp.IO;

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
        return whole && ones + falls == steps ? Trend.Counter
            : rises.Count(rise => Math.Abs(rise - typical) <= typical / 4) >= 0.8 * rises.Count ? Trend.Clock
            : Trend.Free;
    }
}
