using System.CommandLine;

namespace StableGp.Cli;

/// <summary>The rate and the limits of a controller.</summary>
internal sealed class LimitFlags(string rateDescription)
{
    private readonly Option<string> rate = Flags.Text("--rate", "HZ", rateDescription);
    private readonly Option<string> speed =
        Flags.Text("--max-speed", "V", "The speed limit, in the recording's unit a second; or one limit for each axis");
    private readonly Option<string> acceleration = Flags.Text("--max-acceleration", "A", "The acceleration limit");
    private readonly Option<string> jerk = Flags.Text("--max-jerk", "J", "The jerk limit");
    private readonly Option<string> turnSpeed =
        Flags.Text("--max-turn-speed", "V", "The speed limit of orientations and angles, in radians per second");
    private readonly Option<string> turnAcceleration =
        Flags.Text("--max-turn-acceleration", "A", "The acceleration limit of orientations and angles");
    private readonly Option<string> turnJerk =
        Flags.Text("--max-turn-jerk", "J", "The jerk limit of orientations and angles");
    private readonly Option<string> lead = Flags.Text(
        "--max-lead", "D",
        "How far the setpoint may get ahead of the robot [default: 10% of the motion's size, or more]");
    private readonly Option<string> keyTolerance = Flags.Text(
        "--key-tolerance", "D|off",
        "Switch the gripper only when the hand is this near its grasp or release [default: a quarter of --max-lead]");
    private readonly Option<string> bounds = Flags.Text(
        "--bounds", "LO:HI,LO:HI", "A range for each coordinate that is no orientation; an end may be left empty");

    public void AddTo(Command command) => Array.ForEach(
        [rate, speed, acceleration, jerk, turnSpeed, turnAcceleration, turnJerk, lead, keyTolerance, bounds],
        command.Add);

    public double? Rate(ParseResult parsed) => parsed.Size(rate);

    public MotionLimits Of(ParseResult parsed) => MotionLimits.None
        .If(parsed.Sizes(speed), (limits, values) => limits.WithSpeed(values))
        .If(parsed.Sizes(acceleration), (limits, values) => limits.WithAcceleration(values))
        .If(parsed.Sizes(jerk), (limits, values) => limits.WithJerk(values))
        .If(parsed.Sizes(turnSpeed), (limits, values) => limits.WithTurnSpeed(values))
        .If(parsed.Sizes(turnAcceleration), (limits, values) => limits.WithTurnAcceleration(values))
        .If(parsed.Sizes(turnJerk), (limits, values) => limits.WithTurnJerk(values))
        .If(parsed.Size(lead), (limits, distance) => limits.WithLead(distance))
        .If(parsed.GetValue(keyTolerance), WithKeyTolerance)
        .If(parsed.GetValue(bounds), WithBounds);

    private MotionLimits WithKeyTolerance(MotionLimits limits, string text)
    {
        if (text.Equals("off", StringComparison.OrdinalIgnoreCase))
        {
            return limits.WithoutKeyTolerance();
        }

        return Flags.Number(text) is double distance && Flags.IsSize(distance)
            ? limits.WithKeyTolerance(distance)
            : throw Flags.Complaint(keyTolerance, "a number above 0, or off", text);
    }

    private MotionLimits WithBounds(MotionLimits limits, string text)
    {
        static double? End(string end, double none) =>
            end.Trim().TrimStart('+', '-').ToUpperInvariant() is "INF" or "INFINITY" || end.Trim() == ""
                ? none
                : Flags.Number(end);
        (double Low, double High) Range(string range) => range.Split(':') is [var first, var second]
            && End(first, double.NegativeInfinity) is double low && End(second, double.PositiveInfinity) is double high
            && low <= high
                ? (low, high)
                : throw Flags.Complaint(bounds, "ranges LO:HI with LO at most HI, separated by commas", text);
        (double Low, double High)[] ranges = [.. text.Split(',').Select(Range)];
        return limits.WithBounds(ranges.Select(range => range.Low), ranges.Select(range => range.High));
    }
}
