using System.CommandLine;

namespace StableGp.Cli;

/// <summary>The list of commands.</summary>
internal static class Root
{
    private const string About =
        "Learns a stable dynamical system from a few recorded runs, to predict a system or to run a robot.";

    private static readonly string[] HelpFlags = ["-h", "--help", "--help-all", "-?", "/h", "/?"];

    /// <summary>A fit is often short, so it does not wait for the other commands to be made.</summary>
    public static Command Create(string[] arguments) =>
        arguments is ["fit", ..] && !Array.Exists(arguments, HelpFlags.Contains)
            ? new("stablegp") { FitCommand.Create() }
            : Whole();

    /// <summary>A file or a column may begin with @, so that does not name a file of arguments.</summary>
    public static ParseResult Parse(Command root, string[] words) =>
        root.Parse(words, new() { ResponseFileTokenReplacer = null });

    private static Command Whole() => new("stablegp", About)
    {
        DemoCommand.Create(),
        InspectCommand.Create(),
        FitCommand.Create(),
        VerifyCommand.Create(),
        PredictCommand.Create(),
        SimulateCommand.Create(),
        FollowCommand.Create(),
        PlotCommand.Create(),
        PrepareCommand.Create(),
        StepCommand.Create(),
        BenchCommand.Create(),
        HelpPage.Short(),
        HelpPage.Whole(),
        new VersionOption(),
    };
}
