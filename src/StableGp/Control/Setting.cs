using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>All that the runs of one controller share.</summary>
internal sealed record Setting
{
    private readonly ValueList<ValueList<Leg>> legs;

    private Setting(RunSpecification specification, Envelope envelope, TimeScaling scaling, Drive? drive)
    {
        (Specification, Model, Envelope, Scaling) = (specification, specification.Model, envelope, scaling);
        (Space, Drive, Layout) = (Model.Data.Space, drive, new(Model.Data, scaling, drive?.Count ?? 0));
        Free = new(Model.Data.Chart, Limits, margin: drive is null ? 0 : Drive.Tolerance);
        double OfRadian(Gauge gauge) =>
            Space.Orientations.SelectMany(q => q.Axes()).Select(gauge.OfAxis).DefaultIfEmpty().Max();
        TurnGauges = new(
            OfRadian(envelope.Speed),
            OfRadian(envelope.Acceleration),
            OfRadian(envelope.Jerk),
            OfRadian(envelope.ShownSpeed),
            OfRadian(envelope.Lead));
        ValueList<ValueList<KeyPose>> keys = GripperKeys.Of(Model.Data);
        Stops = Stop.AllOf(Model, keys);
        legs = Legs.Of(Model, keys, envelope, scaling);
        (Identity, Fingerprint) = (specification.Identity(), StableGp.Fingerprint.Of(Model.Data.Chart));
    }

    /// <summary>The specification, whose model is placed already.</summary>
    public RunSpecification Specification { get; }

    public StableModel Model { get; }

    public Space Space { get; }

    public MotionLimits Limits => Specification.Limits;

    public Envelope Envelope { get; }

    public TimeScaling Scaling { get; }

    /// <summary>The arm whose joints the run moves; null if it moves the model's own coordinates.</summary>
    public Drive? Drive { get; }

    /// <summary>The length of a measurement: the model's state, or the arm's joints.</summary>
    public int MeasuredLength => Drive?.Count ?? Space.Dimension;

    /// <summary>The length of a tick's output.</summary>
    public int OutputLength => (2 * Space.Dimension) + 1 + Model.Data.CarriedColumns.Count + (2 * Layout.JointCount);

    public FreeSpace Free { get; }

    public RunLayout Layout { get; }

    public TurnGauges TurnGauges { get; }

    /// <summary>The places that a run must reach.</summary>
    public ValueList<Stop> Stops { get; }

    /// <summary>The <see cref="RunSpecification.Identity"/> of the runs that this setting can tick.</summary>
    public long Identity { get; }

    /// <summary>Differs between placements, so that a run notices when another controller takes it over.</summary>
    public long Fingerprint { get; private init; }

    /// <summary>The distance from the goal within which a step is the last.</summary>
    public double StopRadius { get; private init; }

    /// <summary>The setting of a specification that has a rate, and whose model is placed.</summary>
    public static Setting Of(RunSpecification placed)
    {
        (TrainingSet data, double rate) = (placed.Model.Data, placed.Rate!.Value);
        Envelope envelope = new(data, rate, placed.Limits);
        Drive? drive = placed.Mounting is { } mounting ? new(mounting, data.Space, rate) : null;
        return new(placed, envelope, new(data, rate, envelope, drive), drive);
    }

    /// <summary>
    /// The setting of the same model in another place. The timing stays, so that a run can change over.
    /// </summary>
    public Setting With(StableModel placed) => new(Specification.For(placed), Envelope, Scaling, Drive);

    /// <summary>
    /// The setting with another stop radius. A run that it takes over must forget its legs first, since the path may
    /// end sooner.
    /// </summary>
    public Setting WithStopRadius(double radius) => this with { StopRadius = radius, Fingerprint = Fingerprint ^ 1 };

    /// <summary>
    /// The state of the model that a measurement stands for: with an arm, where its joints put the hand.
    /// </summary>
    public State StateOf(State measured) =>
        Drive?.Mounting is { } mounting ? mounting.HandAt(Space, mounting.Columns.ToChain(measured)) : measured;

    /// <summary>The legs of the demonstration that a run follows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueList<Leg> LegsOf(RunMemory run) => legs[run.Heading.Step.Demonstration];

    /// <summary>The leg that a run is on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Leg LegOf(RunMemory run) => LegsOf(run)[run.Course.Leg];

    /// <summary>The least progress that is past the latest key pose of a run; 0 on the first leg.</summary>
    public double SwitchBehind(RunMemory run) =>
        run.Course.Leg == 0 ? 0 : Math.BitIncrement(LegsOf(run)[run.Course.Leg - 1].Switch);
}

/// <summary>The most that each gauge of the <see cref="Envelope"/> gives for a turn of one radian.</summary>
internal readonly record struct TurnGauges(
    double Speed, double Acceleration, double Jerk, double ShownSpeed, double Lead);
