namespace StableGp;

/// <summary>The measures of the laws about poses and placement. <see cref="Laws"/> defines each.</summary>
internal static class ChartMeasures
{
    private const int LongestRun = 100_000, SamplesPerRun = 500;

    /// <summary>
    /// The round trip of the samples near the data. A far sample has already lost the digits in question.
    /// </summary>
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

        List<State> run = RunFrom(subject, subject.Model.Start!);
        return subject.Worst(vias, via => run
            .Select(state => (subject.Data.Chart.Distance(state, subject.Data.Space.Completed(via.Point, state)!)
                / subject.Data.Diagonal, state))
            .MinBy(miss => miss.Item1));
    }

    public static Finding KeyPoses(Subject subject)
    {
        StableModel model = subject.Model;
        if (!subject.Data.Signals.HasSwitches)
        {
            return subject.DoesNotApply;
        }

        // The model's own run comes first. A sampled start in a ball has no run.
        State own = model.Start ?? subject.Data.Paths[0][0];
        IEnumerable<StableModel> placed = subject.Samples(1 + (subject.Options.Samples / SamplesPerRun), decades: 0)
            .Select(start => model.Place(model.Placement, subject.Data.Space.WithoutProgress(start)))
            .Where(outcome => outcome.IsSuccess).Select(outcome => outcome.Value);
        (Subject Subject, State Start)[] runs =
            [(subject, own), .. placed.Select(other => (Subject.Of(other, subject.Options), other.Start!))];
        return subject.Worst(runs, run => (KeyPoseMiss(run.Subject, run.Start), run.Start));
    }

    public static Finding Obstacles(Subject subject)
    {
        ValueList<Obstacle> balls = subject.Model.Placement.Obstacles;
        double Depth(State next) =>
            balls.Max(ball => 1 - (subject.Data.Space.PositionOf(next).DistanceTo(ball.Centre) / ball.Radius));
        return balls.Count == 0 ? subject.DoesNotApply : subject.WorstSample(state => Depth(subject.Step(state).Next));
    }

    private static List<State> RunFrom(Subject subject, State start)
    {
        List<State> run = [start];
        while (run.Count < LongestRun && subject.Model.Remaining(run[^1]) > 1e-6 * subject.Data.Diagonal)
        {
            run.Add(subject.Step(run[^1]).Next);
        }

        return run;
    }

    /// <summary>
    /// The worst miss of an anchor of the demonstration that a run follows. The anchors' places come from the recording
    /// and from the user, and not from the bend that is being checked.
    /// </summary>
    private static double KeyPoseMiss(Subject subject, State start)
    {
        (StableModel model, Space space) = (subject.Model, subject.Data.Space);
        TrainingSet shown = Placing.Translated(model.Place(Placement.Default).Value, model.Placement).Data;
        int demo = model.BentDemonstration() ?? 0;
        ValueList<KeyPose> keys = GripperKeys.Of(shown, demo);
        KeyPlace? PlaceOf(KeyPose key) => model.Placement.KeyPlaces.FirstOrDefault(moved => key.Is(moved.Key));
        Obstacles? balls = subject.Data.Chart.Obstacles;

        // A key pose may lie between two steps. The way between those is straight before the balls bend it.
        List<State> run = [.. RunFrom(subject, start).Select(state => Space.Changed(state, x => balls?.Inward(x)))];
        double Miss(KeyPose key)
        {
            int after = run.FindIndex(state => state.Progress() >= key.Progress);
            if (after < 1)
            {
                return double.PositiveInfinity;
            }

            (State from, State to) = (run[after - 1], run[after]);
            double share = (key.Progress - from.Progress()) / (to.Progress() - from.Progress());
            State hand = Space.Changed(space.Moved(from, share, space.Difference(to, from)), x => balls?.Outward(x));
            State wanted = PlaceOf(key) is { } place ? KeyBending.PoseOf(shown, place) : key.Pose;
            return subject.Data.Chart.Distance(space.WithoutProgress(hand), wanted) / subject.Data.Diagonal;
        }

        return ThinningMiss(shown, demo) + keys
            .Where(key => key.Progress > start.Progress() && (key.IsAnchor || PlaceOf(key) is not null))
            .Select(Miss).DefaultIfEmpty().Max();
    }

    /// <summary>
    /// How far a recorded switch is from the demonstration's key pose for it, or from the nearest one.
    /// </summary>
    private static double ThinningMiss(TrainingSet data, int demo)
    {
        ValueList<State> recorded = data.Signals.RecordedPoses.ElementAtOrDefault(demo) ?? new([]);
        State[] learned = [.. data.Signals.Switches[demo].Select(change => GripperKeys.StateAt(data, demo, change))];
        double Miss(State pose, int i) => (learned.Length == recorded.Count ? [learned[i]] : learned)
            .Select(other => data.Chart.Distance(pose, other)).DefaultIfEmpty(double.PositiveInfinity).Min();
        return recorded.Select(Miss).DefaultIfEmpty().Max() / data.Diagonal;
    }

    /// <summary>The distance between two full states, as poses and in progress, in diagonals.</summary>
    private static double Distance(Subject subject, State first, State second) =>
        (subject.Data.Chart.Distance(first, second) / subject.Data.Diagonal)
        + (subject.Data.HasProgress ? Math.Abs(first.Progress() - second.Progress()) : 0);
}
