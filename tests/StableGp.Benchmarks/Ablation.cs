namespace StableGp.Benchmarks;

/// <summary>Takes the parts of a preset away, one at a time, and scores what is left.</summary>
internal static class Ablation
{
    public static void Print(FitOptions preset, IEnumerable<string> folders)
    {
        (string Name, FitOptions Options, Func<StableModel, StableModel> Change)[] recipes =
        [
            ("Whole", preset, model => model),
            ("No prior mean", preset.WithPriorMean(PriorMean.Zero), model => model),
            ("No process", preset, WithoutProcess),
            ("No distance term", preset.WithDistanceWeight(0), model => model),
        ];
        Console.WriteLine("| Data | Recipe | Stray at 2% | Stray at 10% | Held-out error | Longest step ratio "
            + "| At goal | Worst training step |\n|---|---|---|---|---|---|---|---|");
        foreach (string folder in folders)
        {
            Recording[] motions = Workload.Folder(folder);
            foreach ((string name, FitOptions options, Func<StableModel, StableModel> change) in recipes)
            {
                Outcome<StableModel> Fit(Recording data) => data.Fit(options).Then<StableModel>(model => change(model));
                FollowingScore[] scores = [.. motions.Select(motion => Following.Score(motion, options, Fit).Value)];
                Console.WriteLine(FormattableString.Invariant($"""
                    | `{folder}` | {name} | {scores.Average(score => score.StrayNear):F2}
                    | {scores.Average(score => score.StrayFar):F2} | {scores.Average(score => score.HeldOutError):F2}
                    | {scores.Max(score => score.LongestStepRatio):F2}
                    | {scores.Sum(score => score.RunsAtGoal)} of {scores.Sum(score => score.Runs)}
                    | {motions.Max(motion => WorstStep(Fit(motion).Value)):g2} |
                    """).ReplaceLineEndings(" "));
            }
        }
    }

    /// <summary>μ = m: the same model with all the weights of μ set to zero.</summary>
    private static StableModel WithoutProcess(StableModel model)
    {
        static Process Silenced(Process process) =>
            process with { Sum = process.Sum with { Weights = new(process.Sum.Weights.Points.Map(row => 0 * row)) } };
        NominalModel prior = new(model.Nominal.Prior, new(model.Nominal.Processes.Select(Silenced)));
        return new(model.Data, prior, model.Function, model.Margin, model.Smoothed);
    }

    /// <summary>The largest error of a step from a training state, in % of the diagonal.</summary>
    private static double WorstStep(StableModel model) =>
        100 / model.Data.Diagonal
        * model.Data.Pairs().Max(pair => model.Data.Chart.Distance(model.Step(pair.From).Next, pair.To));
}
