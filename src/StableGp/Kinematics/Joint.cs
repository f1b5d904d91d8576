using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>How a joint moves.</summary>
public enum JointKind
{
    /// <summary>The joint turns within a range.</summary>
    Revolute,

    /// <summary>The joint turns without end.</summary>
    Continuous,

    /// <summary>The joint slides within a range.</summary>
    Prismatic,
}

/// <summary>A moving joint of an arm, in radians or metres, and seconds. A limit that it lacks is infinite.</summary>
public sealed record Joint
{
    internal Joint(string name, JointKind kind, Transform origin, Vec3 axis) =>
        (Name, Kind, Origin, Axis) = (name, kind, origin, axis);

    /// <summary>The joint's name in the URDF.</summary>
    public string Name { get; }

    /// <summary>How the joint moves.</summary>
    public JointKind Kind { get; }

    /// <summary>The least value of its range.</summary>
    public double Lower => LowerEnd.Value;

    /// <summary>The greatest value of its range.</summary>
    public double Upper => UpperEnd.Value;

    /// <summary>Its speed limit.</summary>
    public double MaxSpeed => Speed.Value;

    /// <summary>Its acceleration limit.</summary>
    public double MaxAcceleration => Acceleration.Value;

    /// <summary>Its jerk limit.</summary>
    public double MaxJerk => Jerk.Value;

    /// <summary>The joint's frame at the value 0, in the frame of the link that the joint before it moves.</summary>
    internal Transform Origin { get; init; }

    /// <summary>The joint's axis: a unit vector in its own frame.</summary>
    internal Vec3 Axis { get; }

    internal JointLimit LowerEnd { get; init; } = new(double.NegativeInfinity, "");

    internal JointLimit UpperEnd { get; init; } = JointLimit.None;

    internal JointLimit Speed { get; init; } = JointLimit.None;

    internal JointLimit Acceleration { get; init; } = JointLimit.None;

    internal JointLimit Jerk { get; init; } = JointLimit.None;

    internal bool Slides => Kind == JointKind.Prismatic;

    /// <summary>Where a value lies in the joint's range, from −1 to 1; 0 if the joint has no range.</summary>
    internal double OffMiddle(double value) =>
        double.IsFinite(Upper - Lower) ? ((2 * value) - Lower - Upper) / (Upper - Lower) : 0;

    /// <summary>
    /// How many of the user's units make a radian or a metre. A slide is in metres whatever the unit.
    /// </summary>
    internal double UserUnits(AngleUnit unit) => unit == AngleUnit.Degrees && !Slides ? 180 / Math.PI : 1;

    /// <summary>The pose of the link that the joint moves, given the pose of the joint's own frame.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Transform Move(in Transform frame, double value) => Slides
        ? new(frame.Position + (value * frame.Rotation.Rotate(Axis)), frame.Rotation)
        : new(frame.Position, frame.Rotation * Quat.About(Axis, value));
}

/// <summary>One limit of a joint.</summary>
/// <param name="Value">The limit; infinite if there is none.</param>
/// <param name="Source">The file or option that gave the limit, in a few words; empty if there is none.</param>
internal sealed record JointLimit(double Value, string Source)
{
    public static JointLimit None { get; } = new(double.PositiveInfinity, "");

    /// <summary>Whether a number can bound a speed, an acceleration or a jerk, far from overflow.</summary>
    public static bool IsRate(double value) => value is >= 1e-30 and <= 1e30;
}
