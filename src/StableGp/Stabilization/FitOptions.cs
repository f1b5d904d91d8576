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

    /// <summary>
    /// <see cref="Guided"/> with a progress coordinate, for motions that loop, pause, turn the hand or work a gripper.
    /// </summary>
    public static FitOptions Task { get; } = Guided.WithPreparation(PrepareOptions.Task);

    /// <summary>The paper's settings: exact on every 10th sample, and wild beside them.</summary>
    public static FitOptions Paper { get; } = new(
        PrepareOptions.Default.WithStride(10),
        new(PriorMean.Zero, Kernel.SquaredExponential, LengthScales.PerAxis, RunError: 1e-4),
        new(LyapunovFamily.Nonparametric, Kernel.SquaredExponential, LengthScales.PerAxis, StageCost.Quadratic, 0),
        Margin.Logarithmic(0.01));

    /// <summary>
    /// The preset for measurements of a physical or biological system. It learns a vector field, the sensor's noise and
    /// the equilibrium, and predicts runs that were never recorded. With <see cref="Noise.None"/> the model also
    /// reproduces each recorded step.
    /// </summary>
    public static FitOptions System { get; } = new(
        PrepareOptions.System,
        new(PriorMean.Flow, Kernel.Matern32, LengthScales.Shared, RunError: 1e-10),
        new(LyapunovFamily.Nonparametric, Kernel.Matern32, LengthScales.Shared, StageCost.Quadratic, 0),
        Margin.Proportional(0.01));

    /// <summary>The same as <see cref="Guided"/>.</summary>
    public static FitOptions Default => Guided;

    /// <summary>How a recording is prepared.</summary>
    public PrepareOptions Preparation { get; private init; }

    /// <summary>The noise that is smoothed away.</summary>
    public Noise Noise => Preparation.Noise;

    /// <summary>The prior mean of μ.</summary>
    public PriorMean PriorMean => Nominal.Prior;

    /// <summary>The kernel of μ.</summary>
    public Kernel DynamicsKernel => Nominal.Kernel;

    /// <summary>How many length scales it has.</summary>
    public LengthScales DynamicsLengthScales => Nominal.LengthScales;

    /// <summary>Whether they may be shortened to keep whole runs on the data.</summary>
    public LengthScaleChoice LengthScaleChoice => Nominal.Choice;

    /// <summary>The kind of V.</summary>
    public LyapunovFamily LyapunovFamily => Lyapunov.Family;

    /// <summary>The kernel of the nonparametric V.</summary>
    public Kernel LyapunovKernel => Lyapunov.Kernel;

    /// <summary>How many length scales it has.</summary>
    public LengthScales LyapunovLengthScales => Lyapunov.LengthScales;

    /// <summary>The stage cost of the nonparametric V.</summary>
    public StageCost StageCost => Lyapunov.StageCost;

    /// <summary>The weight of its distance term.</summary>
    public double DistanceWeight => Lyapunov.DistanceWeight;

    /// <summary>The least fall of V in a step.</summary>
    public Margin Margin { get; private init; }

    internal NominalRecipe Nominal { get; private init; }

    internal LyapunovRecipe Lyapunov { get; private init; }

    /// <summary>
    /// Sets how a recording is prepared. If these options already have progress, a noise level or the system preset,
    /// they keep it.
    /// </summary>
    public FitOptions WithPreparation(PrepareOptions preparation) => this with
    {
        Preparation = Require.NotNull(preparation) with
        {
            HasProgress = preparation.HasProgress || Preparation.HasProgress,
            IsSystem = preparation.IsSystem || Preparation.IsSystem,
            Noise = KeepsNoiseBeside(preparation) ? Noise : preparation.Noise,
        },
    };

    /// <summary>Smooths instead of interpolating. The model stays stable, but is no longer exact.</summary>
    public FitOptions WithNoise(Noise noise) =>
        this with { Preparation = Preparation with { Noise = Require.NotNull(noise) } };

    /// <summary>Sets whether μ's likeliest length scales may be shortened to keep whole runs on the data.</summary>
    public FitOptions WithLengthScaleChoice(LengthScaleChoice choice) =>
        this with { Nominal = Nominal with { Choice = Require.Defined(choice) } };

    /// <summary>Sets the prior mean of μ.</summary>
    public FitOptions WithPriorMean(PriorMean prior) =>
        this with { Nominal = Nominal with { Prior = Require.NotNull(prior) } };

    /// <summary>Sets the kernel of μ.</summary>
    public FitOptions WithDynamicsKernel(Kernel kernel, LengthScales lengthScales) => this with
    {
        Nominal = Nominal with { Kernel = Require.NotNull(kernel), LengthScales = Require.Defined(lengthScales) },
    };

    /// <summary>
    /// Sets the kind of V. A parametric one has no stage cost, so it also sets the margin to the logarithmic 0.01.
    /// </summary>
    public FitOptions WithLyapunov(LyapunovFamily family) => this with
    {
        Lyapunov = Lyapunov with { Family = Require.NotNull(family) },
        Margin = family == LyapunovFamily.Nonparametric ? Margin : Paper.Margin,
    };

    /// <summary>Sets the kernel of the nonparametric V.</summary>
    public FitOptions WithLyapunovKernel(Kernel kernel, LengthScales lengthScales) => this with
    {
        Lyapunov = Lyapunov with { Kernel = Require.NotNull(kernel), LengthScales = Require.Defined(lengthScales) },
    };

    /// <summary>Sets the stage cost of the nonparametric V.</summary>
    public FitOptions WithStageCost(StageCost cost) =>
        this with { Lyapunov = Lyapunov with { StageCost = Require.NotNull(cost) } };

    /// <summary>
    /// Adds c times the distance from the demonstrations to the nonparametric V, where c is
    /// <paramref name="weight"/> times the largest V on the data over its extent. Zero leaves the term out.
    /// </summary>
    public FitOptions WithDistanceWeight(double weight) =>
        this with { Lyapunov = Lyapunov with { DistanceWeight = Require.NotNegative(weight) } };

    /// <summary>Sets the least fall of V in a step.</summary>
    public FitOptions WithMargin(Margin margin) => this with { Margin = Require.NotNull(margin) };

    /// <summary>
    /// Whether these options keep their noise level when they get this preparation. A preparation whose noise level is
    /// only its preset's default must not undo a level that the user has set.
    /// </summary>
    private bool KeepsNoiseBeside(PrepareOptions preparation) => preparation.Noise == Noise.None
        || (Preparation.IsSystem && preparation.IsSystem && preparation.Noise == PrepareOptions.System.Noise);
}
