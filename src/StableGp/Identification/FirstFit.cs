namespace StableGp;

/// <summary>Chooses the basis of a field, and the point from which its fit sets out.</summary>
internal static class FirstFit
{
    /// <summary>
    /// The most centres of all the processes together. The time of a fit grows with the square of their number.
    /// </summary>
    public const int MostCentres = 500;

    /// <summary>Each kind of noise begins at this share of a column's deviation, for each sample.</summary>
    private const double FirstNoise = 0.03;

    /// <summary>
    /// The first weights are regressed on slopes, which are assumed to err by at least this share of their size.
    /// </summary>
    private const double SlopeError = 0.1;

    /// <summary>
    /// A substep turns the fastest mode by this angle in radians, at which Runge–Kutta errs by 1e-5 per radian.
    /// </summary>
    public const double SubstepAngle = 0.2;

    /// <param name="runs">Standardised measurements and their sketched states.</param>
    /// <param name="known">The terms that are not learned.</param>
    /// <param name="lag">The number of sample intervals over which slopes are taken.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>The starting points of the fit with processes, and of the fit of an affine field.</returns>
    public static (FieldFit Curved, FieldFit Affine) Of(
        Estimate[] runs, FieldTerm[] known, int lag, CancellationToken cancellation)
    {
        Slopes slopes = Slopes.Of(runs, lag);
        FieldBasis affine = new(slopes.Points.Dimension, known, []);
        int[] axes = [.. affine.LearnedAxes];
        RateProcess[] likeliest = Work.Map(axes.Length, double.MaxValue, i => slopes.Likeliest(axes[i]), cancellation);
        FieldBasis curved = affine.With(Cover(likeliest, slopes.Points, runs.Sum(run => run.Readings.Count)));
        return (Regressed(curved, likeliest, slopes, runs), Regressed(affine, likeliest, slopes, runs));
    }

    /// <summary>
    /// Divides the centres among the processes by their worth. A centre's worth is the variance that it adds, divided
    /// by the least variance that all the samples together can resolve.
    /// </summary>
    private static IEnumerable<FieldProcess> Cover(RateProcess[] likeliest, StateList points, int samples)
    {
        const double LeastWorth = 0.1;
        IEnumerable<(RateProcess Process, State Centre, double Worth)> Offers(RateProcess process)
        {
            double resolution = Math.Pow(process.Scatter / process.Amplitude, 2) / samples;
            return Features.Pivots(process.Covariance, points).Take(MostCentres)
                .Select(pivot => (process, pivot.Centre, Worth: pivot.Variance / resolution))
                .TakeWhile(offer => offer.Worth > LeastWorth);
        }

        return likeliest.SelectMany(Offers).OrderByDescending(offer => offer.Worth).Take(MostCentres)
            .GroupBy(offer => offer.Process, offer => offer.Centre, (process, centres) =>
                new FieldProcess(process.Axis, new(process.Covariance, new(StateList.From(centres)))));
    }

    private static FieldFit Regressed(FieldBasis basis, RateProcess[] likeliest, Slopes slopes, Estimate[] runs)
    {
        double[] precisions = new double[basis.WeightCount];
        LeastSquares problem = new(basis.WeightCount);
        foreach ((int axis, _, double amplitude, double scatter) in likeliest)
        {
            double size = slopes.Size(axis), error = Math.Max(scatter, SlopeError * size);
            precisions.AsSpan(basis.AffineWeights(axis)).Fill(Math.Pow(Slopes.AffineSize * size, -2));
            foreach (FieldProcess process in basis.Processes.Where(process => process.Axis == axis))
            {
                precisions.AsSpan(basis.Weights(process)).Fill(Math.Pow(amplitude, -2));
            }

            for (int i = 0; i < slopes.Points.Count; i++)
            {
                problem.Add(basis.Derivative(axis, slopes.Points.Row(i)), slopes.Rates.Row(i)[axis], error);
            }
        }

        double[] zeros = new double[basis.WeightCount];
        double[] weights = problem.Solve(precisions, zeros)?.Solution ?? zeros;
        double interval = Readings.Interval(runs.Select(run => run.Readings));
        double drift = FirstNoise / Math.Sqrt(interval), squareSpeed = slopes.Rates.Average(rate => rate.Dot(rate));
        NoiseLevels noise = new(
            State.From(Enumerable.Repeat(FirstNoise, runs[0].Readings.Width)),
            State.From(Enumerable.Repeat(drift, basis.Dimension)),
            State.From(Enumerable.Repeat(drift / squareSpeed, basis.Dimension)));
        return new(basis, weights, precisions, noise, runs)
        {
            Interval = interval,
            LongestSubstep = SubstepAngle / FastestRate(basis.Field(weights, interval), slopes),
        };
    }

    /// <summary>
    /// The greatest magnitude of an eigenvalue of the field's Jacobian on the data, or the greatest root mean square
    /// rate of a coordinate if that is more.
    /// </summary>
    private static double FastestRate(VectorField field, Slopes slopes)
    {
        const int Probes = 50;
        double Radius(int i) =>
            SmallMatrix.SpectralRadius(field.Linearise(slopes.Points.Row(i)).Jacobian, field.Dimension);
        double travel = Enumerable.Range(0, field.Dimension).Max(slopes.Size);
        return Math.Max(travel, Evenly.Spread(slopes.Points.Count, Probes).Max(Radius));
    }
}
