namespace StableGp;

/// <summary>The measures of the laws about poses and placement. <see cref="Laws"/> defines each.</summary>
internal static class ChartMeasures
{
    private const int LongestRun = 100_000;

    /// <summary>Samples within the data's own size, since a far one has lost the digits in question.</summary>
    public static Finding RoundTrip(Subject subject) => subject.Worst(
        [.. subject.Samples(subject.Options.Samples)
            .Where(x => subject.Model.Remaining(x) < 10 * subject.Data.Diagonal)],
        state => (Distance(subject, state, subject.Data.Chart.ToUser(subject.Model.ToModel(state))), state));

    public static Finding UnitNorm(Subject subject)
    {
        ValueList<ValueList<int>> hands = subject.Data.Orientations;
        double Error(State next) =>
            hands.Max(axes => Math.Abs(Math.Sqrt(axes.Sum(axis => next[axis] * next[axis])) - 1));
        return hands.Count == 0 ? subject.DoesNotApply : subject.WorstSample(state => Error(subject.Step(state).Next));
    }

    public static Finding SignFree(Subject subject)
    {
        HashSet<int> axes = [.. subject.Data.Orientations.SelectMany(q => q)];
        State Flipped(State state) => State.From(state.Select((x, axis) => axes.Contains(axis) ? -x : x));
        double Gap(State state) => Distance(subject, subject.Step(state).Next, subject.Step(Flipped(state)).Next);
        return axes.Count == 0 ? subject.DoesNotApply : subject.WorstSample(Gap);
    }

    public static Finding ViaPoints(Subject subject)
    {
        ValueList<ViaPoint> vias = subject.Model.Placement.ViaPoints;
        if (vias.Count == 0)
        {
            return subject.DoesNotApply;
        }

        List<State> run = [subject.Model.Start!];
        while (run.Count < LongestRun && subject.Model.Remaining(run[^1]) > 1e-6 * subject.Data.Diagonal)
        {
            run.Add(subject.Step(run[^1]).Next);
        }

        return subject.Worst(vias, via => run
            .Select(state => (subject.Data.Chart.Distance(state, subject.Data.Space.Completed(via.Point, state)!)
                / subject.Data.Diagonal, state))
            .MinBy(miss => miss.Item1));
    }

    public static Finding Obstacles(Subject subject)
    {
        ValueList<Obstacle> balls = subject.Model.Placement.Obstacles;
        double Depth(State next) =>
            balls.Max(ball => 1 - (subject.Data.Space.PositionOf(next).DistanceTo(ball.Centre) / ball.Radius));
        return balls.Count == 0 ? subject.DoesNotApply : subject.WorstSample(state => Depth(subject.Step(state).Next));
    }

    /// <summary>Between two full states, as poses and in progress; in diagonals.</summary>
    private static double Distance(Subject subject, State first, State second) =>
        (subject.Data.Chart.Distance(first, second) / subject.Data.Diagonal)
        + (subject.Data.HasProgress ? Math.Abs(first.Progress() - second.Progress()) : 0);
}
