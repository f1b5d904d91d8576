namespace StableGp;

/// <summary>
/// σ_f² (1 − k(x)ᵀK⁻¹k(x)) for the outputs of one process. Where K is too large to store, only the centres nearest x
/// count, which can only overstate the variance.
/// </summary>
internal sealed class Uncertainty
{
    private const int Neighbours = 64;

    private readonly Covariance covariance;
    private readonly PointCloud centres;
    private readonly State signalVariances;
    private readonly double nugget;
    private readonly Cholesky? factor;

    private Uncertainty(Covariance covariance, PointCloud centres, State signalVariances, double nugget)
    {
        (this.covariance, this.centres) = (covariance, centres);
        (this.signalVariances, this.nugget) = (signalVariances, nugget);
        factor = centres.Count - 1 <= ConjugateGradients.MostFactorised ? Factorise(centres, nugget) : null;
    }

    /// <summary>
    /// One for each process of μ. A prior mean that follows the data leaves its process a length scale far below a
    /// step, and so a variance that is flat between samples. Then a process of the steps y − x speaks for it: with the
    /// length scale and size that are likeliest given noise, but certain on the data, as μ is.
    /// </summary>
    public static Uncertainty[] Of(NominalModel model, PairSet pairs)
    {
        if (!model.Prior.FollowsData)
        {
            return [.. model.Processes.Select(
                p => new Uncertainty(p.Sum.Covariance, p.Sum.Centres, p.SignalVariances, p.Nugget))];
        }

        KernelSum sum = model.Processes[0].Sum;
        PairSet all = pairs.WithEquilibrium();
        double[][] steps = [.. Enumerable.Range(0, pairs.Dimension)
            .Select(axis => all.Inputs.Zip(all.Outputs, (x, y) => y[axis] - x[axis]).ToArray())];
        LikelihoodSearch search = new(sum.Covariance.Kernel, LengthScales.Shared, pairs);
        double[] likeliest = NominalFit.Search(search, all.Inputs, steps, Noise.Learned, FitContext.Silent);
        State sizes = State.From(steps.Select(step => Vec.Dot(step, step) / step.Length));
        return [new(search.CovarianceAt(likeliest), sum.Centres, sizes, 1e-14)];
    }

    public State At(State x)
    {
        PointCloud near = factor is null
            ? new(centres.Points.Pick(
                covariance.Neighbours(x.Span, centres, centres.Count, Neighbours).DefaultIfEmpty()))
            : centres;
        double[] k = new double[near.PaddedCount];
        covariance.Row(x.Span, near, 0, k, []);
        double[] whitened = (factor ?? Factorise(near, nugget)).Whiten(k);
        return signalVariances.Times(Math.Max(0, 1 - Vec.Dot(whitened, whitened)));
    }

    /// <summary>Another machine's round-off may need more than the recorded nugget. I + K always factorises.</summary>
    private Cholesky Factorise(PointCloud points, double added) =>
        Cholesky.Of(covariance.Gram(points, added, default), default)
        ?? Factorise(points, Math.Max(1e-14, 100 * added));
}
