using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

internal static class SimulateCommand
{
    public static Command Create()
    {
        Argument<string> file = Flags.Model();
        Option<string[]> from = Flags.From(
            "The start: a number for each state column, or for each joint of a --robot; may be repeated "
            + "[default: the start of each recorded run]");
        Option<string> table = Flags.Text("--starts", "FILE", "A table with one start a row, or - for standard input");
        Option<string> radius =
            Flags.Text("--stop-radius", "R", "Stop this near the goal [default: 1e-6 of the motion's size]");
        Option<string> steps = Flags.Text("--max-steps", "N", "Stop after this many steps [default: 100000]");
        ShakeFlags shake = new();
        SimulationFlags runFlags = new("Print a robot's setpoints at this rate, within the limits");
        Choice<DecimalMark> mark = ReadFlags.DecimalMarks();
        Option<string> output = Flags.Table();
        Option<bool> trajectory = new("--joint-trajectory")
        {
            Description = "Write the run of a --robot as the YAML of a ROS JointTrajectory, instead of a table",
        };
        Option<bool> band = new("--band") { Description = "For a system: add each prediction's standard deviation" };
        Command command = new("simulate", "Print a whole run of the model, from a start to the goal")
        {
            file, from, table, radius, steps, band, mark, output, trajectory,
        };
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
            State[] starts = parsed.Starts(from, run);
            if (parsed.GetValue(table) is { } path)
            {
                ReadOptions reading = ReadOptions.Default.WithDecimalMark(mark.Of(parsed));
                string[] progress = run.Model.Data.HasProgress ? ["progress"] : [];
                starts = [.. starts, .. StateInput.Read(
                    path, run.Measured(), progress, strict: false, reading, () => { }, run.Fault)];
                starts = starts.Length > 0 ? starts : throw new UsageException($"{path}: the table holds no start");
            }

            return parsed.GetValue(trajectory) && !parsed.GetValue(band)
                ? JointTrajectory.Run(runs, starts, parsed.GetValue(output))
                : Run(runs, starts, parsed.GetValue(output), parsed.GetValue(band));
        });
        return command;
    }

    /// <summary>Without starts, it runs from each demonstration's.</summary>
    public static int Run(Runs runs, State[] starts, string? output, bool withBand = false)
    {
        TrainingSet data = runs.Model.Data;
        bool areFound = starts.Length == 0 && runs.Specification.Arm is not null && !runs.Specification.IsOfJoints();
        string[] deviations = withBand ? BandColumns(runs) : [];
        starts = starts.Length > 0 ? starts : runs.Starts();
        (string Name, Func<Moment, double> Value)[] columns = runs.Columns;

        // Any start is refused before the first row.
        IEnumerable<Moment>[] moments = [.. starts.Select(runs.Moments)];
        runs.SayNotes();
        if (areFound)
        {
            IEnumerable<string> first = starts[0].Take(runs.Specification.JointColumns.Count).Select(q => $"{q:G5}");
            Notices.Say($"inverse kinematics chose the joints at each start, first {string.Join(',', first)}; "
                + "--from gives your arm's own");
        }

        List<string> missed = [];
        double longest = 0;
        CsvTable.Write(output, ["run", .. columns.Select(column => column.Name), .. deviations], table =>
        {
            foreach ((int index, IEnumerable<Moment> lazy) in moments.Index())
            {
                // The table and the band both read the run, so with a band it is kept, and computed only once.
                IEnumerable<Moment> run = withBand ? lazy.ToList() : lazy;
                IEnumerable<State>? band =
                    withBand ? runs.For(starts[index]).Band(run.Select(moment => moment.Position)) : null;
                Moment last = Write(table, index + 1, columns, run, band);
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

    /// <summary>
    /// The band is about the system's own motion, which a controller, a limit or a ball would change.
    /// </summary>
    private static string[] BandColumns(Runs runs)
    {
        _ = runs.Model.Report().OrExit();
        bool isFree = runs is { Rate: null, Placement.Obstacles.Count: 0, Options.Disturbance: 0 }
            && runs.Limits == MotionLimits.None;
        return isFree
            ? [.. runs.Model.Data.Columns.Select(name => $"sd_{name}")]
            : throw new UsageException("--band is for a system left to itself: no rate, limit, ball or disturbance");
    }

    /// <summary>Shows what the limits cost.</summary>
    private static string Durations(double longest, TrainingSet data)
    {
        double shown = data.TimeStep * data.Demonstrations.Max(path => path.Count - 1);
        return $"the longest run takes {longest:0.0##} s, and the longest demonstration {shown:0.0##} s";
    }

    /// <summary>Writes the rows of one run, and gives its last moment.</summary>
    private static Moment Write(
        CsvTable table, int run, (string Name, Func<Moment, double> Value)[] columns, IEnumerable<Moment> moments,
        IEnumerable<State>? band)
    {
        using IEnumerator<State>? deviations = band?.GetEnumerator();
        Moment? last = null;
        foreach (Moment moment in moments)
        {
            table.Add(run);
            foreach ((_, Func<Moment, double> value) in columns)
            {
                table.Add(value(moment));
            }

            (deviations?.MoveNext() == true ? table.Add(deviations.Current) : table).EndRow();
            last = moment;
        }

        return last!;
    }
}
