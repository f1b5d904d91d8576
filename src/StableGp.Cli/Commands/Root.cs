using System.CommandLine;
using System.CommandLine.Help;

namespace StableGp.Cli;

/// <summary>The list of commands.</summary>
internal static class Root
{
    private const string About =
        "Learns a motion that reproduces its demonstrations and reaches the goal from every state.";

    public static Command Create() => new("stablegp", About)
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
