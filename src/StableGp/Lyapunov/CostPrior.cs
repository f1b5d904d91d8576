namespace StableGp;

/// <summary>
/// The smooth prior mean of a system's cost-to-go: W(x) = xᵀQx + τ(x) (s(x) − s(0) − ∇s(0)ᵀx). The quadratic is exact
/// for the linearisation at the goal, and the kernel sum s bends it further out.
/// </summary>
/// <param name="Quadratic">The matrix Q, row by row.</param>
/// <param name="Sum">The kernel sum s.</param>
internal sealed record CostPrior(StateList Quadratic, KernelSum Sum)
{
    /// <summary>r in τ(x) = ‖x‖² / (‖x‖² + r²). Without τ, the round-off of s would swamp V near the goal.</summary>
    public const double Taper = 1e-3;

    private readonly (double Value, State Gradient) atGoal = Tangent(Sum);

    public static double TaperAt(double square) => square / (square + (Taper * Taper));

    /// <summary>W(x). Its gradient is added to the span, unless the span is empty.</summary>
    public double Value(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Span<double> product = stackalloc double[x.Length], slope = stackalloc double[gradient.Length];
        double square = Vec.Dot(x, x), taper = TaperAt(square), form = Square.Apply(Quadratic.Span, x, product);
        double bend = Sum.Value(x, slope) - atGoal.Value - Vec.Dot(x, atGoal.Gradient.Span);
        Vec.AddScaled(gradient, 2, product);
        Vec.AddScaled(gradient, taper, slope);
        Vec.AddScaled(gradient, -taper, atGoal.Gradient.Span);
        Vec.AddScaled(gradient, 2 * bend * (1 - taper) / (square + (Taper * Taper)), x);
        return form + (taper * bend);
    }

    private static (double, State) Tangent(KernelSum sum)
    {
        double[] gradient = new double[sum.Centres.Dimension];
        return (sum.Value(new double[gradient.Length], gradient), State.Own(gradient));
    }
}
