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

    /// <summary>The unit of a run's joint values.</summary>
    public static AngleUnit JointUnit(this RunSpecification run) => run.Mounting?.Unit ?? AngleUnit.Radians;

    /// <summary>The joint of each of a run's joint columns.</summary>
    public static Joint[] Joints(this RunSpecification run) =>
        run.Mounting is { } mounting ? [.. mounting.Columns.Joints.Select(index => mounting.Arm.Joints[index])] : [];

    /// <summary>Whether the run's model was given in the arm's joints.</summary>
    public static bool IsOfJoints(this RunSpecification run) => run.Mounting is { IsOfJoints: true };

    /// <summary>
    /// The positions of the root, the origin of each joint, and the hand, for a setpoint's joint values.
    /// </summary>
    public static State[] StickFigure(this RunSpecification run, State joints) =>
    [
        .. run.Arm!.StickFigure(run.Mounting!.Columns.ToChain(joints))
            .Select(point => State.Of(point.X, point.Y, point.Z)),
    ];
}
