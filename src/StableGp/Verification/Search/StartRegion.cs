namespace StableGp;

/// <summary>Where runs may start: a box of positions and, for poses, an angle.</summary>
public sealed record StartRegion
{
    private StartRegion(State low, State high) => (Low, High) = (low, high);

    /// <summary>The least value of each coordinate of the box.</summary>
    public State Low { get; }

    /// <summary>The greatest value of each coordinate of the box.</summary>
    public State High { get; }

    /// <summary>How far a start may be turned from the first demonstration's.</summary>
    public double Degrees { get; private init; }

    /// <summary>
    /// A range for each position coordinate, or for each coordinate that is no part of an orientation. The other
    /// coordinates are those of the first demonstration's start.
    /// </summary>
    public static StartRegion Box(State low, State high)
    {
        RequireBox(low, high);
        return new(low, high);
    }

    internal static void RequireBox(State low, State high)
    {
        low.Require(Require.NotNull(low).Dimension, nameof(low));
        high.Require(low.Dimension, nameof(high));
        bool areRanges = low.Zip(high).All(range => range.Second - range.First is >= 0 and <= double.MaxValue);
        Require.That($"{low} and {high}", areRanges, "a finite width of at least 0 on each axis", nameof(high));
    }

    /// <summary>The smallest region that holds the start of each demonstration, as the model is placed.</summary>
    public static StartRegion Around(StableModel model)
    {
        Space space = Require.NotNull(model).Data.Space;
        State[] starts = [.. model.Data.Paths.Select(path => path[0])];
        IEnumerable<double> turns =
            from start in starts
            from hand in space.Orientations
            select StartSpace.AngleOf(hand, space.Difference(start, starts[0]));
        State low = State.From(space.Flat.Select(axis => starts.Min(start => start[axis])));
        State high = State.From(space.Flat.Select(axis => starts.Max(start => start[axis])));
        return new(low, high) { Degrees = Math.Min(180, double.RadiansToDegrees(turns.DefaultIfEmpty(0).Max())) };
    }

    /// <summary>
    /// Also turns each orientation by up to this angle, from 0 to 180, about any axis. An angle that has no range in
    /// the box turns by as much either way.
    /// </summary>
    public StartRegion WithAngle(double degrees) => this with
    {
        Degrees = Require.That(degrees, degrees is >= 0 and <= 180, "an angle from 0 to 180", nameof(degrees)),
    };
}
