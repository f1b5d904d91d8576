using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>What the present path is for. A run changes from one to another only at rest.</summary>
internal enum Errand
{
    /// <summary>The run's steps.</summary>
    Following,

    /// <summary>Towards a robot that was pushed.</summary>
    Yielding,

    /// <summary>To the place from which the run goes on.</summary>
    Returning,
}

/// <summary>The state of a run as a whole.</summary>
/// <param name="Ticks">Since the start.</param>
/// <param name="RestedSince">The last tick in which the setpoint moved.</param>
/// <param name="Fingerprint">That of the placement for which the path was planned.</param>
/// <param name="Progress">The greatest so far.</param>
/// <param name="GatesPassed">The progress up to which the gripper may switch.</param>
/// <param name="Pace">That of the latest tick.</param>
/// <param name="Errand">What the path is for.</param>
/// <param name="Status">That of the latest tick.</param>
/// <param name="IsBlocked">Whether a ball cuts the setpoint off from a place that it must reach.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Mission(
    long Ticks,
    long RestedSince,
    long Fingerprint,
    double Progress,
    double GatesPassed,
    double Pace,
    Errand Errand,
    ControlStatus Status,
    bool IsBlocked);
