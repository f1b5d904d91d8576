using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>The options that describe an arm, besides its URDF.</summary>
internal sealed class ArmFlags
{
    private readonly Option<string> tip =
        Flags.Text("--tip", "LINK", "The link of the URDF that is the hand [default: its only end]");
    private readonly Option<string> limits =
        Flags.Text("--joint-limits", "FILE.yaml", "A joint_limits.yaml, whose limits replace the URDF's");
    private readonly Choice<AngleUnit> unit = new(
        "--joint-unit", "The unit of the joints that turn", ("rad", AngleUnit.Radians), ("deg", AngleUnit.Degrees));
    private readonly Option<string> speed =
        Flags.Text("--max-joint-speed", "V", "Lower the joints' speed limits: one number, or one a joint");
    private readonly Option<string> acceleration =
        Flags.Text("--max-joint-acceleration", "A", "Set or lower the joints' acceleration limits");
    private readonly Option<string> jerk = Flags.Text("--max-joint-jerk", "J", "Set or lower the joints' jerk limits");

    public Option[] All => [tip, limits, unit, speed, acceleration, jerk];

    public AngleUnit Unit(ParseResult parsed) => unit.Of(parsed);

    public string? Tip(ParseResult parsed) => parsed.GetValue(tip);

    public string? LimitsFile(ParseResult parsed) => parsed.GetValue(limits);

    public Urdf Describe(ParseResult parsed, string path) => ArmFile.Describe(path, LimitsFile(parsed)).OrExit();

    /// <summary>Lowers an arm's limits to those that the options give.</summary>
    public Arm Lowered(ParseResult parsed, Arm arm)
    {
        double[]? Limits(Option<string> option)
        {
            if (parsed.Sizes(option) is not { } given)
            {
                return null;
            }

            int count = arm.Joints.Count;
            double InRadians(Joint joint, int i) =>
                Math.Max(1e-30, joint.FromUser(given[given.Length == 1 ? 0 : i], Unit(parsed)));
            return given.Length == 1 || given.Length == count
                ? [.. arm.Joints.Select(InRadians)]
                : throw Flags.Complaint(option, $"one number or {count}, one a joint", parsed.GetRequiredValue(option));
        }

        return arm
            .If(Limits(speed), (slower, values) => slower.WithSpeed(values))
            .If(Limits(acceleration), (slower, values) => slower.WithAcceleration(values))
            .If(Limits(jerk), (slower, values) => slower.WithJerk(values));
    }
}
