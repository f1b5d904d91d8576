namespace StableGp;

/// <summary>A position that no ball may displace.</summary>
/// <param name="Name">What a message calls it.</param>
/// <param name="Position">Its position coordinates.</param>
/// <param name="Demonstration">For a key pose, the demonstration that it belongs to.</param>
internal sealed record FixedPoint(string Name, State Position, int? Demonstration);

/// <summary>Finds why a placement does not suit a model. Every check takes the model without any placement.</summary>
internal static class PlacementChecks
{
    /// <summary>
    /// Two balls' centres are at least the first factor times the sum of their radii apart. A fixed point is at least
    /// the second factor times the radius from a centre.
    /// </summary>
    private const double BallsApart = 1.5, PointsApart = 1.2;

    /// <summary>The first problem of a placement, or null. Each check relies on the checks before it.</summary>
    public static Problem? OfAll(StableModel model, Placement placement) =>
        OfKind(model.Data.Space, placement)
        ?? First(Misfits(model.Data.Space, placement))
        ?? First(placement.KeyPlaces.Select(place => OfKeyPlace(model.Data, place)))
        ?? First(MovedTwice(model.Data, placement))
        ?? First(Overlaps(placement.Obstacles))
        ?? (placement.Obstacles.Count == 0 ? null : First(Fixed(model, placement).Select(InBall(model, placement))));

    /// <summary>
    /// A problem if the followed demonstration lacks a key pose that the placement moves. A run keeps to its
    /// demonstration, even one that lacks a grasp that the others have.
    /// </summary>
    public static Problem? OfFollowed(TrainingSet data, Placement placement, int demo) => First(
        from place in placement.KeyPlaces
        where place.Key != KeyPose.End && !GripperKeys.Of(data, demo).Any(key => key.Is(place.Key))
        select new Problem(NameOf(place), $"the run follows demonstration {demo + 1}, which has none"));

    public static Problem? OfStart(StableModel model, Placement placement, State start)
    {
        State position = model.Data.Space.PositionOf(start);
        string? cause = Crowding(placement, position, 1 + (0.999 * Ball.Clearance));
        return cause is null ? null : new("the start", cause);
    }

    /// <summary>
    /// The goal, the via-points and the anchors of every demonstration, where the placement puts them.
    /// </summary>
    public static IEnumerable<FixedPoint> Fixed(StableModel model, Placement placement)
    {
        TrainingSet data = Placing.Translated(model, placement).Data;
        State PositionOf(State state) => data.Space.PositionOf(data.Space.Completed(state, data.Goal)!);
        State Placed(Func<int, bool> isMeant, State shown) =>
            PositionOf(Placing.KeyPlaces(placement).LastOrDefault(place => isMeant(place.Key))?.Place ?? shown);
        bool IsFixed(KeyPose key) => key.IsAnchor || placement.KeyPlaces.Any(place => key.Is(place.Key));
        return
        [
            new("the goal", Placed(key => key == KeyPose.End, data.Goal), null),
            .. placement.ViaPoints.Select((via, i) =>
                new FixedPoint($"via-point {i + 1}", PositionOf(via.Point), null)),
            .. GripperKeys.Of(data).SelectMany((keys, demo) => keys.Where(IsFixed)
                .Select(key => new FixedPoint($"key pose {key.Number}", Placed(key.Is, key.Pose), demo))),
        ];
    }

    private static Problem? OfKind(Space space, Placement placement)
    {
        if (!space.HasProgress && placement.Bends)
        {
            Option option = placement switch
            {
                { KeepsShape: true } => Option.KeepShape,
                { ViaPoints.Count: > 0 } => Option.Via,
                _ => Option.Key,
            };
            return new("", Message.Of($"{option} needs a model with progress; fit it with {Option.PresetTask}"));
        }

        if (placement.Obstacles.Count > 0 && space.Position.Count < 2)
        {
            return new("",
                Message.Of($"{Option.Avoid} needs at least 2 position coordinates, or there is no way round"));
        }

        bool hasSeveralHands = space.Orientations.Count > 1 && space.Position.Count > 3;
        return hasSeveralHands && placement.Obstacles.Any(ball => ball.Centre.Dimension <= 3)
            ? new("",
                Message.Of($"{Option.Avoid} cannot keep each of several hands out of a ball; fit a model for each arm"))
            : null;
    }

