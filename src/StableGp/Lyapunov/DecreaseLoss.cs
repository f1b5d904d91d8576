namespace StableGp;

/// <summary>How badly a parametric function fails to fall along the pairs, and two smooth stand-ins for that.</summary>
internal sealed class DecreaseLoss(ParametricFamily family, Differences pairs, CancellationToken cancellation)
{
    public int Count => pairs.Pairs.Count;

    /// <summary>Σ max{0, V(yₘ) − V(xₘ)}.</summary>
    public double Exact(double[] parameters) => pairs.Drops(Values(parameters)).Sum(drop => Math.Max(0, -drop));

    /// <summary>Σ max{0, log V(yₘ) − log V(xₘ) + fall}².</summary>
    public Objective Shortfall(double fall) => (parameters, gradient) =>
    {
        double[] values = Values(parameters);
        double[] gaps =
            Array.ConvertAll(pairs.Drops(Array.ConvertAll(values, Math.Log)), drop => Math.Max(0, fall - drop));
        double[] weights = pairs.Fold(gaps);
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = weights[i] == 0 ? 0 : -2 * weights[i] / values[i];
        }

        family.Gradient(parameters, pairs.Centres.Points, weights, gradient);
        return Vec.Dot(gaps, gaps);
    };

    /// <summary>
    /// The exact loss with its kink replaced by a parabola over falls of 0 to <paramref name="width"/>.
    /// </summary>
    public Objective Rounded(double width) => (parameters, gradient) =>
    {
        double[] slopes = pairs.Drops(Values(parameters));
        double loss = 0;
        for (int m = 0; m < slopes.Length; m++)
        {
            double gap = width - slopes[m], share = Math.Clamp(gap / width, 0, 1);
            loss += share * (gap - (share * width / 2));
            slopes[m] = -share;
        }

        family.Gradient(parameters, pairs.Centres.Points, pairs.Fold(slopes), gradient);
        return loss;
    };

    private double[] Values(double[] parameters) =>
        family.At(parameters, pairs.Centres.Dimension, 1).Values(pairs.Centres.Points, cancellation);
}
