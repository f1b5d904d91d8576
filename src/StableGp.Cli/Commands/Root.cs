using System.CommandLine;
using System.CommandLine.Help;

namespace StableGp.Cli;

/// <summary>The list of commands.</summary>
internal static class Root
{
    private const string About =
        "Learns a motion that reproduces its demonstrations and reaches the goal from every state.";

    private static readonly string[] HelpFlags = ["-h", "--help", "-?", "/h", "/?"];

    /// <summary>A fit is often short, so it does not wait for the other commands to be made.</summary>
    public static Command Create(string[] arguments) =>
        arguments is ["fit", ..] && !Array.Exists(arguments, HelpFlags.Contains)
            ? new("stablegp") { FitCommand.Create() }
            : Whole();

    private static Command Whole() => new("stablegp", About)
    {
        DemoCommand.Create(),
        PrepareCommand.Create(),
        FitCommand.Create(),
        StepCommand.Create(),
        SimulateCommand.Create(),
        FollowCommand.Create(),
        VerifyCommand.Create(),
        InspectCommand.Create(),
        PlotCommand.Create(),
        BenchCommand.Create(),
        new HelpOption(),
        new VersionOption(),
    };
}
