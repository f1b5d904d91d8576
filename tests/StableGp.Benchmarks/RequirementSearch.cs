namespace StableGp.Benchmarks;

/// <summary>
/// How often the search finds a start that breaks a bound which one start in a thousand breaks, beside as many random
/// runs. The bounds come from runs that are drawn and measured here, without the search's code.
/// </summary>
internal static class RequirementSearch
{
    private const int Calibration = 10_000, Breaking = Calibration / 1000, Runs = 300, Seeds = 3;

    /// <summary>The starts fill the box round the demonstrations', widened by so many diagonals on each side.</summary>
    private const double Widening = 0.1;

    private static readonly (string Name, Func<State, State, double> Value)[] Columns =
    [
        ("x <= bound", (_, at) => at[0]),
        ("x >= bound", (_, at) => -at[0]),
        ("y <= bound", (_, at) => at[1]),
        ("y >= bound", (_, at) => -at[1]),
        ("step length <= bound", (before, at) => before.DistanceTo(at)),
    ];

    public static void Print(string folder)
    {
        Case[] cases = [.. Workload.Folder(folder).SelectMany(CasesOf)];
        Console.WriteLine("| Bound | Cases | Search | Random | Witnesses that replay |\n|---|---|---|---|---|");
        foreach (IGrouping<string, Case> group in cases.GroupBy(found => found.Column))
        {
            PrintRow(group.Key, [.. group]);
        }

        PrintRow("All", cases);
        PrintRow("Those broken only after the start", [.. cases.Where(found => found.IsAfterStart)]);
    }

    private static void PrintRow(string name, Case[] cases) => Console.WriteLine(
        $"| {name} | {cases.Length} | {cases.Count(found => found.BySearch)} | {cases.Count(found => found.AtRandom)} "
        + $"| {cases.Count(found => found.Replays)} |");

    private static IEnumerable<Case> CasesOf(Recording shape, int number)
    {
        StableModel model = shape.Fit(FitOptions.Guided).Value;
        StartRegion around = StartRegion.Around(model);
        State room = State.From(around.Low.Select(_ => Widening * model.Data.Diagonal));
        StartRegion region = StartRegion.Box(around.Low - room, around.High + room);
        Random random = new(number);
        (State Start, double[] Peaks)[] Draw(int count) => [.. Enumerable.Range(0, count)
            .Select(_ => State.From(region.Low.Zip(region.High, random.Between))).ToArray()
            .AsParallel().AsOrdered().Select(start => (start, Peaks(model, start)))];

        (State Start, double[] Peaks)[] calibration = Draw(Calibration);
        for (int seed = 1; seed <= Seeds; seed++)
        {
            (State Start, double[] Peaks)[] plain = Draw(Runs);
            foreach ((int column, (string name, Func<State, State, double> value)) in Columns.Index())
            {
                double bound = calibration.Select(run => run.Peaks[column]).OrderDescending().ElementAt(Breaking);
                (State Start, double[] Peaks)[] breaking = [.. calibration.Where(run => run.Peaks[column] > bound)];

                // Where every run has the same peak, as at the goal, no bound is broken by only a few.
                if (breaking.Length < Breaking || breaking.Max(run => run.Peaks[column]) < bound + 1e-9)
                {
                    continue;
                }

                Law law = Law.ForRuns(name, name, bound, RunConditions.Default.WithStarts(region), trial =>
                    Peak([.. trial.Moments.Select(moment => moment.Position)], value));
                LawResult result = law.Check(model, VerifyOptions.Default.WithRuns(Runs).WithSeed(seed));
                bool isFound = result.Verdict == Verdict.Fails;
                yield return new(
                    name,
                    IsAfterStart: breaking.All(run => value(run.Start, run.Start) <= bound),
                    BySearch: isFound,
                    AtRandom: plain.Any(run => run.Peaks[column] > bound),
                    Replays: isFound && Peaks(model, result.Witness)[column] == result.Worst);
            }
        }
    }

    private static double[] Peaks(StableModel model, State start)
    {
        State[] path = [.. model.Simulate(start, RunOptions.Default).Path()];
        return [.. Columns.Select(column => Peak(path, column.Value))];
    }

    private static double Peak(State[] path, Func<State, State, double> value) =>
        path.Select((state, i) => value(path[Math.Max(0, i - 1)], state)).Max();

    private sealed record Case(string Column, bool IsAfterStart, bool BySearch, bool AtRandom, bool Replays);
}
