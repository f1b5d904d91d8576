namespace StableGp;

/// <summary>The prior mean of the system preset: the flow of the vector field that preparation has learned.</summary>
internal sealed record FlowPrior() : PriorMean("flow")
{
    internal override MeanFunction For(TrainingSet data) => FlowMean.Of(data);
}

/// <summary>m(x): where the learned field carries x in one time step.</summary>
internal sealed record FlowMean(VectorField Field, double TimeStep) : MeanFunction
{
    public override PriorMean Kind => PriorMean.Flow;

    public override bool FollowsData => true;

    /// <summary>The flow of a training set that was prepared as a system.</summary>
    public static FlowMean Of(TrainingSet data) => new(data.System!.Posterior.Field, data.TimeStep);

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
