namespace StableGp;

/// <summary>
/// A robot's limits as the controller uses them. The jerk limit becomes one on acceleration: a moving average of
/// accelerations within A, over a time T, has a jerk of at most 2A / T.
/// </summary>
internal sealed record Envelope
{
    /// <summary>The reference may miss the path by this share of the diagonal, or by less to hit a via-point.</summary>
    private const double PathTolerance = 0.0025, ViaTolerance = 0.0005;

    /// <summary>The moving average may cut a corner by this share of that.</summary>
    private const double Sag = 0.5;

    /// <summary>Turns may be cut so many times as much, since no obstacle or via-point is at stake.</summary>
    private const double TurnSag = 4;

    /// <summary>Whatever the limits, the speed is at most this many times the demonstrated top speed.</summary>
    private const double Haste = 2;

    /// <summary>Nor is that speed gained in less than this share of a time step.</summary>
    private const double Rise = 0.05;

    private const int LongestWindow = 1024;

    /// <summary>
    /// The default lead, in diagonals and in seconds at the top speed; and the least for a turn, in radians.
    /// </summary>
    private const double LeadShare = 0.1, LeadTime = 0.15, LeastTurnLead = 0.2;

    public Envelope(StableModel model, double rate, MotionLimits limits)
    {
        (TrainingSet data, Space space) = (model.Data, model.Data.Space);
        double h = Tick = 1 / rate, top = Haste * Math.Max(data.LongestStep, 1e-3 * data.Diagonal) / data.TimeStep;
        Tolerance = model.Placement.Obstacles.Select(ball => ball.Radius * Ball.Clearance / 4)
            .Append((model.Placement.ViaPoints.Count > 0 ? ViaTolerance : PathTolerance) * data.Diagonal).Min();
        Cap distance = Cap.Of(Enumerable.Range(0, space.Dimension), axis => 1 / data.Chart.Weights[axis]);
        double Largest(int axis) => space.Flat.Contains(axis)
            ? data.Learned.Max(path => Math.Abs(path.Row(0)[axis])) + (2 * data.Diagonal * distance.Sizes[axis])
            : 4;
        RoundOff = 2.3e-16 * data.Chart.Measure([.. distance.Axes.Select(Largest)]);

        // An n-th difference magnifies the setpoints' round-off 2ⁿ times, and each limit leaves room for that.
        Cap[] Caps(ValueList<double> flat, ValueList<double> turn, int order) =>
        [
            .. Given(space, limits, flat, turn).Select(cap => Cap.Of(cap.Axes, axis => cap.SizeOf(axis)
                * (1 - 1e-9 - Math.Min(0.5, 4e-16 * Largest(axis) * Math.Pow(2 / h, order) / cap.SizeOf(axis))))),
        ];
        Cap[] accelerations =
            [.. Caps(limits.Acceleration, limits.TurnAcceleration, 2), distance.Times(top / (Rise * data.TimeStep))];
        Cap[] jerks = Caps(limits.Jerk, limits.TurnJerk, 3);

        // The average cuts a corner by up to A T² / 24. Past the T at which that is too much, a longer one only costs
        // time.
        double Useful(Cap jerk, int axis) => Math.Min(
            2 * accelerations.Where(cap => cap.Axes.Contains(axis)).Min(cap => cap.SizeOf(axis)) / jerk.SizeOf(axis),
            Math.Cbrt(48 * Sag * Tolerance * distance.Sizes[axis] / jerk.SizeOf(axis)));
        double time = jerks.SelectMany(cap => cap.Axes.Select(axis => Useful(cap, axis))).DefaultIfEmpty().Max();
        Window = (int)Math.Clamp(Math.Ceiling((time / h) - 1e-3), 1, LongestWindow);

        // No tick covers more than half the lead, or a robot could be out of it before the controller knows.
        double lead = limits.Lead ?? Math.Max(LeadShare * data.Diagonal, Math.Max(LeadTime / Haste, 2 * h) * top);
        double least = space.Position.Count > 0 ? LeastTurnLead : 0;
        Cap[] leads =
        [
            .. Turns(space, [1]).Select(cap =>
                Cap.Of(cap.Axes, axis => Math.Max(lead * distance.Sizes[axis], least * cap.SizeOf(axis)))),
            Cap.Of(space.Position, _ => lead),
        ];
        Lead = new(leads);
        Speed = new(
            [.. Caps(limits.Speed, limits.TurnSpeed, 1), distance.Times(top),
                .. leads.Select(cap => cap.Times(rate / 2))]);
        Cap[] sags = Window == 1 ? [] : [Cap.Of(space.Position, _ => 1), distance.Times(TurnSag)];
        Acceleration = new([
            .. accelerations,
            .. jerks.Select(cap => cap.Times(Window * h / 2)),
            .. sags.Select(cap => cap.Times(24 * Sag * Tolerance / (Window * h * Window * h)))]);

        (Lower, Upper) =
            (Ends(space, limits.Lower, double.NegativeInfinity), Ends(space, limits.Upper, double.PositiveInfinity));
        IsBounded = limits.Lower.Count > 0;
    }

