namespace StableGp;

/// <summary>A point that a run is to pass through.</summary>
public sealed record ViaPoint
{
    internal ViaPoint(State point, double? progress) => (Point, Progress) = (point, progress);

    /// <summary>A state, or a position alone.</summary>
    public State Point { get; }

    /// <summary>When to pass it; null for where the run comes nearest.</summary>
    public double? Progress { get; }
}

/// <summary>A ball that no step may enter.</summary>
public sealed record Obstacle
{
    internal Obstacle(State centre, double radius) => (Centre, Radius) = (centre, radius);

    /// <summary>In the position coordinates: all but orientations and angles.</summary>
    public State Centre { get; }

    /// <summary>In the same unit.</summary>
    public double Radius { get; }
}

/// <summary>A new place for a key pose.</summary>
public sealed record KeyPlace
{
    internal KeyPlace(int key, State place, double degrees) => (Key, Place, Degrees) = (key, place, degrees);

    /// <summary>The key pose's number, or a constant of <c>KeyPose</c> for its name.</summary>
    public int Key { get; }

    /// <summary>A state, or a position alone.</summary>
    public State Place { get; }

    /// <summary>The turn about z, or in the plane, from the demonstrated pose that is its reference.</summary>
    public double Degrees { get; }
}

/// <summary>Where a learned motion is to run. <c>model.Place</c> applies it, with no refit.</summary>
public sealed record Placement
{
    private Placement()
    {
    }

    /// <summary>Where it was demonstrated.</summary>
    public static Placement Default { get; } = new();

    /// <summary>The new goal; null for the demonstrated one.</summary>
    public State? Goal { get; private init; }

    /// <summary>Whether the motion is bent to its start and goal, instead of being translated and rejoined.</summary>
    public bool KeepsShape { get; private init; }

    /// <summary>The points to pass through.</summary>
    public ValueList<ViaPoint> ViaPoints { get; internal init; } = new([]);

    /// <summary>The balls to keep out of.</summary>
    public ValueList<Obstacle> Obstacles { get; private init; } = new([]);

    /// <summary>The key poses that are moved.</summary>
    public ValueList<KeyPlace> KeyPlaces { get; internal init; } = new([]);

    /// <summary>Whether it changes the motion's shape, and so depends on the start.</summary>
    internal bool Bends => KeepsShape || ViaPoints.Count > 0 || KeyPlaces.Count > 0;

    /// <summary>Ends at this state. A position alone keeps the demonstrated orientation.</summary>
    public Placement WithGoal(State goal) => this with { Goal = Finite(goal, nameof(goal)) };

    /// <summary>Bends the motion to begin at the start and end at the goal. The model needs progress.</summary>
    public Placement WithKeptShape() => this with { KeepsShape = true };

    /// <summary>Also passes through this point, where the run comes nearest to it. The model needs progress.</summary>
    public Placement WithViaPoint(State point) =>
        this with { ViaPoints = new([.. ViaPoints, new(Finite(point, nameof(point)), null)]) };

    /// <summary>Also passes through this point, at the step nearest a progress between 0 and 1.</summary>
    public Placement WithViaPoint(State point, double progress)
    {
        Require.That(progress, progress is > 0 and < 1, "a progress between 0 and 1", nameof(progress));
        return this with { ViaPoints = new([.. ViaPoints, new(Finite(point, nameof(point)), progress)]) };
    }

    /// <summary>
    /// Moves a key pose, and its approach and retreat with it, to a position or a whole state. The key is
    /// <c>KeyPose.Grasp</c>, <c>KeyPose.Release</c>, <c>KeyPose.End</c> or a number from 1. The model needs progress.
    /// </summary>
    public Placement WithKeyPose(int key, State place) => WithKeyPose(key, place, 0);

    /// <summary>Moves it to a position, and turns it by so many degrees about z, or in the plane.</summary>
    public Placement WithKeyPose(int key, State place, double degrees)
    {
        Require.That(degrees, double.IsFinite(degrees), "a finite angle", nameof(degrees));
        KeyPlace moved = new(key, Finite(place, nameof(place)), degrees);
        IEnumerable<KeyPlace> others = KeyPlaces.Where(one => one.Key != key);
        return this with { KeyPlaces = new(others.Append(moved).OrderBy(one => one.Key)) };
    }

    /// <summary>Also keeps out of this ball.</summary>
    public Placement WithObstacle(State centre, double radius) => this with
    {
        Obstacles = new([.. Obstacles, new(Finite(centre, nameof(centre)), Require.Positive(radius))]),
    };

    private static State Finite(State state, string name)
    {
        state.Require(Require.NotNull(state, name).Dimension, name);
        return state;
    }
}
