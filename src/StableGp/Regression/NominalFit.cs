namespace StableGp;

/// <summary>The choices that make a nominal model.</summary>
/// <param name="Prior">m.</param>
/// <param name="Kernel">k.</param>
/// <param name="LengthScales">How many length scales k has.</param>
/// <param name="RunError">The <see cref="Drift"/> beyond which shorter length scales are tried.</param>
internal sealed record NominalRecipe(PriorMean Prior, Kernel Kernel, LengthScales LengthScales, double RunError)
{
    /// <summary>Whether <see cref="RunError"/> counts.</summary>
    public LengthScaleChoice Choice { get; init; }
}

/// <summary>Fits μ.</summary>
internal static class NominalFit
{
    /// <summary>The one-step error that counts as interpolating, as a share of the extent.</summary>
    private const double StepError = 1e-11;

    /// <summary>
    /// Length scales shorter than this share of the likeliest are tried only to get single steps right.
    /// </summary>
    private const double ShortestForRuns = 1e-6;

    /// <summary>Null if no length scale interpolates. With noise, μ smooths instead.</summary>
    public static NominalModel? Fit(TrainingSet data, NominalRecipe recipe, Noise noise, FitContext context)
    {
        (PairSet pairs, MeanFunction prior) = (data.Points, recipe.Prior.For(data));
        PairSet all = pairs.WithEquilibrium();
        PointCloud centres = new(all.Inputs);
        int outputs = recipe.LengthScales == LengthScales.Shared ? pairs.Dimension : 1;
        double[][][] Targets(MeanFunction mean) => [.. Residuals(mean, all, context.Cancellation).Chunk(outputs)];

        LikelihoodSearch search = new(recipe.Kernel, recipe.LengthScales, pairs);
        double[][][] groups = Targets(prior);
        double share = 0.1 / groups.Length;
        double[][] likeliest = [.. groups.Select((targets, i) =>
            Search(search, all.Inputs, targets, noise, context.Part(i * share, (i + 1) * share)))];

        NominalModel? Shortened(double factor, FitContext attempt)
        {
            MeanFunction mean = prior.Scaled(factor);
            List<Process> processes = [];
            foreach ((double[][] targets, double[] parameters) in (factor == 1 ? groups : Targets(mean)).Zip(likeliest))
            {
                Covariance covariance = search.CovarianceAt(parameters).Scaled(factor);
                double ratio = NominalLikelihood.NoiseRatio(noise, parameters), tolerance = StepError * pairs.Extent;
                FitContext part =
                    attempt.Part(processes.Count / (double)groups.Length, (processes.Count + 1.0) / groups.Length);
                if (Condition(covariance, centres, targets, ratio, tolerance, part) is not { } process)
                {
                    return null;
                }

                processes.Add(process);
            }

            return new(mean, new(processes));
        }

        (NominalModel? Model, double Drift) best = (null, double.PositiveInfinity);
        foreach ((int attempt, double factor) in Interpolation.Shortenings.Index())
        {
            if (best.Model is not null && (best.Drift <= recipe.RunError || factor < ShortestForRuns))
            {
                break;
            }

            FitContext part = Interpolation.Attempt(context, attempt);
            part.Report(0);
            if (Shortened(factor, part) is { } model)
            {
                bool mustReplay = noise == Noise.None && recipe.Choice == LengthScaleChoice.Replay;
                double drift = mustReplay ? Drift.Of(model, pairs, context.Cancellation) : 0;
                best = best.Model is null || drift < Math.Max(recipe.RunError, best.Drift / 10) ? (model, drift) : best;
            }
        }

        return best.Model;
    }

    /// <summary>
    /// μ as a given prior mean plus a process that interpolates the pairs, with these length scales or shorter ones.
    /// The result is null if no length scale interpolates.
    /// </summary>
    public static NominalModel? Exact(PairSet pairs, MeanFunction prior, Covariance covariance, FitContext context)
    {
        PairSet all = pairs.WithEquilibrium();
        (PointCloud centres, double[][] targets) = (new(all.Inputs), Residuals(prior, all, context.Cancellation));
        Process? process = Interpolation.Shortenings
            .Select((factor, attempt) => Condition(
                covariance.Scaled(factor), centres, targets, noiseRatio: 0, StepError * pairs.Extent,
                Interpolation.Attempt(context, attempt)))
            .FirstOrDefault(found => found is not null);
        return process is null ? null : new(prior, new([process]));
    }

    /// <summary>Null unless the residual of (K + noise) w = y is within the tolerance.</summary>
    public static Process? Condition(
        Covariance covariance, PointCloud centres, double[][] targets, double noiseRatio, double tolerance,
        FitContext context)
    {
        CancellationToken cancellation = context.Cancellation;
        double[][] Predict(double[][] w) =>
            Interpolation.Combine(
                Interpolation.AtCentres(KernelSum.Of(covariance, centres, w), cancellation), noiseRatio, w);

        (double[][] weights, double error, double regularizer) = ([], double.PositiveInfinity, 0);
        if (!ConjugateGradients.Suit(covariance.Kernel, centres.Count - 1))
        {
            SymmetricMatrix Gram(double nugget) => covariance.Gram(centres, nugget + noiseRatio, cancellation);
            if (Interpolation.Factorise(Gram, cancellation) is var (factor, added))
            {
                double[][] Solve(double[][] ys) => Array.ConvertAll(ys, y => factor.Solve(y));
                (weights, error) =
                    noiseRatio > 0 ? (Solve(targets), 0) : Interpolation.Refine(targets, Solve, Predict, 0);
                regularizer = added;
                factor.Release();
            }
        }
        else if (ConjugateGradients.For(covariance, centres, noiseRatio, context) is { } solver)
        {
            // A millionth of the tolerance is below the round-off of the states themselves.
            double enough = (noiseRatio > 0 ? 0.1 : 1e-6) * tolerance;
            (weights, error) = Interpolation.Refine(targets, ys => solver.Solve(ys, enough / 2), Predict, enough);
        }

        State variances = State.From(targets.Zip(weights, (y, alpha) => Math.Max(0, Vec.Dot(y, alpha)) / y.Length));
        return error <= tolerance
            ? new(KernelSum.Of(covariance, centres, weights), variances, regularizer + noiseRatio)
            : null;
    }

    private static double[][] Residuals(MeanFunction prior, PairSet pairs, CancellationToken cancellation)
    {
        double[][] means = Interpolation.Tabulate(pairs.Inputs, pairs.Dimension, prior.Evaluate, cancellation);
        return [.. means.Select((mean, axis) => mean.Select((m, i) => pairs.Outputs.Row(i)[axis] - m).ToArray())];
    }

    /// <summary>The likeliest parameters of one process.</summary>
    public static double[] Search(
        LikelihoodSearch search, StateList inputs, double[][] targets, Noise noise, FitContext context)
    {
        // Targets that are all zero, as on a constant axis, have an unbounded likelihood and say nothing.
        Objective[] blocks = [.. LikelihoodSearch.Blocks(inputs.Count)
            .Select(rows => new NominalLikelihood(
                search, new(inputs.Pick(rows)), [.. targets.Select(y => rows.Select(i => y[i]).ToArray())], noise))
            .Where(block => block.Targets.Any(y => Vec.MaxAbs(y) > 1e-9 * search.Pairs.Extent))
            .Select(block => (Objective)block.Score)];
        return search.Maximize(blocks, noise == Noise.None ? [] : [(-3, -20, 8)], context);
    }
}
