namespace StableGp;

/// <summary>
/// The prior mean of the system preset. Its field is learned from timed runs, which pairs alone are not.
/// </summary>
internal sealed record FlowPrior() : PriorMean("flow")
{
    internal override MeanFunction For(PairSet pairs) =>
        throw new InvalidOperationException("The flow comes from an identified system.");
}

/// <summary>m(x): where the learned field carries x in one time step.</summary>
internal sealed record FlowMean(VectorField Field, double TimeStep) : MeanFunction
{
    public override PriorMean Kind => PriorMean.Flow;

    public override bool FollowsData => true;

    public override void Evaluate(ReadOnlySpan<double> x, Span<double> mean)
    {
        x.CopyTo(mean);
        Field.Advance(mean, TimeStep);
    }

    public State Next(State x)
    {
        double[] next = new double[x.Dimension];
        Evaluate(x.Span, next);
        return State.Own(next);
    }
}
