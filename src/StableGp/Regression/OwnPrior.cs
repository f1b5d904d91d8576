namespace StableGp;

/// <summary>A user's prior mean, from a plain function. Unlike the built-in ones, it allocates in every step.</summary>
internal sealed record OwnPrior : PriorMean
{
    private readonly Func<State, State> nextState;

    public OwnPrior(string name, Func<State, State> nextState)
        : base(name) => this.nextState = nextState;

    public State Next(State x)
    {
        State? next = nextState(x);
        if (next?.Dimension != x.Dimension)
        {
            string got = next?.ToString() ?? "null";
            throw new InvalidOperationException(
                $"Expected {x.Dimension} coordinates from the prior mean '{Name}', but got {got}.");
        }

        return next;
    }

    internal override MeanFunction For(TrainingSet data)
    {
        if (data.Points.WithEquilibrium().Inputs.FirstOrDefault(x => !Vec.IsFinite(Next(x).Span)) is { } state)
        {
            throw new InvalidOperationException($"The prior mean '{Name}' is not finite at {state}.");
        }

        return new OwnMean(this);
    }
}

internal sealed record OwnMean(OwnPrior Prior) : MeanFunction
{
    public override PriorMean Kind => Prior;

    public override void Evaluate(ReadOnlySpan<double> x, Span<double> mean) =>
        Prior.Next(State.Copy(x)).Span.CopyTo(mean);
}
