namespace StableGp;

/// <summary>
/// The part of the bounds' box that one ball leaves free. From any free point, moving away from the centre on every
/// axis leads to a corner of the box. So two points are connected just if their corners are, along edges that miss the
/// ball. A corner is a set of bits: bit i says that axis i is at its upper bound.
/// </summary>
/// <param name="Ball">The ball.</param>
/// <param name="Lower">The lower bounds of the position coordinates.</param>
/// <param name="Upper">The upper bounds of the position coordinates.</param>
internal sealed record FreeRegion(Ball Ball, State Lower, State Upper)
{
    /// <summary>A component of a unit vector that is smaller than this counts as zero.</summary>
    private const double Level = 1e-3;

    /// <summary>Whether some way round the ball would leave the bounds.</summary>
    public bool IsCramped { get; } =
        Ball.Centre.Where((centre, axis) => centre - Ball.Shell < Lower[axis] || centre + Ball.Shell > Upper[axis])
            .Any();

    private int Dimension => Lower.Dimension;

    public static bool IsUpper(uint corner, int axis) => (corner >> axis & 1) == 1;

    /// <summary>Whether a way between two positions can keep a distance, in radii, from the ball's centre.</summary>
    public bool Connects(ReadOnlySpan<double> first, ReadOnlySpan<double> second, double distance)
    {
        Span<double> direction = stackalloc double[Dimension];
        Span<uint> corners = stackalloc uint[Dimension + 1];
        uint summit = Climb(DirectionOf(first, direction), distance, corners)[^1];
        return summit == Climb(DirectionOf(second, direction), distance, corners)[^1];
    }

    /// <summary>
    /// A chain of corners that begins at the corner in a direction, and leads away from the ball for as long as an edge
    /// is free. Each step only frees more edges, so the chains of connected corners end at the same corner.
    /// </summary>
    public Span<uint> Climb(scoped ReadOnlySpan<double> direction, double distance, Span<uint> corners)
    {
        uint corner = 0;
        for (int axis = 0; axis < Dimension; axis++)
        {
            bool isUpper = direction[axis] == 0 ? IsRoomierAbove(axis) : direction[axis] > 0;
            corner |= isUpper ? 1u << axis : 0;
        }

        int count = 0;
        corners[count++] = corner;
        while (FreeEdge(corner, distance) is int axis)
        {
            corner ^= 1u << axis;
            corners[count++] = corner;
        }

        return corners[..count];
    }

    /// <summary>Whether there is room all along the shorter arc between two directions.</summary>
    public bool HasArc(ReadOnlySpan<double> from, ReadOnlySpan<double> to, double distance)
    {
        // There is least room where the arc crosses a plane through the centre.
        for (int crossed = 0; crossed < Dimension; crossed++)
        {
            if (from[crossed] * to[crossed] >= 0)
            {
                continue;
            }

            double share = from[crossed] / (from[crossed] - to[crossed]), square = 0;
            for (int axis = 0; axis < Dimension; axis++)
            {
                double component = double.Lerp(from[axis], to[axis], share);
                square += Math.Abs(component) < Level ? SquareAcross(axis) : SquareAt(axis, component > 0);
            }

            if (!IsBeyond(square, distance))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Writes the unit vector from the centre to a position outside the ball, and returns it.</summary>
    public Span<double> DirectionOf(scoped ReadOnlySpan<double> position, Span<double> direction)
    {
        position.CopyTo(direction);
        Vec.AddScaled(direction, -1, Ball.Centre.Span);
        Vec.Scale(direction, 1 / Vec.Norm(direction));
        return direction;
    }

    /// <summary>
    /// Writes the point that a ray from the centre reaches, sliding along the bounds, when it is clear of the ball.
    /// </summary>
    public void Beyond(ReadOnlySpan<double> direction, Span<double> point)
    {
        // The share z stands for the length z / (1 − z), in units of the clear distance.
        double unit = Ball.Shell / Vec.Norm(direction), low = 0, high = 1 - 1e-12;
        for (int i = 0; i < 50 && IsCramped; i++)
        {
            double middle = (low + high) / 2;
            Slide(direction, unit * middle / (1 - middle), point);
            (low, high) = Vec.Distance(point, Ball.Centre.Span) < Ball.Shell ? (middle, high) : (low, middle);
        }

        Slide(direction, IsCramped ? unit * high / (1 - high) : unit, point);
    }

    private void Slide(ReadOnlySpan<double> direction, double length, Span<double> point)
    {
        for (int axis = 0; axis < Dimension; axis++)
        {
            point[axis] = Math.Clamp(Ball.Centre[axis] + (length * direction[axis]), Lower[axis], Upper[axis]);
        }
    }

    /// <summary>
    /// An axis along which a free edge leads from a corner to a corner that is further from the ball.
    /// </summary>
    private int? FreeEdge(uint corner, double distance)
    {
        for (int along = 0; along < Dimension; along++)
        {
            if (IsUpper(corner, along) == IsRoomierAbove(along))
            {
                continue;
            }

            double square = 0;
            for (int axis = 0; axis < Dimension; axis++)
            {
                square += axis == along ? SquareAcross(axis) : SquareAt(axis, IsUpper(corner, axis));
            }

            if (IsBeyond(square, distance))
            {
                return along;
            }
        }

        return null;
    }

    private bool IsBeyond(double square, double distance) => Math.Sqrt(square) >= distance * Ball.Radius;

    private bool IsRoomierAbove(int axis) => SquareAt(axis, true) >= SquareAt(axis, false);

    /// <summary>The squared distance of a bound from the centre.</summary>
    private double SquareAt(int axis, bool isUpper) => Square((isUpper ? Upper : Lower)[axis] - Ball.Centre[axis]);

    /// <summary>The least squared distance from the centre between the two bounds of an axis.</summary>
    private double SquareAcross(int axis) =>
        Square(Math.Clamp(Ball.Centre[axis], Lower[axis], Upper[axis]) - Ball.Centre[axis]);

    private static double Square(double x) => x * x;
}
