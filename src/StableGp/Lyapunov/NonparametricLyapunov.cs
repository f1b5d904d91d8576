namespace StableGp;

/// <summary>
/// V(x) = l(x) + max{0, W(x) + V∞(x) − V∞(0)} + c · distance from x to the nearest training segment. Only a system has
/// the prior mean W.
/// </summary>
internal sealed record NonparametricLyapunov : LyapunovFunction
{
    /// <summary>V∞(0), from the same sum on the same machine, so that V(0) is exactly zero.</summary>
    private readonly double atGoal;

    private readonly PairSet pairs;
    private readonly Segments segments;

    public NonparametricLyapunov(PairSet pairs, CostFunction cost, KernelSum costToGo, double regularizer)
    {
        (this.pairs, Cost, CostToGo, Regularizer) = (pairs, cost, costToGo, regularizer);
        atGoal = costToGo.Value(State.Zero(pairs.Dimension).Span, []);
        segments = pairs.ToSegments();
    }

    public override LyapunovFamily Family => LyapunovFamily.Nonparametric;

    public CostFunction Cost { get; }

    /// <summary>V∞.</summary>
    public KernelSum CostToGo { get; }

    /// <summary>W, the prior mean of the cost-to-go. It is null except for a system.</summary>
    public CostPrior? Prior { get; init; }

    /// <summary>What was added to the diagonal of κ, relative to σ_f².</summary>
    public double Regularizer { get; }

    /// <summary>c. The term is zero on the data, and makes valleys of the demonstrations.</summary>
    public double DistanceSlope { get; init; }

    public override double Value(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double ahead = Math.Max(0, CostToGo.Value(x, gradient) - atGoal + (Prior?.Value(x, gradient) ?? 0));
        if (ahead == 0)
        {
            gradient.Clear();
        }

        return ahead + Cost.Value(x, gradient) + (DistanceSlope > 0 ? DistanceTerm(x, gradient) : 0);
    }

    /// <summary>At a training state V is the cost that remains: one pass, instead of a sum for each.</summary>
    public override double[] IntendedValues(StateList points)
    {
        if (points != pairs.Inputs || Prior is not null)
        {
            return base.IntendedValues(points);
        }

        Differences all = new(pairs.WithEndsClosed());
        return all.Accumulate(Cost.Values(all.Pairs.Inputs))[..pairs.Count];
    }

    public override double StageCost(ReadOnlySpan<double> x) => Cost.Value(x, []);

    public override double LeastStageCost(double radius) => Cost.Least(radius);

    private double DistanceTerm(ReadOnlySpan<double> x, Span<double> gradient)
    {
        (int nearest, double square) = segments.Nearest(x);
        double distance = Math.Sqrt(square);

        // On a segment, the way to it is the round-off of start − x, and points anywhere.
        if (!gradient.IsEmpty && distance > 1e-14 * (Vec.Norm(x) + Vec.Norm(segments.Starts.Row(nearest))))
        {
            Span<double> way = stackalloc double[x.Length];
            segments.Approach(nearest, x, way);
            Vec.AddScaled(gradient, -DistanceSlope / distance, way);
        }

        return DistanceSlope * distance;
    }
}
