using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

internal static class SimulateCommand
{
    public static Command Create()
    {
        Argument<string> file = Flags.Model();
        Option<string[]> from = Flags.From("A start; may be repeated [default: each demonstration's start]");
        Option<string> table = Flags.Text("--starts", "FILE", "A table with one start a row, or - for standard input");
        Option<string> radius =
            Flags.Text("--stop-radius", "R", "Stop this near the goal [default: 1e-6 of the diagonal]");
        Option<string> steps = Flags.Text("--max-steps", "N", "Stop after this many steps [default: 100000]");
        ShakeFlags shake = new();
        SimulationFlags runFlags = new("Run the controller at so many ticks a second, and print velocities too");
        Choice<DecimalMark> mark = ReadFlags.DecimalMarks();
        Option<string> output = Flags.Table();
        Option<bool> trajectory = new("--joint-trajectory")
        {
            Description = "Write the run of a --robot as the YAML of a ROS JointTrajectory, instead of a table",
        };
        Command command =
            new("simulate", "Run the model to the goal") { file, from, table, radius, steps, mark, output, trajectory };
        shake.AddTo(command);
        runFlags.AddTo(command);
        command.SetAction(parsed =>
        {
            RunOptions options = shake.Of(parsed)
                .If(parsed.Number(radius, r => r >= 0, "a number of at least 0"), (run, r) => run.WithStopRadius(r))
                .If(parsed.Whole(steps, 0), (run, n) => run.WithMaxSteps(n));
            Output.Check(
                parsed.GetValue(output), [parsed.GetValue(file), parsed.GetValue(table), .. runFlags.Inputs(parsed)]);
            StableModel model = ModelInput.Load(parsed.GetRequiredValue(file));
            Runs runs = runFlags.Of(parsed, model, options);
            RunSpecification run = runs.Specification;
            State[] starts = parsed.States(from, run.Measured().Count);
            if (parsed.GetValue(table) is { } path)
            {
                ReadOptions reading = ReadOptions.Default.WithDecimalMark(mark.Of(parsed));
                string[] progress = run.Model.Data.HasProgress ? ["progress"] : [];
                starts = [.. starts, .. StateInput.Read(
                    path, run.Measured(), progress, strict: false, reading, () => { }, run.Fault)];
                starts = starts.Length > 0 ? starts : throw new UsageException($"{path}: the table holds no start");
            }

            return parsed.GetValue(trajectory)
                ? JointTrajectory.Run(runs, starts, parsed.GetValue(output))
                : Run(runs, starts, parsed.GetValue(output));
        });
        return command;
    }

    /// <summary>Without starts, it runs from each demonstration's.</summary>
    public static int Run(Runs runs, State[] starts, string? output)
    {
        TrainingSet data = runs.Model.Data;
        bool areFound = starts.Length == 0 && runs.Specification.Arm is not null && !runs.Specification.IsOfJoints();
        starts = starts.Length > 0 ? starts : runs.Starts();
        (string Name, Func<Moment, double> Value)[] columns = runs.Columns;

        // Any start is refused before the first row.
        IEnumerable<Moment>[] moments = [.. starts.Select(runs.Moments)];
        runs.SayNotes();
        Notices.Say(areFound ? ["inverse kinematics chose the joints at each start; --from gives your arm's own"] : []);
        List<string> missed = [];
        double longest = 0;
        CsvTable.Write(output, ["run", .. columns.Select(column => column.Name)], table =>
        {
            foreach ((int index, IEnumerable<Moment> run) in moments.Index())
            {
                Moment last = Write(table, index + 1, columns, run);
                longest = Math.Max(longest, last.Time);
                if (!last.HasArrived)
                {
                    double away = last.Position.DistanceTo(runs.For(starts[index]).Data.Goal);
                    (string steps, string reason) = (Wording.Count(last.Setpoint.Step, "step"), last.ReasonForTool());
                    missed.Add($"run {index + 1} did not reach the goal in {steps}; it is {away:G4} away "
                        + $"({(reason == "" ? "see --max-steps and --stop-radius" : reason)})");
                }
            }
        });
        if (runs.Rate is not null)
        {
            Notices.Say([Durations(longest, data)]);
        }

        Notices.Say([.. missed.Take(10),
            $"{starts.Length - missed.Count} of {Wording.Count(starts.Length, "run")} reached the goal"]);
        return missed.Count == 0 ? Exit.Done : Exit.CheckFailed;
    }

    /// <summary>Shows what the limits cost.</summary>
    private static string Durations(double longest, TrainingSet data)
    {
        double shown = data.TimeStep * data.Demonstrations.Max(path => path.Count - 1);
        return $"the longest run takes {longest:0.0##} s, and the longest demonstration {shown:0.0##} s";
    }

    /// <summary>Writes the rows of one run, and gives its last moment.</summary>
    private static Moment Write(
        CsvTable table, int run, (string Name, Func<Moment, double> Value)[] columns, IEnumerable<Moment> moments)
    {
        Moment? last = null;
        foreach (Moment moment in moments)
        {
            table.Add(run);
            foreach ((_, Func<Moment, double> value) in columns)
            {
                table.Add(value(moment));
            }

            table.EndRow();
            last = moment;
        }

        return last!;
    }
}
