namespace StableGp;

/// <summary>
/// A family with a fixed number of parameters, fitted by minimising Σ max{0, V(yₘ) − V(xₘ)}. It works on u = x /
/// extent, so that terms of different degree are comparable, and each matrix is LLᵀ + 0.01 I.
/// </summary>
internal abstract record ParametricFamily(string Name) : LyapunovFamily(Name)
{
    private const double ParameterBound = 1e3;

    /// <summary>Arithmetic operations that one search may take. It binds only with many pairs or dimensions.</summary>
    private const double WorkPerSearch = 1e9;

    /// <summary>How many starting points to try. One will do if the problem is convex.</summary>
    protected abstract int Starts { get; }

    /// <summary>A starting point of the search.</summary>
    internal abstract double[] Start(int dimension, Random random);

    /// <summary>V(x) = length² · f(x / length), for the f with these parameters.</summary>
    internal abstract LyapunovFunction At(double[] parameters, int dimension, double length);

    /// <summary>Writes Σ wᵢ ∂f(uᵢ)/∂parameters.</summary>
    internal abstract void Gradient(double[] parameters, StateList points, double[] weights, double[] gradient);

    internal sealed override LyapunovFunction Fit(PairSet pairs, LyapunovRecipe recipe, FitContext context)
    {
        StateList Unit(StateList points) => points.Map(x => x.Times(1 / pairs.Extent));
        DecreaseLoss loss = new(this, new(new(Unit(pairs.Inputs), Unit(pairs.Outputs))), context.Cancellation);
        Random random = new(1);
        (double[] Parameters, double Loss) best = ([], double.PositiveInfinity);
        for (int attempt = 0; attempt < Starts && best.Loss > 0; attempt++)
        {
            context.Report((double)attempt / Starts);
            foreach (double[] candidate in Candidates(loss, Start(pairs.Dimension, random)))
            {
                double value = loss.Exact(candidate);
                best = value < best.Loss ? (candidate, value) : best;
                if (value == 0)
                {
                    break;
                }
            }
        }

        return At(best.Parameters, pairs.Dimension, pairs.Extent);
    }

    /// <summary>
    /// First asks for a relative fall on every pair, less and less of it: that loss is smooth and reaches zero if the
    /// family fits. Failing that, minimises the true loss through ever sharper roundings of its kink.
    /// </summary>
    private static IEnumerable<double[]> Candidates(DecreaseLoss loss, double[] start)
    {
        int evaluations = (int)Math.Clamp(WorkPerSearch / (4.0 * start.Length * loss.Count), 10, 300);
        Minimizer minimizer = new(
            [.. start.Select(_ => -ParameterBound)], [.. start.Select(_ => ParameterBound)], evaluations, 1e-7);
        double[] point = start;
        yield return start;
        foreach (double fall in new[] { 3e-2, 3e-3, 3e-4, 1e-5 })
        {
            yield return point = minimizer.Minimize(loss.Shortfall(fall), point).Point;
        }

        foreach (double width in new[] { 1, 1e-1, 1e-2, 1e-3 })
        {
            yield return point = minimizer.Minimize(loss.Rounded(width * loss.Exact(point) / loss.Count), point).Point;
        }
    }
}
