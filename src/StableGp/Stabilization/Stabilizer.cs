namespace StableGp;

/// <summary>One step of a model, in the user's coordinates.</summary>
/// <param name="From">The state x.</param>
/// <param name="Next">The next state.</param>
/// <param name="Nominal">μ(x), which is the next state unless it had to be corrected.</param>
/// <param name="Value">V(x).</param>
/// <param name="NextValue">V at the next state: at most V(x) less the margin.</param>
/// <param name="Corrected">Whether μ(x) was set aside.</param>
public sealed record Transition(State From, State Next, State Nominal, double Value, double NextValue, bool Corrected)
{
    /// <summary>The progress at x, from 0 to 1; 0 if the model has none.</summary>
    public double Progress { get; internal init; }

    /// <summary>The progress at the next state.</summary>
    public double NextProgress { get; internal init; }
}

/// <summary>
/// Steps a model. States are in the user's coordinates; one of the wrong dimension, or not finite, throws. For a model
/// with progress, a state may have that as one more coordinate, and the result then has it too. Without it, the
/// progress is the one at which a run from that state would begin.
/// </summary>
public static class Stabilizer
{
    /// <summary>
    /// Steps to μ(x) if V falls there by its margin, and otherwise to the nearest point found at which it does. The
    /// goal always qualifies, so a step never fails.
    /// </summary>
    public static Transition Step(this StableModel model, State state)
    {
        State from = Require.NotNull(model).Full(state);
        double[] next = new double[from.Dimension], nominal = new double[from.Dimension];
        (double value, double nextValue, bool corrected) = Advance(model, from.Span, next, nominal);
        State Like(double[] full) => State.Own(full.Length == state.Dimension ? full : full[..^1]);
        return new(state, Like(next), Like(nominal), value, nextValue, corrected)
        {
            Progress = model.Data.Space.ProgressOf(from.Span),
            NextProgress = model.Data.Space.ProgressOf(next),
        };
    }

    /// <summary>The same step without allocating, for control loops. The two spans may be the same.</summary>
    /// <returns>Whether the step was corrected.</returns>
    public static bool Step(this StableModel model, ReadOnlySpan<double> state, Span<double> next)
    {
        int size = Require.NotNull(model).Data.Space.FullDimension;
        ArgumentOutOfRangeException.ThrowIfNotEqual(next.Length, state.Length == size ? size : model.Data.Dimension);
        Span<double> from = stackalloc double[size], to = stackalloc double[size];
        Locating.Complete(model, state, from);
        bool corrected = Advance(model, from, to, stackalloc double[size]).Corrected;
        to[..next.Length].CopyTo(next);
        return corrected;
    }

    /// <summary>
    /// The state, or what keeps it from being one of this model: for measurements that must not throw.
    /// </summary>
    public static Outcome<State> Validate(this StableModel model, State state)
    {
        Space space = Require.NotNull(model).Data.Space;
        string? fault = Require.NotNull(state).Dimension != space.Dimension && state.Dimension != space.FullDimension
            ? $"expected {space.Dimension} coordinates, but got {state.Dimension}"
            : Vec.IsFinite(state.Span) ? space.Fault(state.Span) : $"{state} holds NaN or an infinite value";
        return fault is null ? state : new Problem("", fault);
    }

    /// <summary>μ(x): the step of the Gaussian process alone, which need not be stable.</summary>
    public static State NominalStep(this StableModel model, State state)
    {
        Chart chart = Require.NotNull(model).Data.Chart;
        State next = chart.Space.Aligned(chart.ToUser(model.Nominal.At(model.ToModel(state))), state);
        return next.Dimension == state.Dimension ? next : chart.Space.WithoutProgress(next);
    }

