namespace StableGp;

/// <summary>One instant of a <see cref="Trial"/>: a step of the model, or a tick.</summary>
public sealed record Moment
{
    internal Moment(StableModel model, Setpoint setpoint, State position) =>
        (Model, Setpoint, Position, RobotVelocity, Joints, JointVelocities) =
            (model, setpoint, position, setpoint.Velocity, setpoint.Joints, setpoint.JointVelocities);

    /// <summary>Seconds since the start.</summary>
    public double Time => Setpoint.Time;

    /// <summary>Where the robot is. Unless the conditions have a robot, that is where it was told to be.</summary>
    public State Position { get; }

    /// <summary>With an arm, the joint values that put its hand at the position; otherwise empty.</summary>
    public State Joints { get; internal init; }

    /// <summary>What the robot was told, with the progress and the carried values, such as a gripper's.</summary>
    public Setpoint Setpoint { get; }

    /// <summary>The setpoint's speed in the position coordinates; in the angles if there are none.</summary>
    public double Speed => SpeedOf(Setpoint.Velocity);

    /// <summary>The robot's mean velocity over the last tick. Without a robot it is the setpoint's.</summary>
    public State RobotVelocity { get; internal init; }

    /// <summary>The robot's speed, in the coordinates of <see cref="Speed"/>. Formulas call it <c>speed</c>.</summary>
    public double RobotSpeed => SpeedOf(RobotVelocity);

    /// <summary>Whether the run ends here, with the robot at the goal. Formulas call it <c>done</c>.</summary>
    public bool HasArrived { get; internal init; }

    /// <summary>V at the setpoint.</summary>
    public double Value =>
        KnownValue ?? Model.Value(Model.Data.Space.WithProgress(Setpoint.Position, Setpoint.Progress));

    internal StableModel Model { get; }

    /// <summary>The mean velocities of the joints over the last tick.</summary>
    internal State JointVelocities { get; init; }

    /// <summary>What is measured of the robot: an arm's joints, or else the position.</summary>
    internal State Measured => Joints.Dimension > 0 ? Joints : Position;

    /// <summary>
    /// V, if it is known already, as it is for a step. For a tick it is computed only when it is asked for.
    /// </summary>
    internal double? KnownValue { get; init; }

    /// <summary>At the end of a run, why the controller was waiting or blocked; otherwise empty.</summary>
    internal string Reason { get; init; } = "";

    /// <summary>The moments of some steps, lazily. Each velocity is the mean over the step that led there.</summary>
    internal static IEnumerable<Moment> OfSteps(StableModel model, IEnumerable<Waypoint> steps)
    {
        Space space = model.Data.Space;
        Waypoint? before = null;
        foreach (Waypoint step in steps)
        {
            State velocity = before is null
                ? State.Zero(space.Dimension)
                : space.Difference(step.State, before.State) / (step.Time - before.Time);
            Setpoint setpoint = new(step.Step, step.Time, step.State, velocity, step.Corrected)
            {
                Progress = step.Progress,
                Carried = step.Carried,
            };
            yield return new(model, setpoint, step.State) { KnownValue = step.Value };
            before = step;
        }
    }

    /// <summary>The same moments, of which the last is changed to say how the run ended.</summary>
    internal static IEnumerable<Moment> Ended(IEnumerable<Moment> moments, Func<Moment, Moment> end)
    {
        Moment? held = null;
        foreach (Moment next in moments)
        {
            if (held is not null)
            {
                yield return held;
            }

            held = next;
        }

        yield return end(held!);
    }

    private double SpeedOf(State velocity)
    {
        Space space = Model.Data.Space;
        double square = 0;
        foreach (int axis in (space.Position.Count > 0 ? space.Position : space.Flat).Span)
        {
            square += velocity[axis] * velocity[axis];
        }

        return Math.Sqrt(square);
    }
}
