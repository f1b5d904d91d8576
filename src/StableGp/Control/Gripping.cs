using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>Decides whether the gripper may switch at the end of a run's leg. It writes nothing.</summary>
internal readonly ref struct Gripping(Setting setting, RunMemory run)
{
    /// <summary>The gripper goes at most this share of the way to its switch before the leg ends.</summary>
    private const double ShortOfSwitch = 0.999;

    private readonly RunMemory run = run;

    /// <summary>The distance of the measured hand from the key pose.</summary>
    public double HandDistance => DistanceTo(run.Robot, run.EndOfLeg(run.Course.Leg));

    /// <summary>Whether the hand is within the key tolerance. With the tolerance off, it always is.</summary>
    public bool IsHandThere => double.IsPositiveInfinity(setting.Envelope.KeyTolerance)
        || (run.Tracking.IsMeasured && HandDistance <= setting.Envelope.KeyTolerance);

    /// <summary>
    /// The progress that the setpoint must not pass: that of the leg's key pose, or of the next key pose if the gripper
    /// can switch in passing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StopProgress(Leg leg) =>
        leg.Key is not null && CanSwitchInPassing(leg) ? setting.LegsOf(run)[run.Course.Leg + 1].Switch : leg.Switch;

    /// <summary>The progress whose carried values are due. The gripper begins to move once the hand is there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CarriedProgress(Leg leg, double progress)
    {
        if (progress <= leg.Onset)
        {
            return progress;
        }

        bool mayBegin = run.Course.Phase == Phase.Travelling && CanSwitchInPassing(leg);
        double allowed = mayBegin ? double.Lerp(leg.Onset, leg.Switch, ShortOfSwitch) : leg.Onset;
        return Math.Max(Math.Min(progress, allowed), setting.SwitchBehind(run));
    }

    /// <summary>The distance between two states: of their positions, if they have any.</summary>
    public double DistanceTo(scoped ReadOnlySpan<double> state, scoped ReadOnlySpan<double> other)
    {
        if (setting.Space.Position.Count == 0)
        {
            return Locating.Beside(setting.Model.Data.Chart, state, other, other).Distance;
        }

        double square = 0;
        foreach (int axis in setting.Space.Position.Span)
        {
            square += (state[axis] - other[axis]) * (state[axis] - other[axis]);
        }

        return Math.Sqrt(square);
    }

    /// <summary>
    /// Whether the hand is within the key tolerance, and the tick that passes the key pose is sure to end near it.
    /// </summary>
    private bool CanSwitchInPassing(Leg leg) => !leg.IsCorner && IsHandThere
        && leg.WayInTick(setting.Scaling.StepsInTick(run.SpeedScale)) <= setting.Envelope.KeyPrecision;
}
