namespace StableGp;

/// <summary>
/// A Gaussian process across demonstrations, from their starts or key poses to their paths. Inputs and paths are
/// relative to one demonstration, which removes the unknown mean. The variogram γ(h) = a·h² + 1 − exp(−h/ℓ) is a linear
/// trend plus what each demonstration has of its own. The process has no noise, so a demonstrated start gives back its
/// demonstration.
/// </summary>
internal static class Kriging
{
    /// <summary>A path counts as this many observations, since its points are far from independent.</summary>
    private const double Observations = 4;

    /// <summary>
    /// The usual a and ℓ. The likelihood of a few demonstrations is nearly flat, so log a and log ℓ have a normal prior
    /// of variance 2 round these values.
    /// </summary>
    private const double UsualTrend = 100, UsualLength = 0.05;

    /// <summary>The weight of each path in the prediction. Lengths are in diagonals.</summary>
    public static double[] Weights(State[] starts, State[] paths, State start)
    {
        double[][] products = [.. paths.Select(first => paths.Select(first.Dot).ToArray())];
        var fits = (
            from trend in Enumerable.Range(-3, 7)
            from length in Enumerable.Range(-3, 7)
            where starts.Length > 0
            let fit = Fit(starts, products, start, UsualTrend * Math.Exp(trend), UsualLength * Math.Exp(length))
            where fit is not null
            let prior = -((trend * trend) + (length * length)) / 4.0
            select (Score: fit.Value.Score + prior, fit.Value.Weights)).ToArray();
        return fits.Length == 0 ? new double[starts.Length] : fits.MaxBy(fit => fit.Score).Weights;
    }

    /// <summary>The log likelihood with the signal variance at its best, and the weights K⁻¹k.</summary>
    private static (double Score, double[] Weights)? Fit(
        State[] starts, double[][] products, State start, double trend, double length)
    {
        double Variogram(double h) => (trend * h * h) + 1 - Math.Exp(-h / length);
        double Covariance(State a, State b) => Variogram(a.Norm) + Variogram(b.Norm) - Variogram(a.DistanceTo(b));
        SymmetricMatrix gram = new(starts.Length);
        for (int i = 0; i < starts.Length; i++)
        {
            for (int j = i; j < starts.Length; j++)
            {
                gram[i, j] = Covariance(starts[i], starts[j]) + (i == j ? 1e-12 : 0);
            }
        }

        if (Cholesky.Of(gram, CancellationToken.None) is not { } factor)
        {
            return null;
        }

        double fit = products.Select((row, i) => factor.Solve(row)[i]).Sum();
        double score = -Observations / 2 * ((starts.Length * Math.Log(Math.Max(fit, 1e-30))) + factor.LogDeterminant());
        return (score, factor.Solve([.. starts.Select(other => Covariance(other, start))]));
    }
}
