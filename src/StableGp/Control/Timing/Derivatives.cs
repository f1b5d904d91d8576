using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// Bounds the first three derivatives of the path on one part. The derivatives lie in the convex hulls of three, two
/// and one vectors, and a gauge is greatest at one of those vectors.
/// </summary>
internal readonly ref struct Derivatives
{
    /// <summary>How many vectors of scratch space the bounds need.</summary>
    public const int Vectors = 9;

    /// <summary>The rows of the hulls. The last ones are the states at the middle and the ends of the part.</summary>
    private const int FirstOfVelocity = 0, FirstOfAcceleration = 3, OfJerk = 5, Middle = 6, Start = 7, End = 8;

    /// <summary>
    /// A line misses a ball if it is shorter than the sum of the tangents from its ends to the ball. A tick may cover
    /// this share of a tangent's length, over which the tangents cannot shrink enough to break that rule.
    /// </summary>
    private const double OfTangent = 0.4;

    private readonly Span<double> rows;
    private readonly int dimension;

    /// <summary>What the hulls miss of a turn's derivatives, in radians.</summary>
    private readonly DerivativeBounds turning;

    [MethodImpl(Lanes.Hot)]
    public Derivatives(Setting setting, scoped RunMemory run, int part, Span<double> scratch)
    {
        const double Length = 1.0 / TimeScaling.PartsInPiece;
        rows = scratch;
        dimension = setting.Space.Dimension;
        (int piece, double u) = (part / TimeScaling.PartsInPiece, part % TimeScaling.PartsInPiece * Length);
        ReadOnlySpan<double> a = run.Point(piece), b = run.Point(piece + 1), c = run.Point(piece + 2);
        ReadOnlySpan<double> d = run.Point(piece + 3);
        for (int axis = 0; axis < dimension; axis++)
        {
            // The derivatives by the piece's parameter where the piece begins, and then by s where the part does.
            (double ab, double bc, double cd) = (b[axis] - a[axis], c[axis] - b[axis], d[axis] - c[axis]);
            (double p1, double p2, double p3) = ((ab + bc) / 2, bc - ab, cd - bc - (bc - ab));
            double place = b[axis] + (p2 / 6) + (u * (p1 + (u * ((p2 / 2) + (u * p3 / 6)))));
            double first = Length * (p1 + (u * (p2 + (u * p3 / 2))));
            double second = Length * Length * (p2 + (u * p3)), third = Length * Length * Length * p3;

            Row(FirstOfVelocity)[axis] = first;
            Row(FirstOfVelocity + 1)[axis] = first + (second / 2);
            Row(FirstOfVelocity + 2)[axis] = first + second + (third / 2);
            Row(FirstOfAcceleration)[axis] = second;
            Row(FirstOfAcceleration + 1)[axis] = second + third;
            Row(OfJerk)[axis] = third;
            Row(Middle)[axis] = place + (first / 2) + (second / 8) + (third / 48);
            Row(Start)[axis] = place;
            Row(End)[axis] = place + first + (second / 2) + (third / 6);
        }

        foreach (Orientation orientation in setting.Space.Orientations.Span)
        {
            turning = turning.Max(Remainders(orientation, run.Timed.TopSpeed * setting.Scaling.Tick));
            for (int row = 0; row < Middle; row++)
            {
                orientation.ToAngularVelocity(Row(row), Row(Middle));
            }
        }
    }

    /// <summary>
    /// The most parts that a tick may cover, so that the straight line between two setpoints also misses every ball.
    /// </summary>
    public double MostInTick(FreeSpace free)
    {
        int size = free.Space.Position.Count;
        Span<double> from = stackalloc double[size], to = stackalloc double[size], scratch = stackalloc double[size];
        double speed = 0, bulge = 0, tangent = double.PositiveInfinity;
        for (int row = FirstOfVelocity; row < OfJerk && free.Balls.Count > 0; row++)
        {
            double length = Vec.Norm(free.PositionOf(Row(row), scratch));
            speed = row < FirstOfAcceleration ? Math.Max(speed, length) : speed;
            bulge = row < FirstOfAcceleration ? bulge : Math.Max(bulge, length / 8);
        }

        foreach (Ball ball in free.Balls.Span)
        {
            free.PositionOf(Row(Start), from);
            free.PositionOf(Row(End), to);
            double nearest = FreeSpace.Beside(ball.Centre.Span, from, to).Distance - bulge;
            double radii = Math.Max(FreeSpace.Safe, nearest / ball.Radius);
            tangent = Math.Min(tangent, ball.Radius * Math.Sqrt((radii * radii) - 1));
        }

        return OfTangent * tangent / speed;
    }

    /// <summary>The most that a gauge gives for each derivative.</summary>
    /// <param name="gauge">The gauge.</param>
    /// <param name="ofRadian">The most that the gauge gives for a turn of one radian.</param>
    public DerivativeBounds Bounds(Gauge gauge, double ofRadian) => new(
        FirstBound(gauge, ofRadian),
        Greatest(gauge, FirstOfAcceleration, OfJerk) + (ofRadian * turning.Second),
        Greatest(gauge, OfJerk, Middle) + (ofRadian * turning.Third));

    /// <summary>The first of the <see cref="Bounds"/> alone.</summary>
    public double FirstBound(Gauge gauge, double ofRadian) =>
        Greatest(gauge, FirstOfVelocity, FirstOfAcceleration) + (ofRadian * turning.First);

    /// <summary>
    /// What backward differences of a turn can add to its derivatives. The turn over a tick differs from ∫ω by ‖ω × ω′‖
    /// Δs³ / 12, which a second and a third difference magnify 2 and 4 times. The bound is 1.5 times those terms.
    /// </summary>
    public static DerivativeBounds OfSampledTurn(double omega, double omegaPrime, double partsInTick)
    {
        double turnInTick = Math.Min(1, omega * partsInTick);
        return new(turnInTick * partsInTick * omegaPrime / 8, turnInTick * omegaPrime / 4, omega * omegaPrime / 2);
    }

    /// <summary>
    /// The angular velocity of a quaternion p is ω = 2 Im(p′ p⁻¹). The hulls take p as fixed at the middle of the part.
    /// This bounds the other terms of ω, ω′ and ω″ by norms, and adds those of <see cref="OfSampledTurn"/>.
    /// </summary>
    private DerivativeBounds Remainders(Orientation q, double partsInTick)
    {
        double speed = Greatest(q, FirstOfVelocity, FirstOfAcceleration), middle = q.Norm(Row(Middle));
        double least = middle - (speed / 2), drift = speed / 2 / middle;
        double a = speed / least, b = Greatest(q, FirstOfAcceleration, OfJerk) / least, c = q.Norm(Row(OfJerk)) / least;

        DerivativeBounds sampling = OfSampledTurn(2 * a, 2 * (b + (a * a)), partsInTick);
        return new(
            (2 * a * drift) + sampling.First,
            (2 * ((b * drift) + (a * a))) + sampling.Second,
            (2 * ((c * drift) + (3 * a * b) + (2 * a * a * a))) + sampling.Third);
    }

    private double Greatest(Gauge gauge, int first, int end)
    {
        double greatest = 0;
        for (int row = first; row < end; row++)
        {
            greatest = Math.Max(greatest, gauge.Of(Row(row)));
        }

        return greatest;
    }

    private double Greatest(Orientation q, int first, int end)
    {
        double greatest = 0;
        for (int row = first; row < end; row++)
        {
            greatest = Math.Max(greatest, q.Norm(Row(row)));
        }

        return greatest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int row) => rows.Slice(row * dimension, dimension);
}
