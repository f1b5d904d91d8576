namespace StableGp;

/// <summary>A region of starts as states of one model: gives them, and says which cannot be started from.</summary>
internal sealed class StartSpace : IStartSpace
{
    private readonly Placement placement;
    private readonly MotionLimits limits;
    private readonly Space space;
    private readonly double angle;

    /// <summary>The range of each coordinate that is no part of an orientation.</summary>
    private readonly (int Axis, double Low, double High)[] ranges;

    public StartSpace(StableModel model, RunConditions conditions)
    {
        space = model.Data.Space;
        (placement, limits) = (conditions.PlacementOf(model), conditions.Limits);

        if (conditions.Start is { } whole && whole.Dimension >= space.Dimension)
        {
            (ranges, Centre) = ([], whole);
            return;
        }

        // A placement that is refused is refused again by each run, which then says why.
        Outcome<StableModel> placing = model.Place(placement);
        StableModel placed = placing.IsSuccess ? placing.Value : model;
        StartRegion region = conditions.Start is { } position
            ? StartRegion.Box(position, position)
            : conditions.Starts ?? StartRegion.Around(placed);
        State first = space.WithoutProgress(placed.Data.Paths[0][0]);
        (angle, ranges) = (double.DegreesToRadians(region.Degrees), [.. Ranges(space, region, first)]);
        Centre = Space.Changed(first, state =>
        {
            foreach ((int axis, double low, double high) in ranges)
            {
                state[axis] = (low + high) / 2;
            }
        });
    }

    public State Centre { get; }

    public IEnumerable<int> FreeAxes => ranges.Where(range => range.Low < range.High).Select(range => range.Axis)
        .Concat(Turning.SelectMany(hand => new[] { hand.X, hand.Y, hand.Z }));

    private IEnumerable<Orientation> Turning => space.Orientations.Where(_ => angle > 0);

    /// <summary>The length of one orientation's rotation vector in a difference of states.</summary>
    public static double AngleOf(Orientation hand, State difference) => hand.Norm(difference.Span);

    public bool IsSkipped(State start)
    {
        bool isOutside = space.Flat.Zip(limits.Lower, limits.Upper)
            .Any(bound => start[bound.First] < bound.Second || start[bound.First] > bound.Third);
        State position = space.PositionOf(start);
        return isOutside || placement.Obstacles.Any(ball =>
            ball.Centre.Dimension == position.Dimension
            && ball.Centre.DistanceTo(position) < (1 + Ball.Clearance) * ball.Radius);
    }

    /// <summary>
    /// Starts are uniform in the box, and in the ball of rotation vectors: an orientation's three shares are of that
    /// ball's volume, height and azimuth.
    /// </summary>
    public State At(Func<int, double> share) => Space.Changed(Centre, state =>
    {
        foreach ((int axis, double low, double high) in ranges)
        {
            state[axis] = CaseSpace.Between(low, high, share(axis));
        }

        foreach (Orientation hand in Turning)
        {
            double height = (2 * share(hand.Y)) - 1, across = Math.Sqrt(1 - (height * height));
            (double sin, double cos) = Math.SinCos(Math.Tau * share(hand.Z));
            double[] direction = new double[state.Length];
            (direction[hand.X], direction[hand.Y], direction[hand.Z]) = (across * cos, across * sin, height);
            hand.Turn(state, angle * Math.Cbrt(share(hand.X)), direction);
        }
    });

    /// <summary>The state of the region that is nearest to any other.</summary>
    public State Nearest(State other)
    {
        if (ranges.Length == 0 && angle == 0)
        {
            return Centre;
        }

        State unit = space.Normalized(other), turns = space.Difference(unit, Centre);
        return Space.Changed(unit, state =>
        {
            foreach ((int axis, double low, double high) in ranges)
            {
                state[axis] = Math.Clamp(state[axis], low, high);
            }

            foreach (Orientation hand in space.Orientations.Where(hand => AngleOf(hand, turns) > angle))
            {
                foreach (int axis in hand.Axes())
                {
                    state[axis] = Centre[axis];
                }

                hand.Turn(state, angle / AngleOf(hand, turns), turns.Span);
            }
        });
    }

    private static IEnumerable<(int Axis, double Low, double High)> Ranges(Space space, StartRegion region, State first)
    {
        if (region.Low.Dimension == space.Flat.Count)
        {
            return space.Flat.Zip(region.Low, region.High);
        }

        if (region.Low.Dimension != space.Position.Count)
        {
            string expected = string.Join(" or ", new[] { space.Position.Count, space.Flat.Count }.Distinct());
            throw new ArgumentException(
                $"Expected a region of {expected} coordinates, but got {region.Low.Dimension}.", nameof(region));
        }

        return space.Position.Zip(region.Low, region.High).Concat(
            from joint in space.Angles
            let swing = region.Degrees / 360 * joint.Period
            select (joint.Axis, first[joint.Axis] - swing, first[joint.Axis] + swing));
    }
}
