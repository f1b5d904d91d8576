namespace StableGp;

/// <summary>
/// Adds a smooth bump in progress for each via-point. A bump is zero at the start, so the run in the model's own
/// coordinates stays as it is, and its peak puts one of that run's steps exactly on the point.
/// </summary>
internal static class ViaPoints
{
    /// <summary>
    /// A bump reaches this far in progress to each side, or further if it must to keep the steps short.
    /// </summary>
    private const double Width = 0.25;

    /// <summary>A bump adds at most this share of the longest step to a step, if the motion has room for it.</summary>
    private const double AddedStep = 0.8;

    private const int Knots = 64, LongestRun = 100_000;

    /// <summary>
    /// The model's bend with the bumps, and the via-points with the progress at which each is passed.
    /// </summary>
    public static Outcome<(Bend? Bend, ValueList<ViaPoint> Timed)> Bend(
        StableModel model, State start, ValueList<ViaPoint> vias)
    {
        (Chart chart, Space space) = (model.Data.Chart, model.Data.Space);
        if (vias.Count == 0)
        {
            return (chart.Bend, vias);
        }

        List<State> run = [start];
        while (run.Count < LongestRun && model.Remaining(run[^1]) > 1e-6 * model.Data.Diagonal)
        {
            run.Add(model.Step(run[^1]).Next);
        }

        double first = start.Progress();
        List<State> free = [.. run.Where(state => state.Progress() > first && state.Progress() < 1 - 1e-6)
            .DistinctBy(x => x.Progress())];
        double room =
            AddedStep * run.Zip(run.Skip(1), chart.Distance).DefaultIfEmpty().Max() * free.Count / (1 - first);
        State Shift(double progress) =>
            Space.Changed(State.Zero(space.Dimension), shift => chart.Bend?.At(progress, shift));
        Bump[] bumps = new Bump[vias.Count];
        foreach ((int index, ViaPoint via) in vias.Index().OrderBy(entry => entry.Item.Progress is null))
        {
            Bump At(State state)
            {
                State shift = Shift(state.Progress()), point = space.Aligned(space.Completed(via.Point, state)!, state);
                State height = space.Difference(point, space.Moved(state, -1, shift)).Minus(shift);
                return new(state.Progress(), height, Ease.Slope * chart.Measure(height.Span) / room);
            }

            Bump? bump = via.Progress is double given
                ? free.OrderBy(state => Math.Abs(state.Progress() - given)).Take(1).Select(At).FirstOrDefault()
                : free.Select(At)
                    .MinBy(b => (b.LeastWidth > Math.Min(b.Progress - first, 1 - b.Progress), b.LeastWidth));
            if (bump is null || via.Progress <= first)
            {
                return new Problem($"via-point {index + 1}", "no step is left for it between this start and the goal");
            }

            bumps[index] = bump;
            free.RemoveAll(state => state.Progress() == bump.Progress);
        }

        double[] peaks = [first, 1, .. bumps.Select(bump => bump.Progress)];
        IEnumerable<double> knots = Enumerable.Range(0, Knots + 1).Select(k => (double)k / Knots)
            .Concat(run.Concat(chart.Bend?.Shifts.AsEnumerable() ?? []).Select(state => state.Progress()));
        State Row(double progress) => space.WithProgress(
            bumps.Aggregate(Shift(progress), (sum, bump) => sum.Plus(bump.Height, bump.Share(progress, peaks))),
            progress);
        return (
            new Bend(space, StateList.From(knots.Distinct().Order().Select(Row))),
            new ValueList<ViaPoint>(vias.Zip(bumps, (via, bump) => new ViaPoint(via.Point, bump.Progress))));
    }

    private sealed record Bump(double Progress, State Height, double LeastWidth)
    {
        /// <summary>1 at its own progress, and 0 at every other of the peaks.</summary>
        public double Share(double progress, double[] peaks)
        {
            double width = peaks.Where(peak => peak != Progress && peak > Progress == progress > Progress)
                .Select(peak => Math.Abs(peak - Progress)).Append(Math.Max(Width, LeastWidth)).Min();
            return Ease.At(1 - (Math.Abs(progress - Progress) / width));
        }
    }
}
