namespace StableGp;

/// <summary>
/// Finds the joints for a place on the hand's path, and checks that a piece of their path follows it.
/// </summary>
internal readonly ref struct JointSolver(Setting setting, Drive drive, RunMemory run)
{
    /// <summary>The most rounds of the inverse kinematics for one solution. Most solutions take five.</summary>
    private const int Rounds = 60;

    /// <summary>A turn of the hand by one radian counts as a way of this many metres.</summary>
    private const double TurnLength = 0.25;

    /// <summary>
    /// The radians by which a joint at the end of its range is pushed back, for each metre that the hand goes.
    /// </summary>
    private const double Repulsion = 6;

    /// <summary>
    /// The share of its distance from the demonstration that a joint loses, for each metre that the hand goes.
    /// </summary>
    private const double Attraction = 10;

    private readonly RunMemory run = run;

    /// <summary>The hand's pose and the progress at a place, counted in parts.</summary>
    public (Transform Pose, double Progress) HandAt(double place)
    {
        Span<double> point = stackalloc double[run.Setpoint.Length];
        int piece = Math.Min((int)place / TimeScaling.PartsInPiece, run.Planned.Pieces - 1);
        new Spline(setting, run).At(piece, (place / TimeScaling.PartsInPiece) - piece, point);
        return (drive.Hand.Read(point, run.Joints.Plan.Held), point[^1]);
    }

    /// <summary>
    /// Writes the joints for one place, from those for a place just before it. The joints first drift towards the
    /// demonstration or away from the ends of their ranges. The inverse kinematics then takes back the part of the
    /// drift that moves the hand. The drift is proportional to the hand's way, so an arm whose hand rests is still.
    /// </summary>
    public Miss Solve(double from, scoped ReadOnlySpan<double> before, double to, scoped Span<double> joints)
    {
        ((Transform start, double startProgress), (Transform end, double endProgress)) = (HandAt(from), HandAt(to));
        double way = (end.Position - start.Position).Norm + (TurnLength * start.Rotation.TurnTo(end.Rotation).Norm);
        before.CopyTo(joints);
        if (drive.Mounting.Postures is { } postures)
        {
            FollowDemonstration(postures, startProgress, endProgress, Math.Min(1, Attraction * way), joints);
        }
        else if (drive.Arm.IsRedundant)
        {
            LeaveEnds(Repulsion * way, joints);
        }

        return InverseKinematics.Solve(drive.Arm, end, hasOrientation: true, joints, Rounds);
    }

    /// <summary>
    /// Whether the hand stays within the tolerance of its path on the piece that begins at a node. The gap is a cubic
    /// and a remainder. A cubic is at most 5/3 of its greatest size at the four Chebyshev points, and the remainder is
    /// at most the fourth derivative times length⁴ / 1536.
    /// </summary>
    public bool Follows(int node)
    {
        JointMemory nodes = run.Joints;
        Span<double> scratch = stackalloc double[JointPiece.Vectors * drive.Count];
        (double from, double length) = (nodes.Place(node), nodes.Place(node + 1) - nodes.Place(node));
        (double distance, double angle) = (0, 0);
        foreach (double share in (ReadOnlySpan<double>)[0, 0.25, 0.75, 1])
        {
            Transform hand = drive.Arm.Hand(new JointPiece(nodes, node, share * length, scratch).Value);
            Transform wanted = HandAt(from + (share * length)).Pose;
            distance = Math.Max(distance, (hand.Position - wanted.Position).Norm);
            angle = Math.Max(angle, drive.Arm.CanOrient ? hand.Rotation.TurnTo(wanted.Rotation).Norm : 0);
        }

        JointPiece piece = new(nodes, node, length / 2, scratch);
        piece.Widen(length / 2);
        double remainder = piece.FourthOfHand() * Math.Pow(length, 4) / 1536;
        return (5 * distance / 3) + (drive.Lever * remainder) <= Drive.Tolerance
            && (5 * angle / 3) + remainder <= Drive.TurnTolerance;
    }

    /// <summary>Moves the joints as the demonstration's joints moved, and a share of the way towards them.</summary>
    private void FollowDemonstration(
        Postures postures, double from, double to, double share, scoped Span<double> joints)
    {
        Span<double> before = stackalloc double[joints.Length], after = stackalloc double[joints.Length];
        postures.At(run.Joints.Plan.Demonstration, from, before);
        postures.At(run.Joints.Plan.Demonstration, to, after);
        for (int i = 0; i < joints.Length; i++)
        {
            // A joint that turns need not unwind whole turns.
            double gap = before[i] - joints[i];
            joints[i] += after[i] - before[i] + (share * (drive.Arm.Joints[i].Slides ? gap : Math.Sin(gap)));
        }
    }

    /// <summary>
    /// Pushes each joint towards the middle of its range, by the fifth power of its distance from there.
    /// </summary>
    private void LeaveEnds(double most, scoped Span<double> joints)
    {
        for (int i = 0; i < joints.Length; i++)
        {
            Joint joint = drive.Arm.Joints[i];
            joints[i] -= most * Math.Min(1, (joint.Upper - joint.Lower) / 2) * Math.Pow(joint.OffMiddle(joints[i]), 5);
        }
    }
}
