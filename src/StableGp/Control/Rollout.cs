namespace StableGp;

/// <summary>Runs a controller with a simulated robot.</summary>
internal static class Rollout
{
    /// <summary>
    /// A disturbed or waiting run is given up when it has stayed at one step for the time of this many steps.
    /// </summary>
    private const double MostWaiting = 1000;

    /// <summary>The setpoints from a state on, lazily, for a robot that does as it is told.</summary>
    public static IEnumerable<Setpoint> Setpoints(Controller controller, ControllerState state, RunOptions options) =>
        Ticks(controller, state, options, move: null).Select(tick => tick.Setpoint);

    /// <summary>
    /// Each setpoint, and where the robot is after it: for an arm, its joints. If the run does not end as done, the
    /// last tick also has the controller's reason.
    /// </summary>
    /// <param name="controller">The controller.</param>
    /// <param name="state">The run, with the robot at its setpoint.</param>
    /// <param name="options">When the run stops, and the noise on its measurements.</param>
    /// <param name="move">Where the robot is after a tick, given where it was; null if it does as it is told.</param>
    public static IEnumerable<(Setpoint Setpoint, State Robot, string Reason)> Ticks(
        Controller controller, ControllerState state, RunOptions options, Func<State, Setpoint, State>? move)
    {
        double[] memory = controller.Copy(state);
        if (options.StopRadius is double radius)
        {
            controller = controller.WithStopRadius(radius);
            new Takeover(controller.Setting, new(controller.Setting.Layout, memory)).ForgetLegs();
        }

        (TrainingSet data, double[] output) = (controller.Model.Data, new double[controller.OutputLength]);
        (Setpoint last, Random random) = (state.Setpoint, new(options.Seed));
        State robot = last.Command;

        // Noise beyond the lead would keep a run waiting for good.
        double patience = MostWaiting * (data.TimeStep + controller.Setting.Scaling.WindowTime), stepTime = last.Time;
        bool isOver = last.IsDone || state.Status == ControlStatus.Blocked;
        while (!isOver && last.Step < options.MaxSteps)
        {
            yield return (last, robot, "");
            State measured = options.Disturbance > 0
                ? Shaking.Shake(controller.Setting, robot, options.Disturbance, random)
                : robot;
            ControlStatus status = controller.Tick(memory, measured.Span, output);
            Setpoint next = controller.Setpoint(memory, output);
            stepTime = next.Step == last.Step ? stepTime : next.Time;
            bool mayBeStuck = options.Disturbance > 0 || status != ControlStatus.Moving;
            isOver = status is ControlStatus.Done or ControlStatus.Blocked or ControlStatus.Paused
                || (mayBeStuck && next.Time - stepTime > patience);
            (last, robot) = (next, move is null ? next.Command : move(robot, next));
        }

        yield return (last, robot, controller.Reason(memory));
    }
}
