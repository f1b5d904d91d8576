namespace StableGp;

/// <summary>
/// Adds a smooth bump in progress for each via-point. A bump is zero at the start, so the run in the model's own
/// coordinates stays as it is, and its peak puts one of that run's steps exactly on the point.
/// </summary>
internal static class ViaPoints
{
    /// <summary>
    /// A bump reaches this share of the motion to each side, or further if it must to keep the steps short.
    /// </summary>
    private const double Width = 0.25;

    /// <summary>A bump adds at most this share of the longest step to a step, if the motion has room for it.</summary>
    private const double AddedStep = 0.8;

    /// <summary>A step shorter than this share of the mean is more or less a pause.</summary>
    private const double Slow = 0.25;

    /// <summary>To get room, a bump may lie where the run is this many times as far from its point.</summary>
    private const double Further = 1.5;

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
        (Func<double, double> place, double room) = Places(chart, [start, .. free, chart.Goal]);
        State Shift(double progress) =>
            Space.Changed(State.Zero(space.Dimension), shift => chart.Bend?.At(progress, shift));
        Bump[] bumps = new Bump[vias.Count];
        foreach ((int index, ViaPoint via) in vias.Index().OrderBy(entry => entry.Item.Progress is null))
        {
            Bump At(State state)
            {
                State shift = Shift(state.Progress()), point = space.Aligned(space.Completed(via.Point, state)!, state);
                State height = space.Difference(point, space.Moved(state, -1, shift)).Minus(shift);
                double width = Ease.Slope * chart.Measure(height.Span) / room;
                return new(state.Progress(), place(state.Progress()), height, width);
            }

            Bump? bump = via.Progress is double given
                ? free.OrderBy(state => Math.Abs(state.Progress() - given)).Take(1).Select(At).FirstOrDefault()
                : Nearest([.. free.Select(At)]);
            if (bump is null || via.Progress <= first)
            {
                return new Problem($"via-point {index + 1}", "no step is left for it between this start and the goal");
            }

            bumps[index] = bump;
            free.RemoveAll(state => state.Progress() == bump.Progress);
        }

        double[] peaks = [0, 1, .. bumps.Select(bump => bump.Place)];
        IEnumerable<double> knots = Enumerable.Range(0, Knots + 1).Select(k => (double)k / Knots)
            .Concat(run.Concat(chart.Bend?.Shifts.AsEnumerable() ?? []).Select(state => state.Progress()));
        State Row(double progress) => space.WithProgress(
            bumps.Aggregate(Shift(progress), (sum, bump) => sum.Plus(bump.Height, bump.Share(place(progress), peaks))),
            progress);
        return (
            new Bend(space, StateList.From(knots.Distinct().Order().Select(Row))),
            new ValueList<ViaPoint>(vias.Zip(bumps, (via, bump) => new ViaPoint(via.Point, bump.Progress))));
    }

    /// <summary>
    /// The share of a run's moving time that has passed at a progress, so that a pause stays still; and the height that
    /// a slope of 1 over all of it may gain.
    /// </summary>
    private static (Func<double, double> Place, double Room) Places(Chart chart, State[] states)
    {
        State[] run = [.. states.OrderBy(state => state.Progress())];
        double[] steps = [.. run.Zip(run.Skip(1), chart.Distance)], passed = new double[run.Length];
        double slow = Slow * steps.Average();
        for (int i = 0; i < steps.Length; i++)
        {
            passed[i + 1] = passed[i] + (slow > 0 ? Math.Clamp(steps[i] / slow, 1e-3, 1) : 1);
        }

        StateList rows = StateList.From(run.Select((state, i) => State.Of(passed[i] / passed[^1], state.Progress())));
        return (
            progress => Space.Changed(State.Zero(1), place => Routes.At(rows, progress, place))[0],
            AddedStep * steps.Max() * passed[^1]);
    }

    /// <summary>The lowest bump, or one not much higher if the lowest is too near an end for short steps.</summary>
    private static Bump? Nearest(Bump[] bumps)
    {
        double least = bumps.Select(bump => bump.LeastWidth).DefaultIfEmpty().Min();
        return bumps.Where(bump => !(bump.LeastWidth > Further * least))
            .MinBy(bump => (Math.Max(1, bump.LeastWidth / Math.Min(bump.Place, 1 - bump.Place)), bump.LeastWidth));
    }

    private sealed record Bump(double Progress, double Place, State Height, double LeastWidth)
    {
        /// <summary>1 at its own place, and 0 at every other of the peaks.</summary>
        public double Share(double place, double[] peaks)
        {
            double width = peaks.Where(peak => peak != Place && peak > Place == place > Place)
                .Select(peak => Math.Abs(peak - Place)).Append(Math.Max(Width, LeastWidth)).Min();
            return Ease.At(1 - (Math.Abs(place - Place) / width));
        }
    }
}
