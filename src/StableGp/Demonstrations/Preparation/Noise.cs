namespace StableGp;

/// <summary>Whether the samples are exact, or noisy and to be smoothed.</summary>
public sealed record Noise
{
    private Noise(double? deviation) => Deviation = deviation;

    /// <summary>The samples are exact, and the model reproduces them.</summary>
    public static Noise None { get; } = new(0.0);

    /// <summary>The samples are noisy, by an amount to be learned from them.</summary>
    public static Noise Learned { get; } = new(deviation: null);

    /// <summary>The standard deviation: 0 for none, and null when it is to be learned.</summary>
    public double? Deviation { get; }

    /// <summary>Each coordinate has noise of this standard deviation, in the units of the samples.</summary>
    public static Noise Known(double deviation) => new(Require.NotNegative(deviation));

    /// <summary>"none", "learned", or the deviation.</summary>
    public override string ToString() =>
        Deviation switch { 0 => "none", null => "learned", _ => Invariant($"{Deviation}") };
}
