namespace StableGp.Testing;

/// <summary>A run of a law whose conditions have ranges, as FsCheck reports it.</summary>
internal sealed record RangedRun(State Start, State Point)
{
    /// <summary>The expression that makes the run.</summary>
    public override string ToString() =>
        Point.Dimension == 0 ? Start.Source : $"conditions.At({Point.Source}).Run(model, {Start.Source})";
}

/// <summary>Makes a failing run easier to read: first the number of each range, and then its start.</summary>
internal static class CaseShrinker
{
    /// <summary>Each result has a simpler point, or the same point and a simpler start, so shrinking ends.</summary>
    public static IEnumerable<RangedRun> Simpler(TrainingSet data, CaseSpace space, RangedRun run)
    {
        // The region of starts may move with the point, and then takes the start along.
        IEnumerable<RangedRun> points =
            from point in Points(space, run.Point)
            let region = space.RegionAt(point)
            let start = region.Nearest(run.Start)
            where !region.IsSkipped(start)
            select new RangedRun(start, point);
        IEnumerable<State> starts = StateShrinker.Simpler(data, space.RegionAt(run.Point), run.Start);
        return points.Concat(starts.Select(start => run with { Start = start }));
    }

    /// <summary>One number at a time goes to its range's middle, or else to fewer digits and towards it.</summary>
    private static IEnumerable<State> Points(CaseSpace space, State point) =>
        from range in Enumerable.Range(0, point.Dimension)
        from number in Numbers(space.Low[range], space.High[range], point[range])
        select Space.Changed(point, numbers => numbers[range] = number);

    private static IEnumerable<double> Numbers(double low, double high, double number)
    {
        double middle = CaseSpace.Between(low, high, 0.5);
        (int Length, double Distance) Rank(double x) =>
            (x == middle ? 0 : FormattableString.Invariant($"{Math.Abs(x)}").Length, Math.Abs(x - middle));

        double[] shares = [0.5, 0.75, 0.9, 1];
        IEnumerable<double> rounded =
            from share in shares
            from digits in Enumerable.Range(0, 16)
            select StateShrinker.Rounded(middle + (share * (number - middle)), digits);
        return rounded.Append(middle)
            .Where(x => x >= low && x <= high && Rank(x).CompareTo(Rank(number)) < 0)
            .Distinct()
            .OrderBy(Rank);
    }
}
