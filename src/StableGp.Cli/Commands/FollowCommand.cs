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
        RunFlags runFlags = new("The ticks a second of your robot's loop; each line gets one");
        const string Description = "Answer each measured state on standard input with the next setpoint\n"
            + "A line has the state columns that fit names, in that order, with commas; no time or gripper.\n"
            + "With --rate, a line of --key, --goal or --speed-scale options changes the run, and gets no answer.";
        Command command = new("follow", Description) { file, progress, status, mark };
        runFlags.AddTo(command);
        command.SetAction(parsed =>
        {
            double? first = parsed.Number(progress, p => p is >= 0 and <= 1, "a number from 0 to 1");
            Output.Check(null, parsed.GetValue(file));
            StableModel model = ModelInput.Load(parsed.GetRequiredValue(file));
            RunSpecification run = RunFlags.RequireRateForLimits(runFlags.Of(parsed, model));
            if (first is not null && (!model.Data.HasProgress || run.Placement.KeepsShape))
            {
                throw new UsageException(run.Placement.KeepsShape
                    ? "--keep-shape begins the motion at its start, so leave out --progress"
                    : "--progress needs a model with progress; fit it with --preset task");
            }

            Notices.Say(run.Rate is null ? [] : run.Limits.NotesForTool(model));
            Run(run, first, ReadOptions.Default.WithDecimalMark(mark.Of(parsed)), parsed.GetValue(status));
        });
        return command;
    }

    private static void Run(RunSpecification specification, double? progress, ReadOptions options, bool withStatus)
    {
        (StableModel model, bool withVelocities) = (specification.Model, specification.Rate is not null);
        TrainingSet data = model.Data;
        int[] velocities = withVelocities ? Columns.VelocityAxes(data) : [];
        string[] statusColumn = withStatus ? ["status"] : [];
        string[] columns = ["t", .. data.Columns, "progress", "done", .. data.CarriedColumns,
            .. withVelocities ? Columns.Velocities(data) : [], .. statusColumn];
        FollowedRun run = new(specification, progress);
        CsvTable.Write(null, columns, table =>
        {
            foreach (State measured in
                StateInput.Read("-", data.Columns, [], strict: true, options, table.Flush, model.Fault, run.Change))
            {
                (Setpoint next, ControlStatus status) = run.Answer(measured);
                table.Add(next.Time).Add(next.Position).Add(next.Progress).Add(next.IsDone).Add(next.Carried);
                table.Add(next.Velocity, velocities);
                if (withStatus)
                {
                    table.AddWord(FollowedRun.WordFor(status));
                }

                table.EndRow();
            }
        });
    }
}