    /// <summary>A problem for each point that is neither a position nor a state of the model.</summary>
    private static IEnumerable<Problem?> Misfits(Space space, Placement placement)
    {
        Problem? Misfit(string name, State point) => point.Dimension == space.Position.Count
            ? DataChecks.CheckState(name, point, point.Dimension)
            : DataChecks.CheckState(name, point, space.Dimension)
                ?? (space.Fault(point.Span) is { } fault ? new(name, fault) : null);
        return
        [
            placement.Goal is null ? null : Misfit("the goal", placement.Goal),
            .. placement.ViaPoints.Select((via, i) => Misfit($"via-point {i + 1}", via.Point)),
            .. placement.KeyPlaces.Select(place => Misfit(NameOf(place), place.Place)),
            .. placement.Obstacles.Select((ball, i) =>
                DataChecks.CheckState($"obstacle {i + 1}", ball.Centre, space.Position.Count)),
        ];
    }

    private static Problem? OfKeyPlace(TrainingSet data, KeyPlace place)
    {
        if (KeyMessages.Refusal(data, place.Key) is { } refusal)
        {
            return new(NameOf(place), refusal);
        }

        if (place.Degrees != 0 && !RigidMove.CanTurn(data.Space))
        {
            return new(
                NameOf(place), "a turn about z needs one hand with 2 or 3 position coordinates; give a whole pose");
        }

        return place.Degrees != 0 && place.Place.Dimension != data.Positions.Count
            ? new(NameOf(place), "a whole pose has its own turn; give the degrees only with a position")
            : null;
    }

    private static IEnumerable<Problem> MovedTwice(TrainingSet data, Placement placement) =>
        from demo in data.Grasps.Usual.Take(placement.KeyPlaces.Count > 1 ? 1 : 0)
        from key in GripperKeys.Of(data, demo)
        where placement.KeyPlaces.Count(place => key.Is(place.Key)) > 1
        select new Problem($"key pose {key.Number}", $"it is given a place twice, also as {key.Name}");

    private static IEnumerable<Problem> Overlaps(ValueList<Obstacle> balls) =>
        from i in Enumerable.Range(0, balls.Count)
        from j in Enumerable.Range(0, i)
        let least = BallsApart * (balls[i].Radius + balls[j].Radius)
        where balls[i].Centre.DistanceTo(balls[j].Centre) < least
        select new Problem($"obstacles {j + 1} and {i + 1}",
            Invariant($"they are too close together: their centres must be {least:G4} apart")
            + "; make them smaller, or cover both with one ball");

    private static Func<FixedPoint, Problem?> InBall(StableModel model, Placement placement) => point =>
    {
        if (Crowding(placement, point.Position, PointsApart) is not { } cause)
        {
            return null;
        }

        return point.Demonstration is int demo
            ? new(point.Name, $"{cause}; as demonstrated, {GripperKeys.List(model.Data, demo)}")
            : new(point.Name, cause);
    };

    /// <summary>
    /// Names the ball whose centre is nearer a position than the given number of radii; null if none is.
    /// </summary>
    private static string? Crowding(Placement placement, State position, double radii)
    {
        foreach ((int index, Obstacle ball) in placement.Obstacles.Index())
        {
            double distance = ball.Centre.DistanceTo(position);
            if (distance < radii * ball.Radius)
            {
                return $"it is {(distance < ball.Radius ? "inside" : "too near")} obstacle {index + 1}: "
                    + Invariant($"{distance:G4} from its centre, but it must be {radii * ball.Radius:G4}")
                    + "; move it, or make the obstacle smaller";
            }
        }

        return null;
    }

    private static string NameOf(KeyPlace place) => $"key pose {KeyPose.NameOf(place.Key)}";

    private static Problem? First(IEnumerable<Problem?> problems) =>
        problems.FirstOrDefault(problem => problem is not null);
}