    /// <summary>
    /// μ at each of many states, such as a grid. It is faster than one by one, uses all cores, and agrees to round-off.
    /// </summary>
    public static StateList NominalSteps(this StableModel model, StateList states)
    {
        ArgumentNullException.ThrowIfNull(states);
        (int dimension, Chart chart) = (Require.NotNull(model).Data.Dimension, model.Data.Chart);
        if (model.Data.HasProgress)
        {
            return states.Map(model.NominalStep);
        }

        for (int i = 0; i < states.Count; i++)
        {
            State.Require(states.Row(i), dimension, nameof(states));
        }

        double[] next = new double[states.Span.Length];
        int chunks = (states.Count + Lanes.Chunk - 1) / Lanes.Chunk;
        Work.For(chunks, Work.KernelSums(states.Count, model.Data.PairCount), chunk =>
        {
            int first = chunk * Lanes.Chunk * dimension;
            double[] points = new double[Math.Min(Lanes.Chunk * dimension, next.Length - first)];
            Span<double> means = next.AsSpan(first, points.Length);
            chart.ToModel(states.Span.Slice(first, points.Length), points);
            model.Nominal.Evaluate(new StateList(dimension, points), means);
            chart.ToUser(means, means);
        }, CancellationToken.None);
        return new(dimension, next);
    }

    /// <summary>V(x).</summary>
    public static double Value(this StableModel model, State state) => Value(model, model.ToModel(state).Span);

    /// <summary>The margin at x: the least by which the step from x lowers V.</summary>
    public static double RequiredFall(this StableModel model, State state) =>
        Require.NotNull(model).Margin.At(model.Value(state), model.Function.StageCost(model.ToModel(state).Span));

    /// <summary>
    /// The most steps that any run from this state can spend further than <paramref name="radius"/> from the goal: V(x)
    /// over the least margin out there. It holds whatever μ does, and real runs are far shorter.
    /// </summary>
    public static double StepBound(this StableModel model, State state, double radius) =>
        Math.Ceiling(model.Value(state) / model.LeastFall(Require.Positive(radius)));

    /// <summary>A lower bound on the margin at this distance from the goal and beyond, since V ≥ l.</summary>
    internal static double LeastFall(this StableModel model, double radius)
    {
        double leastCost = model.Function.LeastStageCost(radius / model.Data.Chart.Units.Max());
        return model.Margin.At(leastCost, leastCost);
    }

    internal static State ToModel(this StableModel model, State state) =>
        Require.NotNull(model).Data.Chart.ToModel(model.Full(state));

    /// <summary>
    /// The distance from the goal in the unit of the positions, with turns and progress at their weight.
    /// </summary>
    internal static double Remaining(this StableModel model, State state) =>
        model.Data.Chart.Length(model.ToModel(state));

    /// <summary>
    /// Puts a full state on the goal if it is so near that the next step would. Returns whether it is.
    /// </summary>
    internal static bool Settle(this StableModel model, Span<double> state)
    {
        Span<double> x = stackalloc double[state.Length];
        model.Data.Chart.ToModel(state, x);
        bool isThere = Vec.Norm(x) <= model.GoalRadius;
        if (isThere)
        {
            model.Data.Chart.Goal.Span.CopyTo(x);
            model.Data.Space.Align(x, state);
            x.CopyTo(state);
        }

        return isThere;
    }

    /// <summary>Where the arithmetic overflows, V is beyond every double.</summary>
    private static double Value(StableModel model, ReadOnlySpan<double> x)
    {
        double value = model.Function.Value(x, []);
        return double.IsFinite(value) ? value : double.PositiveInfinity;
    }

    /// <summary>All three states are full ones, and none shares its span with another.</summary>
    internal static (double Value, double NextValue, bool Corrected) Advance(
        StableModel model, ReadOnlySpan<double> state, Span<double> next, Span<double> nominal)
    {
        Chart chart = model.Data.Chart;
        Span<double> x = stackalloc double[state.Length], mean = stackalloc double[state.Length];
        Span<double> best = stackalloc double[state.Length];
        chart.ToModel(state, x);
        model.Nominal.Evaluate(x, mean);
        chart.ToUser(mean, nominal);
        chart.Space.Align(nominal, state);
        double value = Value(model, x);
        if (Vec.Norm(x) <= model.GoalRadius || double.IsInfinity(value))
        {
            chart.Goal.Span.CopyTo(next);
            chart.Space.Align(next, state);
            return (value, 0, !nominal.SequenceEqual(next));
        }

        double level = model.Margin.Level(value, model.Function.StageCost(x));
        LevelSet set = new(model.Function, chart, level, mean, best) { From = state };
        bool corrected = !(set.Excess(mean, []) <= 0);
        if (corrected)
        {
            model.Anchors.Nearest(mean, level, x);
            Correction.Search(ref set, x);
        }

        chart.ToUser(best, next);
        chart.Space.Align(next, state);
        return (value, set.BestValue, corrected);
    }
}
