namespace StableGp;

/// <summary>
/// The variance of the next state, which is zero on the data and high where another demonstration would help. It shows
/// where data is lacking, and is no error bar: for that, see <see cref="Predicting.Band"/>. Making one factorises K,
/// which a model does not keep; after that each state costs a triangular solve.
/// </summary>
public sealed class PredictiveVariance
{
    private readonly StableModel model;
    private readonly Uncertainty[] parts;

    private PredictiveVariance(StableModel model) =>
        (this.model, parts) = (model, Uncertainty.Of(model.Nominal, model.Data.Points));

    /// <summary>Whether the two are the variances of equal models.</summary>
    public static bool operator ==(PredictiveVariance? left, PredictiveVariance? right) => Equals(left, right);

    /// <summary>Whether they are not.</summary>
    public static bool operator !=(PredictiveVariance? left, PredictiveVariance? right) => !Equals(left, right);

    /// <summary>Prepares the variance of a model.</summary>
    public static PredictiveVariance Of(StableModel model) => new(Require.NotNull(model));

    /// <summary>The variance of each coordinate, in its unit squared.</summary>
    public State At(State state)
    {
        State x = model.ToModel(state);
        return State.From(parts.SelectMany(part => part.At(x))
            .Zip(model.Data.Chart.Axes.Scale, (variance, scale) => variance * scale * scale).Take(state.Dimension));
    }

    /// <summary>Whether the other is the variance of an equal model.</summary>
    public override bool Equals(object? obj) => obj is PredictiveVariance other && model == other.model;

    /// <inheritdoc />
    public override int GetHashCode() => model.GetHashCode();
}
