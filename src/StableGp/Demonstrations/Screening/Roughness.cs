namespace StableGp;

/// <summary>Finds what is not smooth along time anywhere, so that no single leap stands out.</summary>
internal static class Roughness
{
    private const int FewSamples = 30, LongestRound = 64, RoundsNeeded = 8;

    /// <summary>Refuses rows that take turns: each is far from the next, and near the one a round later.</summary>
    public static Problem? Alternation(Trace trace)
    {
        double Apart(int lag) => Vec.Median(Track.Spread(trace.Count - lag).Select(i => trace.Distance(i, i + lag)));

        double step = trace.Count < FewSamples ? 0 : Apart(1);
        if (step <= Leap.LeastShare * Trace.Diagonal([trace]))
        {
            return null;
        }

        int round = Enumerable.Range(2, Math.Min(LongestRound, trace.Count / RoundsNeeded) - 1)
            .FirstOrDefault(lag => Leap.Contrast * Apart(lag) < step);

        // A coarse circle comes round too, but gets further in two steps than in one; and an oscillation dies down.
        bool endsApart = Enumerable.Range(trace.Count - round, round).Any(i => 2 * trace.Step(i) > step);
        bool advances = Apart(2) > 1.4 * step;
        if (round == 0 || trace.Axes.Length < 2 || !endsApart || advances)
        {
            return null;
        }

        return new(
            $"demonstration {trace.Number}",
            Message.Of(
                $"its samples alternate between {round} paths, like markers or the rows of a matrix; put each instant "
                + $"on one row, or add a column that names the rows; if it is one motion, give {Option.LeapsKeep}"));
    }

    /// <summary>A warning about columns that shake more at each sample than the smooth ones move.</summary>
    public static IEnumerable<Message> Noise(Trace[] traces, ValueList<string> names)
    {
        Trace trace = traces.MaxBy(one => one.Count)!;
        if (trace.Count < FewSamples)
        {
            return [];
        }

        State ranges = Box.Around(trace.States).Ranges;
        double Bend(int axis) => Vec.Median(Track.Spread(trace.Count - 2).Select(i =>
            Math.Abs(trace.States.Row(i)[axis] - (2 * trace.States.Row(i + 1)[axis]) + trace.States.Row(i + 2)[axis])));
        double[] bends = [.. Enumerable.Range(0, ranges.Dimension).Select(Bend)];
        double smooth = trace.Axes.Select(axis => bends[axis] < ranges[axis] / 100 ? ranges[axis] : 0).Max();
        string[] rough = Array.ConvertAll(
            Array.FindAll(trace.Axes, axis => smooth > 0 && bends[axis] > Math.Max(ranges[axis], smooth) / 20),
            axis => names[axis]);
        return rough is [] ? [] :
        [
            Message.Of($"warning: the values of {string.Join(", ", rough)} jump from sample to sample, like a force or "
                + $"a current, and that is learned as motion; choose the state with {Option.Columns}"),
        ];
    }
}
