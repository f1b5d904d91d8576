namespace StableGp;

/// <summary>When a run stops, and how fast it may go.</summary>
public sealed record RunOptions
{
    private RunOptions()
    {
    }

    /// <summary>Stops within 1e-6 diagonals of the goal or after 100,000 steps, with no speed limit.</summary>
    public static RunOptions Default { get; } = new();

    /// <summary>The distance from the goal at which a run stops; null for 1e-6 diagonals.</summary>
    public double? StopRadius { get; private init; }

    /// <summary>The number of steps after which it stops.</summary>
    public int MaxSteps { get; private init; } = 100_000;

    /// <summary>The speed limit; infinity for none.</summary>
    public double MaxSpeed { get; private init; } = double.PositiveInfinity;

    /// <summary>The standard deviation of the noise after each step; 0 for none.</summary>
    public double Disturbance { get; private init; }

    /// <summary>The seed of that noise.</summary>
    public int Seed { get; private init; }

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

    /// <summary>
    /// Adds Gaussian noise to each position coordinate after each step that ends over 5% of the diagonal from the goal.
    /// Turns get a degree of noise for each 1% of the diagonal.
    /// </summary>
    public RunOptions WithDisturbance(double deviation, int seed) => this with
    {
        Disturbance = Require.That(deviation, deviation is >= 0 and <= 1e50, "0 to 1e50", nameof(deviation)),
        Seed = seed,
    };

    /// <summary>The default radius is in model coordinates, so that it means the same on scaled axes.</summary>
    internal bool HasArrived(StableModel model, State state) => StopRadius is double radius
        ? model.Remaining(state) <= radius
        : Vec.Norm(model.ToModel(state).Span) <= 1e-6 * Math.Min(model.Data.Points.Extent, model.Data.Diagonal);
}
