namespace StableGp;

/// <summary>One step of a model, in the user's coordinates.</summary>
/// <param name="From">The state x.</param>
/// <param name="Next">The next state.</param>
/// <param name="Nominal">μ(x), which is the next state unless it had to be corrected.</param>
/// <param name="Value">V(x).</param>
/// <param name="NextValue">V at the next state: at most V(x) less the margin.</param>
/// <param name="Corrected">Whether μ(x) was set aside.</param>
public sealed record Transition(State From, State Next, State Nominal, double Value, double NextValue, bool Corrected);

/// <summary>
/// Steps a model. States are in the user's coordinates; one of the wrong dimension, or not finite, throws.
/// </summary>
public static class Stabilizer
{
    /// <summary>
    /// Steps to μ(x) if V falls there by its margin, and otherwise to the nearest point found at which it does. The
    /// goal always qualifies, so a step never fails.
    /// </summary>
    public static Transition Step(this StableModel model, State state)
    {
        double[] next = new double[state.Dimension], nominal = new double[state.Dimension];
        (double value, double nextValue, bool corrected) = Advance(model, state.Span, next, nominal);
        return new(state, State.Own(next), State.Own(nominal), value, nextValue, corrected);
    }

    /// <summary>The same step without allocating, for control loops. The two spans may be the same.</summary>
    /// <returns>Whether the step was corrected.</returns>
    public static bool Step(this StableModel model, ReadOnlySpan<double> state, Span<double> next)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(next.Length, model.Data.Dimension);
        return Advance(model, state, next, stackalloc double[next.Length]).Corrected;
    }

    /// <summary>μ(x): the step of the Gaussian process alone, which need not be stable.</summary>
    public static State NominalStep(this StableModel model, State state) =>
        model.Data.Chart.ToUser(model.Nominal.At(model.ToModel(state)));

    /// <summary>
    /// μ at each of many states, such as a grid. It is faster than one by one, uses all cores, and agrees to round-off.
    /// </summary>
    public static StateList NominalSteps(this StableModel model, StateList states)
    {
        (int dimension, Chart chart) = (model.Data.Dimension, model.Data.Chart);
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
        model.Margin.At(model.Value(state), model.Function.StageCost(model.ToModel(state).Span));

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

    internal static State ToModel(this StableModel model, State state)
    {
        state.Require(model.Data.Dimension, nameof(state));
        return model.Data.Chart.ToModel(state);
    }

    /// <summary>Where the arithmetic overflows, V is beyond every double.</summary>
    private static double Value(StableModel model, ReadOnlySpan<double> x) =>
        model.Function.Value(x, []) is var value && double.IsFinite(value) ? value : double.PositiveInfinity;

    private static (double Value, double NextValue, bool Corrected) Advance(
        StableModel model, ReadOnlySpan<double> state, Span<double> next, Span<double> nominal)
    {
        State.Require(state, model.Data.Dimension, nameof(state));
        Chart chart = model.Data.Chart;
        Span<double> x = stackalloc double[state.Length], mean = stackalloc double[state.Length];
        Span<double> best = stackalloc double[state.Length];
        chart.ToModel(state, x);
        model.Nominal.Evaluate(x, mean);
        chart.ToUser(mean, nominal);
        double value = Value(model, x);
        if (Vec.Norm(x) <= model.GoalRadius || double.IsInfinity(value))
        {
            chart.Goal.Span.CopyTo(next);
            return (value, 0, !nominal.SequenceEqual(next));
        }

        double level = model.Margin.Level(value, model.Function.StageCost(x));
        LevelSet set = new(model.Function, chart, level, mean, best);
        bool corrected = !(set.Excess(mean, []) <= 0);
        if (corrected)
        {
            model.Anchors.Nearest(mean, level, x);
            Correction.Search(ref set, x);
        }

        chart.ToUser(best, next);
        return (value, set.BestValue, corrected);
    }
}
