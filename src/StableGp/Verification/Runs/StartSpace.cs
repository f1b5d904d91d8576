namespace StableGp;

/// <summary>A region of starts as states of one model: draws them, and says which cannot be started from.</summary>
internal sealed class StartSpace
{
    /// <summary>A region that is nearly all skipped gives fewer starts, after so many draws for each.</summary>
    private const int DrawsPerStart = 100;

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

        // A placement that is refused is refused again by each run, which then says why.
        Outcome<StableModel> placing = model.Place(placement);
        StableModel placed = placing.IsSuccess ? placing.Value : model;
        StartRegion region = conditions.Starts ?? StartRegion.Around(placed);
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

    public bool IsOnePoint =>
        ranges.All(range => range.Low == range.High) && (angle == 0 || space.Orientations.Count == 0);

    /// <summary>The length of one orientation's rotation vector in a difference of states.</summary>
    public static double AngleOf(Orientation hand, State difference) => hand.Norm(difference.Span);

    /// <summary>Whether it is in a ball or outside the bounds.</summary>
    public bool IsSkipped(State start)
    {
        bool isOutside = space.Flat.Zip(limits.Lower, limits.Upper)
            .Any(bound => start[bound.First] < bound.Second || start[bound.First] > bound.Third);
        State position = space.PositionOf(start);
        return isOutside || placement.Obstacles.Any(ball =>
            ball.Centre.Dimension == position.Dimension
            && ball.Centre.DistanceTo(position) < (1 + Ball.Clearance) * ball.Radius);
    }

    /// <summary>So many random starts, and the number of others that were drawn and skipped.</summary>
    public (List<State> Starts, int Skipped) Draw(Random random, int count) => Usable(count, _ => Uniform(random));

    /// <summary>So many starts beside some others in turn, at about a share of the region's width from them.</summary>
    public List<State> DrawRound(IReadOnlyList<State> others, double share, Random random, int count) =>
        Usable(count, draw => Beside(others[draw % others.Count], share, random)).Starts;

    /// <summary>The largest difference of two starts on any range or turn, as a share of its width.</summary>
    public double Separation(State first, State second)
    {
        State difference = space.Difference(first, second);
        IEnumerable<double> alongRanges = ranges
            .Where(range => range.Low < range.High)
            .Select(range => Math.Abs(difference[range.Axis]) / (range.High - range.Low));
        IEnumerable<double> turns = space.Orientations
            .Where(_ => angle > 0)
            .Select(hand => AngleOf(hand, difference) / (2 * angle));
        return alongRanges.Concat(turns).DefaultIfEmpty(0).Max();
    }

    /// <summary>The state of the region that is nearest to any other.</summary>
    public State Nearest(State other)
    {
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

    private (List<State> Starts, int Skipped) Usable(int count, Func<int, State> draw)
    {
        List<State> starts = [];
        int drawn = 0;
        while (starts.Count < count && drawn < DrawsPerStart * count)
        {
            State start = draw(drawn++);
            if (!IsSkipped(start))
            {
                starts.Add(start);
            }
        }

        return (starts, drawn - starts.Count);
    }

    /// <summary>Uniform in the box, and in the ball of rotation vectors.</summary>
    private State Uniform(Random random) => Space.Changed(Centre, state =>
    {
        foreach ((int axis, double low, double high) in ranges)
        {
            state[axis] = random.Between(low, high);
        }

        foreach (Orientation hand in space.Orientations)
        {
            Turn(hand, state, angle * Math.Cbrt(random.NextDouble()) * random.Direction(3));
        }
    });

    /// <summary>A Gaussian step from a start, whose deviation is a share of the region's width.</summary>
    private State Beside(State start, double share, Random random) => Nearest(Space.Changed(start, state =>
    {
        foreach ((int axis, double low, double high) in ranges)
        {
            state[axis] += share * (high - low) * random.Gaussian();
        }

        foreach (Orientation hand in space.Orientations)
        {
            Turn(hand, state, share * 2 * angle * State.Of(random.Gaussian(), random.Gaussian(), random.Gaussian()));
        }
    }));

    private static void Turn(Orientation hand, Span<double> state, State rotationVector)
    {
        double[] turn = new double[state.Length];
        (turn[hand.X], turn[hand.Y], turn[hand.Z]) = (rotationVector[0], rotationVector[1], rotationVector[2]);
        hand.Turn(state, 1, turn);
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
