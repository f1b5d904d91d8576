namespace StableGp;

/// <summary>Solving for weights that interpolate to round-off. μ and V both go through here.</summary>
internal static class Interpolation
{
    private const int MostRefinements = 12;

    /// <summary>
    /// Factors by which to shorten the likeliest length scales, tried in turn until a fit passes its own check. Short
    /// enough scales always interpolate, because K tends to the identity.
    /// </summary>
    public static ValueList<double> Shortenings { get; } =
        ValueList.Of(1, 1 / 2.0, 1 / 4.0, 1 / 16.0, 1 / 256.0, 1e-5, 1e-8, 1e-12);

    /// <summary>
    /// The share of a fit's progress that goes to one of those attempts. The search for length scales has the first
    /// tenth, and the first attempt is usually the last.
    /// </summary>
    public static FitContext Attempt(FitContext context, int attempt) =>
        context.Part(1 - (0.9 / Math.Pow(8, attempt)), 1 - (0.9 / Math.Pow(8, attempt + 1)));

    /// <summary>
    /// Factorises with the least regulariser that works, from 1e-14 of the signal variance up to 1e-8.
    /// </summary>
    public static (Cholesky Factor, double Regularizer)? Factorise(
        Func<double, SymmetricMatrix> matrix, CancellationToken cancellation)
    {
        foreach (double regularizer in new[] { 1e-14, 1e-12, 1e-10, 1e-8 })
        {
            if (Cholesky.Of(matrix(regularizer), cancellation) is { } factor)
            {
                return (factor, regularizer);
            }
        }

        return null;
    }

    /// <summary>
    /// Iterative refinement against the very sum that is evaluated later. It removes the regulariser's bias and the
    /// solve's round-off, which a whole run would otherwise amplify.
    /// </summary>
    /// <param name="targets">What to interpolate, for each output.</param>
    /// <param name="solve">The weights that would give some residuals.</param>
    /// <param name="predict">What some weights give at the training data.</param>
    /// <param name="enough">The residual at which to stop, even if more could be gained.</param>
    /// <returns>The weights, and the largest residual that they leave.</returns>
    public static (double[][] Weights, double Error) Refine(
        double[][] targets, Func<double[][], double[][]> solve, Func<double[][], double[][]> predict, double enough)
    {
        double[][] weights = solve(targets);
        (double[][] Weights, double Error) best = (weights, double.PositiveInfinity);
        for (int round = 0; round < MostRefinements; round++)
        {
            double[][] residuals = Combine(targets, -1, predict(weights));
            double error = residuals.Aggregate(0.0, (worst, residual) => Math.Max(worst, Vec.MaxAbs(residual)));
            bool isGaining = error < 0.6 * best.Error;
            best = error < best.Error ? (weights, error) : best;
            if (!isGaining || error <= enough)
            {
                break;
            }

            weights = Combine(weights, 1, solve(residuals));
        }

        return best;
    }

    /// <summary>Each output of a kernel sum at each of its own centres.</summary>
    public static double[][] AtCentres(KernelSum sum, CancellationToken cancellation) =>
        Tabulate(sum.Centres.Points, sum.Outputs, sum.Evaluate, cancellation);

    /// <summary>Each output of a function that costs about one kernel sum, at each of the points.</summary>
    public static double[][] Tabulate(
        StateList points, int outputs,
        Action<ReadOnlySpan<double>, Span<double>> function, CancellationToken cancellation)
    {
        double[][] table = [.. Enumerable.Range(0, outputs).Select(_ => new double[points.Count])];
        Work.For(points.Count, Work.KernelSums(points.Count, points.Count), i =>
        {
            Span<double> values = stackalloc double[outputs];
            function(points.Row(i), values);
            for (int output = 0; output < outputs; output++)
            {
                table[output][i] = values[output];
            }
        }, cancellation);
        return table;
    }

    /// <summary>a + factor · b, for each output.</summary>
    public static double[][] Combine(double[][] a, double factor, double[][] b)
    {
        double[][] sums = Array.ConvertAll(a, row => row.ToArray());
        for (int output = 0; output < a.Length; output++)
        {
            Vec.AddScaled(sums[output], factor, b[output]);
        }

        return sums;
    }
}
