namespace StableGp;

/// <summary>
/// A field that is fitted together with the true states of its runs. Regressing a noisy sample on its noisy predecessor
/// would learn too much damping. So Gauss–Newton minimises, over the states xᵢ and the weights w,
/// Σ ‖measured − xᵢ‖²/σ² + Σ ‖xᵢ₊₁ − flow(xᵢ)‖²/(q² Δtᵢ) + ‖w‖²/a², and each round estimates σ, q and a again.
/// </summary>
/// <param name="Basis">The fields to choose among.</param>
/// <param name="Weights">The weights w.</param>
/// <param name="Precisions">1/a² for each weight.</param>
/// <param name="Noises">The sensor's noise σ and the drift q.</param>
/// <param name="Runs">The measurements, and the states xᵢ.</param>
internal sealed record FieldFit(
    FieldBasis Basis, double[] Weights, double[] Precisions, NoiseLevels Noises, Estimate[] Runs)
{
    /// <summary>
    /// The least noise level, in standard deviations of a column. Less would make the normal equations singular.
    /// </summary>
    public const double LeastNoise = 1e-6;

    private const int MostRounds = 40, MostHalvings = 8;

    /// <summary>
    /// The runs are divided into this many parts whatever the number of threads, so that sums always round alike.
    /// </summary>
    private const int Parts = 8;

    /// <summary>A noise level or an amplitude changes by at most this factor in a round.</summary>
    private const double MostChange = 3;

    /// <summary>The fit ends when a round changes −2 log likelihood by less than this for each measured cell.</summary>
    private const double Settled = 3e-3;

    /// <summary>
    /// The sensor's noise σ, if the user gave it. The fit's own σ approaches this value round by round, as fast as the
    /// other noise levels may change.
    /// </summary>
    public State? KnownSensor { get; init; }

    /// <summary>A state at which the field must be zero, if one was given.</summary>
    public State? Equilibrium { get; init; }

    /// <summary>The median seconds between samples.</summary>
    public required double Interval { get; init; }

    /// <summary>The longest Runge–Kutta substep of the field's flow, in seconds.</summary>
    public required double LongestSubstep { get; init; }

    /// <summary>−2 log likelihood of the measurements after the latest round, up to a constant.</summary>
    private double Score { get; init; } = double.PositiveInfinity;

    public VectorField Field => FieldWith(Weights);

    public VectorField FieldWith(double[] weights) => Basis.Field(weights, LongestSubstep);

    /// <summary>The prior deviation of a process.</summary>
    public double Amplitude(FieldProcess process) => 1 / Math.Sqrt(Precisions[Basis.Weights(process).Start]);

    /// <summary>
    /// The same field in a basis with further processes, whose weights are zero and have this prior deviation.
    /// </summary>
    public FieldFit With(FieldProcess[] further, double amplitude)
    {
        FieldBasis basis = Basis.With([.. Basis.Processes, .. further]);
        double[] weights = new double[basis.WeightCount], precisions = new double[basis.WeightCount];
        foreach ((Range from, Range to) in Basis.LearnedAxes
            .Select(axis => (Basis.AffineWeights(axis), basis.AffineWeights(axis)))
            .Concat(Basis.Processes.Select(process => (Basis.Weights(process), basis.Weights(process)))))
        {
            Weights.AsSpan(from).CopyTo(weights.AsSpan(to));
            Precisions.AsSpan(from).CopyTo(precisions.AsSpan(to));
        }

        foreach (FieldProcess process in further)
        {
            precisions.AsSpan(basis.Weights(process)).Fill(1 / (amplitude * amplitude));
        }

        return this with { Basis = basis, Weights = weights, Precisions = precisions };
    }

    /// <summary>Iterates until the likelihood settles, or no step gains anything.</summary>
    public FieldFit Converge(FitContext context)
    {
        int cells = Runs.Sum(run => run.Readings.Values.Span.Length);
        FieldFit fit = this;
        for (int round = 0; round < MostRounds; round++)
        {
            context.Report(round / (double)MostRounds);
            if (fit.Improve(context.Cancellation) is not { } better)
            {
                break;
            }

            bool isSensorMoving = KnownSensor is not null && better.Noises.Sensor != fit.Noises.Sensor;
            bool isSettled = !isSensorMoving && Math.Abs(better.Score - fit.Score) < Settled * cells;
            fit = better;
            if (isSettled)
            {
                break;
            }
        }

        return fit;
    }

    /// <summary>The least-squares problems of all the runs, in a few parts.</summary>
    public LeastSquares[] Linearise(CancellationToken cancellation)
    {
        Estimate[][] parts = [.. Runs.Chunk((Runs.Length + Parts - 1) / Parts)];
        return Work.Map(parts.Length, Operations, part => Linearise(parts[part], cancellation), cancellation);
    }

    /// <summary>
    /// The least-squares problem for a change of the weights, from these runs alone. The filter eliminates the states:
    /// each of its innovations is one row, so the time is in proportion to the samples.
    /// </summary>
    public LeastSquares Linearise(IEnumerable<Estimate> runs, CancellationToken cancellation)
    {
        (VectorField field, LeastSquares problem) = (Field, new(Weights.Length));
        double[] row = new double[Weights.Length];
        foreach (Estimate run in runs)
        {
            KalmanFilter filter = new(field, Noises, run, tracksWeights: true);
            for (int sample = 0; sample < run.Readings.Count; sample++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (sample > 0)
                {
                    filter.Predict(sample);
                }

                foreach ((int column, double measured) in run.Readings.Values[sample].Index())
                {
                    if (!double.IsNaN(measured))
                    {
                        (double innovation, double variance) = filter.Update(column, measured);
                        filter.ExpectedByWeights.CopyTo(row);
                        Basis.ToFeatures(row);
                        problem.Add(row, innovation, Math.Sqrt(variance));
                    }
                }
            }
        }

        return problem;
    }

    /// <summary>
    /// The weights that solve these problems together, and the factor of their precision matrix. The result is null if
    /// the weights are not finite.
    /// </summary>
    public (double[] Weights, Cholesky Precision)? Solve(IEnumerable<LeastSquares> problems)
    {
        LeastSquares sum = LeastSquares.Sum(Weights.Length, problems);
        if (Equilibrium is not null)
        {
            foreach (double[] row in Basis.LearnedAxes.Select(axis => Basis.Derivative(axis, Equilibrium.Span)))
            {
                sum.Add(row, -Vec.Dot(row, Weights), LeastNoise / Interval);
            }
        }

        return sum.Solve(Precisions, [.. Weights.Select(weight => -weight)]) is var (change, precision)
            ? ([.. Weights.Zip(change, (weight, more) => weight + more)], precision)
            : null;
    }

    /// <summary>
    /// How far the data determines each weight, from 0 to 1. The sum is the fit's degrees of freedom.
    /// </summary>
    public double[] Determined(Cholesky precision)
    {
        SymmetricMatrix negatedCovariance = precision.NegatedInverse();
        return [.. Precisions.Select((prior, i) => 1 + (prior * negatedCovariance[i, i]))];
    }

    /// <summary>
    /// MacKay's rule: a process's variance is its weights' sum of squares over their degrees of freedom.
    /// </summary>
    public double[] PrecisionsFor(double[] weights, double[] determined)
    {
        double[] precisions = [.. Precisions];
        foreach (Range own in Basis.Processes.Select(Basis.Weights))
        {
            double squares = weights[own].Zip(Precisions[own], (w, prior) => prior * w * w).Sum();
            double change = Bounded(Math.Sqrt(squares / determined[own].Sum()));
            Vec.Scale(precisions.AsSpan(own), 1 / (change * change));
        }

        return precisions;
    }

    /// <summary>The rough number of operations in one linearisation.</summary>
    public double Operations =>
        Runs.Sum(run => (double)run.Readings.Values.Span.Length) * Math.Pow(Weights.Length + 100, 2);

    private static double Bounded(double factor) =>
        double.IsNaN(factor) ? 1 : Math.Clamp(factor, 1 / MostChange, MostChange);

    /// <summary>
    /// One Gauss–Newton round, whose step is halved until it gains. The result is null if no step gains anything.
    /// </summary>
    private FieldFit? Improve(CancellationToken cancellation)
    {
        LeastSquares[] problems = Linearise(cancellation);
        if (Solve(problems) is not var (target, precision))
        {
            return null;
        }

        double before = problems.Sum(problem => problem.TargetSquare) + Penalty;
        double logVariancesBefore = problems.Sum(problem => problem.LogVariances);
        int cells = problems.Sum(problem => problem.Rows);
        for (int halvings = 0; halvings < MostHalvings; halvings++)
        {
            double share = Math.ScaleB(1, -halvings);
            FieldFit moved = this with { Weights = [.. Weights.Zip(target, (w, to) => w + (share * (to - w)))] };
            VectorField field = moved.Field;
            KalmanSmoother[] smoothers =
                Work.Map(Runs.Length, Operations, i => new KalmanSmoother(field, Noises, Runs[i]), cancellation);
            double after = smoothers.Sum(smoother => smoother.Misfit) + moved.Penalty;
            double logVariances = smoothers.Sum(smoother => smoother.LogVariances);

            // A rise of less than one is far within the noise, and may be round-off.
            bool isCloser = after < before + 1;

            // An unstable field shrinks the misfit too, by expecting anything after a long gap between samples. The
            // likelihood, which also counts the variances, exposes such a step.
            bool isVague = after + logVariances > before + logVariancesBefore + cells;
            if (isCloser && !isVague)
            {
                double score = after + logVariances + precision.LogDeterminant() - Precisions.Sum(Math.Log);
                return moved.Reestimated(smoothers, precision, cells) with { Score = score };
            }
        }

        return null;
    }

    /// <summary>What the prior and a given equilibrium add to the sum of squares.</summary>
    private double Penalty
    {
        get
        {
            double missed = Equilibrium is null ? 0 : Vec.Norm(Field.Linearise(Equilibrium.Span).Rates);
            return Weights.Zip(Precisions, (w, precision) => precision * w * w).Sum()
                + Math.Pow(missed * Interval / LeastNoise, 2);
        }
    }

    /// <summary>Estimates the amplitudes and the noise levels again, and takes the smoothers' states.</summary>
    private FieldFit Reestimated(KalmanSmoother[] smoothers, Cholesky precision, int cells)
    {
        double[] determined = Determined(precision);

        // The smoother takes the weights as known, but they have used up some of the cells' freedom.
        double free = Math.Max(1, cells - determined.Sum()) / cells;
        State Rescaled(State levels, Func<KalmanSmoother, NoiseScore> score, double least) =>
            State.From(levels.Select((level, axis) =>
            {
                double found = smoothers.Sum(smoother => score(smoother).Observed[axis]);
                double expected = free * smoothers.Sum(smoother => score(smoother).Expected[axis]);
                return Math.Max(least, level * Bounded(Math.Sqrt(found / expected)));
            }));
        static double Towards(double level, double known) => Math.Clamp(known, level / MostChange, level * MostChange);

        return this with
        {
            Precisions = PrecisionsFor(Weights, determined),
            Runs = [.. smoothers.Select(smoother => smoother.Smoothed)],
            Noises = new(
                KnownSensor is null
                    ? Rescaled(Noises.Sensor, smoother => smoother.Sensor, LeastNoise)
                    : State.From(Noises.Sensor.Zip(KnownSensor, Towards)),
                Rescaled(Noises.Disturbance, smoother => smoother.Disturbance, LeastNoise / Math.Sqrt(Interval)),
                Rescaled(Noises.Neglected, smoother => smoother.Neglected, 0)),
        };
    }
}
