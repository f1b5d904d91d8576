using System.CommandLine;

namespace StableGp.Cli;

/// <summary>The options of a simulated run: those of any run, and the robot that answers its setpoints.</summary>
internal sealed class SimulationFlags(string rateDescription)
{
    private readonly RunFlags run = new(rateDescription);

    private readonly Option<string> lag =
        Flags.Text("--lag", "S", "Simulate a robot that follows its setpoints with this time constant, in seconds");

    private readonly Option<string> delay =
        Flags.Text("--delay", "S", "Simulate a robot that gets its setpoints this many seconds late");

    public void AddTo(Command command)
    {
        run.AddTo(command);
        command.Add(lag);
        command.Add(delay);
    }

    /// <inheritdoc cref="RunFlags.Inputs" />
    public string?[] Inputs(ParseResult parsed) => run.Inputs(parsed);

    public Runs Of(ParseResult parsed, StableModel model, RunOptions options)
    {
        (double? timeConstant, double? deadTime) = (Seconds(parsed, lag), Seconds(parsed, delay));
        Runs runs = new(run.Of(parsed, model), options);
        if (timeConstant is null && deadTime is null)
        {
            return runs;
        }

        return runs.Rate is null
            ? throw new UsageException($"{lag.Name} and {delay.Name} are of a robot's ticks, so they need --rate")
            : runs with { Robot = SimulatedRobot.Lagging(timeConstant ?? 0, deadTime ?? 0) };
    }

    /// <summary>An hour is far beyond any robot, and keeps the wait for one finite.</summary>
    private static double? Seconds(ParseResult parsed, Option<string> option) =>
        parsed.Number(option, seconds => seconds is >= 0 and <= 3600, "seconds, from 0 to 3600");
}
