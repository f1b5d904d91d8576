namespace StableGp;

/// <summary>Uses a learned motion in a new place. Only its chart changes, so every guarantee holds there too.</summary>
public static class Placing
{
    /// <summary>A ball bends the motion up to this many radii from its centre, where there is room.</summary>
    private const double Reach = 2.5;

    /// <summary>
    /// The least distance of two centres over the sum of their radii, and of a goal or via-point over one.
    /// </summary>
    private const double BallsApart = 1.5, PointsApart = 1.2;

    /// <summary>
    /// The model for a run from this start. It replaces any earlier placement. A start, goal or via-point in an
    /// obstacle, obstacles too close together, and a bend of a model without progress are problems.
    /// </summary>
    public static Outcome<StableModel> Place(this StableModel model, Placement placement, State start)
    {
        Require.NotNull(model).Full(start);
        return (Check(model, Require.NotNull(placement)) ?? CheckStart(model, placement, start)) is { } problem
            ? problem
            : Apply(model.Unplaced(), placement, start);
    }

    /// <summary>
    /// The same for runs from anywhere. Shape and via-points are those of the first demonstration's run.
    /// </summary>
    public static Outcome<StableModel> Place(this StableModel model, Placement placement) =>
        Check(Require.NotNull(model), Require.NotNull(placement)) is { } problem
            ? problem
            : Apply(model.Unplaced(), placement, null);

    internal static Problem? CheckStart(StableModel model, Placement placement, State start) =>
        Crowding(placement, "the start", model.Data.Space.PositionOf(start), 1 + (0.999 * Ball.Clearance));

    private static StableModel Unplaced(this StableModel model) =>
        model.Placed(Placement.Default, null, model.Data.Placed(model.Data.Chart.Axes.Goal, null, null));

    private static Outcome<StableModel> Apply(StableModel model, Placement placement, State? start)
    {
        Space space = model.Data.Space;
        State goal = GoalOf(model, placement);
        Obstacles? obstacles = placement.Obstacles.Count == 0 ? null : new(space, Balls(model, placement));
        StableModel moved = placement.Goal is null || placement.KeepsShape ? model : model.WithGoal(goal);
        if (!placement.KeepsShape && placement.ViaPoints.Count == 0)
        {
            Chart chart = moved.Data.Chart;
            return obstacles is null && !space.HasProgress
                ? moved
                : moved.Placed(placement, null, moved.Data.Placed(chart.Goal, chart.Bend, obstacles));
        }

        // The bend lies inside the obstacles' stage, so it must meet the start as that stage leaves it.
        State origin = start is null ? moved.Data.Paths[0][0] : Space.Changed(start, state => obstacles?.Inward(state));
        (moved, origin) = placement.KeepsShape ? ShapeKeeping.Bend(model, origin, goal) : (moved, moved.Begin(origin));
        return ViaPoints.Bend(moved, origin, placement.ViaPoints).Then<StableModel>(bent => moved.Placed(
            placement with { ViaPoints = bent.Timed },
            Space.Changed(origin, state => obstacles?.Outward(state)),
            moved.Data.Placed(moved.Data.Chart.Goal, bent.Bend, obstacles)));
    }

    private static State GoalOf(StableModel model, Placement placement)
    {
        State learned = model.Data.Space.WithoutProgress(model.Data.Chart.Axes.Goal);
        return placement.Goal is null ? learned : model.Data.Space.Completed(placement.Goal, learned)!;
    }

    /// <summary>The positions that no ball may displace.</summary>
    private static IEnumerable<(string Name, State Position)> Fixed(StableModel model, Placement placement) =>
        placement.ViaPoints
            .Select((via, i) =>
                (Name: $"via-point {i + 1}", State: model.Data.Space.Completed(via.Point, model.Data.Goal)!))
            .Prepend((Name: "the goal", State: GoalOf(model, placement)))
            .Select(point => (point.Name, model.Data.Space.PositionOf(point.State)));

    private static ValueList<Ball> Balls(StableModel model, Placement placement) =>
        new(placement.Obstacles.Select((ball, i) => new Ball(ball.Centre, ball.Radius, placement.Obstacles
            .Where((_, j) => j != i)
            .Select(other => ball.Centre.DistanceTo(other.Centre) * ball.Radius / (ball.Radius + other.Radius))
            .Concat(Fixed(model, placement).Select(point => 0.999 * ball.Centre.DistanceTo(point.Position)))
            .Append(Reach * ball.Radius)
            .Min())));

    private static Problem? Check(StableModel model, Placement placement)
    {
        Space space = model.Data.Space;
        if (!space.HasProgress && (placement.KeepsShape || placement.ViaPoints.Count > 0))
        {
            return new("", $"{(placement.KeepsShape ? "--keep-shape" : "--via")} needs a model with progress"
                + "; fit it with --preset task");
        }

        if (placement.Obstacles.Count > 0 && space.Position.Count < 2)
        {
            return new("", "--avoid needs at least 2 position coordinates, or there is no way round");
        }

        if (space.Orientations.Count > 1 && placement.Obstacles.Any(ball => ball.Centre.Dimension <= 3)
            && space.Position.Count > 3)
        {
            return new("", "--avoid cannot keep each of several hands out of a ball; fit a model for each arm");
        }

        Problem? Misfit(string name, State point) =>
            point.Dimension == space.Position.Count ? Screening.CheckState(name, point, point.Dimension)
            : Screening.CheckState(name, point, space.Dimension)
                ?? (space.Fault(point.Span) is { } fault ? new(name, fault) : null);
        ValueList<Obstacle> balls = placement.Obstacles;
        IEnumerable<Problem?> overlaps =
            from i in Enumerable.Range(0, balls.Count)
            from j in Enumerable.Range(0, i)
            let least = BallsApart * (balls[i].Radius + balls[j].Radius)
            where balls[i].Centre.DistanceTo(balls[j].Centre) < least
            select new Problem($"obstacles {j + 1} and {i + 1}",
                Invariant($"they are too close together: their centres must be {least:G4} apart")
                + "; make them smaller, or cover both with one ball");
        return (placement.Goal is null ? null : Misfit("the goal", placement.Goal))
            ?? First(placement.ViaPoints.Select((via, i) => Misfit($"via-point {i + 1}", via.Point)))
            ?? First(
                balls.Select((ball, i) => Screening.CheckState($"obstacle {i + 1}", ball.Centre, space.Position.Count)))
            ?? First(overlaps)
            ?? First(
                Fixed(model, placement).Select(point => Crowding(placement, point.Name, point.Position, PointsApart)));
    }

    private static Problem? Crowding(Placement placement, string name, State position, double radii) => First(
        from entry in placement.Obstacles.Index()
        let distance = entry.Item.Centre.DistanceTo(position)
        where distance < radii * entry.Item.Radius
        select new Problem(name, $"it is {(distance < entry.Item.Radius ? "inside" : "too near")} obstacle "
            + Invariant($"{entry.Index + 1}: {distance:G4} from its centre, but it must be ")
            + Invariant($"{radii * entry.Item.Radius:G4}; move it, or make the obstacle smaller")));

    private static Problem? First(IEnumerable<Problem?> problems) =>
        problems.FirstOrDefault(problem => problem is not null);
}
