namespace StableGp;

/// <summary>Where a robot should be, and how fast it should move there.</summary>
/// <param name="Step">The number of whole steps behind the setpoint.</param>
/// <param name="Time">Seconds since the start of the run.</param>
/// <param name="Position">The state.</param>
/// <param name="Velocity">
/// The state's derivative, per second. A quaternion's x, y and z hold the angular velocity in the world's frame, and
/// its w is 0.
/// </param>
/// <param name="Corrected">Whether the step being travelled was corrected.</param>
public sealed record Setpoint(int Step, double Time, State Position, State Velocity, bool Corrected)
{
    /// <summary>
    /// How far along the motion the setpoint is, from 0 to 1. A <see cref="Follower"/> gives 0 if the model has no
    /// progress.
    /// </summary>
    public double Progress { get; internal init; }

    /// <summary>The values of the carried columns, such as a gripper's.</summary>
    public State Carried { get; internal init; } = State.Zero(0);

    /// <summary>With an arm, the joint values that put its hand at the position; otherwise empty.</summary>
    public State Joints { get; internal init; } = State.Zero(0);

    /// <summary>The derivatives of the joint values, per second.</summary>
    public State JointVelocities { get; internal init; } = State.Zero(0);

    /// <summary>What the robot is sent, and what is measured of it: an arm's joints, or else the position.</summary>
    public State Command => Joints.Dimension > 0 ? Joints : Position;

    /// <summary>Whether a <see cref="LiveRun"/> or a <see cref="Controller"/> has come to rest at the goal.</summary>
    public bool IsDone { get; internal init; }
}

/// <summary>The path of one step: a cubic in time from one state to the next, with given velocities at both.</summary>
public sealed record Stretch
{
    internal Stretch(StableModel model, Transition transition, State startVelocity, State endVelocity, State memory) =>
        (Model, Transition, StartVelocity, EndVelocity, Memory) =
            (model, transition, startVelocity, endVelocity, memory);

    /// <summary>The step of the model that the stretch travels.</summary>
    public Transition Transition { get; }

    /// <summary>The number of steps before the stretch.</summary>
    public int Step { get; internal init; }

    /// <summary>When the stretch begins, in seconds since the start of the run.</summary>
    public double StartTime { get; internal init; }

    /// <summary>When the stretch ends: a time step later, or more under a speed limit.</summary>
    public double EndTime { get; internal init; }

    /// <summary>Whether the stretch ends the run, at the goal or at the step limit. It then ends at rest.</summary>
    public bool IsLast => Ahead is null;

    internal StableModel Model { get; }

    /// <summary>The memory of the carried columns at the start of the stretch.</summary>
    internal State Memory { get; }

    internal double Duration { get; init; }

    /// <summary>The time that speed limits have added so far, this stretch included.</summary>
    internal double Delay { get; init; }

    /// <summary>The step after this one, which set the velocity at the end.</summary>
    internal Transition? Ahead { get; init; }

    internal State StartVelocity { get; }

    internal State EndVelocity { get; }

    /// <summary>The setpoint at a time of the run. Before the stretch it is the start; after it, the end.</summary>
    public Setpoint At(double time)
    {
        Require.That(time, !double.IsNaN(time), "a time", nameof(time));
        if (time >= EndTime)
        {
            return Point(Step + 1, time, 1, Transition.Next, EndVelocity);
        }

        double s = Math.Max(0, time - StartTime) / Duration, r = 1 - s;
        State position = Transition.From
            .Plus(Transition.Next.Minus(Transition.From), s * s * (3 - (2 * s)))
            .Plus(StartVelocity, Duration * s * r * r)
            .Plus(EndVelocity, -Duration * s * s * r);
        return Point(Step, time, s, position, Blossom(s, s));
    }

    internal State MemoryAt(double share) => Model.Recall(
        Memory, Model.Data.Space.WithProgress(Transition.Next, Transition.NextProgress), ProgressAt(share));

    /// <summary>
    /// No speed on the stretch exceeds this. The velocity is a quadratic Bézier curve, and each eighth of it stays in
    /// the hull of its control points.
    /// </summary>
    internal double SpeedBound() =>
        Enumerable.Range(0, 17).Max(i => Model.Data.Space.FlatNorm(Blossom(i / 2 / 8.0, (i + 1) / 2 / 8.0)));

    private double ProgressAt(double share) => ((1 - share) * Transition.Progress) + (share * Transition.NextProgress);

    /// <summary>A quaternion's cubic runs just inside the sphere, and is projected onto it.</summary>
    private Setpoint Point(int step, double time, double share, State position, State rate)
    {
        Space space = Model.Data.Space;
        State velocity = space.Orientations
            .Aggregate(rate, (sum, q) => Space.Changed(sum, span => q.ToAngularVelocity(span, position.Span)));
        return new(step, time, space.Normalized(position), velocity, Transition.Corrected)
        {
            Progress = ProgressAt(share),
            Carried = Model.Carried(MemoryAt(share)),
        };
    }

    /// <summary>The velocity's polar form: the velocity where a = b, and otherwise the control point between.</summary>
    private State Blossom(double a, double b)
    {
        double middle = (a * (1 - b)) + (b * (1 - a));
        return Transition.Next.Minus(Transition.From).Times(3 * middle / Duration)
            .Plus(StartVelocity, ((1 - a) * (1 - b)) - middle)
            .Plus(EndVelocity, (a * b) - middle);
    }
}
