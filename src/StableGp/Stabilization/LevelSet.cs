namespace StableGp;

/// <summary>
/// The states with V ≤ level, and the one nearest a target that has been seen so far. Every point that a search tries
/// passes through here, so its result was evaluated and holds, however the search went. It begins at the goal.
/// </summary>
internal ref struct LevelSet
{
    private readonly LyapunovFunction function;
    private readonly Chart chart;

    public LevelSet(
        LyapunovFunction function, Chart chart, double level, ReadOnlySpan<double> target, Span<double> best)
    {
        (this.function, this.chart, Level) = (function, chart, level);
        Target = target;
        Best = best;
        best.Clear();
        BestDistance = Vec.Norm(target);
    }

    public double Level { get; }

    public ReadOnlySpan<double> Target { get; }

    /// <summary>The state that is stepped from, whose signs and whole turns the result will have.</summary>
    public ReadOnlySpan<double> From { get; init; }

    public Span<double> Best { get; }

    public double BestDistance { get; private set; }

    public double BestValue { get; private set; }

    public int Evaluations { get; private set; }

    /// <summary>V(z) − level, and V's gradient unless that span is empty.</summary>
    public double Excess(scoped ReadOnlySpan<double> z, scoped Span<double> gradient)
    {
        // V is taken at the state that the user would get, with unit quaternions and after all rounding.
        Span<double> rounded = stackalloc double[z.Length];
        chart.ToUser(z, rounded);
        chart.Space.Align(rounded, From);
        chart.ToModel(rounded, rounded);
        double value = function.Value(rounded, gradient), distance = Vec.Distance(z, Target);
        if (!gradient.IsEmpty && chart.Space.Orientations.Count > 0)
        {
            chart.Restrict(rounded, gradient);
        }

        Evaluations++;
        if (value <= Level && distance < BestDistance)
        {
            z.CopyTo(Best);
            (BestDistance, BestValue) = (distance, value);
        }

        return value - Level;
    }
}
