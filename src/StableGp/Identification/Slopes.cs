namespace StableGp;

/// <summary>The likeliest Gaussian process for the rate of one coordinate.</summary>
/// <param name="Axis">The coordinate whose rate the process models.</param>
/// <param name="Covariance">The process's kernel and length scales.</param>
/// <param name="Amplitude">The process's standard deviation.</param>
/// <param name="Scatter">The standard deviation of the slopes about the process.</param>
internal sealed record RateProcess(int Axis, Covariance Covariance, double Amplitude, double Scatter);

/// <summary>
/// Finite-difference slopes between sketched states, each at the midpoint of its two. They are biased and noisy, but
/// good enough to choose length scales and to start the fit.
/// </summary>
internal sealed record Slopes(StateList Points, StateList Rates)
{
    /// <summary>The prior deviation of a constant or a slope, as a multiple of the root mean square rate.</summary>
    public const double AffineSize = 3;

    private const int MostSlopes = 2000, MostSearched = 250;

    /// <summary>A weak log-normal prior on each length scale: smooth, unless the data says otherwise.</summary>
    private const double UsualLength = 3, LengthSpread = 1.5;

    private const double ShortestLength = 0.7, LongestLength = 100;

    public static Slopes Of(Estimate[] runs, int lag)
    {
        List<(Estimate Run, int From, int To)> spans = [];
        foreach (Estimate run in runs)
        {
            int length = Math.Min(lag, run.Readings.Count - 1);
            spans.AddRange(Enumerable.Range(0, run.Readings.Count - length)
                .Where(from => run.Readings.Times[from + length] > run.Readings.Times[from])
                .Select(from => (run, from, from + length)));
        }

        List<State> points = [], rates = [];
        foreach ((Estimate run, int from, int to) in Evenly.Spread(spans.Count, MostSlopes).Select(i => spans[i]))
        {
            points.Add((run.States[from] + run.States[to]) / 2);
            rates.Add((run.States[to] - run.States[from]) / (run.Readings.Times[to] - run.Readings.Times[from]));
        }

        return new(StateList.From(points), StateList.From(rates));
    }

    /// <summary>
    /// The root mean square rate of a coordinate. A coordinate that stands still gets a millionth of the largest rate.
    /// </summary>
    public double Size(int axis) => Math.Max(
        Math.Sqrt(Rates.Average(rate => rate[axis] * rate[axis])), 1e-6 * Vec.MaxAbs(Rates.Span));

    /// <summary>Maximises the likelihood of an affine term, a squared-exponential process and noise.</summary>
    public RateProcess Likeliest(int axis)
    {
        int[] rows = Evenly.Spread(Points.Count, MostSearched);
        (int size, double unit) = (Points.Dimension, Size(axis));
        PointCloud points = new(Points.Pick(rows));
        double[] targets = [.. rows.Select(row => Rates.Row(row)[axis] / unit)];

        // The parameters are the logarithms of the length scales, the amplitude and the scatter.
        Minimizer minimizer = new(
            [.. Enumerable.Repeat(Math.Log(ShortestLength), size), -7, -7],
            [.. Enumerable.Repeat(Math.Log(LongestLength), size), 3, 1], Evaluations: 60, Tolerance: 1e-4);
        double[] best = minimizer.Minimize(
            (parameters, gradient) => Loss(points, targets, parameters, gradient),
            [.. Enumerable.Repeat(Math.Log(2), size), -0.5, -2]).Point;
        return new(axis, CovarianceAt(best), unit * Math.Exp(best[size]), unit * Math.Exp(best[size + 1]));
    }

    private static Covariance CovarianceAt(double[] parameters) =>
        new(Kernel.SquaredExponential, State.From(parameters[..^2].Select(Math.Exp)));

    /// <summary>−log posterior, for the covariance a² K + s² I + c² (1 + xᵀx′).</summary>
    private static double Loss(PointCloud points, double[] targets, double[] parameters, double[] gradient)
    {
        Covariance covariance = CovarianceAt(parameters);
        double signal = Math.Exp(2 * parameters[^2]), noise = Math.Exp(2 * parameters[^1]);
        double[][] affine =
        [
            [.. targets.Select(_ => 1.0)],
            .. Enumerable.Range(0, points.Dimension).Select(axis => points.Axis(axis, 0, points.Count).ToArray()),
        ];
        SymmetricMatrix gram = covariance.Gram(points, 0, default), matrix = new(points.Count);
        Vec.AddScaled(matrix.Cells, signal, gram.Cells);
        Array.ForEach(affine, column => matrix.AddOuter(AffineSize * AffineSize, column, column));
        for (int i = 0; i < points.Count; i++)
        {
            matrix[i, i] += noise;
        }

        if (Cholesky.Of(matrix, default) is not { } factor)
        {
            return double.PositiveInfinity;
        }

        Evidence evidence = Evidence.Of(factor, [targets], variance: 1, double.MaxValue);
        double[] byLength = covariance.LengthGradient(points, evidence.ByMatrix);
        gradient[^2] = -2 * signal * evidence.ByMatrix.Dot(gram);
        gradient[^1] = -2 * noise * Enumerable.Range(0, points.Count).Sum(i => evidence.ByMatrix[i, i]);
        double loss = -evidence.Score;
        for (int axis = 0; axis < points.Dimension; axis++)
        {
            double surprise = (parameters[axis] - Math.Log(UsualLength)) / LengthSpread;
            loss += surprise * surprise / 2;
            gradient[axis] = (surprise / LengthSpread) - (signal * byLength[axis]);
        }

        Array.ForEach([gram, matrix, evidence.ByMatrix], used => used.Release());
        return loss;
    }
}
