namespace StableGp;

/// <summary>One cell of the paper's Table 1.</summary>
/// <param name="Name">The name of the Lyapunov family, or "gp" for the nominal model alone.</param>
/// <param name="Area">
/// Δrep: the summed area between runs and thinned demonstrations. Null unless the states are 2-D.
/// </param>
/// <param name="TrainSeconds">t_train: the time to fit V; for "gp", to fit μ.</param>
/// <param name="StepSeconds">
/// t_test: the mean time of a step that needs a correction, on 10,000 states over the data; null if none does. For
/// "gp", of evaluating μ.
/// </param>
/// <param name="RejectedPairs">The training pairs along which V does not fall by its margin.</param>
public sealed record ReproductionScore(
    string Name, double? Area, double TrainSeconds, double? StepSeconds, int RejectedPairs);

/// <summary>The paper's comparison with one choice of μ's length scales.</summary>
public sealed record ReproductionTable
{
    internal ReproductionTable(ValueList<ReproductionScore> scores, double errorBeside) =>
        (Scores, ErrorBeside) = (scores, errorBeside);

    /// <summary>Those of WSAQF, SOS, NP and the nominal model alone.</summary>
    public ValueList<ReproductionScore> Scores { get; }

    /// <summary><see cref="Reproduction.ErrorBeside"/> of the nominal model.</summary>
    public double ErrorBeside { get; }
}

/// <summary>The paper's comparison of Lyapunov functions.</summary>
public static class Reproduction
{
    private const int GridSide = 100;

    /// <summary>
    /// Scores WSAQF, SOS and NP on one nominal model with the paper's settings, and then that model alone.
    /// </summary>
    public static Outcome<ValueList<ReproductionScore>> Compare(Recording recording, TimeProvider clock) =>
        Compare(recording, [LengthScaleChoice.Replay], clock)
            .Then<ValueList<ReproductionScore>>(tables => tables[0].Scores);

    /// <summary>The same for each choice of length scales. No V depends on μ, so each is fitted only once.</summary>
    public static Outcome<ValueList<ReproductionTable>> Compare(
        Recording recording, IEnumerable<LengthScaleChoice> choices, TimeProvider clock)
    {
        ArgumentNullException.ThrowIfNull(recording);
        ArgumentNullException.ThrowIfNull(clock);
        LengthScaleChoice[] chosen = [.. Require.NotNull(choices).Select(choice => Require.Defined(choice))];
        FitOptions options = FitOptions.Paper;
        return recording.Prepare(options.Preparation).Then<ValueList<ReproductionTable>>(data =>
        {
            var nominals = Array.ConvertAll(chosen, choice => Timed(clock, () =>
                NominalFit.Fit(data, options.Nominal with { Choice = choice }, Noise.None, FitContext.Silent)));
            var functions = Array.ConvertAll(
                [LyapunovFamily.Wsaqf, LyapunovFamily.SumOfSquares, LyapunovFamily.Nonparametric],
                family => Timed(clock, () => family.Fit(data.Points, options.Lyapunov, FitContext.Silent)));
            if (nominals.Any(fit => fit.Result is null) || functions.Any(fit => fit.Result is null))
            {
                return Fitting.TooClose(data);
            }

            State[] grid = [.. Grid(Box.Around(data.Demonstrations))];
            return nominals.Select(nominal =>
            {
                StableModel[] models = Array.ConvertAll(functions, function =>
                    new StableModel(data, nominal.Result!, function.Result!, options.Margin, Smoothed.Nothing));
                IEnumerable<ReproductionScore> scores = models
                    .Zip(functions, (model, function) => Stabilised(model, function.Seconds, grid, clock))
                    .Append(Unstabilised(models[^1], nominal.Seconds, grid, clock));
                return new ReproductionTable(new(scores), ErrorBeside(models[^1]));
            }).ToValueList();
        });
    }

    /// <summary>
    /// The error of μ beside the data, in % of the diagonal: the mean distance from μ(x + δ) to y, over the pairs
    /// x → y and the offsets δ of ±1% of the diagonal along each axis. It is the price of short length scales.
    /// </summary>
    public static double ErrorBeside(StableModel model)
    {
        TrainingSet data = Require.NotNull(model).Data;
        return 100 / data.Diagonal * Enumerable.Average(
            from pair in data.Pairs()
            from moved in Following.StrayStarts([StateList.From([pair.From])], 0.01 * data.Diagonal, data.Space)
            select data.Chart.Distance(model.NominalStep(moved), pair.To));
    }

    /// <summary>A 100 × 100 grid over a plane box; in other dimensions, as many seeded states.</summary>
    internal static IEnumerable<State> Grid(Box box)
    {
        Random random = new(1);
        double Share(int i, int axis) => box.Low.Dimension != 2 ? random.NextDouble()
            : (axis == 0 ? i % GridSide : i / GridSide) / (GridSide - 1.0);
        return Enumerable.Range(0, GridSide * GridSide)
            .Select(i => box.Low.Plus(State.From(box.Ranges.Select((range, axis) => range * Share(i, axis)))));
    }

    private static ReproductionScore Stabilised(
        StableModel model, double trainSeconds, State[] grid, TimeProvider clock)
    {
        TrainingSet data = model.Data;
        return new(
            model.Lyapunov.Name,
            Protocol.Area(data.Demonstrations, data, start => model.Simulate(start, Protocol.Paper(data)).Path()),
            trainSeconds,
            grid.Select(state => Timed(clock, () => model.Step(state)))
                .Where(step => step.Result.Corrected)
                .Average(step => (double?)step.Seconds),
            model.RejectedPairs());
    }

    private static ReproductionScore Unstabilised(
        StableModel model, double trainSeconds, State[] grid, TimeProvider clock)
    {
        RunOptions stopped = Protocol.Paper(model.Data);
        StateList Run(State start)
        {
            List<State> path = [start];
            while (path.Count <= Protocol.MaxSteps && !model.HasArrived(path[^1], stopped))
            {
                path.Add(model.NominalStep(path[^1]));
            }

            return StateList.From(path);
        }

        double seconds = Timed(clock, () => Array.ConvertAll(grid, model.NominalStep)).Seconds / grid.Length;
        return new("gp", Protocol.Area(model.Data.Demonstrations, model.Data, Run), trainSeconds, seconds, 0);
    }

    private static (T Result, double Seconds) Timed<T>(TimeProvider clock, Func<T> work)
    {
        long start = clock.GetTimestamp();
        T result = work();
        return (result, (clock.GetTimestamp() - start) / (double)clock.TimestampFrequency);
    }
}
