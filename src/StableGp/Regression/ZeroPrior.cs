namespace StableGp;

internal sealed record ZeroPrior() : PriorMean("zero")
{
    internal override MeanFunction For(PairSet pairs) => new ZeroMean();
}

internal sealed record ZeroMean : MeanFunction
{
    public override PriorMean Kind => PriorMean.Zero;

    public override void Evaluate(ReadOnlySpan<double> x, Span<double> mean) => mean.Clear();
}
