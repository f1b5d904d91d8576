using System.CommandLine;

namespace StableGp.Cli;

/// <summary>The options that disturb a run.</summary>
internal sealed class ShakeFlags
{
    private readonly Option<string> deviation = Flags.Text(
        "--disturb", "SIGMA", "Add noise of this standard deviation, in the states' unit, after each step");
    private readonly Option<string> seed = Flags.Text("--seed", "N", "The seed of that noise [default: 1]");

    public void AddTo(Command command) => Array.ForEach([deviation, seed], command.Add);

    public RunOptions Of(ParseResult parsed) => RunOptions.Default.WithDisturbance(
        parsed.Number(deviation, x => x is >= 0 and <= 1e50, "a number of at least 0") ?? 0,
        parsed.Whole(seed, 0) ?? 1);
}
