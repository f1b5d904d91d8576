using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>All that the runs of one controller share.</summary>
internal sealed record Setting
{
    private readonly ValueList<ValueList<Leg>> legs;

    private Setting(RunSpecification specification, Envelope envelope, TimeScaling scaling)
    {
        (Specification, Model, Envelope, Scaling) = (specification, specification.Model, envelope, scaling);
        (Space, Free, Layout) = (Model.Data.Space, new(Model.Data.Chart, Limits), new(Model.Data, scaling));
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

    /// <summary>Its model is placed already.</summary>
    public RunSpecification Specification { get; }

    public StableModel Model { get; }

    public Space Space { get; }

    public MotionLimits Limits => Specification.Limits;

    public Envelope Envelope { get; }

    public TimeScaling Scaling { get; }

    public FreeSpace Free { get; }

    public RunLayout Layout { get; }

    public TurnGauges TurnGauges { get; }

    /// <summary>The places that a run must reach.</summary>
    public ValueList<Stop> Stops { get; }

    /// <summary>The <see cref="RunSpecification.Identity"/> of the runs that it can tick.</summary>
    public long Identity { get; }

    /// <summary>Differs between placements, so that a run notices when another controller takes it over.</summary>
    public long Fingerprint { get; private init; }

    /// <summary>The distance from the goal within which a step is the last.</summary>
    public double StopRadius { get; private init; }

    /// <summary>For a specification with a rate, whose model is placed.</summary>
    public static Setting Of(RunSpecification placed)
    {
        (TrainingSet data, double rate) = (placed.Model.Data, placed.Rate!.Value);
        Envelope envelope = new(data, rate, placed.Limits);
        return new(placed, envelope, new(data, rate, envelope));
    }

    /// <summary>For the same model in another place. The timing stays, so that a run can change over.</summary>
    public Setting With(StableModel placed) => new(Specification.For(placed), Envelope, Scaling);

    /// <summary>A run that it takes over must forget its legs first, since the path may end sooner.</summary>
    public Setting WithStopRadius(double radius) => this with { StopRadius = radius, Fingerprint = Fingerprint ^ 1 };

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
