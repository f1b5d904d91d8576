namespace StableGp;

/// <summary>The log marginal likelihood of targets y under the covariance σ²K, with its derivatives.</summary>
/// <param name="Score">The log likelihood, less any penalty.</param>
/// <param name="ByMatrix">∂score/∂K.</param>
/// <param name="ByTargets">∂score/∂y, for each output.</param>
/// <param name="ByLogVariance">∂score/∂log σ², which is zero at the closed-form σ².</param>
internal sealed record Evidence(double Score, SymmetricMatrix ByMatrix, double[][] ByTargets, double ByLogVariance)
{
    /// <param name="factor">The factorised K.</param>
    /// <param name="targets">y, for each output.</param>
    /// <param name="variance">σ², or null for the likeliest one, yᵀK⁻¹y / n.</param>
    /// <param name="weightLimit">
    /// The score falls once ‖K⁻¹y‖/‖y‖ exceeds this. Unchecked, the likelihood runs off to long length scales, where
    /// the regulariser acts as noise and the fit no longer interpolates.
    /// </param>
    public static Evidence Of(Cholesky factor, double[][] targets, double? variance, double weightLimit)
    {
        double[][] weights = Array.ConvertAll(targets, y => factor.Solve(y));
        double count = factor.Size * targets.Length, fit = Dot(targets, weights), signal = variance ?? (fit / count);
        double logDeterminant = (count * Math.Log(Math.Tau * signal)) + (targets.Length * factor.LogDeterminant());
        double score = -0.5 * ((fit / signal) + logDeterminant);

        // penalty = n · excess², with excess = log(‖α‖/‖y‖) − log limit and dα = K⁻¹(dy − dK α).
        double weightSquare = Dot(weights, weights), targetSquare = Dot(targets, targets);
        double excess = Math.Max(0, (0.5 * Math.Log(weightSquare / targetSquare)) - Math.Log(weightLimit));
        double push = 2 * count * excess;

        SymmetricMatrix byMatrix = factor.NegatedInverse();
        Vec.Scale(byMatrix.Cells, 0.5 * targets.Length);
        double[][] byTargets = Array.ConvertAll(targets, y => new double[y.Length]);
        for (int output = 0; output < targets.Length; output++)
        {
            double[] alpha = weights[output];
            byMatrix.AddOuter(0.5 / signal, alpha, alpha);
            Vec.AddScaled(byTargets[output], -1 / signal, alpha);
            if (excess > 0)
            {
                double[] beta = factor.Solve(alpha);
                byMatrix.AddOuter(0.5 * push / weightSquare, alpha, beta);
                byMatrix.AddOuter(0.5 * push / weightSquare, beta, alpha);
                Vec.AddScaled(byTargets[output], -push / weightSquare, beta);
                Vec.AddScaled(byTargets[output], push / targetSquare, targets[output]);
            }
        }

        return new(score - (count * excess * excess), byMatrix, byTargets, 0.5 * ((fit / signal) - count));
    }

    private static double Dot(double[][] a, double[][] b)
    {
        double sum = 0;
        for (int output = 0; output < a.Length; output++)
        {
            sum += Vec.Dot(a[output], b[output]);
        }

        return sum;
    }
}
