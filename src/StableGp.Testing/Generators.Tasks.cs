using FsCheck;
using FsCheck.Fluent;

namespace StableGp.Testing;

public static partial class Generators
{
    /// <summary>
    /// Scenarios with one or two hands that turn, and 0, 3 or 6 other coordinates; for the task preset.
    /// </summary>
    public static Arbitrary<Scenario> Poses() => Arb.From(
        from scenario in Scenarios(GeneralKinds.Except([ScenarioKind.LoosePairs])).Generator
        from shape in Gen.Elements((0, 1), (3, 1), (3, 1), (3, 1), (6, 2))
        select (scenario with { Dimension = shape.Item1 }).WithHands(shape.Item2),
        scenario => Scenarios().Shrinker(scenario).Where(smaller => smaller.Dimension == scenario.Dimension));

    /// <summary>
    /// Motions in the plane or in space, in which a gripper picks and places once or twice; for the task preset. Half
    /// are of the kind <see cref="ScenarioKind.Picking"/>. In the others it switches anywhere along a winding path.
    /// </summary>
    public static Arbitrary<Scenario> PickAndPlaces() => Arb.From(
        from winding in Gen.Elements(
            ScenarioKind.Pauses, ScenarioKind.Retracing, ScenarioKind.Crossing, ScenarioKind.Merging, ScenarioKind.Laps)
        from kind in Gen.Elements(winding, ScenarioKind.Picking)
        from shape in Gen.Elements((Dimension: 2, Hands: 0), (Dimension: 3, Hands: 0), (Dimension: 3, Hands: 1))
        from demonstrations in Gen.Choose(1, 3)
        from samples in Gen.Choose(32, 60)
        from magnitude in Gen.Choose(-1, 3)
        from switches in Gen.Elements(2, 2, 4)
        from seed in Seeds
        let count = kind == ScenarioKind.Picking ? samples * switches : samples
        select new Scenario(kind, shape.Dimension, demonstrations, count, magnitude, seed)
            .WithHands(shape.Hands).WithSwitches(switches),
        scenario => scenario.Demonstrations > 1 ? [scenario with { Demonstrations = 1 }] : []);

    /// <summary>
    /// Placements like those of <see cref="Placements"/> that also move some key poses, by up to 30% of the diagonal,
    /// and turn them by up to 90°. The model needs progress.
    /// </summary>
    public static Arbitrary<Placement> KeyPlacements(StableModel model) =>
        Accepted(Require.NotNull(model), random => [.. DrawKeyPlaces(model, random), .. Draw(model.Data, random)]);

    /// <summary>Robots of every kind.</summary>
    public static Arbitrary<Robot> Robots() => Arb.From(
        from kind in Gen.Elements(Enum.GetValues<RobotKind>()) from seed in Seeds select new Robot(kind, seed),
        robot => robot.Kind == RobotKind.Obedient ? [] : [new Robot(RobotKind.Obedient, 0)]);

    /// <summary>
    /// Placements that a model accepts from its first demonstration's start: goals, via-points and balls around its
    /// paths, and a kept shape. They shrink by leaving one part out.
    /// </summary>
    public static Arbitrary<Placement> Placements(StableModel model) =>
        Accepted(Require.NotNull(model), random => Draw(model.Data, random));

    /// <summary>
    /// Limits from a fifth to five times a model's own pace, on norms or on each axis, with bounds that may touch its
    /// paths. They shrink by leaving one out.
    /// </summary>
    public static Arbitrary<MotionLimits> Limits(StableModel model)
    {
        TrainingSet data = Require.NotNull(model).Data;
        return Arb.From(
            Seeds.Select(seed => DrawLimits(data, new(seed)).Aggregate(MotionLimits.None, (sum, add) => add(sum))),
            limits => WithoutOne(MotionLimits.None, [.. Parts(limits)]));
    }

