namespace StableGp;

/// <summary>What a controller is doing.</summary>
public enum ControlStatus
{
    /// <summary>The setpoint goes on along its path.</summary>
    Moving,

    /// <summary>The run waits for the robot, or the setpoint yields to a push.</summary>
    Waiting,

    /// <summary>
    /// The setpoint brakes within its limits: the measurement was not a state (NaN, say), or the run is about to be
    /// blocked or paused.
    /// </summary>
    Braking,

    /// <summary>The setpoint rests at the goal.</summary>
    Done,

    /// <summary>
    /// The setpoint rests, because an obstacle leaves no way on inside the bounds, or the arm cannot go on.
    /// </summary>
    Blocked,

    /// <summary>The setpoint rests on its path, because the speed scale is 0.</summary>
    Paused,
}

/// <summary>All that a controller remembers of a run, with its latest answer.</summary>
public sealed record ControllerState
{
    internal ControllerState(State memory, Setpoint setpoint, ControlStatus status, string reason) =>
        (Memory, Setpoint, Status, Reason) = (memory, setpoint, status, reason);

    /// <summary>Where the robot should be at the next tick.</summary>
    public Setpoint Setpoint { get; }

    /// <summary>What the controller is doing.</summary>
    public ControlStatus Status { get; }

    /// <summary>Why the run waits, brakes, or is blocked or paused, in one line; otherwise empty.</summary>
    public string Reason { get; }

    internal State Memory { get; }
}
