namespace StableGp;

/// <summary>Learns a model. The same data and options give the same model, whatever the number of threads.</summary>
public static class Fitting
{
    /// <summary>Prepares the recording and fits μ and V to it.</summary>
    public static Outcome<StableModel> Fit(this Recording recording, FitOptions options) =>
        Fit(recording, options, FitContext.Silent);

    /// <summary>The same, reporting progress from 0 to 1.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static Outcome<StableModel> Fit(
        this Recording recording, FitOptions options, IProgress<double> progress, CancellationToken cancellation) =>
        Fit(recording, options, new FitContext(Require.NotNull(progress), 0, 1, cancellation));

    /// <summary>Fits μ and V to loose pairs, or to a set already prepared.</summary>
    public static Outcome<StableModel> Fit(this TrainingSet data, FitOptions options) =>
        Fit(data, options, FitContext.Silent);

    /// <summary>The same, reporting progress from 0 to 1.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static Outcome<StableModel> Fit(
        this TrainingSet data, FitOptions options, IProgress<double> progress, CancellationToken cancellation) =>
        Fit(data, options, new FitContext(Require.NotNull(progress), 0, 1, cancellation));

    /// <summary>
    /// The number of training pairs along which V does not fall by its margin. Zero for the nonparametric V.
    /// </summary>
    public static int RejectedPairs(this StableModel model)
    {
        PairSet pairs = Require.NotNull(model).Data.Points;
        double[] from = model.Function.Values(pairs.Inputs, default);
        double[] to = model.Function.Values(pairs.Outputs, default);
        return Enumerable.Range(0, pairs.Count)
            .Count(m => to[m] > model.Margin.Level(from[m], model.Function.StageCost(pairs.Inputs.Row(m))));
    }

    /// <summary>Why nothing interpolates: it takes two states that all but coincide.</summary>
    internal static Problem TooClose(TrainingSet data)
    {
        (State first, State second, double distance) = data.Points.ClosestInputs();
        return new(
            $"states {data.Chart.ToUser(first)} and {data.Chart.ToUser(second)}",
            Invariant($"they are only {distance:G3} apart, and no length scale fits the pairs exactly; leave one out"));
    }

    private static Outcome<StableModel> Fit(Recording recording, FitOptions options, FitContext context)
    {
        // Preparing a system learns its field, which is most of the work.
        double share = Require.NotNull(options).Preparation.IsSystem ? 0.8 : 0;
        return Preparation.Prepare(Require.NotNull(recording), options.Preparation, context.Part(0, share))
            .Then(data => Fit(data, options, context.Part(share, 1)));
    }

    private static Outcome<StableModel> Fit(TrainingSet data, FitOptions options, FitContext context)
    {
        ArgumentNullException.ThrowIfNull(data);
        return Require.NotNull(options).PriorMean == PriorMean.Flow
            ? SystemFitting.Fit(data, options, context)
            : FitPairs(data with { System = null }, options, context);
    }

    private static Outcome<StableModel> FitPairs(TrainingSet data, FitOptions options, FitContext context)
    {
        Smoothed smoothed = data.IsSmoothed ? Smoothed.Demonstrations
            : options.Noise == Noise.None ? Smoothed.Nothing
            : Smoothed.Pairs;
        Noise noise = smoothed == Smoothed.Pairs ? options.Noise : Noise.None;
        if (NominalFit.Fit(data, options.Nominal, noise, context.Part(0, 0.5)) is not { } nominal
            || options.Lyapunov.Family.Fit(data.Points, options.Lyapunov, context.Part(0.5, 1)) is not { } function)
        {
            return TooClose(data);
        }

        if (Forgetting.Warning(nominal, data.Points) is { } warning)
        {
            data = data with { NoteMessages = new([.. data.NoteMessages, warning]) };
        }

        StableModel model = new(data, nominal, function, options.Margin, smoothed);
        context.Report(1);
        return model;
    }
}