    /// <summary>Placements from those of some drawn parts that the model accepts.</summary>
    private static Arbitrary<Placement> Accepted(StableModel model, Func<Random, List<Func<Placement, Placement>>> draw)
    {
        State start = model.Data.Demonstrations[0][0];
        bool Fits(Placement placement) => model.Place(placement, start).IsSuccess;
        return Arb.From(
            Seeds.Select(seed => draw(new(seed)).Aggregate(
                Placement.Default, (placement, add) => Fits(add(placement)) ? add(placement) : placement)),
            placement => WithoutOne(Placement.Default, [.. Parts(placement)]).Where(Fits));
    }

    private static IEnumerable<Func<Placement, Placement>> DrawKeyPlaces(StableModel model, Random random)
    {
        TrainingSet data = model.Data;
        int KeyOf(KeyPose key) => random.Next(4) > 0 ? KeyPose.KeyOf(key.Name) ?? key.Number : key.Number;
        foreach ((int key, State pose) in
            model.KeyPoses()[0].Select(key => (KeyOf(key), key.Pose)).Append((KeyPose.End, data.Goal)))
        {
            if (data.Positions.Count > 0 && random.Next(3) > 0)
            {
                State offset = random.Direction(data.Positions.Count) * (random.Between(0, 0.3) * data.Diagonal);
                double degrees = data.Positions.Count is 2 or 3 ? random.Between(-90, 90) : 0;
                yield return Adding(new KeyPlace(key, data.Space.PositionOf(pose) + offset, degrees));
            }
        }
    }

    private static IEnumerable<T> WithoutOne<T>(T nothing, Func<T, T>[] parts) =>
        parts.Select(left => parts.Except([left]).Aggregate(nothing, (sum, add) => add(sum)));

    private static List<Func<Placement, Placement>> Draw(TrainingSet data, Random random)
    {
        StateList path = data.Demonstrations[0];
        State Beside(State state, double most) => data.Space.Moved(state, random.Between(0, most), State.From(
            random.Direction(data.Dimension)
                .Select((x, axis) => data.Positions.Contains(axis) ? x * data.Diagonal : x)));
        IEnumerable<T> Some<T>(int most, Func<T> draw) =>
            Enumerable.Range(0, random.Next(most + 1)).Select(_ => draw());
        State OnTheWay(double most) => Beside(path[random.Next(path.Count)], random.Next(4) == 0 ? 0 : most);
        return
        [
            .. Some(1, () => Beside(data.Goal, 0.3))
                .Select(Func<Placement, Placement> (goal) => placement => placement.WithGoal(goal)),
            .. Some(1, Func<Placement, Placement> () => placement => placement.WithKeptShape()),
            .. Some(2, () => new ViaPoint(OnTheWay(0.15), random.Next(2) == 0 ? null : random.Between(0.1, 0.9)))
                .Select(Adding),
            .. Some(3, () => new Obstacle(
                data.Space.PositionOf(OnTheWay(0.05)), data.Diagonal * random.Between(0.02, 0.1))).Select(Adding),
        ];
    }

    private static IEnumerable<Func<Placement, Placement>> Parts(Placement whole) =>
    [
        .. If<Placement>(whole.Goal is not null, placement => placement.WithGoal(whole.Goal!)),
        .. If<Placement>(whole.KeepsShape, placement => placement.WithKeptShape()),
        .. whole.KeyPlaces.Select(Adding),
        .. whole.ViaPoints.Select(Adding),
        .. whole.Obstacles.Select(Adding),
    ];

    private static Func<Placement, Placement> Adding(ViaPoint via) => placement =>
        via.Progress is double progress
            ? placement.WithViaPoint(via.Point, progress)
            : placement.WithViaPoint(via.Point);

    private static Func<Placement, Placement> Adding(KeyPlace key) =>
        placement => placement.WithKeyPose(key.Key, key.Place, key.Degrees);

