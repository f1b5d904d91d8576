namespace StableGp;

/// <summary>
/// What a <see cref="Controller"/> must keep to. For speed, acceleration and jerk, one number bounds the norm, and a
/// list bounds each coordinate that is no part of an orientation. Times are in seconds.
/// </summary>
public sealed record MotionLimits
{
    private MotionLimits()
    {
    }

    /// <summary>No limits from the robot. The controller still stays near the demonstrated speed.</summary>
    public static MotionLimits None { get; } = new();

    /// <summary>The speed limit; empty for none.</summary>
    public ValueList<double> Speed { get; private init; } = new([]);

    /// <summary>The acceleration limit; empty for none.</summary>
    public ValueList<double> Acceleration { get; private init; } = new([]);

    /// <summary>The jerk limit; empty for none.</summary>
    public ValueList<double> Jerk { get; private init; } = new([]);

    /// <summary>The limit on angular speed; empty for none.</summary>
    public ValueList<double> TurnSpeed { get; private init; } = new([]);

    /// <summary>The limit on angular acceleration; empty for none.</summary>
    public ValueList<double> TurnAcceleration { get; private init; } = new([]);

    /// <summary>The limit on angular jerk; empty for none.</summary>
    public ValueList<double> TurnJerk { get; private init; } = new([]);

    /// <summary>How far the setpoint may be from the robot before the run waits; null for the default.</summary>
    public double? Lead { get; private init; }

    /// <summary>The least value of each coordinate that is no part of an orientation; empty for none.</summary>
    public ValueList<double> Lower { get; private init; } = new([]);

    /// <summary>The greatest value of each coordinate that is no part of an orientation; empty for none.</summary>
    public ValueList<double> Upper { get; private init; } = new([]);

    /// <summary>
    /// How near a key pose the measured hand must be before the gripper switches: null for a quarter of the lead, and
    /// infinity for no check.
    /// </summary>
    public double? KeyTolerance { get; private init; }

    /// <summary>Bounds the speed.</summary>
    public MotionLimits WithSpeed(params double[] limits) => this with { Speed = Checked(limits) };

    /// <summary>Bounds the acceleration.</summary>
    public MotionLimits WithAcceleration(params double[] limits) => this with { Acceleration = Checked(limits) };

    /// <summary>Bounds the jerk.</summary>
    public MotionLimits WithJerk(params double[] limits) => this with { Jerk = Checked(limits) };

    /// <summary>
    /// Bounds the angular speed of each orientation and angle, in radians: its norm, or its x, y and z in the world's
    /// frame. With any limit on turning, angles no longer count towards the norm of the speed, acceleration and jerk.
    /// </summary>
    public MotionLimits WithTurnSpeed(params double[] limits) => this with { TurnSpeed = Checked(limits) };

    /// <summary>Bounds the angular acceleration, as <see cref="WithTurnSpeed"/> bounds the angular speed.</summary>
    public MotionLimits WithTurnAcceleration(params double[] limits) =>
        this with { TurnAcceleration = Checked(limits) };

    /// <summary>Bounds the angular jerk, as <see cref="WithTurnSpeed"/> bounds the angular speed.</summary>
    public MotionLimits WithTurnJerk(params double[] limits) => this with { TurnJerk = Checked(limits) };

    /// <summary>
    /// Sets how far the setpoint may be from the robot. The default is 10% of the diagonal, or the way of 0.15 s at the
    /// top speed if that is more.
    /// </summary>
    public MotionLimits WithLead(double distance) => this with { Lead = Checked([distance])[0] };

    /// <summary>Waits at each key pose until the measured position is within this distance of it.</summary>
    public MotionLimits WithKeyTolerance(double distance) => this with { KeyTolerance = Checked([distance])[0] };

    /// <summary>Switches the gripper when the setpoint is at a key pose, wherever the hand is.</summary>
    public MotionLimits WithoutKeyTolerance() => this with { KeyTolerance = double.PositiveInfinity };

    /// <summary>Keeps each coordinate that is no part of an orientation in a range. An end may be infinite.</summary>
    public MotionLimits WithBounds(IEnumerable<double> lower, IEnumerable<double> upper)
    {
        (ValueList<double> low, ValueList<double> high) = (new(Require.NotNull(lower)), new(Require.NotNull(upper)));
        bool areRanges = low.Count == high.Count && low.Zip(high).All(range => range.First <= range.Second);
        Require.That(
            $"{low} and {high}", areRanges, "as many lower ends as upper ones, each at most that", nameof(upper));
        return this with { Lower = low, Upper = high };
    }

    /// <summary>Where these limits, or a rate, may not mean for a model what they seem to. One line each.</summary>
    public ValueList<string> NotesFor(StableModel model) => Message.ForLibrary(NoteMessagesFor(model));

    /// <summary>The same limits with as many ranges, all of them unbounded.</summary>
    internal MotionLimits WithOpenBounds() =>
        WithBounds(Lower.Select(_ => double.NegativeInfinity), Upper.Select(_ => double.PositiveInfinity));

    internal List<Message> NoteMessagesFor(StableModel model)
    {
        TrainingSet data = Require.NotNull(model).Data;
        List<Message> notes = [];
        bool hasNorm = this is { Speed: [_] } or { Acceleration: [_] } or { Jerk: [_] };
        bool limitsTurns = this is not { TurnSpeed: [], TurnAcceleration: [], TurnJerk: [] };
        if (data.Positions.Count > 0 && data.Space.Angles.Count > 0 && hasNorm && !limitsTurns)
        {
            notes.Add(Message.Of(
                $"warning: angles share these limits, in their own unit, unless you give {Option.MaxTurnSpeed}"));
        }

        if (data.TimeStep == 1)
        {
            notes.Add(
                Message.Of($"a step counts as one second; if the recording had no times, fit it with {Option.Dt}"));
        }

        return notes;
    }

    private static ValueList<double> Checked(double[] limits)
    {
        ValueList<double> all = new(Require.NotNull(limits));
        bool isValid = all.Count > 0 && all.All(limit => limit is >= 1e-30 and <= 1e30);
        return Require.That(all, isValid, "limits from 1e-30 to 1e30", nameof(limits));
    }
}
