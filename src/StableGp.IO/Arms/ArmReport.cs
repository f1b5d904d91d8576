namespace StableGp.IO;

/// <summary>One limit of a joint in the user's unit, and what gave it. Without a source there is no limit.</summary>
internal sealed record ReportedLimit(string Name, double Value, string Source);

/// <summary>What the tool shows of an arm.</summary>
internal static class ArmReport
{
    /// <summary>The lower and upper end, the speed, the acceleration and the jerk.</summary>
    public static ReportedLimit[] Limits(this Joint joint, AngleUnit unit)
    {
        ReportedLimit Of(string name, JointLimit limit) => new(name, limit.Value * joint.UserUnits(unit), limit.Source);
        return
        [
            Of("lower", joint.LowerEnd), Of("upper", joint.UpperEnd), Of("speed", joint.Speed),
            Of("acceleration", joint.Acceleration), Of("jerk", joint.Jerk),
        ];
    }

    public static string UnitName(this Joint joint, AngleUnit unit) =>
        joint.Slides ? "m" : unit == AngleUnit.Degrees ? "deg" : "rad";

    /// <summary>A value in the user's unit, in radians or metres.</summary>
    public static double FromUser(this Joint joint, double value, AngleUnit unit) => value / joint.UserUnits(unit);
}
