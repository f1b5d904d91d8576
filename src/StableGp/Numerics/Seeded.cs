namespace StableGp;

/// <summary>Draws from a seeded generator.</summary>
internal static class Seeded
{
    public static double Between(this Random random, double low, double high) =>
        low + ((high - low) * random.NextDouble());

    /// <summary>A standard normal number, by the Box–Muller transform.</summary>
    public static double Gaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    /// <summary>A unit vector, every direction equally likely.</summary>
    public static State Direction(this Random random, int dimension)
    {
        State gaussian = State.From(Enumerable.Range(0, dimension).Select(_ => random.Gaussian()));
        return gaussian.Times(1 / Vec.Norm(gaussian.Span));
    }
}
