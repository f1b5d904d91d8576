namespace StableGp;

/// <summary>A kind of Lyapunov function V.</summary>
public abstract record LyapunovFamily
{
    private protected LyapunovFamily(string name) => Name = name;

    /// <summary>The Gaussian-process cost-to-go. It falls along every training pair, so the model is exact.</summary>
    public static LyapunovFamily Nonparametric { get; } = new NonparametricFamily();

    /// <summary>xᵀPx.</summary>
    public static LyapunovFamily Quadratic { get; } = new SumOfSquaresFamily("quadratic", 1);

    /// <summary>m(x)ᵀP m(x), where m holds the monomials of degree 1 and 2.</summary>
    public static LyapunovFamily SumOfSquares { get; } = new SumOfSquaresFamily("sos", 2);

    /// <summary>
    /// The weighted sum of asymmetric quadratic functions, xᵀP₀x + Σₗ max{0, xᵀPₗ(x − εₗ)}², l = 1…3.
    /// </summary>
    public static LyapunovFamily Wsaqf { get; } = new WsaqfFamily();

    /// <summary>The name in a model file and on the command line.</summary>
    public string Name { get; }

    /// <summary>The name.</summary>
    public sealed override string ToString() => Name;

    /// <summary>Null if no function of the family keeps the family's promise on these pairs.</summary>
    internal abstract LyapunovFunction? Fit(PairSet pairs, LyapunovRecipe recipe, FitContext context);
}

/// <summary>The choices that make a Lyapunov function. All but the family concern the nonparametric one.</summary>
internal sealed record LyapunovRecipe(
    LyapunovFamily Family, Kernel Kernel, LengthScales LengthScales, StageCost StageCost, double DistanceWeight);

/// <summary>A fitted V, in model coordinates. It is zero at the goal and at least its stage cost everywhere.</summary>
internal abstract record LyapunovFunction
{
    public abstract LyapunovFamily Family { get; }

    /// <summary>V(x). Writes its gradient unless that span is empty; the value is the same either way.</summary>
    public abstract double Value(ReadOnlySpan<double> x, Span<double> gradient);

    public double[] Values(StateList points, CancellationToken cancellation) =>
        Interpolation.Tabulate(points, 1, (x, value) => value[0] = Value(x, []), cancellation)[0];

    /// <summary>V at these states, as the fit meant it to be. That may be known without evaluating it.</summary>
    public virtual double[] IntendedValues(StateList points) => Values(points, CancellationToken.None);

    /// <summary>The l(x) that margins refer to. A function without a stage cost is its own.</summary>
    public virtual double StageCost(ReadOnlySpan<double> x) => Value(x, []);

    /// <summary>A lower bound on <see cref="StageCost"/> at this distance from the goal and beyond.</summary>
    public virtual double LeastStageCost(double radius) => Square.EigenvalueFloor * radius * radius;
}
