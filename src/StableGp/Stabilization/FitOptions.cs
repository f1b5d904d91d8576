namespace StableGp;

/// <summary>
/// The choices that make a model. Start from a preset and change any part; all combinations are stable.
/// </summary>
public sealed record FitOptions
{
    private FitOptions(PrepareOptions preparation, NominalRecipe nominal, LyapunovRecipe lyapunov, Margin margin) =>
        (Preparation, Nominal, Lyapunov, Margin) = (preparation, nominal, lyapunov, margin);

    /// <summary>Exact on the demonstrations, and follows them from beside them.</summary>
    public static FitOptions Guided { get; } = new(
        PrepareOptions.Default,
        new(PriorMean.Guided, Kernel.Matern32, LengthScales.Shared, RunError: 1e-10),
        new(LyapunovFamily.Nonparametric, Kernel.Matern12, LengthScales.Shared, StageCost.Norm, 5),
        Margin.Proportional(0.1));

    /// <summary>The paper's settings: exact on every 10th sample, and wild beside them.</summary>
    public static FitOptions Paper { get; } = new(
        PrepareOptions.Default.WithStride(10),
        new(PriorMean.Zero, Kernel.SquaredExponential, LengthScales.PerAxis, RunError: 1e-4),
        new(LyapunovFamily.Nonparametric, Kernel.SquaredExponential, LengthScales.PerAxis, StageCost.Quadratic, 0),
        Margin.Logarithmic(0.01));

    /// <summary>The same as <see cref="Guided"/>.</summary>
    public static FitOptions Default => Guided;

    /// <summary>How a recording is prepared.</summary>
    public PrepareOptions Preparation { get; private init; }

    internal NominalRecipe Nominal { get; private init; }

    internal LyapunovRecipe Lyapunov { get; private init; }

    internal Margin Margin { get; private init; }

    internal Noise Noise { get; private init; } = Noise.None;

    /// <summary>Sets how a recording is prepared.</summary>
    public FitOptions WithPreparation(PrepareOptions preparation) => this with { Preparation = preparation };

    /// <summary>Smooths instead of interpolating. The model stays stable, but is no longer exact.</summary>
    public FitOptions WithNoise(Noise noise) => this with { Noise = noise };

    /// <summary>Sets the prior mean of μ.</summary>
    public FitOptions WithPriorMean(PriorMean prior) => this with { Nominal = Nominal with { Prior = prior } };

    /// <summary>Sets the kernel of μ.</summary>
    public FitOptions WithDynamicsKernel(Kernel kernel, LengthScales lengthScales) =>
        this with { Nominal = Nominal with { Kernel = kernel, LengthScales = Require.Defined(lengthScales) } };

    /// <summary>
    /// Sets the kind of V. A parametric one has no stage cost, so it also sets the margin to the logarithmic 0.01.
    /// </summary>
    public FitOptions WithLyapunov(LyapunovFamily family) => this with
    {
        Lyapunov = Lyapunov with { Family = family },
        Margin = family == LyapunovFamily.Nonparametric ? Margin : Paper.Margin,
    };

    /// <summary>Sets the kernel of the nonparametric V.</summary>
    public FitOptions WithLyapunovKernel(Kernel kernel, LengthScales lengthScales) =>
        this with { Lyapunov = Lyapunov with { Kernel = kernel, LengthScales = Require.Defined(lengthScales) } };

    /// <summary>Sets the stage cost of the nonparametric V.</summary>
    public FitOptions WithStageCost(StageCost cost) => this with { Lyapunov = Lyapunov with { StageCost = cost } };

    /// <summary>
    /// Adds c times the distance from the demonstrations to the nonparametric V, where c is
    /// <paramref name="weight"/> times the largest V on the data over its extent. Zero leaves the term out.
    /// </summary>
    public FitOptions WithDistanceWeight(double weight) =>
        this with { Lyapunov = Lyapunov with { DistanceWeight = Require.NotNegative(weight) } };

    /// <summary>Sets the least fall of V in a step.</summary>
    public FitOptions WithMargin(Margin margin) => this with { Margin = margin };
}
