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
        // Only positions can grow without bound.
        ValueList<int> position = subject.Data.Space.Position;
        State Ray(State state) => State.From(subject.Point(state).Select((x, axis) => position.Contains(axis) ? x : 0));
        double Along(State ray, double extents) =>
            subject.Value(subject.Data.Chart.ToUser(ray / ray.Norm * (extents * subject.Data.Points.Extent)));
        return subject.WorstOf(
            [.. subject.Samples(Few(subject, SamplesPerRay)).Where(state => Ray(state).Norm > 0)],
            state => Along(Ray(state), 1e9) / Along(Ray(state), 1e12));
    }

    public static Finding Feasibility(Subject subject) => subject.WorstSample(state =>
    {
        (State next, double value) = (subject.Step(state).Next, subject.Value(state));
        return next.All(double.IsFinite)
            ? (subject.Value(next) - subject.Level(state, value, doubt: -1)) / value
            : double.NaN;
    });

    public static Finding NeedlessCorrection(Subject subject) => subject.WorstSample(state =>
    {
        (State nominal, double value) = (subject.Nominal(state), subject.Value(state));
        bool qualifies = PlainModel.Norm(subject.Point(state)) > (1 + 1e-9) * subject.Plain.GoalRadius
            && double.IsFinite(value) && nominal.All(double.IsFinite)
            && subject.Value(nominal) <= subject.Level(state, value, doubt: 1);
        return qualifies ? subject.Departure(subject.Step(state), nominal) : 0;
    });

    public static Finding Convergence(Subject subject)
    {
        double radius = NearGoal * subject.Data.Diagonal;
        double leastFall = (1 - 1e-9) * subject.Plain.LeastMargin(radius / subject.Data.Chart.Units.Max());

        // A demonstration lasts until the goal, but a system may be measured for a small part of its decay.
        int lengths = subject.Data.System is null ? 10 : 100;
        int patience = LongestRun + (lengths * subject.Data.Paths.Max(path => path.Count));
        return subject.WorstOf(subject.Samples(Few(subject, SamplesPerRun), decades: 0), state =>
        {
            double value = subject.Value(state), bound = Math.Ceiling(value / leastFall);
            int steps = 0;
            for (; steps <= patience && subject.Error(state, subject.Goal) > NearGoal; steps++)
            {
                double level = Subject.Below(value, leastFall);
                state = subject.Step(state).Next;
                if (!state.All(double.IsFinite) || !((value = subject.Value(state)) <= level) || steps >= bound)
                {
                    return double.PositiveInfinity;
                }
            }

            return steps == 0 ? 0 : steps / Math.Min(bound, patience);
        });
    }

    private static int Few(Subject subject, int share) => Math.Max(1, subject.Options.Samples / share);
}
