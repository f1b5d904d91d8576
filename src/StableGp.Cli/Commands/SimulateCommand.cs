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
        Option<string> goal = Flags.Text("--goal", "X,Y", "Translate the motion so that it ends here");
        Option<string> rate =
            Flags.Text("--rate", "HZ", "Print a smooth path through the steps at this rate, with velocities");
        Option<string> speed =
            Flags.Text("--max-speed", "V", "Give fast stretches more time; in the states' unit per second");
        Choice<DecimalMark> mark = ReadFlags.DecimalMarks();
        Option<string> output = Flags.Table();
        Command command = new("simulate", "Run the model to the goal")
        {
            file, from, table, radius, steps, goal, rate, speed, mark, output,
        };
        command.SetAction(parsed =>
        {
            RunOptions options = RunOptions.Default
                .If(parsed.Number(radius, r => r >= 0, "a number of at least 0"), (run, r) => run.WithStopRadius(r))
                .If(parsed.Whole(steps, 0), (run, n) => run.WithMaxSteps(n))
                .If(parsed.Number(speed, v => v >= 1e-30, "a speed above 0"), (run, v) => run.WithMaxSpeed(v));
            Output.Check(parsed.GetValue(output), parsed.GetValue(file), parsed.GetValue(table));
            StableModel model = ModelFile.Load(parsed.GetRequiredValue(file)).OrExit();
            model = model.If(parsed.State(goal, model.Data.Dimension), (moved, state) => moved.WithGoal(state));
            State[] starts = parsed.States(from, model.Data.Dimension);
            if (parsed.GetValue(table) is { } path)
            {
                starts = [.. starts,
                    .. StateInput.Read(path, model, ReadOptions.Default.WithDecimalMark(mark.Of(parsed)), () => { })];
                starts = starts.Length > 0 ? starts : throw new UsageException($"{path}: the table holds no start");
            }

            double? hertz = parsed.Positive(rate);
            if (model.Data.TimeStep == 1 && (parsed.GetValue(rate) ?? parsed.GetValue(speed)) is not null)
            {
                Notices.Say("a step counts as one second; if the recording had no times, fit it with --dt");
            }

            return Run(model, starts.Length > 0 ? starts : Starts(model), options, hertz, parsed.GetValue(output));
        });
        return command;
    }

    public static State[] Starts(StableModel model) => [.. model.Data.Demonstrations.Select(path => path[0])];

    public static int Run(StableModel model, State[] starts, RunOptions options, double? rate, string? output)
    {
        ValueList<string> names = model.Data.Columns;
        string[] columns = ["run", "step", "t", .. names, "V", "corrected",
            .. rate is null ? [] : names.Select(name => $"velocity_{name}")];
        List<string> missed = [];
        CsvTable.Write(output, columns, table =>
        {
            foreach ((int index, State start) in starts.Index())
            {
                (int steps, State end) = rate is double hertz
                    ? WritePath(table, index + 1, model, model.Setpoints(start, hertz, options))
                    : WriteSteps(table, index + 1, model.Waypoints(start, options));
                if (!model.HasArrived(end, options))
                {
                    missed.Add($"run {index + 1} did not reach the goal in {Wording.Count(steps, "step")}; it is "
                        + $"{end.DistanceTo(model.Data.Goal):G4} away (see --max-steps and --stop-radius)");
                }
            }
        });
        Notices.Say([.. missed.Take(10),
            $"{starts.Length - missed.Count} of {Wording.Count(starts.Length, "run")} reached the goal"]);
        return missed.Count == 0 ? Exit.Done : Exit.CheckFailed;
    }

    private static (int Steps, State End) WriteSteps(CsvTable table, int run, IEnumerable<Waypoint> waypoints)
    {
        (int Steps, State End) last = default;
        foreach (Waypoint point in waypoints)
        {
            table.Add(run).Add(point.Step).Add(point.Time).Add(point.State).Add(point.Value).Add(point.Corrected)
                .EndRow();
            last = (point.Step, point.State);
        }

        return last;
    }

    private static (int Steps, State End) WritePath(
        CsvTable table, int run, StableModel model, IEnumerable<Setpoint> setpoints)
    {
        (int Steps, State End) last = default;
        foreach (Setpoint point in setpoints)
        {
            table.Add(run).Add(point.Step).Add(point.Time).Add(point.Position).Add(model.Value(point.Position));
            table.Add(point.Corrected).Add(point.Velocity).EndRow();
            last = (point.Step, point.Position);
        }

        return last;
    }
}
