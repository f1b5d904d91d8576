using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// A serial chain of joints with their limits, from a root link, whose frame is the world, to a tip, which is the hand.
/// Values are in radians and metres, from the root outwards. <c>ArmFile</c> reads one from a URDF.
/// </summary>
public sealed record Arm
{
    internal Arm(string root, string tip, ValueList<Joint> joints, Transform tipOrigin) =>
        (Root, Tip, Joints, TipOrigin) = (root, tip, joints, tipOrigin);

    /// <summary>The name of the root link.</summary>
    public string Root { get; }

    /// <summary>The name of the link that is the hand.</summary>
    public string Tip { get; }

    /// <summary>The joints that move.</summary>
    public ValueList<Joint> Joints { get; internal init; }

    /// <summary>The hand's frame, in the frame of the link that the last joint moves.</summary>
    internal Transform TipOrigin { get; }

    /// <summary>Whether the arm has the six joints that it takes to give the hand any orientation.</summary>
    internal bool CanOrient => Joints.Count >= 6;

    /// <summary>Whether the joints can move while the hand keeps its pose.</summary>
    internal bool IsRedundant => Joints.Count > 6;

    /// <summary>The hand is never further than this from the origin of any joint.</summary>
    internal double Length => TipOrigin.Position.Norm + Joints.Skip(1).Sum(joint => joint.Origin.Position.Norm)
        + Joints.Where(joint => joint.Slides).Sum(joint => Math.Max(Math.Abs(joint.Lower), Math.Abs(joint.Upper)));

    /// <summary>Forward kinematics: the hand's x, y, z, qw, qx, qy and qz.</summary>
    public State Pose(State joints)
    {
        joints.Require(Joints.Count, nameof(joints));
        return Hand(joints.Span).ToState();
    }

    /// <summary>
    /// The Jacobian's columns. For each joint at unit speed, they are the hand's velocity and then its angular
    /// velocity, both in the world's frame.
    /// </summary>
    public StateList Jacobian(State joints)
    {
        joints.Require(Joints.Count, nameof(joints));
        Twist[] columns = new Twist[Joints.Count];
        Hand(joints.Span, columns);
        return StateList.From(columns.Select(column => State.Of(
            column.Linear.X, column.Linear.Y, column.Linear.Z, column.Angular.X, column.Angular.Y, column.Angular.Z)));
    }

    /// <summary>
    /// Inverse kinematics: joint values within the ranges that put the hand at a pose, or at a position alone. With
    /// fewer than six joints the position is met, and the orientation as nearly as it then can be. The search is local,
    /// so a problem only says that there is no solution near the given values.
    /// </summary>
    public Outcome<State> Reach(State pose, State near)
    {
        bool hasOrientation = Require.NotNull(pose).Dimension != 3;
        near.Require(Joints.Count, nameof(near));
        pose.Require(hasOrientation ? 7 : 3, nameof(pose));
        Quat rotation = hasOrientation ? new(pose[3], new(pose[4], pose[5], pose[6])) : Quat.Identity;
        Require.That(
            pose, !hasOrientation || new Orientation(3, 4, 5, 6).IsUnit(pose.Span), "a unit quaternion", nameof(pose));

        Transform target = new(new(pose[0], pose[1], pose[2]), rotation.Normalized());
        double[] joints = [.. near];
        Miss miss = InverseKinematics.Solve(this, target, hasOrientation, joints, rounds: 500);
        if (miss.Distance <= 1e-5 && miss.Angle <= 1e-5)
        {
            return State.Own(joints);
        }

        string cause = miss.HeldJoint is int held ? $"{Joints[held].Name} is at an end of its range" : "out of reach";
        return new Problem("the pose", Invariant($"{cause}: missed by {miss.Distance:G3} m and {miss.Angle:G3} rad"));
    }

