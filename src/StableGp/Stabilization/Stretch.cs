namespace StableGp;

/// <summary>Where a controller should be, and how fast it should move there.</summary>
/// <param name="Step">The number of whole steps behind it.</param>
/// <param name="Time">Seconds since the start of the run.</param>
/// <param name="Position">The state.</param>
/// <param name="Velocity">Its derivative, per second.</param>
/// <param name="Corrected">Whether the step being travelled was corrected.</param>
public sealed record Setpoint(int Step, double Time, State Position, State Velocity, bool Corrected);

/// <summary>The path of one step: a cubic in time from one state to the next, with given velocities at both.</summary>
public sealed record Stretch
{
    internal Stretch(Transition transition, State startVelocity, State endVelocity, double duration) =>
        (Transition, StartVelocity, EndVelocity, Duration) = (transition, startVelocity, endVelocity, duration);

    /// <summary>The step of the model that it travels.</summary>
    public Transition Transition { get; }

    /// <summary>The number of steps before it.</summary>
    public int Step { get; internal init; }

    /// <summary>When it begins, in seconds since the start of the run.</summary>
    public double StartTime { get; internal init; }

    /// <summary>When it ends: a time step later, or more under a speed limit.</summary>
    public double EndTime { get; internal init; }

    /// <summary>Whether it ends the run, at the goal or at the step limit. It then ends at rest.</summary>
    public bool IsLast => Ahead is null;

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
            return new(Step + 1, time, Transition.Next, EndVelocity, Transition.Corrected);
        }

        double s = Math.Max(0, time - StartTime) / Duration, r = 1 - s;
        State position = Transition.From
            .Plus(Transition.Next.Minus(Transition.From), s * s * (3 - (2 * s)))
            .Plus(StartVelocity, Duration * s * r * r)
            .Plus(EndVelocity, -Duration * s * s * r);
        return new(Step, time, position, Blossom(s, s), Transition.Corrected);
    }

    /// <summary>
    /// No speed on the stretch exceeds this. The velocity is a quadratic Bézier curve, and each eighth of it stays in
    /// the hull of its control points.
    /// </summary>
    internal double SpeedBound() =>
        Enumerable.Range(0, 17).Max(i => Vec.Norm(Blossom(i / 2 / 8.0, (i + 1) / 2 / 8.0).Span));

    /// <summary>The velocity's polar form: the velocity where a = b, and otherwise the control point between.</summary>
    private State Blossom(double a, double b)
    {
        double middle = (a * (1 - b)) + (b * (1 - a));
        return Transition.Next.Minus(Transition.From).Times(3 * middle / Duration)
            .Plus(StartVelocity, ((1 - a) * (1 - b)) - middle)
            .Plus(EndVelocity, (a * b) - middle);
    }
}
