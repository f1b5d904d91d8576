namespace StableGp;

internal sealed record NormStageCost() : StageCost("norm")
{
    internal override CostFunction At(ReadOnlySpan<double> parameters, int dimension) => new NormCost();
}

internal sealed record NormCost : CostFunction
{
    public override StageCost Kind => StageCost.Norm;

    public override double Value(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double norm = Vec.Norm(x);
        Vec.AddScaled(gradient, norm > 0 ? 1 / norm : 0, x);
        return norm;
    }

    public override double Least(double radius) => radius;
}
