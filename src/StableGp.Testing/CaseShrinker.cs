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
    /// <summary>A number within this share of its range's width from the middle is near enough.</summary>
    private const double Near = 0.01;

    /// <summary>Each result has a simpler point, or the same point and a simpler start, so shrinking ends.</summary>
    public static IEnumerable<RangedRun> Simpler(TrainingSet data, CaseSpace space, RangedRun run)
    {
        // The region of starts may move with the point, and then takes the start along.
        IEnumerable<RangedRun> points =
            from point in Points(space, run.Point)
            let region = space.At(point).Region
            let start = region.Nearest(run.Start)
            where !region.IsSkipped(start)
            select new RangedRun(start, point);
        IEnumerable<State> starts = StateShrinker.Simpler(data, space.At(run.Point).Region, run.Start);
        return points.Concat(starts.Select(start => run with { Start = start }));
    }

    /// <summary>One number at a time goes towards the middle of its range, and then to fewer digits.</summary>
    private static IEnumerable<State> Points(CaseSpace space, State point) =>
        from range in Enumerable.Range(0, point.Dimension)
        from number in Numbers(space.Low[range], space.High[range], point[range])
        select Space.Changed(point, numbers => numbers[range] = number);

    private static IEnumerable<double> Numbers(double low, double high, double number)
    {
        double middle = CaseSpace.Between(low, high, 0.5);
        (int Doublings, int Length) Rank(double x) => (
            Math.ILogB(Math.Max(1, Math.Abs(x - middle) / (Near * (high - low)))),
            FormattableString.Invariant($"{x}").Length);

        double[] shares = [0, 0.1, 0.5, 0.75];
        return shares.Select(share => middle + (share * (number - middle)))
            .Concat(Enumerable.Range(0, 16).Select(digits => StateShrinker.Rounded(number, digits)))
            .Where(x => low < high && x >= low && x <= high && Rank(x).CompareTo(Rank(number)) < 0)
            .Distinct();
    }
}