    /// <summary>Seconds from one setpoint to the next.</summary>
    public double Tick { get; }

    /// <summary>The ticks of the moving average.</summary>
    public int Window { get; }

    /// <summary>How far the reference may be from the path.</summary>
    public double Tolerance { get; }

    /// <summary>
    /// The radii that the reference keeps from a ball's centre, so that the average stays outside the ball.
    /// </summary>
    public static double Guard => 1 + (Sag * Ball.Clearance / 4) + 1e-6;

    /// <summary>The distance that is lost in the last digit of a state.</summary>
    public double RoundOff { get; }

    public Gauge Speed { get; }

    /// <summary>Of a velocity, it is the time needed to stop.</summary>
    public Gauge Acceleration { get; }

    public Gauge Lead { get; }

    public bool IsBounded { get; }

    public State Lower { get; }

    public State Upper { get; }

    /// <summary>Why the limits do not fit the model's coordinates, or null.</summary>
    public static Problem? Check(Space space, MotionLimits limits)
    {
        int flat = space.Flat.Count, turning = space.Orientations.Count > 0 ? 3 : 1;
        Problem? Count(string name, ValueList<double> values, int each, bool applies, string missing) =>
            values.Count == 0 ? null
            : !applies ? new("", $"{name} does not apply: {missing}")
            : values.Count is not 1 && values.Count != each
                ? new("", $"{name} needs one number{(each > 1 ? $" or {each}" : "")}, but got {values.Count}")
                : null;
        Problem? Flat(string name, ValueList<double> values) =>
            Count(name, values, flat, flat > 0, "the model has only an orientation; use the limits on turning");
        Problem? Turn(string name, ValueList<double> values) =>
            Count(name, values, turning, space.Turns, "the model has no orientation or angle");
        return Flat("--max-speed", limits.Speed) ?? Flat("--max-acceleration", limits.Acceleration)
            ?? Flat("--max-jerk", limits.Jerk) ?? Turn("--max-turn-speed", limits.TurnSpeed)
            ?? Turn("--max-turn-acceleration", limits.TurnAcceleration) ?? Turn("--max-turn-jerk", limits.TurnJerk)
            ?? (limits.Lower.Count == 0 || limits.Lower.Count == flat ? null
                : new("", $"--bounds needs {Wording.Count(flat, "range")}, but got {limits.Lower.Count}"));
    }

    public void Clamp(Span<double> state)
    {
        for (int axis = 0; axis < Lower.Dimension && IsBounded; axis++)
        {
            state[axis] = Math.Clamp(state[axis], Lower[axis], Upper[axis]);
        }
    }

    private static State Ends(Space space, ValueList<double> given, double none) =>
        Space.Changed(State.From(Enumerable.Repeat(none, space.Dimension)), ends =>
        {
            for (int i = 0; i < given.Count; i++)
            {
                ends[space.Flat[i]] = given[i];
            }
        });

    private static IEnumerable<Cap> Given(
        Space space, MotionLimits limits, ValueList<double> flat, ValueList<double> turn)
    {
        bool turnsApart = limits.TurnSpeed.Count + limits.TurnAcceleration.Count + limits.TurnJerk.Count > 0;
        IEnumerable<Cap> flats = flat is [double norm]
            ? [Cap.Of(turnsApart && space.Position.Count > 0 ? space.Position : space.Flat, _ => norm)]
            : flat.Zip(space.Flat, (limit, axis) => Cap.Of([axis], _ => limit));
        return turn.Count == 0 ? flats : flats.Concat(Turns(space, turn));
    }

    /// <summary>Limits in radians on each orientation and each angle. An angle takes the least of three.</summary>
    private static IEnumerable<Cap> Turns(Space space, IReadOnlyList<double> limits) => space.Orientations
        .Select(q => q.Axes().Skip(1))
        .SelectMany(axes => limits is [double norm]
            ? [Cap.Of(axes, _ => norm)]
            : limits.Zip(axes, (limit, axis) => Cap.Of([axis], _ => limit)))
        .Concat(space.Angles.Select(angle => Cap.Of([angle.Axis], _ => limits.Min() * angle.Period / Math.Tau)));
}
