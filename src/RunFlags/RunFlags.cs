using System.CommandLine;
using System.Runtime.CompilerServices;

namespace StableGp.Cli;

/// <summary>
/// The options that specify a run. Every command that makes a run, and the C library, reads them here.
/// </summary>
internal sealed class RunFlags(string rateDescription)
{
    /// <summary>
    /// Remembers each model on its arm. Mounting a model of joints needs a new fit, and a search parses the options
    /// again for every run.
    /// </summary>
    private static readonly ConditionalWeakTable<StableModel, RunSpecification> Mounted = [];

    private readonly LimitFlags limits = new(rateDescription);
    private readonly PlacementFlags placement = new();
    private readonly ArmFlags arm = new();

    private readonly Option<string> robot = Flags.Text(
        "--robot", "FILE.urdf", "Move this arm's joints, within their limits; starts and measurements are then joints");

    private readonly Option<string> speedScale = Flags.Text(
        "--speed-scale", "F", "Multiply the demonstrated speed by 0 to 4, within the limits [default: 1]");

    /// <summary>The checked specification that some words give, which may be nothing but these options.</summary>
    public static RunSpecification Parse(string[] words, StableModel model)
    {
        (RunFlags flags, Command command) = (new(""), new("follow"));
        flags.AddTo(command);
        return flags.Of(Parse(command, words, word => $"unknown option '{word}'"), model);
    }

    /// <summary>What a line of options changes in a run that is under way.</summary>
    public static (Placement Moves, double? SpeedScale) ParseChange(string line, StableModel model)
    {
        (RunFlags flags, Command command) = (new(""), new("follow"));
        command.Add(flags.speedScale);
        flags.placement.AddMovesTo(command);
        ParseResult parsed =
            Parse(command, Words(line), word => $"a run can change only --key, --goal and --speed-scale, not '{word}'");
        return (flags.placement.Of(parsed, model), flags.SpeedScale(parsed));
    }

    public static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>
    /// Refuses limits without a rate, for callers that cannot lengthen a step of the model to keep a speed limit.
    /// </summary>
    public static RunSpecification RequireRateForLimits(RunSpecification run) =>
        run.Rate is null && run.Limits != MotionLimits.None
            ? throw new UsageException("these limits hold from tick to tick, so they need --rate")
            : run;

    public void AddTo(Command command)
    {
        limits.AddTo(command);
        command.Add(speedScale);
        placement.AddTo(command);
        Array.ForEach([robot, .. arm.All], command.Add);
    }

    /// <summary>The files that the options name, which no output may overwrite.</summary>
    public string?[] Inputs(ParseResult parsed) => [parsed.GetValue(robot), arm.LimitsFile(parsed)];

    /// <summary>
    /// The checked specification that the options give. Without a placement option, the model keeps its own placement.
    /// </summary>
    public RunSpecification Of(ParseResult parsed, StableModel model)
    {
        RunSpecification mounted = OnArm(parsed, model);
        Placement given = placement.Of(parsed, mounted.Model);
        return mounted
            .WithPlacement(given == Placement.Default ? model.Placement : given)
            .WithLimits(limits.Of(parsed))
            .If(limits.Rate(parsed), (run, rate) => run.WithRate(rate))
            .If(SpeedScale(parsed), (run, scale) => run.WithSpeedScale(scale))
            .Check()
            .OrExit();
    }

    private static ParseResult Parse(Command command, string[] words, Func<string, string> unknown)
    {
        ParseResult parsed = command.Parse(words, new() { ResponseFileTokenReplacer = null });
        return parsed.Errors.Count == 0 ? parsed : throw new UsageException(
            parsed.UnmatchedTokens is [var word, ..] ? unknown(word) : parsed.Errors[0].Message);
    }

    private RunSpecification OnArm(ParseResult parsed, StableModel model)
    {
        if (parsed.GetValue(robot) is not { } path)
        {
            return arm.All.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } stray
                ? throw new UsageException($"{stray.Name} needs {robot.Name}")
                : RunSpecification.Of(model);
        }

        Arm chain = arm.Lowered(parsed, arm.Describe(parsed, path).ArmTo(arm.Tip(parsed)).OrExit());
        RunSpecification run = Mounted.GetValue(model, RunSpecification.Of).WithArm(chain, arm.Unit(parsed)).OrExit();
        Mounted.AddOrUpdate(model, run);
        return run;
    }

    private double? SpeedScale(ParseResult parsed) =>
        parsed.Number(speedScale, x => x is >= 0 and <= RunSpecification.MostSpeedScale, "a number from 0 to 4");
}
