namespace StableGp;

/// <summary>
/// A Gaussian process as a sum over a few centres. With K = UᵀU on them, the features U⁻ᵀk(x) have independent
/// weights of equal variance. Fits work on those, since the kernels themselves are nearly dependent.
/// </summary>
internal sealed class Features
{
    /// <summary>Keeps K positive definite on any machine. It is far below the variance that a centre adds.</summary>
    private const double Nugget = 1e-12;

    private const double LeastVariance = 1e-9;

    private readonly Cholesky factor;

    public Features(Covariance covariance, PointCloud centres)
    {
        (Covariance, Centres) = (covariance, centres);
        factor = Factorise(Nugget);
    }

    public Covariance Covariance { get; }

    public PointCloud Centres { get; }

    public int Count => Centres.Count;

    /// <summary>
    /// Pivoted Cholesky: each centre is the candidate at which the earlier ones leave the most variance. They come
    /// lazily, each with that variance as a share of the process's, until next to none is left.
    /// </summary>
    public static IEnumerable<(State Centre, double Variance)> Pivots(Covariance covariance, StateList candidates)
    {
        PointCloud cloud = new(candidates);
        double[] uncovered = [.. Enumerable.Repeat(1.0, candidates.Count)];
        List<double[]> rows = [];
        for (int pivot = 0; uncovered[pivot] > LeastVariance; pivot = Array.IndexOf(uncovered, uncovered.Max()))
        {
            yield return (candidates[pivot], uncovered[pivot]);
            double[] row = new double[cloud.PaddedCount];
            covariance.Row(candidates.Row(pivot), cloud, 0, row, []);
            foreach (double[] earlier in rows)
            {
                Vec.AddScaled(row, -earlier[pivot], earlier);
            }

            Vec.Scale(row, 1 / Math.Sqrt(uncovered[pivot]));
            rows.Add(row);
            for (int i = 0; i < uncovered.Length; i++)
            {
                uncovered[i] -= row[i] * row[i];
            }
        }
    }

    /// <summary>k(c, x) for each centre c, and padding after them.</summary>
    public double[] Kernels(ReadOnlySpan<double> x)
    {
        double[] kernels = new double[Centres.PaddedCount];
        Covariance.Row(x, Centres, 0, kernels, []);
        return kernels;
    }

    /// <summary>Turns the kernels' values, or any sum of such, into the features'.</summary>
    public ReadOnlySpan<double> FromKernels(ReadOnlySpan<double> kernels) => factor.Whiten(kernels).AsSpan(0, Count);

    /// <summary>The share of the process's variance at x that the features leave out.</summary>
    public double Uncovered(ReadOnlySpan<double> x)
    {
        ReadOnlySpan<double> features = FromKernels(Kernels(x));
        return Math.Max(0, 1 - Vec.Dot(features, features));
    }

    /// <summary>The function with these weights on the features.</summary>
    public KernelSum Sum(ReadOnlySpan<double> weights) => KernelSum.Of(Covariance, Centres, [factor.Unwhiten(weights)]);

    private Cholesky Factorise(double nugget) =>
        Cholesky.Of(Covariance.Gram(Centres, nugget, default), default) ?? Factorise(100 * nugget);
}