    /// <summary>
    /// Lowers the speed limits to one number, or one for each joint. A joint whose limit is lower already keeps it.
    /// </summary>
    public Arm WithSpeed(params double[] limits) =>
        Lowered(limits, joint => joint.Speed, (joint, limit) => joint with { Speed = limit });

    /// <summary>Lowers the acceleration limits to one number, or one for each joint.</summary>
    public Arm WithAcceleration(params double[] limits) =>
        Lowered(limits, joint => joint.Acceleration, (joint, limit) => joint with { Acceleration = limit });

    /// <summary>Lowers the jerk limits to one number, or one for each joint.</summary>
    public Arm WithJerk(params double[] limits) =>
        Lowered(limits, joint => joint.Jerk, (joint, limit) => joint with { Jerk = limit });

    /// <summary>Whether another arm differs at most in its limits on speed, acceleration and jerk.</summary>
    internal bool MovesLike(Arm other)
    {
        static Joint Unlimited(Joint joint) =>
            joint with { Speed = JointLimit.None, Acceleration = JointLimit.None, Jerk = JointLimit.None };
        return TipOrigin == other.TipOrigin && Joints.Select(Unlimited).SequenceEqual(other.Joints.Select(Unlimited));
    }

    /// <summary>The hand's pose.</summary>
    [MethodImpl(Lanes.Hot)]
    internal Transform Hand(ReadOnlySpan<double> values)
    {
        Transform link = Transform.Identity;
        ReadOnlySpan<Joint> joints = Joints.Span;
        for (int i = 0; i < joints.Length; i++)
        {
            link = joints[i].Move(link * joints[i].Origin, values[i]);
        }

        return link * TipOrigin;
    }

    /// <summary>The hand's pose. It also writes the Jacobian's columns.</summary>
    [MethodImpl(Lanes.Hot)]
    internal Transform Hand(ReadOnlySpan<double> values, Span<Twist> columns)
    {
        // A turn about the axis z through the point o moves the hand p at z × (p − o), and p is known only at the end.
        Transform link = Transform.Identity;
        ReadOnlySpan<Joint> joints = Joints.Span;
        for (int i = 0; i < joints.Length; i++)
        {
            Transform frame = link * joints[i].Origin;
            Vec3 axis = frame.Rotation.Rotate(joints[i].Axis);
            columns[i] = joints[i].Slides ? new(axis, default) : new(frame.Position.Cross(axis), axis);
            link = joints[i].Move(frame, values[i]);
        }

        Transform hand = link * TipOrigin;
        foreach (ref Twist column in columns)
        {
            column = column with { Linear = column.Linear + column.Angular.Cross(hand.Position) };
        }

        return hand;
    }

    /// <summary>The root, the origin of each joint, and the hand.</summary>
    internal IEnumerable<Vec3> StickFigure(State values)
    {
        Transform link = Transform.Identity;
        yield return link.Position;
        foreach ((Joint joint, double value) in Joints.Zip(values))
        {
            link = joint.Move(link * joint.Origin, value);
            yield return link.Position;
        }

        yield return (link * TipOrigin).Position;
    }

    private Arm Lowered(double[] limits, Func<Joint, JointLimit> own, Func<Joint, JointLimit, Joint> with)
    {
        ValueList<double> all = new(Require.NotNull(limits));
        bool isValid = (all.Count == 1 || all.Count == Joints.Count) && all.All(JointLimit.IsRate);
        Require.That(all, isValid, $"one limit or {Joints.Count}, from 1e-30 to 1e30", nameof(limits));
        Joint Lower(Joint joint, double limit) => limit < own(joint).Value ? with(joint, new(limit, "option")) : joint;
        return this with { Joints = new(Joints.Select((joint, i) => Lower(joint, all[all.Count == 1 ? 0 : i]))) };
    }
}

/// <summary>A velocity and an angular velocity, or a derivative of both, or a small move and turn.</summary>
internal readonly record struct Twist(Vec3 Linear, Vec3 Angular);
