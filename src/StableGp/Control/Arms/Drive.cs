namespace StableGp;

/// <summary>
/// An arm as a controller drives it, with its limits as gauges. Inside a run, the joints are in the chain's order, and
/// in radians and metres.
/// </summary>
internal sealed record Drive
{
    /// <summary>The most that the hand may be from its path, in metres and in radians.</summary>
    public const double Tolerance = 2e-4, TurnTolerance = 1e-3;

    /// <summary>The share of those tolerances by which a solution of the inverse kinematics may miss.</summary>
    public const double OfSolution = 0.25;

    public Drive(Mounting mounting, Space hand, double rate)
    {
        (Mounting, Arm, Hand) = (mounting, mounting.Arm, new(hand));

        // An n-th difference magnifies the setpoints' round-off 2ⁿ times, and each limit leaves room for that.
        double LessRoundOff(double limit, int order) =>
            limit * (1 - 1e-9 - Math.Min(0.5, 1e-13 * Math.Pow(2 * rate, order) / limit));
        Gauge GaugeOf(Func<Joint, double> limit, int order) =>
            new(Arm.Joints.Select((joint, i) => Cap.Of([i], _ => LessRoundOff(limit(joint), order))));
        Speed = GaugeOf(joint => joint.MaxSpeed, 1);
        Acceleration = GaugeOf(joint => joint.MaxAcceleration, 2);
        Jerk = GaugeOf(joint => joint.MaxJerk, 3);
        Lever = Arm.Joints.Any(joint => joint.Slides) ? Math.Max(1, Arm.Length) : Arm.Length;
    }

    public Mounting Mounting { get; }

    public Arm Arm { get; }

    public HandAxes Hand { get; }

    public int Count => Arm.Joints.Count;

    public Gauge Speed { get; }

    public Gauge Acceleration { get; }

    public Gauge Jerk { get; }

    /// <summary>No derivative of the hand's position by the joints, of any order, is longer than this.</summary>
    public double Lever { get; }
}
