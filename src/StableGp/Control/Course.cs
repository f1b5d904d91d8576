using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>What a run is doing on its leg. <see cref="Phases"/> has the transitions.</summary>
internal enum Phase
{
    /// <summary>The setpoint follows the leg.</summary>
    Travelling,

    /// <summary>The setpoint has reached the leg's key pose, and the gripper waits for the hand.</summary>
    AtKeyPose,

    /// <summary>The setpoint rests at the end of the last leg.</summary>
    Arrived,

    /// <summary>
    /// The setpoint brakes and rests, because a ball cuts it off from a place that it must reach, or the arm cannot go
    /// on.
    /// </summary>
    Blocked,

    /// <summary>The setpoint has left the leg, and moves towards a robot that was pushed.</summary>
    Yielding,

    /// <summary>The setpoint moves back to where it left the leg, or to a key pose that it has missed.</summary>
    Returning,
}

/// <summary>Where a run is in its task. Only <see cref="Phases"/> writes it.</summary>
/// <param name="Placement">The fingerprint of the placement that the run has taken over.</param>
/// <param name="Push">How far the setpoint has yielded to the present push.</param>
/// <param name="Leg">The index of its leg, which is also the number of key poses that are behind it.</param>
/// <param name="Phase">What the run is doing on that leg.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Course(long Placement, Push Push, int Leg, Phase Phase)
{
    /// <summary>Whether the present path is the run's own, and not a way to or from a pushed robot.</summary>
    public bool IsOnLeg => Phase is not (Phase.Yielding or Phase.Returning);
}

/// <summary>What the latest tick answered. Only <see cref="ControlCycle"/> writes it.</summary>
/// <param name="Ticks">The ticks since the start.</param>
/// <param name="RestedSince">The last tick in which the setpoint moved.</param>
/// <param name="Progress">The greatest progress so far. It passes a key pose's only when the gripper switches.</param>
/// <param name="Status">The status.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Answer(long Ticks, long RestedSince, double Progress, ControlStatus Status);
