namespace StableGp;

/// <summary>All that the runs of one controller share.</summary>
internal sealed record Setting
{
    private Setting(StableModel model, MotionLimits limits, Envelope envelope, Tempo tempo)
    {
        (Model, Space, Limits, Envelope, Tempo) = (model, model.Data.Space, limits, envelope, tempo);
        (Free, Layout) = (new(model.Data.Chart, limits), new(model.Data, tempo));
        double OfRadian(Gauge gauge) =>
            Space.Orientations.SelectMany(q => q.Axes()).Select(gauge.OfAxis).DefaultIfEmpty().Max();
        TurnGauges = new(OfRadian(envelope.Speed), OfRadian(envelope.Acceleration), OfRadian(envelope.Jerk));
        ValueList<ValueList<KeyPose>> keys = GripperKeys.Of(model.Data);
        Stops = Stop.AllOf(model, keys);
        Gates = Gate.AllOf(model, limits, keys);
        Fingerprint = FingerprintOf(model.Data.Chart);
    }

    public StableModel Model { get; }

    public Space Space { get; }

    public MotionLimits Limits { get; }

    public Envelope Envelope { get; }

    public Tempo Tempo { get; }

    public FreeSpace Free { get; }

    public RunLayout Layout { get; }

    public TurnGauges TurnGauges { get; }

    /// <summary>The places that a run must reach.</summary>
    public ValueList<Stop> Stops { get; }

    /// <summary>For each demonstration, the key poses at which the setpoint stops before the gripper switches.</summary>
    public ValueList<ValueList<KeyPose>> Gates { get; }

    /// <summary>Differs between placements, so that a run notices when another controller takes it over.</summary>
    public long Fingerprint { get; private init; }

    /// <summary>The distance from the goal within which a step is the last.</summary>
    public double StopRadius { get; private init; }

    public static Setting Of(StableModel model, double rate, MotionLimits limits)
    {
        Envelope envelope = new(model.Data, rate, limits);
        return new(model, limits, envelope, new(model.Data, rate, envelope));
    }

    /// <summary>For the same model in another place. The timing stays, so that a run can change over.</summary>
    public Setting With(StableModel placed) => new(placed, Limits, Envelope, Tempo);

    public Setting WithStopRadius(double radius) => this with { StopRadius = radius, Fingerprint = Fingerprint ^ 1 };

    /// <summary>The gate that a run has yet to pass, or null.</summary>
    public KeyPose? GateAhead(RunMemory run)
    {
        foreach (KeyPose gate in Gates[run.Heading.Step.Demonstration].Span)
        {
            if (gate.Progress > run.Mission.GatesPassed)
            {
                return gate;
            }
        }

        return null;
    }

    /// <summary>A 48-bit hash. Unlike <see cref="HashCode"/>, it is the same in every process.</summary>
    private static long FingerprintOf(Chart chart)
    {
        ulong hash = 0;
        foreach (double number in (double[])[.. chart.Goal.Span, .. chart.Bend is { } bend ? bend.Shifts.Span : []])
        {
            hash = (hash ^ BitConverter.DoubleToUInt64Bits(number)) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 29;
        }

        return (long)(hash >> 16);
    }
}

/// <summary>The most that the gauge of each limit gives for a turn of one radian.</summary>
internal readonly record struct TurnGauges(double Speed, double Acceleration, double Jerk);
