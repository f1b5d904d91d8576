namespace StableGp;

/// <summary>A robot's limits on speed, acceleration, jerk and tracking error, as gauges.</summary>
internal sealed record Envelope
{
    /// <summary>Whatever the limits, the speed is at most this many times the scaled demonstrated top speed.</summary>
    public const double MostSpeedUp = 2;

    /// <summary>
    /// The default lead, in diagonals and in seconds at the top speed; and the least lead of a turn, in radians.
    /// </summary>
    private const double LeadShare = 0.1, LeadTime = 0.15, LeastTurnLead = 0.2;

    /// <summary>The default key tolerance, as a share of the lead.</summary>
    private const double ToleranceShare = 0.25;

    /// <summary>
    /// The key precision is at most the first share of the diagonal, and the second share of the key tolerance.
    /// </summary>
    private const double PrecisionOfDiagonal = 0.005, PrecisionOfTolerance = 0.25;

    public Envelope(TrainingSet data, double rate, MotionLimits limits)
    {
        Space space = data.Space;
        double topSpeed = Strides.Longest(data) / data.TimeStep;
        Cap distance = Cap.Of(Enumerable.Range(0, space.Dimension), axis => 1 / data.Chart.Weights[axis]);
        double Largest(int axis) => space.Flat.Contains(axis)
            ? data.Learned.Max(path => Math.Abs(path.Row(0)[axis])) + (2 * data.Diagonal * distance.Sizes[axis])
            : 4;

        // An n-th difference magnifies the setpoints' round-off 2ⁿ times, and each limit leaves room for that.
        double LessRoundOff(double limit, int axis, int order) =>
            limit * (1 - 1e-9 - Math.Min(0.5, 4e-16 * Largest(axis) * Math.Pow(2 * rate, order) / limit));
        IEnumerable<Cap> Caps(ValueList<double> flat, ValueList<double> turn, int order) =>
            Given(space, limits, flat, turn)
                .Select(cap => Cap.Of(cap.Axes, axis => LessRoundOff(cap.SizeOf(axis), axis, order)));

        LeadDistance = limits.Lead ?? Math.Max(LeadShare * data.Diagonal, Math.Max(LeadTime, 4 / rate) * topSpeed);
        double leastTurn = space.Position.Count > 0 ? LeastTurnLead : 0;
        Cap[] leads =
        [
            .. Turns(space, [1]).Select(radian => Cap.Of(
                radian.Axes, axis => Math.Max(LeadDistance * distance.Sizes[axis], leastTurn * radian.SizeOf(axis)))),
            Cap.Of(space.Position, _ => LeadDistance),
        ];
        Lead = new(leads);
        KeyTolerance = limits.KeyTolerance ?? (ToleranceShare * LeadDistance);
        KeyPrecision = Math.Min(PrecisionOfDiagonal * data.Diagonal, PrecisionOfTolerance * KeyTolerance);
        ShownSpeed = new([distance.Times(MostSpeedUp * topSpeed)]);

        // A tick covers at most half the lead, so that a robot that obeys a tick late is well within it. It turns by
        // at most a radian, so that the turn between two setpoints is the one that was meant.
        Speed = new([
            .. Caps(limits.Speed, limits.TurnSpeed, 1),
            .. leads.Select(cap => cap.Times(rate / 2)),
            .. Turns(space, [rate])]);
        Acceleration = new(Caps(limits.Acceleration, limits.TurnAcceleration, 2));
        Jerk = new(Caps(limits.Jerk, limits.TurnJerk, 3));
    }

    public Gauge Speed { get; }

    /// <summary>
    /// The speed limit that the demonstrations set. Unlike the other limits, it grows with the speed scale.
    /// </summary>
    public Gauge ShownSpeed { get; }

    public Gauge Acceleration { get; }

    public Gauge Jerk { get; }

    /// <summary>The gauge of the difference between the setpoint and the robot.</summary>
    public Gauge Lead { get; }

    /// <summary>The lead in the unit of the positions.</summary>
    public double LeadDistance { get; }

    /// <summary>How near a key pose the measured hand must be for the gripper to switch. It may be infinite.</summary>
    public double KeyTolerance { get; }

    /// <summary>How near a key pose the setpoint is meant to be when the gripper switches.</summary>
    public double KeyPrecision { get; }

    /// <summary>Why the limits do not fit the model's coordinates, or null.</summary>
    public static Problem? Check(TrainingSet data, MotionLimits limits)
    {
        if (limits.KeyTolerance < double.PositiveInfinity && !data.Signals.HasSwitches)
        {
            return new("", Message.Of($"{Option.KeyTolerance} does not apply: the model has no gripper that switches"));
        }

        Space space = data.Space;
        int flat = space.Flat.Count, turning = space.Orientations.Count > 0 ? 3 : 1;
        static Problem? Count(Option option, ValueList<double> values, int each, bool applies, string missing)
        {
            if (values.Count > 0 && !applies)
            {
                return new("", Message.Of($"{option} does not apply: {missing}"));
            }

            bool fits = values.Count <= 1 || values.Count == each;
            string counts = each > 1 ? $"one number or {each}" : "one number";
            return fits ? null : new("", Message.Of($"{option} needs {counts}, but got {values.Count}"));
        }

        Problem? Flat(Option option, ValueList<double> values) =>
            Count(option, values, flat, flat > 0, "the model has only an orientation; use the limits on turning");
        Problem? Turn(Option option, ValueList<double> values) =>
            Count(option, values, turning, space.Turns, "the model has no orientation or angle");
        Problem? Bounds(int ranges) => ranges == 0 || ranges == flat
            ? null
            : new("", Message.Of($"{Option.Bounds} needs {Wording.Count(flat, "range")}, but got {ranges}"));
        return Flat(Option.MaxSpeed, limits.Speed)
            ?? Flat(Option.MaxAcceleration, limits.Acceleration)
            ?? Flat(Option.MaxJerk, limits.Jerk)
            ?? Turn(Option.MaxTurnSpeed, limits.TurnSpeed)
            ?? Turn(Option.MaxTurnAcceleration, limits.TurnAcceleration)
            ?? Turn(Option.MaxTurnJerk, limits.TurnJerk)
            ?? Bounds(limits.Lower.Count);
    }

    private static IEnumerable<Cap> Given(
        Space space, MotionLimits limits, ValueList<double> flat, ValueList<double> turn)
    {
        bool turnsApart = limits.TurnSpeed.Count + limits.TurnAcceleration.Count + limits.TurnJerk.Count > 0;
        IEnumerable<Cap> flats = flat is [double norm]
            ? [Cap.Of(turnsApart && space.Position.Count > 0 ? space.Position : space.Flat, _ => norm)]
            : flat.Zip(space.Flat, (limit, axis) => Cap.Of([axis], _ => limit));
        return turn.Count == 0 ? flats : flats.Concat(Turns(space, turn));
    }

    /// <summary>
    /// Limits in radians on each orientation and each angle. Of three limits for x, y and z, an angle takes the least.
    /// </summary>
    private static IEnumerable<Cap> Turns(Space space, IReadOnlyList<double> limits) => space.Orientations
        .Select(q => q.Axes().Skip(1))
        .SelectMany(axes => limits is [double norm]
            ? [Cap.Of(axes, _ => norm)]
            : limits.Zip(axes, (limit, axis) => Cap.Of([axis], _ => limit)))
        .Concat(space.Angles.Select(angle => Cap.Of([angle.Axis], _ => limits.Min() * angle.Period / Math.Tau)));
}
