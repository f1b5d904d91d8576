using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// The place on the path by which σ must be able to stop: where the lead is used up, or at a key pose, whichever comes
/// first. A point of the path is no further from the robot than the tracking error plus the length of the path from the
/// setpoint to it. While the robot stands still that sum never grows, so the horizon never comes nearer.
/// </summary>
internal readonly ref struct Horizon(Setting setting, RunMemory run)
{
    /// <summary>σ stops this many parts past a key pose, so that round-off cannot leave it short.</summary>
    private const double Overrun = 1e-5;

    /// <summary>
    /// σ does not set out for a horizon that is nearer than this many parts. Otherwise σ would never rest.
    /// </summary>
    private const double LeastWay = 1e-6;

    private const int Bisections = 24;

    private readonly RunMemory run = run;

    /// <summary>
    /// The square of the greatest speed from which σ can still stop at the horizon: ∫ 2a ds up to there, for the
    /// caps a. It is infinite if the horizon is too far to matter in this tick.
    /// </summary>
    /// <param name="freeLead">The length, in leads, that the setpoint may go on.</param>
    /// <param name="stopProgress">The progress that the setpoint must not pass.</param>
    [MethodImpl(Lanes.Hot)]
    public double BrakingRoom(double freeLead, double stopProgress)
    {
        ref PathParameter sigma = ref run.PathParameter;
        TimeScaling scaling = setting.Scaling;
        double fastest = sigma.Speed + (run.Timed.MostAcceleration * scaling.Tick);
        double now = sigma.Place, afterTick = now + (fastest * scaling.Tick), from = run.MovingAverage.Place;
        double horizon = double.PositiveInfinity, room = 0, needed = fastest * fastest;
        for (int index = (int)from; index < run.Timed.Open && needed > 0; from = ++index)
        {
            ref Part part = ref run.Part(index);
            double end = index + 1, length = part.Length * (end - from);
            if (length > freeLead)
            {
                horizon = Math.Min(horizon, from + (freeLead / part.Length));
            }

            if (part.EndProgress >= stopProgress)
            {
                (horizon, stopProgress) = (Math.Min(horizon, StopAt(index, stopProgress)), double.PositiveInfinity);
            }

            double braking = 2 * part.Caps.Acceleration, entry = from > now ? from : now;
            if (horizon <= end)
            {
                bool isThere = horizon <= now + (sigma.Speed == 0 ? LeastWay : 0);
                return isThere ? 0 : room + (braking * (horizon - entry));
            }

            freeLead -= length;
            room += end > entry ? braking * (end - entry) : 0;
            needed -= end > afterTick ? braking * (end - (from > afterTick ? from : afterTick)) : 0;
        }

        return double.PositiveInfinity;
    }

    /// <summary>The place at which σ stops for a progress that is reached by the end of a part.</summary>
    public double StopAt(int part, double progress)
    {
        Spline spline = new(setting, run);
        (double low, double high) = (0, 1);
        for (int i = 0; i < Bisections; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = spline.ProgressAt(part, middle) < progress ? (middle, high) : (low, middle);
        }

        // A setpoint that rests past the key pose goes no further, though it is on a later part.
        bool isBehind = spline.ProgressAt(part, 0) >= progress && run.SetpointProgress >= progress;
        return isBehind ? part : part + high + Overrun;
    }
}
