namespace StableGp;

/// <summary>What the nominal model does where the demonstrations say nothing.</summary>
public abstract record PriorMean
{
    private protected PriorMean(string name) => Name = name;

    /// <summary>m(x) = 0: away from the data, leap to the goal. The paper's choice.</summary>
    public static PriorMean Zero { get; } = new ZeroPrior();

    /// <summary>Move as the nearest demonstrations do, and approach them at up to half their usual speed.</summary>
    public static PriorMean Guided { get; } = new GuidedPrior();

    /// <summary>Follow a learned vector field for one time step. The system preset uses this prior mean.</summary>
    internal static PriorMean Flow { get; } = new FlowPrior();

    /// <summary>The name in a model file.</summary>
    public string Name { get; }

    /// <summary>A prior mean of your own. The model is exact and stable whatever it returns.</summary>
    /// <param name="name">What a model file calls it. To load that file, supply the prior mean again.</param>
    /// <param name="nextState">
    /// m(x): the next state expected from x. Both are in model coordinates, in which the goal is the origin. It must
    /// be pure, safe to call from several threads, and finite on the data.
    /// </param>
    /// <exception cref="ArgumentException">The name is blank or taken.</exception>
    public static PriorMean Create(string name, Func<State, State> nextState) =>
        new OwnPrior(Require.NewName(name, [Zero.Name, Guided.Name]), Require.NotNull(nextState));

    /// <summary>The name.</summary>
    public sealed override string ToString() => Name;

    /// <summary>The function m(x) for one training set.</summary>
    internal abstract MeanFunction For(TrainingSet data);
}

/// <summary>A prior mean m(x), made for one training set.</summary>
internal abstract record MeanFunction
{
    /// <summary>The recipe that made it.</summary>
    public abstract PriorMean Kind { get; }

    /// <summary>The same mean with its own length scales, if it has any, multiplied.</summary>
    public virtual MeanFunction Scaled(double factor) => this;

    /// <summary>Whether it is made from the pairs, and so leaves the Gaussian process only a small remainder.</summary>
    public virtual bool FollowsData => false;

    public abstract void Evaluate(ReadOnlySpan<double> x, Span<double> mean);
}
