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
        RunFlags runFlags = new("Run the controller at so many ticks a second, and print velocities too");
        Choice<DecimalMark> mark = ReadFlags.DecimalMarks();
        Option<string> output = Flags.Table();
        Command command =
            new("simulate", "Run the model to the goal") { file, from, table, radius, steps, mark, output };
        shake.AddTo(command);
        runFlags.AddTo(command);
        command.SetAction(parsed =>
        {
            RunOptions options = shake.Of(parsed)
                .If(parsed.Number(radius, r => r >= 0, "a number of at least 0"), (run, r) => run.WithStopRadius(r))
                .If(parsed.Whole(steps, 0), (run, n) => run.WithMaxSteps(n));
            Output.Check(parsed.GetValue(output), parsed.GetValue(file), parsed.GetValue(table));
            StableModel model = ModelInput.Load(parsed.GetRequiredValue(file));
            Runs runs = new(runFlags.Of(parsed, model), options);
            State[] starts = parsed.States(from, model.Data.Dimension);
            if (parsed.GetValue(table) is { } path)
            {
                ReadOptions reading = ReadOptions.Default.WithDecimalMark(mark.Of(parsed));
                string[] progress = model.Data.HasProgress ? ["progress"] : [];
                starts = [.. starts, .. StateInput.Read(
                    path, model.Data.Columns, progress, strict: false, reading, () => { }, model.Fault)];
                starts = starts.Length > 0 ? starts : throw new UsageException($"{path}: the table holds no start");
            }

            return Run(runs, starts, parsed.GetValue(output));
        });
        return command;
    }

    /// <summary>Without starts, it runs from each demonstration's.</summary>
    public static int Run(Runs runs, State[] starts, string? output)
    {
        TrainingSet data = runs.Model.Data;
        starts = starts.Length > 0 ? starts : runs.Starts();
        string[] columns = ["run", "step", "t", .. data.Columns, "V", "corrected", .. Columns.Task(data),
            .. runs.Rate is null ? [] : Columns.Velocities(data)];

        // Any start is refused before the first row.
        StableModel[] placed = [.. starts.Select(runs.For)];
        IEnumerable<Setpoint>[] ticks = [.. starts.Where(_ => runs.Rate is not null).Select(runs.Ticks)];
        runs.SayNotes();
        List<string> missed = [];
        double longest = 0;
        CsvTable.Write(output, columns, table =>
        {
            foreach ((int index, StableModel model) in placed.Index())
            {
                (int steps, double time, State end) = runs.Rate is null
                    ? WriteSteps(table, index + 1, data, runs.Steps(model, starts[index], index))
                    : WritePath(table, index + 1, model, ticks[index]);
                longest = Math.Max(longest, time);
                if (!model.HasArrived(end, runs.Options))
                {
                    double away = State.From(end.Take(data.Dimension)).DistanceTo(model.Data.Goal);
                    missed.Add($"run {index + 1} did not reach the goal in {Wording.Count(steps, "step")}; it is "
                        + $"{away:G4} away (see --max-steps and --stop-radius)");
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

    private static (int Steps, double Time, State End) WriteSteps(
        CsvTable table, int run, TrainingSet data, IEnumerable<Waypoint> waypoints)
    {
        (int Steps, double Time, State End) last = default;
        foreach (Waypoint point in waypoints)
        {
            table.Add(run).Add(point.Step).Add(point.Time).Add(point.State).Add(point.Value).Add(point.Corrected);
            table.AddTask(data, point.Progress, point.Carried).EndRow();
            last = (point.Step, point.Time, point.State.At(point.Progress, data));
        }

        return last;
    }

    private static (int Steps, double Time, State End) WritePath(
        CsvTable table, int run, StableModel model, IEnumerable<Setpoint> setpoints)
    {
        (int Steps, double Time, State End) last = default;
        int[] velocities = Columns.VelocityAxes(model.Data);
        foreach (Setpoint point in setpoints)
        {
            last = (point.Step, point.Time, point.Position.At(point.Progress, model.Data));
            table.Add(run).Add(point.Step).Add(point.Time).Add(point.Position).Add(model.Value(last.End));
            table.Add(point.Corrected).AddTask(model.Data, point.Progress, point.Carried);
            table.Add(point.Velocity, velocities).EndRow();
        }

        return last;
    }
}
