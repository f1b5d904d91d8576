using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// What a piece of the joints' path asks of the joints, and of the hand that they move. The hand's derivatives are
/// exact at the middle of the piece, and Taylor's theorem bounds them on the rest of it.
/// </summary>
internal readonly ref struct ArmDemand
{
    private readonly Drive drive;
    private readonly HandMotion hand;

    /// <summary>Half the piece's length, and the bound of <see cref="JointPiece.FourthOfHand"/>.</summary>
    private readonly double half, fourth;

    /// <summary>How much the turns between setpoints can differ from the derivatives, in radians.</summary>
    private readonly DerivativeBounds sampling;

    private ArmDemand(Drive drive, in HandMotion hand, double half, double fourth, double partsInTick)
    {
        (this.drive, this.hand, this.half, this.fourth) = (drive, hand, half, fourth);
        double third = hand.Third.Angular.Norm + (half * fourth), second = hand.Second.Angular.Norm + (half * third);
        sampling = Derivatives.OfSampledTurn(hand.First.Angular.Norm + (half * second), second, partsInTick);
    }

    [MethodImpl(Lanes.Hot)]
    public static Demand Of(Setting setting, Drive drive, RunMemory run, int node)
    {
        JointMemory nodes = run.Joints;
        Envelope limits = setting.Envelope;
        double half = (nodes.Place(node + 1) - nodes.Place(node)) / 2;
        JointPiece piece = new(nodes, node, half, stackalloc double[JointPiece.Vectors * drive.Count]);
        HandMotion motion = HandMotion.Of(drive.Arm, piece.Value, piece.First, piece.Second, piece.Third);
        piece.Widen(half);

        ArmDemand hand = new(drive, motion, half, piece.FourthOfHand(), run.Timed.TopSpeed * setting.Scaling.Tick);
        Demand ofHand = new(
            hand.Bounds(limits.Speed).First,
            hand.Bounds(limits.ShownSpeed).First,
            hand.Bounds(limits.Lead).First,
            hand.Bounds(limits.Acceleration),
            hand.Bounds(limits.Jerk));
        return ofHand.Max(
            new(drive.Speed.Of(piece.First), 0, 0, OfJoints(drive.Acceleration, piece), OfJoints(drive.Jerk, piece)));
    }

    private static DerivativeBounds OfJoints(Gauge gauge, JointPiece widened) =>
        new(gauge.Of(widened.First), gauge.Of(widened.Second), gauge.Of(widened.Third));

    /// <summary>The most that a gauge of the model's states gives for each derivative of the hand's pose.</summary>
    private DerivativeBounds Bounds(Gauge gauge)
    {
        (double ofMetre, double ofRadian) = drive.Hand.Steepest(gauge);
        double ofFourth = fourth * ((ofMetre * drive.Lever) + ofRadian);
        double ofThird = drive.Hand.Measure(gauge, hand.Third);
        double first = AtEnds(gauge, hand.First, hand.Second) + (half * half * ((ofThird / 2) + (half * ofFourth / 6)));
        double second = AtEnds(gauge, hand.Second, hand.Third) + (half * half * ofFourth / 2);
        return new(
            first + (ofRadian * sampling.First),
            second + (ofRadian * sampling.Second),
            ofThird + (half * ofFourth) + (ofRadian * sampling.Third));
    }

    /// <summary>
    /// The most that a gauge gives along a straight line. A gauge is convex, so it is greatest at an end.
    /// </summary>
    private double AtEnds(Gauge gauge, in Twist middle, in Twist slope) => Math.Max(
        drive.Hand.Measure(gauge, new(middle.Linear + (half * slope.Linear), middle.Angular + (half * slope.Angular))),
        drive.Hand.Measure(gauge, new(middle.Linear - (half * slope.Linear), middle.Angular - (half * slope.Angular))));
}
