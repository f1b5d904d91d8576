namespace StableGp;

/// <summary>Runs a controller to its end. Only a run that ends as done has arrived.</summary>
internal static class ClosedLoop
{
    /// <summary>A robot may never follow, so a run ends after so many demonstrations' time without a gain.</summary>
    private const double Patience = 30;

    /// <summary>Less progress than this is no gain, or a run that only creeps would never end.</summary>
    private const double LeastGain = 1e-3;

    public static Trial Obedient(Controller controller, ControllerState first)
    {
        Setpoint[] setpoints = [.. controller.Setpoints(first, RunOptions.Default)];

        // Ticks on states are slower, but say why a run did not arrive.
        return setpoints[^1].IsDone
            ? Trial.FromSetpoints(controller.Model, setpoints, arrived: true)
            : With((_, setpoint) => setpoint.Position, controller, first);
    }

    public static Trial With(Func<State, Setpoint, State> move, Controller controller, ControllerState first)
    {
        StableModel model = controller.Model;
        double patience = Patience * model.Data.TimeStep * model.Data.Paths.Max(path => path.Count);
        (ControllerState state, Setpoint lastGain) = (first, first.Setpoint);
        List<Moment> moments = [new(model, first.Setpoint, first.Setpoint.Position)];
        while (state.Status is not (ControlStatus.Done or ControlStatus.Blocked)
            && state.Setpoint.Time - lastGain.Time < patience)
        {
            State robot = moments[^1].Position;
            state = controller.Tick(state, robot);
            moments.Add(new(model, state.Setpoint, move(robot, state.Setpoint)));
            if (state.Setpoint.Progress > lastGain.Progress + LeastGain)
            {
                lastGain = state.Setpoint;
            }
        }

        return new(model, moments, state.Status == ControlStatus.Done) { Reason = state.Reason };
    }
}
