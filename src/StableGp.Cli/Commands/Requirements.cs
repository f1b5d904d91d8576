namespace StableGp.Cli;

/// <summary>What verify is asked to check of whole runs.</summary>
/// <param name="Items">The requirements.</param>
/// <param name="Starts">Where the runs start.</param>
/// <param name="Runs">How they are made: as simulate makes them, so that it replays them to the digit.</param>
/// <param name="Simulate">The words of the simulate command that makes them, but for its start.</param>
internal sealed record Requirements(Requirement[] Items, StartRegion Starts, Runs Runs, string[] Simulate)
{
    public IEnumerable<Law> ToLaws()
    {
        RunConditions conditions = RunConditions.Default
            .WithStarts(Starts)
            .WithPlacement(Runs.Placement)
            .If(Runs.Rate, (others, rate) => others.WithController(rate, Runs.Limits))
            .WithSimulator((_, start) => TryRun(start));
        return Items.Select(requirement => requirement.ToLaw(conditions));
    }

    /// <summary>The command that prints the run from a start.</summary>
    public string Replay(State start) =>
        string.Join(' ', Simulate.Concat(["--from", string.Join(',', start)]).Select(Quoted));

    private static string Quoted(string word)
    {
        if (word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || "-+_.,:=@/".Contains(c)))
        {
            return word;
        }

        return OperatingSystem.IsWindows() ? $"\"{word}\"" : $"'{word.Replace("'", @"'\''")}'";
    }

    /// <summary>A start that simulate refuses is one run that does not arrive, and does not end the command.</summary>
    private Outcome<Trial> TryRun(State start)
    {
        try
        {
            return Run(start);
        }
        catch (UsageException refusal)
        {
            return new Problem("", refusal.Message);
        }
    }

    private Trial Run(State start)
    {
        StableModel placed = Runs.For(start);
        bool IsAtGoal(State state, double progress) => placed.HasArrived(state.At(progress, placed.Data), Runs.Options);
        if (Runs.Rate is null)
        {
            Waypoint[] steps = [.. Runs.Steps(placed, start, 0)];
            return Trial.FromSteps(placed, steps, IsAtGoal(steps[^1].State, steps[^1].Progress));
        }

        Setpoint[] ticks = [.. Runs.Ticks(start, 0)];
        return Trial.FromSetpoints(placed, ticks, ticks[^1].IsDone);
    }
}
