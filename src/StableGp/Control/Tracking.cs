using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>How well the robot follows its setpoint. Distances are in leads.</summary>
/// <param name="Error">The robot's distance from the setpoint, as last measured.</param>
/// <param name="IsPushed">Whether the robot has been beyond the lead since it was last close.</param>
/// <param name="IsMeasured">Whether the latest measurement was a state.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Tracking(double Error, bool IsPushed, bool IsMeasured)
{
    /// <summary>
    /// The setpoint can always stop within this distance of the robot. The rest of the lead is left for sensor noise.
    /// </summary>
    public const double Furthest = 0.95;

    /// <summary>
    /// The setpoint yields until it is this near the robot. From this distance on, the run also says that it waits.
    /// </summary>
    public const double Near = 0.9;

    /// <summary>A change of the error by this much is the robot's doing, and not its sensor's.</summary>
    public const double Notable = 0.25;

    /// <summary>A push is over when the robot is this close again.</summary>
    private const double Close = 0.8;

    /// <summary>How much further along its path the setpoint may go, if the robot stays where it is.</summary>
    public double FreeLead => Furthest - Error;

    /// <summary>Whether the robot is beyond the lead. A robot that is only slow or held never is.</summary>
    public bool IsPushedOut => Error > 1;

    /// <summary>The tracking after the next measurement of the robot's distance.</summary>
    public Tracking After(double error) => new(error, IsPushed: error > (IsPushed ? Close : 1), IsMeasured: true);
}

/// <summary>How far the setpoint has yielded to a push, in leads. Both are 0 while there is none.</summary>
/// <param name="Furthest">The greatest error to which the setpoint has yielded.</param>
/// <param name="Settled">The error at which the setpoint last yielded after standing for a while.</param>
internal readonly record struct Push(double Furthest, double Settled)
{
    /// <summary>Whether the robot is further away than at any time that the setpoint has yielded.</summary>
    public bool HasGrown(Tracking tracking) => tracking.IsPushedOut && tracking.Error > Furthest + Tracking.Notable;

    /// <summary>
    /// Whether yielding again may help. An arm that sags settles at the same distance, however far it is followed.
    /// </summary>
    public bool HasSettledElsewhere(Tracking tracking) =>
        tracking.IsPushedOut && Math.Abs(tracking.Error - Settled) > Tracking.Notable;
}
