namespace StableGp;

/// <summary>The hyperparameters of one Gaussian process, in model coordinates, and their likelihood.</summary>
public sealed record Hyperparameters
{
    internal Hyperparameters(Covariance covariance, double signalVariance, double nugget)
    {
        (Kernel, LengthScales) = (covariance.Kernel, covariance.Lengths);
        (SignalVariance, Nugget) = (signalVariance, nugget);
    }

    /// <summary>k.</summary>
    public Kernel Kernel { get; }

    /// <summary>One for each axis. They are equal if the kernel has a single one.</summary>
    public State LengthScales { get; }

    /// <summary>σ_f². It is zero if the prior mean leaves nothing to explain.</summary>
    public double SignalVariance { get; }

    /// <summary>What was added to the diagonal, relative to σ_f²: the regulariser, and any noise.</summary>
    public double Nugget { get; }

    /// <summary>
    /// The log marginal likelihood of all the pairs. Null if σ_f is zero, or beyond 10,000 pairs, where the matrix is
    /// never factorised.
    /// </summary>
    public double? LogLikelihood { get; internal init; }
}

/// <summary>What a fit found. <see cref="Inspection.Inspect"/> makes one.</summary>
public sealed record MakeUp
{
    internal MakeUp(State axisScales, PriorMean priorMean, ValueList<Hyperparameters> dynamics) =>
        (AxisScales, PriorMean, Dynamics) = (axisScales, priorMean, dynamics);

    /// <summary>
    /// One unit of each model coordinate, in the user's units, progress last if the model has it. A model coordinate is
    /// the offset from the goal over this.
    /// </summary>
    public State AxisScales { get; }

    /// <summary>The prior mean of μ.</summary>
    public PriorMean PriorMean { get; }

    /// <summary>The process of each coordinate of μ, progress last if the model has it.</summary>
    public ValueList<Hyperparameters> Dynamics { get; }

    /// <summary>The process of V∞. Null for a parametric V.</summary>
    public Hyperparameters? CostToGo { get; internal init; }

    /// <summary>The kind of l. Null for a parametric V.</summary>
    public StageCost? StageCost { get; internal init; }

    /// <summary>c, the factor on the distance from the demonstrations in V.</summary>
    public double DistanceSlope { get; internal init; }
}
