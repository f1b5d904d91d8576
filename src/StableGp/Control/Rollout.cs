namespace StableGp;

/// <summary>Runs a controller with a robot that does as it is told.</summary>
internal static class Rollout
{
    /// <summary>A disturbed or waiting run ends when it has been at one step for the time of so many.</summary>
    private const double MostWaiting = 1000;

    /// <summary>The setpoints from a state on, lazily.</summary>
    public static IEnumerable<Setpoint> Setpoints(Controller controller, ControllerState state, RunOptions options)
    {
        double[] memory = controller.Copy(state);
        if (options.StopRadius is double radius)
        {
            controller = controller.WithStopRadius(radius);
            new Takeover(controller.Setting, new(controller.Setting.Layout, memory)).ForgetLegs();
        }

        (TrainingSet data, double[] output) = (controller.Model.Data, new double[controller.OutputLength]);
        (Setpoint last, Random random) = (state.Setpoint, new(options.Seed));
        yield return last;

        // Noise beyond the lead would keep a run waiting for good.
        double patience = MostWaiting * (data.TimeStep + controller.Setting.Scaling.WindowTime), stepTime = last.Time;
        bool isOver = last.IsDone || state.Status == ControlStatus.Blocked;
        while (!isOver && last.Step < options.MaxSteps)
        {
            State measured = options.Disturbance > 0
                ? Shaking.Shake(data, last.Position, options.Disturbance, random)
                : last.Position;
            ControlStatus status = controller.Tick(memory, measured.Span, output);
            Setpoint next = controller.Setpoint(memory, output);
            stepTime = next.Step == last.Step ? stepTime : next.Time;
            bool mayBeStuck = options.Disturbance > 0 || status == ControlStatus.Waiting;
            isOver = status is ControlStatus.Done or ControlStatus.Blocked or ControlStatus.Paused
                || (mayBeStuck && next.Time - stepTime > patience);
            yield return last = next;
        }
    }
}
