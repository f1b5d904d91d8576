namespace StableGp;

/// <summary>Uses a learned motion in a new place. Only its chart changes, so every guarantee holds there too.</summary>
public static class Placing
{
    /// <summary>A ball bends the motion up to this many radii from its centre, where there is room.</summary>
    private const double Reach = 2.5;

    /// <summary>How a placement changes the motion's shape, before via-points and balls do.</summary>
    private enum Case
    {
        /// <summary>The motion is at most translated, and serves runs from anywhere.</summary>
        Unbent,

        /// <summary>One demonstration is bent from the start through its key poses.</summary>
        ThroughKeyPoses,

        /// <summary>The demonstrations predict the path from the start to the goal.</summary>
        KeptShape,

        /// <summary>The run from the start stays as it is.</summary>
        ViaPointsAlone,
    }

    /// <summary>
    /// Places the model for a run from this start, in place of any placement that it has. These are problems: a start,
    /// goal, key pose or via-point in an obstacle, obstacles too close together, and a bend of a model without
    /// progress.
    /// </summary>
    public static Outcome<StableModel> Place(this StableModel model, Placement placement, State start)
    {
        Require.NotNull(model).Full(start);
        return Apply(model.Unplaced(), Require.NotNull(placement), start, null);
    }

    /// <summary>
    /// Places the model for runs from anywhere. A kept shape, via-points and moved key poses are worked out for a
    /// demonstration's start.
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
    /// The model with which a run from a full state meets its key poses. A model without key poses is unchanged.
    /// </summary>
    internal static StableModel PlacedFor(this StableModel model, State start)
    {
        bool IsStart(State own) =>
            own.Progress() == start.Progress() && model.Data.Chart.Distance(own, start) <= 1e-9 * model.Data.Diagonal;
        if (!model.Data.Signals.HasSwitches || (model.Start is not null && IsStart(model.Start)))
        {
            return model;
        }

        // Placing can only refuse a start inside a ball. A run by steps accepts such a start, so it keeps its model.
        Outcome<StableModel> placed = model.Place(model.Placement, start);
        return placed.IsSuccess ? placed.Value : model;
    }

    /// <summary>The demonstration that a bent model's run follows; null if it is not bent.</summary>
    internal static int? BentDemonstration(this StableModel model) =>
        model.Start is { } start ? FollowedDemonstration.Under(model.Data, start) : null;

    /// <summary>Gives a key pose a new place, and drops any place that it had under its name or its number.</summary>
    internal static Placement Replace(StableModel model, Placement placement, KeyPlace place)
    {
        KeyPose? meant = model.Data.Grasps.Usual.Take(1).SelectMany(demo => GripperKeys.Of(model.Data, demo))
            .FirstOrDefault(key => key.Is(place.Key));
        ValueList<KeyPlace> others = new(placement.KeyPlaces.Where(old => meant?.Is(old.Key) != true));
        return (placement with { KeyPlaces = others }).WithKeyPose(place.Key, place.Place, place.Degrees);
    }

    /// <summary>The model with its goal moved, where that moves the whole motion.</summary>
    internal static StableModel Translated(StableModel unplaced, Placement placement) =>
        placement.Goal is null || placement.KeepsShape ? unplaced : unplaced.WithGoal(GoalOf(unplaced, placement));

    /// <summary>The key poses that move. With a kept shape, a moved goal is the last of them.</summary>
    internal static KeyPlace[] KeyPlaces(Placement placement) => placement is { KeepsShape: true, Goal: { } goal }
        ? [new(KeyPose.End, goal, 0), .. placement.KeyPlaces]
        : [.. placement.KeyPlaces];

    private static StableModel Unplaced(this StableModel model) =>
        model.Placed(Placement.Default, null, model.Data.Placed(model.Data.Chart.Axes.Goal, null, null));

    private static Outcome<StableModel> Apply(StableModel model, Placement placement, State? start, int? followed)
    {
        Problem? problem = PlacementChecks.OfAll(model, placement)
            ?? (start is null ? null : PlacementChecks.OfStart(model, placement, start))
            ?? (followed is int demo ? PlacementChecks.OfFollowed(model.Data, placement, demo) : null);
        if (problem is not null)
        {
            return problem;
        }

        // The bend lies inside the obstacles' stage, so it must meet the start as that stage leaves it.
        Obstacles? obstacles = placement.Obstacles.Count == 0 ? null : new(model.Data.Space, Balls(model, placement));
        State? inner = start is null ? null : Space.Changed(start, state => obstacles?.Inward(state));
        StableModel moved = Translated(model, placement);
        Outcome<StableModel> Finish(Bent bent) => WithViaPoints(bent, placement, obstacles);
        State Origin() => inner ?? moved.Data.Paths[followed ?? 0][0];
        return CaseOf(model.Data, placement, hasStart: start is not null) switch
        {
            Case.ThroughKeyPoses => Finish(ThroughKeyPoses(moved, inner, followed, KeyPlaces(placement))),
            Case.KeptShape => Finish(WithKeptShape(model, Origin(), GoalOf(model, placement))),
            Case.ViaPointsAlone => Finish(new(moved, moved.Begin(Origin()), [])),
            _ => Unbent(moved, placement, obstacles),
        };
    }

    private static Case CaseOf(TrainingSet data, Placement placement, bool hasStart) => placement switch
    {
        { KeyPlaces.Count: > 0 } => Case.ThroughKeyPoses,
        _ when data.Signals.HasSwitches && (hasStart || placement.Bends) => Case.ThroughKeyPoses,
        { KeepsShape: true } => Case.KeptShape,
        { ViaPoints.Count: > 0 } => Case.ViaPointsAlone,
        _ => Case.Unbent,
    };

    private static StableModel Unbent(StableModel moved, Placement placement, Obstacles? obstacles)
    {
        Chart chart = moved.Data.Chart;
        return obstacles is null && !chart.Space.HasProgress
            ? moved
            : moved.Placed(placement, null, moved.Data.Placed(chart.Goal, chart.Bend, obstacles));
    }

    private static Bent WithKeptShape(StableModel model, State start, State goal)
    {
        (StableModel bent, State begins) = ShapeKeeping.Bend(model, start, goal);
        return new(bent, begins, []);
    }

    private static Bent ThroughKeyPoses(StableModel model, State? start, int? followed, KeyPlace[] places)
    {
        TrainingSet data = model.Data;
        int demo = followed ?? FollowedDemonstration.Choose(data, start, places);
        State begins = FollowedDemonstration.Start(data, demo, start);
        KeyBending bending = new(data, demo, begins, places);
        StableModel bent = model.Placed(Placement.Default, null, bending.Bent());
        return new(bent, bent.Begin(begins), bending.Approaches());
    }

    /// <summary>Adds the last two stages: the via-points' bumps, and the balls outside them.</summary>
    private static Outcome<StableModel> WithViaPoints(Bent bent, Placement placement, Obstacles? obstacles)
    {
        (StableModel model, State start, IEnumerable<Held> held) = bent;
        return ViaBending.Bend(model, start, placement.ViaPoints, held).Then<StableModel>(vias => model.Placed(
            placement with { ViaPoints = vias.Timed },
            Space.Changed(start, state => obstacles?.Outward(state)),
            model.Data.Placed(model.Data.Chart.Goal, vias.Bend, obstacles)));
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

    /// <summary>A bent model, the full state at which its run begins, and what no via-point may move.</summary>
    private sealed record Bent(StableModel Model, State Start, IEnumerable<Held> Held);
}