    private static Func<Placement, Placement> Adding(Obstacle ball) =>
        placement => placement.WithObstacle(ball.Centre, ball.Radius);

    private static List<Func<MotionLimits, MotionLimits>> DrawLimits(TrainingSet data, Random random)
    {
        double Factor(double lowest, double highest) => Math.Pow(10, random.Between(lowest, highest));
        bool Often(bool applies) => random.Next(5) > 0 && applies;
        double[][] Three(double speed, int axes)
        {
            speed *= Factor(-0.7, 0.7);
            double acceleration = speed / data.TimeStep * Factor(-0.7, 1.3);
            return [.. new[] { speed, acceleration, acceleration / data.TimeStep * Factor(-0.5, 1.5) }.Select(size =>
                Enumerable.Range(0, random.Next(3) == 0 ? axes : 1).Select(_ => size * Factor(-0.2, 0.2)).ToArray())];
        }

        ValueList<int> flat = data.Space.Flat;
        double[][] moves = Three(data.LongestStep / data.TimeStep, flat.Count);
        double[][] turns = Three(0.3 / data.TimeStep, data.Orientations.Count > 0 ? 3 : 1);
        (State low, State high) = Box.Around([.. data.Paths, StateList.From([data.Chart.Goal])]);
        double Room() => random.Next(3) == 0 ? 0 : data.Diagonal * Factor(-3, 0);
        double[] lower = [.. flat.Select(axis => low[axis] - Room())];
        double[] upper = [.. flat.Select(axis => high[axis] + Room())];
        double lead = data.Diagonal * Factor(-1.5, 0);
        return
        [
            .. If<MotionLimits>(Often(flat.Count > 0), limits => limits.WithSpeed(moves[0])),
            .. If<MotionLimits>(Often(flat.Count > 0), limits => limits.WithAcceleration(moves[1])),
            .. If<MotionLimits>(Often(flat.Count > 0), limits => limits.WithJerk(moves[2])),
            .. If<MotionLimits>(Often(data.Space.Turns), limits => limits.WithTurnSpeed(turns[0])),
            .. If<MotionLimits>(Often(data.Space.Turns), limits => limits.WithTurnAcceleration(turns[1])),
            .. If<MotionLimits>(Often(data.Space.Turns), limits => limits.WithTurnJerk(turns[2])),
            .. If<MotionLimits>(random.Next(2) == 0, limits => limits.WithLead(lead)),
            .. If<MotionLimits>(random.Next(2) == 0, limits => limits.WithBounds(lower, upper)),
        ];
    }

    private static IEnumerable<Func<MotionLimits, MotionLimits>> Parts(MotionLimits whole) =>
    [
        .. If<MotionLimits>(whole.Speed.Count > 0, limits => limits.WithSpeed([.. whole.Speed])),
        .. If<MotionLimits>(whole.Acceleration.Count > 0, limits => limits.WithAcceleration([.. whole.Acceleration])),
        .. If<MotionLimits>(whole.Jerk.Count > 0, limits => limits.WithJerk([.. whole.Jerk])),
        .. If<MotionLimits>(whole.TurnSpeed.Count > 0, limits => limits.WithTurnSpeed([.. whole.TurnSpeed])),
        .. If<MotionLimits>(
            whole.TurnAcceleration.Count > 0, limits => limits.WithTurnAcceleration([.. whole.TurnAcceleration])),
        .. If<MotionLimits>(whole.TurnJerk.Count > 0, limits => limits.WithTurnJerk([.. whole.TurnJerk])),
        .. If<MotionLimits>(whole.Lead is not null, limits => limits.WithLead(whole.Lead!.Value)),
        .. If<MotionLimits>(whole.Lower.Count > 0, limits => limits.WithBounds(whole.Lower, whole.Upper)),
    ];

    private static Func<T, T>[] If<T>(bool isThere, Func<T, T> part) => isThere ? [part] : [];
}
