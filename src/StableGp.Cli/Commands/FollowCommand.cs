using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

internal static class FollowCommand
{
    public static Command Create()
    {
        Argument<string> file = Flags.Model();
        Option<string> progress =
            Flags.Text("--progress", "P", "The progress to begin at, from 0 to 1 [default: by the first state]");
        Option<bool> status = new("--status")
        {
            Description = "Add a last column: moving, waiting, braking, blocked, paused or done",
        };
        Choice<DecimalMark> mark = ReadFlags.DecimalMarks();
        RunFlags runFlags = new("The rate of your robot's control loop; each input line is one cycle");
        const string Description = "Answer each measured state on standard input with the next setpoint\n"
            + "Each line has the model's state columns, separated by commas, with no time or gripper.\n"
            + "With --robot, each line has the joint values instead.\n"
            + "With --rate, a line of --key, --goal or --speed-scale options changes the run, and gets no answer.";
        Command command = new("follow", Description) { file, progress, status, mark };
        runFlags.AddTo(command);
        command.SetAction(parsed =>
        {
            double? first = parsed.Number(progress, p => p is >= 0 and <= 1, "a number from 0 to 1");
            Output.Check(null, [parsed.GetValue(file), .. runFlags.Inputs(parsed)]);
            StableModel model = ModelInput.Load(parsed.GetRequiredValue(file));
            RunSpecification run = RunFlags.RequireRateForLimits(runFlags.Of(parsed, model));
            if (first is not null && (!run.Model.Data.HasProgress || run.Placement.KeepsShape))
            {
                throw new UsageException(run.Placement.KeepsShape
                    ? "--keep-shape begins the motion at its start, so leave out --progress"
                    : "--progress needs a model with progress; fit it with --preset task");
            }

            Notices.Say(run.Rate is null ? [] : run.NotesForTool());
            Run(run, first, ReadOptions.Default.WithDecimalMark(mark.Of(parsed)), parsed.GetValue(status));
        });
        return command;
    }

    private static void Run(RunSpecification specification, double? progress, ReadOptions options, bool withStatus)
    {
        (Coordinates own, Coordinates added) = Coordinates.Of(specification);
        string[] statusColumn = withStatus ? ["status"] : [];
        string[] columns = ["t", .. own.Names, "progress", "done", .. specification.Model.Data.CarriedColumns,
            .. own.VelocityNames, .. added.Names, .. added.VelocityNames, .. statusColumn];
        FollowedRun run = new(specification, progress);
        CsvTable.Write(null, columns, table =>
        {
            foreach (State measured in StateInput.Read(
                "-", specification.Measured(), [], strict: true, options, table.Flush, specification.Fault, run.Change))
            {
                (Setpoint next, ControlStatus status) = run.Answer(measured);
                table.Add(next.Time).Add(own.Values(next)).Add(next.Progress).Add(next.IsDone).Add(next.Carried);
                own.AddVelocities(table, next).Add(added.Values(next));
                added.AddVelocities(table, next);
                if (withStatus)
                {
                    table.AddWord(FollowedRun.WordFor(status));
                }

                table.EndRow();
            }
        });
    }
}
