namespace StableGp.Testing;

/// <summary>Makes the orientations of a scenario's hands. Each turns about an axis of its own, and sways.</summary>
internal sealed class Turns
{
    private readonly Random random;
    private readonly (Rotation End, State Axis, double Angle)[] hands;

    public Turns(Scenario scenario)
    {
        random = new(~scenario.Seed);
        double most = Math.Min(8.7, 0.3 * (scenario.Samples - 1));
        hands = [.. Enumerable.Range(0, scenario.Hands)
            .Select(_ => (Rotation.Draw(random), random.Direction(3), most * random.Between(0.1, 1)))];
    }

    /// <summary>The components of the quaternions at the goal.</summary>
    public IEnumerable<double> Ends => hands.SelectMany(hand => Parts(hand.End, 1));

    /// <summary>The same, turned about z by so many radians.</summary>
    public IEnumerable<double> AboutZ(double angle) =>
        hands.SelectMany(hand => Parts(Rotation.About(State.Of(0, 0, 1), angle) * hand.End, 1));

    /// <summary>A path with the hands' quaternions after each state.</summary>
    public State[] Along(State[] path)
    {
        (State sway, double size) = (random.Direction(3), random.Between(0, 0.3));
        IEnumerable<double> At(double u) => hands.SelectMany(hand => Parts(
            Rotation.About(sway, size * u) * Rotation.About(hand.Axis, hand.Angle * u) * hand.End,
            (2 * random.Next(2)) - 1));

        // The hands pause when the rest does.
        double MovesAfter(int i) =>
            path[i..].Zip(path[(i + 1)..]).Count(x => x.First != x.Second || x.First.Dimension == 0);
        return [.. path.Select((x, i) => State.From(x.Concat(At(MovesAfter(i) / Math.Max(1, MovesAfter(0))))))];
    }

    private static double[] Parts(Rotation q, int sign) => [sign * q.W, sign * q.X, sign * q.Y, sign * q.Z];
}
