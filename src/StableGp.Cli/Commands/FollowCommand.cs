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
            Description = "Add a last column: moving, waiting, braking, blocked or done",
        };
        Choice<DecimalMark> mark = ReadFlags.DecimalMarks();
        LimitFlags limitFlags = new("The ticks a second of your robot's loop; each line gets one");
        PlacementFlags placementFlags = new();
        const string Description = "Answer each measured state on standard input with the next setpoint\n"
            + "A line has the state columns that fit names, in that order, with commas; no time or gripper.";
        Command command = new("follow", Description) { file, progress, status, mark };
        limitFlags.AddTo(command);
        placementFlags.AddTo(command);
        command.SetAction(parsed =>
        {
            (double? rate, MotionLimits limits) = (limitFlags.Rate(parsed), limitFlags.Of(parsed));
            double? first = parsed.Number(progress, p => p is >= 0 and <= 1, "a number from 0 to 1");
            Output.Check(null, parsed.GetValue(file));
            StableModel model = ModelInput.Load(parsed.GetRequiredValue(file));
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
                MotionLimits known = PlacementFlags.Bends(placement) ? limits.WithBounds([], []) : limits;
                Controller trial = Controller.Create(model.Place(placement).OrExit(), hertz, known).OrExit();
                Notices.Say(known.NotesForTool(trial.Model));
            }
            else if (limits != MotionLimits.None)
            {
                throw LimitFlags.NeedRate();
            }

            ReadOptions reading = ReadOptions.Default.WithDecimalMark(mark.Of(parsed));
            Run(model, reading, withVelocities: rate is not null, parsed.GetValue(status), start =>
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
    private static Func<State, Answer> Steps(StableModel model, State start)
    {
        LiveRun? run = null;
        Notices.Say(Engines.LiveRun);
        return measured =>
        {
            run = run?.Next(measured) ?? LiveRun.Start(model, start);
            return new(run.Setpoint, run.Setpoint.IsDone ? ControlStatus.Done : ControlStatus.Moving);
        };
    }

    private static Func<State, Answer> Ticks(Controller controller, State start)
    {
        ControllerState state = controller.Start(start).OrExit();
        Notices.Say(Engines.Controller(controller.Limits, controller.Model.Data));
        HoldUps holdUps = new();
        return measured =>
        {
            state = controller.Tick(state, measured);
            holdUps.SayIfNew(state);
            return new(state.Setpoint, state.Status);
        };
    }

    private static void Run(
        StableModel model,
        ReadOptions options,
        bool withVelocities,
        bool withStatus,
        Func<State, Func<State, Answer>> begin)
    {
        TrainingSet data = model.Data;
        int[] velocities = withVelocities ? Columns.VelocityAxes(data) : [];
        string[] statusColumn = withStatus ? ["status"] : [];
        string[] columns = ["t", .. data.Columns, "progress", "done", .. data.CarriedColumns,
            .. withVelocities ? Columns.Velocities(data) : [], .. statusColumn];
        CsvTable.Write(null, columns, table =>
        {
            Func<State, Answer>? answer = null;
            foreach (State measured in
                StateInput.Read("-", data.Columns, [], strict: true, options, table.Flush, model.Fault))
            {
                (Setpoint next, ControlStatus status) = (answer ??= begin(measured))(measured);
                table.Add(next.Time).Add(next.Position).Add(next.Progress).Add(next.IsDone).Add(next.Carried);
                table.Add(next.Velocity, velocities);
                if (withStatus)
                {
                    table.AddWord(WordFor(status));
                }

                table.EndRow();
            }
        });
    }

    private static string WordFor(ControlStatus status) => status.ToString().ToLowerInvariant();

    private sealed record Answer(Setpoint Setpoint, ControlStatus Status);

    /// <summary>Says why a run waits or is blocked, once each time.</summary>
    private sealed class HoldUps
    {
        /// <summary>A run that is held up again within so many seconds has never really gone on.</summary>
        private const double SameFor = 1;

        private (ControlStatus Status, double Time) latest = (ControlStatus.Moving, 0);
        private bool goneOn;

        public void SayIfNew(ControllerState state)
        {
            if (state.Status is not (ControlStatus.Waiting or ControlStatus.Blocked))
            {
                goneOn = true;
                return;
            }

            double time = state.Setpoint.Time;
            if (state.Status != latest.Status || (goneOn && time - latest.Time > SameFor))
            {
                Notices.Say($"{WordFor(state.Status)} at t = {time:G6}: {state.Reason}");
            }

            (latest, goneOn) = ((state.Status, time), false);
        }
    }
}
