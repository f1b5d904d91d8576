namespace StableGp;

/// <summary>Uses a learned motion in a new place. Only its chart changes, so every guarantee holds there too.</summary>
public static class Placing
{
    /// <summary>A ball bends the motion up to this many radii from its centre, where there is room.</summary>
    private const double Reach = 2.5;

    /// <summary>
    /// The model for a run from this start. It replaces any earlier placement. A start, goal, key pose or via-point in
    /// an obstacle, obstacles too close together, and a bend of a model without progress are problems.
    /// </summary>
    public static Outcome<StableModel> Place(this StableModel model, Placement placement, State start)
    {
        Require.NotNull(model).Full(start);
        return Apply(model.Unplaced(), Require.NotNull(placement), start, null);
    }

    /// <summary>
    /// The same for runs from anywhere. Shape, via-points and moved key poses are those of the first demonstration.
    /// </summary>
    public static Outcome<StableModel> Place(this StableModel model, Placement placement) =>
        Apply(Require.NotNull(model).Unplaced(), Require.NotNull(placement), null, null);

    /// <summary>
    /// The key poses of each demonstration, as placed. They are empty without a gripper that switches.
    /// </summary>
    public static ValueList<ValueList<KeyPose>> KeyPoses(this StableModel model) =>
        GripperKeys.Of(Require.NotNull(model).Data);

    /// <summary>Another placement for the same run: from the same start, along the same demonstration.</summary>
    internal static Outcome<StableModel> PlaceAgain(this StableModel model, Placement placement, int? demo) =>
        Apply(model.Unplaced(), placement, model.Start, model.BentDemonstration() ?? demo);

    /// <summary>
    /// The model with which a run from a full state meets its key poses. Without any, it is the same.
    /// </summary>
    internal static StableModel PlacedFor(this StableModel model, State start)
    {
        bool IsStart(State own) =>
            own.Progress() == start.Progress() && model.Data.Chart.Distance(own, start) <= 1e-9 * model.Data.Diagonal;
        if (!model.Data.Signals.HasSwitches || (model.Start is not null && IsStart(model.Start)))
        {
            return model;
        }

        // Only a start in a ball is refused here. A run by steps has always taken that.
        Outcome<StableModel> placed = model.Place(model.Placement, start);
        return placed.IsSuccess ? placed.Value : model;
    }

    /// <summary>The demonstration that a bent model's run follows; null if it is not bent.</summary>
    internal static int? BentDemonstration(this StableModel model) =>
        model.Start is { } start ? GripperKeys.Nearest(model.Data, start) : null;

    /// <summary>The model with its goal moved, where that moves the whole motion.</summary>
    internal static StableModel Translated(StableModel unplaced, Placement placement) =>
        placement.Goal is null || placement.KeepsShape ? unplaced : unplaced.WithGoal(GoalOf(unplaced, placement));

    /// <summary>The key poses that move. With a kept shape, a moved goal is the last of them.</summary>
    internal static KeyPlace[] KeyPlaces(Placement placement) => placement is { KeepsShape: true, Goal: { } goal }
        ? [new(KeyPose.End, goal, 0), .. placement.KeyPlaces]
        : [.. placement.KeyPlaces];

    private static StableModel Unplaced(this StableModel model) =>
        model.Placed(Placement.Default, null, model.Data.Placed(model.Data.Chart.Axes.Goal, null, null));

    private static Outcome<StableModel> Apply(StableModel model, Placement placement, State? start, int? demo)
    {
        Problem? problem = PlacementChecks.OfAll(model, placement)
            ?? (start is null ? null : PlacementChecks.OfStart(model, placement, start));
        if (problem is not null)
        {
            return problem;
        }

        Space space = model.Data.Space;
        Obstacles? obstacles = placement.Obstacles.Count == 0 ? null : new(space, Balls(model, placement));
        StableModel moved = Translated(model, placement);
        bool hasKeys = model.Data.Signals.HasSwitches || placement.KeyPlaces.Count > 0;
        if (!placement.Bends && !(hasKeys && start is not null))
        {
            Chart chart = moved.Data.Chart;
            return obstacles is null && !space.HasProgress
                ? moved
                : moved.Placed(placement, null, moved.Data.Placed(chart.Goal, chart.Bend, obstacles));
        }

        // The bend lies inside the obstacles' stage, so it must meet the start as that stage leaves it.
        State origin = start is null ? moved.Data.Paths[demo ?? 0][0] : Space.Changed(start, x => obstacles?.Inward(x));
        IEnumerable<Held> held = [];
        if (hasKeys)
        {
            (moved, origin, held) = ThroughKeyPoses(moved, origin, demo, KeyPlaces(placement));
        }
        else if (placement.KeepsShape)
        {
            (moved, origin) = ShapeKeeping.Bend(model, origin, GoalOf(model, placement));
        }
        else
        {
            origin = moved.Begin(origin);
        }

        return ViaBending.Bend(moved, origin, placement.ViaPoints, held).Then<StableModel>(bent => moved.Placed(
            placement with { ViaPoints = bent.Timed },
            Space.Changed(origin, state => obstacles?.Outward(state)),
            moved.Data.Placed(moved.Data.Chart.Goal, bent.Bend, obstacles)));
    }

    private static (StableModel Model, State Start, IEnumerable<Held> Held) ThroughKeyPoses(
        StableModel model, State start, int? followed, KeyPlace[] places)
    {
        (TrainingSet data, Space space) = (model.Data, model.Data.Space);
        start = space.Normalized(start.Dimension > space.Dimension ? start : space.WithProgress(start, 0));
        int demo = followed ?? GripperKeys.Nearest(data, start);
        start = space.WithProgress(start, Math.Max(start.Progress(), data.Learned[demo][0].Progress()));
        KeyBending bending = new(data, demo, start, places);
        StableModel bent = model.Placed(Placement.Default, null, bending.Bent());
        return (bent, bent.Begin(start), bending.Approaches());
    }

    private static State GoalOf(StableModel model, Placement placement)
    {
        State learned = model.Data.Space.WithoutProgress(model.Data.Chart.Axes.Goal);
        return placement.Goal is null ? learned : model.Data.Space.Completed(placement.Goal, learned)!;
    }

    private static ValueList<Ball> Balls(StableModel model, Placement placement)
    {
        State[] fixedPositions = [.. PlacementChecks.Fixed(model, placement).Select(point => point.Position)];
        double ReachOf(Obstacle ball, int index) => placement.Obstacles
            .Where((_, other) => other != index)
            .Select(other => ball.Centre.DistanceTo(other.Centre) * ball.Radius / (ball.Radius + other.Radius))
            .Concat(fixedPositions.Select(position => 0.999 * ball.Centre.DistanceTo(position)))
            .Append(Reach * ball.Radius)
            .Min();
        return new(placement.Obstacles.Select((ball, i) => new Ball(ball.Centre, ball.Radius, ReachOf(ball, i))));
    }
}
