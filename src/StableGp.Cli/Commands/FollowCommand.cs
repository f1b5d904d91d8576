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
        Choice<DecimalMark> mark = ReadFlags.DecimalMarks();
        LimitFlags limitFlags = new("Answer each line with one tick of a controller at this rate, not with a step");
        PlacementFlags placementFlags = new();
        Command command = new("follow", "Answer each measured state on standard input with the next setpoint")
        {
            file, progress, mark,
        };
        limitFlags.AddTo(command);
        placementFlags.AddTo(command);
        command.SetAction(parsed =>
        {
            (double? rate, MotionLimits limits) = (limitFlags.Rate(parsed), limitFlags.Of(parsed));
            double? first = parsed.Number(progress, p => p is >= 0 and <= 1, "a number from 0 to 1");
            Output.Check(null, parsed.GetValue(file));
            StableModel model = ModelFile.Load(parsed.GetRequiredValue(file)).OrExit();
            Placement placement = placementFlags.Of(parsed, model);
            if (first is not null && (!model.Data.HasProgress || placement.KeepsShape))
            {
                throw new UsageException(placement.KeepsShape
                    ? "--keep-shape begins the motion at its start, so leave out --progress"
                    : "--progress needs a model with progress; fit it with --preset task");
            }

            if (rate is double hertz)
            {
                // Refuse now what can be refused, before a robot is waiting for its answer.
                bool isBent = placement.KeepsShape || placement.ViaPoints.Count > 0;
                MotionLimits known = isBent ? limits.WithBounds([], []) : limits;
                Controller.Create(model.Place(placement).Value, hertz, known).OrExit();
                LimitFlags.NoteUnits(model, limits);
            }
            else if (limits != MotionLimits.None)
            {
                throw LimitFlags.NeedRate();
            }

            Run(model, ReadOptions.Default.WithDecimalMark(mark.Of(parsed)), rate is not null, start =>
            {
                start = first is double given ? start.At(given, model.Data) : start;
                StableModel placed = model.Place(placement, start).OrExit();
                return rate is null
                    ? Steps(placed, start)
                    : Ticks(Controller.Create(placed, rate.Value, limits).OrExit(), start);
            });
        });
        return command;
    }

    /// <summary>The answer to each measurement in turn, of which the first is the start.</summary>
    private static Func<State, Setpoint> Steps(StableModel model, State start)
    {
        LiveRun? run = null;
        return measured => (run = run?.Next(measured) ?? LiveRun.Start(model, start)).Setpoint;
    }

    private static Func<State, Setpoint> Ticks(Controller controller, State start)
    {
        ControllerState state = controller.Start(start).OrExit();
        return measured => (state = controller.Tick(state, measured)).Setpoint;
    }

    private static void Run(
        StableModel model, ReadOptions options, bool withVelocities, Func<State, Func<State, Setpoint>> begin)
    {
        TrainingSet data = model.Data;
        int[] velocities = withVelocities ? Columns.VelocityAxes(data) : [];
        string[] columns = ["t", .. data.Columns, "progress", "done", .. data.CarriedColumns,
            .. withVelocities ? Columns.Velocities(data) : []];
        CsvTable.Write(null, columns, table =>
        {
            Func<State, Setpoint>? answer = null;
            foreach (State measured in
                StateInput.Read("-", data.Columns, [], strict: true, options, table.Flush, model.Fault))
            {
                Setpoint next = (answer ??= begin(measured))(measured);
                table.Add(next.Time).Add(next.Position).Add(next.Progress).Add(next.IsDone).Add(next.Carried);
                table.Add(next.Velocity, velocities).EndRow();
            }
        });
    }
}
