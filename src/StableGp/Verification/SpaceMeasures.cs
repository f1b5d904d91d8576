namespace StableGp;

/// <summary>The measures of the laws about all states. <see cref="Laws"/> defines each.</summary>
internal static class SpaceMeasures
{
    /// <summary>Step bounds are for getting within this share of the diagonal of the goal.</summary>
    public const double NearGoal = 0.01;

    private const int LongestRun = 2000, SamplesPerRun = 500, SamplesPerRay = 10;

    public static Finding ZeroAtGoal(Subject subject) =>
        new(Math.Abs(subject.Value(subject.Goal)), subject.Goal, 1);

    public static Finding Equilibrium(Subject subject) =>
        new(subject.Error(subject.Step(subject.Goal).Next, subject.Goal), subject.Goal, 1);

    public static Finding Positivity(Subject subject) => subject.WorstSample(state => -subject.Value(state));

    public static Finding RadialGrowth(Subject subject)
    {
        Random random = new(subject.Options.Seed);

        // Only positions can grow without bound.
        ValueList<int> position = subject.Data.Space.Position;
        State[] rays = [.. Enumerable.Range(0, position.Count == 0 ? 0 : Few(subject, SamplesPerRay))
            .Select(_ => random.Direction(subject.Goal.Dimension))
            .Select(ray => State.From(ray.Select((x, axis) => position.Contains(axis) ? x : 0)))
            .Select(ray => ray.Times(1 / ray.Norm))];
        State Along(State ray, double extents) =>
            subject.Data.Chart.ToUser(ray.Times(extents * subject.Data.Points.Extent));
        return subject.Worst(
            rays, ray => (subject.Value(Along(ray, 1e9)) / subject.Value(Along(ray, 1e12)), Along(ray, 1e12)));
    }

    public static Finding Feasibility(Subject subject) => subject.WorstSample(state =>
        subject.Step(state).Next is var next && Vec.IsFinite(next.Span)
            ? (subject.Value(next) - subject.Level(state)) / subject.Value(state)
            : double.NaN);

    public static Finding NeedlessCorrection(Subject subject) => subject.WorstSample(state =>
    {
        State nominal = subject.Nominal(state);
        bool qualifies = Vec.Norm(subject.Model.ToModel(state).Span) > subject.Model.GoalRadius
            && Vec.IsFinite(nominal.Span) && subject.Value(nominal) <= subject.Level(state);
        return qualifies ? subject.Departure(subject.Step(state), nominal) : 0;
    });

    public static Finding Convergence(Subject subject)
    {
        double radius = NearGoal * subject.Data.Diagonal, leastFall = subject.Model.LeastFall(radius);
        bool IsNear(State state) => subject.Model.Remaining(state) <= radius;
        return subject.Worst(subject.Samples(Few(subject, SamplesPerRun)), start =>
        {
            (State state, int steps) = (start, 0);
            for (; steps < LongestRun && Vec.IsFinite(state.Span) && !IsNear(state); steps++)
            {
                state = subject.Step(state).Next;
            }

            double left = !Vec.IsFinite(state.Span) ? double.NaN : IsNear(state) ? 0 : subject.Value(state) / leastFall;
            return (steps == 0 ? 0 : (steps + left) / (subject.Value(start) / leastFall), start);
        });
    }

    private static int Few(Subject subject, int share) => Math.Max(1, subject.Options.Samples / share);
}
