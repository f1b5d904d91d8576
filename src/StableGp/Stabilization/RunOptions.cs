namespace StableGp;

/// <summary>When a run stops, and how fast it may go.</summary>
public sealed record RunOptions
{
    private RunOptions()
    {
    }

    /// <summary>Stops within 1e-6 diagonals of the goal or after 100,000 steps, with no speed limit.</summary>
    public static RunOptions Default { get; } = new();

    internal double? StopRadius { get; private init; }

    internal int MaxSteps { get; private init; } = 100_000;

    internal double MaxSpeed { get; private init; } = double.PositiveInfinity;

    /// <summary>Stops at this distance from the goal, in the user's units.</summary>
    public RunOptions WithStopRadius(double radius) => this with { StopRadius = Require.NotNegative(radius) };

    /// <summary>Stops after this many steps.</summary>
    public RunOptions WithMaxSteps(int steps)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(steps);
        return this with { MaxSteps = steps };
    }

    /// <summary>Gives more time to any step whose path would exceed this speed. No waypoint moves.</summary>
    public RunOptions WithMaxSpeed(double unitsPerSecond) => this with { MaxSpeed = Require.Positive(unitsPerSecond) };

    /// <summary>The default radius is in model coordinates, so that it means the same on scaled axes.</summary>
    internal bool HasArrived(StableModel model, State state) => StopRadius is double radius
        ? model.Data.Goal.DistanceTo(state) <= radius
        : Vec.Norm(model.ToModel(state).Span) <= 1e-6 * Math.Min(model.Data.Points.Extent, model.Data.Diagonal);
}
