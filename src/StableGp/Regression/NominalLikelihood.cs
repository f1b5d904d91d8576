namespace StableGp;

/// <summary>The likelihood of some outputs of μ on some of the pairs.</summary>
/// <param name="Search">Gives the meaning of the parameters.</param>
/// <param name="Inputs">The states.</param>
/// <param name="Targets">y − m(x), for each output.</param>
/// <param name="Noise">With noise, the last parameter is log η, where η is its variance over σ_f².</param>
internal sealed record NominalLikelihood(LikelihoodSearch Search, PointCloud Inputs, double[][] Targets, Noise Noise)
{
    public static double NoiseRatio(Noise noise, double[] parameters) =>
        noise == Noise.None ? 0 : Math.Exp(parameters[^1]);

    /// <summary>Returns the score and adds its gradient.</summary>
    public double Score(double[] parameters, double[] gradient)
    {
        Covariance covariance = Search.CovarianceAt(parameters);
        double ratio = NoiseRatio(Noise, parameters);
        SymmetricMatrix gram = covariance.Gram(Inputs, LikelihoodSearch.Nugget + ratio, CancellationToken.None);
        if (Cholesky.Of(gram, CancellationToken.None) is not { } factor)
        {
            return double.NegativeInfinity;
        }

        double? variance = ratio > 0 ? Noise.Deviation * Noise.Deviation / ratio : null;
        Evidence evidence =
            Evidence.Of(factor, Targets, variance, ratio > 0 ? double.MaxValue : LikelihoodSearch.WeightLimit);
        Search.AddLengthGradient(covariance.LengthGradient(Inputs, evidence.ByMatrix), gradient);
        if (ratio > 0)
        {
            double trace = Enumerable.Range(0, Inputs.Count).Sum(i => evidence.ByMatrix[i, i]);
            gradient[^1] += (ratio * trace) - evidence.ByLogVariance;
        }

        factor.Release();
        evidence.ByMatrix.Release();
        return evidence.Score;
    }
}
