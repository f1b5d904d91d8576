namespace StableGp;

/// <summary>
/// Where a setpoint may be: inside the bounds and outside the balls. A <c>position</c> here holds only the position
/// coordinates of a state. Distances from a ball's centre are given in radii.
/// </summary>
internal sealed record FreeSpace
{
    /// <summary>
    /// A way round a ball keeps the first distance from the centre where there is room, and always the second.
    /// </summary>
    public const double Roomy = 1 + Ball.Clearance, Tight = 1.001;

    /// <summary>The smooth path keeps this far from a ball, which is far more than round-off.</summary>
    public const double Safe = 1.0004;

    /// <param name="chart">Holds the balls.</param>
    /// <param name="limits">Holds the bounds.</param>
    /// <param name="margin">How far the path keeps from both, for a robot that may leave it by so much.</param>
    public FreeSpace(Chart chart, MotionLimits limits, double margin = 0)
    {
        (Space, IsBounded) = (chart.Space, limits.Lower.Count > 0);
        Balls = new(chart.Obstacles?.Balls.Select(ball => ball with { Radius = ball.Radius + margin }) ?? []);
        Lower = Ends(limits.Lower.Select(end => end + margin).ToValueList(), double.NegativeInfinity);
        Upper = Ends(limits.Upper.Select(end => end - margin).ToValueList(), double.PositiveInfinity);
        Regions = new(Balls.Select(ball => new FreeRegion(ball, Space.PositionOf(Lower), Space.PositionOf(Upper))));
    }

    public Space Space { get; }

    public ValueList<Ball> Balls { get; }

    /// <summary>What the bounds leave round each ball.</summary>
    public ValueList<FreeRegion> Regions { get; }

    public bool IsBounded { get; }

    /// <summary>The bounds on each axis of a state, infinite where there are none.</summary>
    public State Lower { get; }

    public State Upper { get; }

    /// <summary>
    /// How near a ball's centre the straight lines may come that join the points of a way at this distance.
    /// </summary>
    public static double ChordOf(double distance) => 1 + (0.75 * (distance - 1));

    /// <summary>The distance of a point from the straight way between two others, and how far along that is.</summary>
    public static (double Distance, double Share) Beside(
        ReadOnlySpan<double> point, ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double along = 0, square = 0;
        for (int axis = 0; axis < point.Length; axis++)
        {
            along += (point[axis] - from[axis]) * (to[axis] - from[axis]);
        }

        double share = along > 0 ? Math.Min(1, along / Vec.SquaredDistance(from, to)) : 0;
        for (int axis = 0; axis < point.Length; axis++)
        {
            double offset = point[axis] - from[axis] - (share * (to[axis] - from[axis]));
            square += offset * offset;
        }

        return (Math.Sqrt(square), share);
    }

    /// <summary>
    /// The shares of a straight way at which it enters and leaves the sphere that ways round a ball keep to. They lie
    /// from 0 to 1, and are equal if the way misses the sphere.
    /// </summary>
    public static (double Enters, double Leaves) Crossing(Ball ball, ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double square = Vec.SquaredDistance(from, to), nearest = 0, miss = 0;
        for (int axis = 0; axis < from.Length && square > 0; axis++)
        {
            nearest += (ball.Centre[axis] - from[axis]) * (to[axis] - from[axis]) / square;
        }

        for (int axis = 0; axis < from.Length; axis++)
        {
            double offset = from[axis] + (nearest * (to[axis] - from[axis])) - ball.Centre[axis];
            miss += offset * offset;
        }

        double half = square > 0 ? Math.Sqrt(Math.Max(0, (ball.Shell * ball.Shell) - miss) / square) : 0;
        return (Math.Clamp(nearest - half, 0, 1), Math.Clamp(nearest + half, 0, 1));
    }

    public void Clamp(Span<double> state)
    {
        for (int axis = 0; axis < Lower.Dimension && IsBounded; axis++)
        {
            state[axis] = Math.Clamp(state[axis], Lower[axis], Upper[axis]);
        }
    }

    /// <summary>Writes the position of a state, and returns it.</summary>
    public Span<double> PositionOf(ReadOnlySpan<double> state, Span<double> position)
    {
        for (int i = 0; i < position.Length; i++)
        {
            position[i] = state[Space.Position[i]];
        }

        return position;
    }

    /// <summary>
    /// The index of the first ball that a straight way comes nearer than a distance, and nearer than both its ends are.
    /// </summary>
    public int? FirstHit(ReadOnlySpan<double> from, ReadOnlySpan<double> to, double distance)
    {
        (int? Ball, double Share) first = (null, double.PositiveInfinity);
        for (int i = 0; i < Balls.Count; i++)
        {
            ReadOnlySpan<double> centre = Balls[i].Centre.Span;
            double ends = Math.Min(Vec.Distance(from, centre), Vec.Distance(to, centre));
            (double nearest, double share) = Beside(centre, from, to);
            if (nearest < Math.Min(distance * Balls[i].Radius, (1 - 1e-9) * ends) && share < first.Share)
            {
                first = (i, share);
            }
        }

        return first.Ball;
    }

    /// <summary>The share of the straight way between two states that lies before the first ball.</summary>
    public double ClearShare(ReadOnlySpan<double> start, ReadOnlySpan<double> end)
    {
        Span<double> from = PositionOf(start, stackalloc double[Space.Position.Count]);
        Span<double> to = PositionOf(end, stackalloc double[from.Length]);
        double clear = 1;
        foreach (Ball ball in Balls.Span)
        {
            (double enters, double leaves) = Crossing(ball, from, to);
            bool approaches = Beside(ball.Centre.Span, from, to).Share > 0;
            clear = approaches && enters < leaves ? Math.Min(clear, enters) : clear;
        }

        return clear;
    }

    /// <summary>
    /// The index of a ball that leaves no way between two states, or null. The balls are apart, so each decides alone.
    /// </summary>
    public int? Between(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        Span<double> from = PositionOf(first, stackalloc double[Space.Position.Count]);
        Span<double> to = PositionOf(second, stackalloc double[from.Length]);
        for (int i = 0; i < Regions.Count; i++)
        {
            if (Regions[i].IsCramped && !Regions[i].Connects(from, to, Tight))
            {
                return i;
            }
        }

        return null;
    }

    /// <summary>
    /// Whether a step of the model was pushed out of a ball that touches the bounds. The model knows no bounds, so it
    /// may have taken the side of the ball that has no room.
    /// </summary>
    public bool IsSqueezed(ReadOnlySpan<double> state)
    {
        Span<double> position = PositionOf(state, stackalloc double[Space.Position.Count]);
        foreach (FreeRegion region in Regions.Span)
        {
            Ball ball = region.Ball;
            if (region.IsCramped && Vec.Distance(position, ball.Centre.Span) < ball.Expanded(ball.Shell))
            {
                return true;
            }
        }

        return false;
    }

    private State Ends(ValueList<double> given, double none) =>
        Space.Changed(State.From(Enumerable.Repeat(none, Space.Dimension)), ends =>
        {
            for (int i = 0; i < given.Count; i++)
            {
                ends[Space.Flat[i]] = given[i];
            }
        });
}
