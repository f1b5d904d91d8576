namespace StableGp;

/// <summary>The least by which V must fall in one step. It is positive away from the goal, and below l(x).</summary>
public abstract record Margin
{
    /// <summary>The data falls by exactly l(x), so a proportional margin must leave room for round-off.</summary>
    internal const double GreatestProportion = 0.9;

    private protected Margin(string name, double rate) => (Name, Rate) = (name, rate);

    /// <summary>The name in a model file.</summary>
    public string Name { get; }

    /// <summary>The factor in the formula.</summary>
    public double Rate { get; }

    /// <summary>rate · l(x), for a rate above 0 and up to 0.9. It does not depend on the units.</summary>
    public static Margin Proportional(double rate) =>
        new ProportionalMargin(
            Require.That(rate, rate is > 0 and <= GreatestProportion, "a rate above 0 and up to 0.9", nameof(rate)));

    /// <summary>min{rate · log(1 + V(x)), l(x) / 2}, in the units of the data.</summary>
    public static Margin Logarithmic(double rate) => new LogarithmicMargin(Require.Positive(rate));

    /// <summary>The name and the rate.</summary>
    public sealed override string ToString() => Invariant($"{Name} {Rate}");

    /// <summary>The margin at a state with this V and this l. It never falls as either grows.</summary>
    internal abstract double At(double value, double stageCost);

    /// <summary>The highest V that a step may reach. Even a margin too small to show in V's digits lowers it.</summary>
    internal double Level(double value, double stageCost) =>
        Math.Min(value - At(value, stageCost), Math.BitDecrement(value));
}

internal sealed record ProportionalMargin(double Rate) : Margin("proportional", Rate)
{
    internal override double At(double value, double stageCost) => Rate * stageCost;
}

internal sealed record LogarithmicMargin(double Rate) : Margin("logarithmic", Rate)
{
    // The data falls by only l(x), so without the second term the margin could reject a training pair.
    internal override double At(double value, double stageCost) => Math.Min(Rate * LogOnePlus(value), stageCost / 2);

    // double.LogP1 adds the 1 first, and so gives zero near the goal.
    private static double LogOnePlus(double x) => 1 + x == 1 ? x : Math.Log(1 + x) * (x / (1 + x - 1));
}
