namespace StableGp;

/// <summary>
/// The constants of the time scaling s(t). The place on the path is one number s, counted in <i>parts</i>: a part is a
/// quarter of a piece of the spline. s is the moving average of a number σ whose speed and acceleration are capped.
/// </summary>
internal sealed record TimeScaling
{
    public const int PartsInPiece = 4;

    /// <summary>
    /// Whatever the limits allow, the average, a stop and a start take at least these shares of a time step.
    /// </summary>
    private const double Averaging = 0.5, Stopping = 0.25, Starting = 1.5;

    /// <summary>
    /// Those times shrink if a step is longer than this many leads, so that a stop fits into the lead.
    /// </summary>
    private const double LeadsInStep = 1.5;

    /// <summary>
    /// The speed, in rad/s, that a joint without a speed limit is expected to stay below. No limit depends on it.
    /// </summary>
    private const double FastestJoint = 10;

    private const int LongestWindow = 1024, LeastCapacity = 32, GreatestCapacity = 512;

    /// <summary>The demonstrated speed of σ, and the greatest that a run's memory allows, in parts a second.</summary>
    private readonly double shownSpeed, mostSpeed;

    public TimeScaling(TrainingSet data, double rate, Envelope envelope, Drive? drive)
    {
        (Rate, Tick) = (rate, 1 / rate);
        double step = data.TimeStep;
        double ease = step * Math.Min(1, LeadsInStep * envelope.LeadDistance / Strides.Longest(data));
        (StopTime, StartTime) = (Stopping * ease, Starting * ease);

        // Each axis of the model, and each joint, as the reciprocals of its limits.
        (double Speed, double Acceleration, double Jerk)[] axes =
        [
            .. Enumerable.Range(0, data.Dimension).Select(axis => (
                Math.Max(envelope.Speed.OfAxis(axis), envelope.ShownSpeed.OfAxis(axis)),
                envelope.Acceleration.OfAxis(axis),
                envelope.Jerk.OfAxis(axis))),
            .. drive?.Arm.Joints.Select(joint => (
                1 / Math.Min(joint.MaxSpeed, FastestJoint), 1 / joint.MaxAcceleration, 1 / joint.MaxJerk)) ?? [],
        ];

        // Over a time T the average has a jerk of 2A / T. Past √(V / J), the speed is reached before the acceleration.
        double jerkTime =
            axes.Max(axis => double.MinNumber(1.2 * axis.Jerk / axis.Acceleration, Math.Sqrt(axis.Jerk / axis.Speed)));
        double brakingTime = axes.Max(axis => axis.Acceleration / axis.Speed);
        double time = Math.Max(Averaging * ease, jerkTime);
        Window = (int)Math.Clamp(Math.Ceiling((time * rate) - 1e-3), 1, LongestWindow);

        double ahead = (RunSpecification.MostSpeedScale * (WindowTime + Tick)) + brakingTime;
        double pieces = (4 * ahead / step) + Spline.MostAdded;
        Capacity = (int)System.Numerics.BitOperations.RoundUpToPowerOf2(
            (uint)Math.Clamp(pieces, LeastCapacity, GreatestCapacity));

        // The window and a tick together cover at most a quarter of the pieces that a run holds.
        (shownSpeed, mostSpeed) = (PartsInPiece / step, Capacity / (WindowTime + Tick));
    }

    public double Rate { get; }

    /// <summary>Seconds from one setpoint to the next.</summary>
    public double Tick { get; }

    /// <summary>The number of ticks in the moving average.</summary>
    public int Window { get; }

    public double WindowTime => Window * Tick;

    /// <summary>The least seconds in which σ loses, and gains, its top speed.</summary>
    public double StopTime { get; }

    public double StartTime { get; }

    /// <summary>How many control points a run holds: a power of two.</summary>
    public int Capacity { get; }

    /// <summary>The parts a second that a speed scale asks for.</summary>
    public double TopSpeedAt(double scale) => scale * shownSpeed < mostSpeed ? scale * shownSpeed : mostSpeed;

    /// <summary>The most steps of the model that a tick covers at a speed scale.</summary>
    public double StepsInTick(double scale) => TopSpeedAt(scale) * Tick / PartsInPiece;

    /// <summary>How many waypoints are planned in a tick: four times as many as a tick can use up.</summary>
    public int WaypointsPerTick(double topSpeed) => 1 + (int)(topSpeed * Tick);

    /// <summary>How many parts σ can be from its average, either way, at this speed.</summary>
    public int Reach(double speed) => (int)Math.Ceiling(WindowTime * speed / 2);
}
