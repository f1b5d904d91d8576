namespace StableGp;

internal sealed record ZeroPrior() : PriorMean("zero")
{
    internal override MeanFunction For(TrainingSet data) => new ZeroMean();
}

internal sealed record ZeroMean : MeanFunction
{
    public override PriorMean Kind => PriorMean.Zero;

    public override void Evaluate(ReadOnlySpan<double> x, Span<double> mean)
    {
        // For so few numbers, the call of Span.Clear would take a tenth of the time of a batch of means.
        foreach (ref double coordinate in mean)
        {
            coordinate = 0;
        }
    }
}
