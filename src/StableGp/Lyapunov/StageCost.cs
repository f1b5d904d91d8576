namespace StableGp;

/// <summary>The cost l(x) of being at x. The nonparametric V falls by exactly l(x) along each training pair.</summary>
public abstract record StageCost
{
    private protected StageCost(string name) => Name = name;

    /// <summary>l(x) = ‖x‖, which makes V a length, whatever the units.</summary>
    public static StageCost Norm { get; } = new NormStageCost();

    /// <summary>l(x) = xᵀPx, with P fitted under det P = 1 and eigenvalues of at least 0.01.</summary>
    public static StageCost Quadratic { get; } = new QuadraticStageCost();

    /// <summary>The name in a model file.</summary>
    public string Name { get; }

    /// <summary>The name.</summary>
    public sealed override string ToString() => Name;

    /// <summary>Start and bounds of the parameters that are fitted with V's kernel.</summary>
    internal virtual IEnumerable<(double Start, double Lower, double Upper)> Parameters(int dimension) => [];

    internal abstract CostFunction At(ReadOnlySpan<double> parameters, int dimension);

    /// <summary>Adds Σ wᵢ ∂l(xᵢ)/∂parameters.</summary>
    internal virtual void AddGradient(
        ReadOnlySpan<double> parameters, StateList points, double[] weights, Span<double> gradient)
    {
    }
}

/// <summary>
/// A stage cost with its parameters fixed. It is zero at the goal, positive elsewhere, and unbounded.
/// </summary>
internal abstract record CostFunction
{
    /// <summary>The recipe that made it.</summary>
    public abstract StageCost Kind { get; }

    /// <summary>l(x). Adds its gradient unless that span is empty.</summary>
    public abstract double Value(ReadOnlySpan<double> x, Span<double> gradient);

    public double[] Values(StateList points)
    {
        double[] values = new double[points.Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Value(points.Row(i), []);
        }

        return values;
    }

    /// <summary>A lower bound on l at this distance from the goal and beyond.</summary>
    public abstract double Least(double radius);
}
