using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>How well the robot follows its setpoint. Distances are in leads.</summary>
/// <param name="Error">The robot's distance from the setpoint.</param>
/// <param name="Mean">The recent mean of that.</param>
/// <param name="Explained">The most that it could be if the robot were only slow or held.</param>
/// <param name="Furthest">The greatest error to which the setpoint has yielded since the robot was last near.</param>
/// <param name="Settled">The error at which it last yielded after standing for a while.</param>
/// <param name="IsPushed">Whether the robot has moved away by itself since it was last near.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Tracking(
    double Error, double Mean, double Explained, double Furthest, double Settled, bool IsPushed)
{
    /// <summary>The setpoint yields to within this distance, from which the run also says that it waits.</summary>
    public const double Near = 0.9;

    /// <summary>The pace falls from 1 at the first distance to 0 at the second.</summary>
    private const double Slowing = 0.8, Stopped = 0.95;

    /// <summary>A change of the error by this much is the robot's doing, and not its sensor's.</summary>
    private const double Notable = 0.25;

    /// <summary>The error's growth is a mean over the time to stop, divided by this. Noise grows as much.</summary>
    private const double Smoothing = 4;

    /// <summary>Whether the robot is further away than at any time that the setpoint has yielded.</summary>
    public bool IsPushedFurther => IsPushed && Error > Math.Max(1, Furthest + Notable);

    /// <summary>
    /// Whether yielding again may help. An arm that sags settles at the same distance, however far it is followed.
    /// </summary>
    public bool HasSettledElsewhere => IsPushed && Error > 1 && Math.Abs(Error - Settled) > Notable;

    /// <summary>With the next measurement.</summary>
    /// <param name="error">The robot's distance.</param>
    /// <param name="ticksToStop">The setpoint's way to a stop, in ticks at its present speed.</param>
    public Tracking After(double error, double ticksToStop)
    {
        double mean = Mean + ((error - Mean) / Math.Max(1, ticksToStop / Smoothing));
        double explained = Math.Min(Explained, error);
        return error <= Slowing
            ? new(error, mean, explained, 0, 0, IsPushed: false)
            : new(error, mean, explained, Furthest, Settled, IsPushed || error > explained + Notable);
    }

    public Tracking AfterSetpointMoved(double distance) => this with { Explained = Explained + distance };

    /// <summary>
    /// The share of its speed that the path may have. It looks at the error by the time that the setpoint could stop,
    /// if that grows on as it lately has. So a robot that only lags is not slowed, and one that is held is, in time.
    /// </summary>
    public double Pace(Tracking before, double ticksToStop)
    {
        // The mean notices a growth late, by the time that it spans.
        double ticks = ticksToStop * (1 + (1 / Smoothing));
        double foreseen = Error + (Math.Max(0, Mean - before.Mean) * ticks);
        return Math.Clamp((Stopped - foreseen) / (Stopped - Slowing), 0, 1);
    }
}
