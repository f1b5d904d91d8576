using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>The rate of one coordinate: b + aᵀx and some kernel sums.</summary>
/// <param name="Constant">The constant b.</param>
/// <param name="Slopes">The slopes a.</param>
/// <param name="Processes">The kernel sums. An affine rate has none.</param>
internal sealed record FieldTerm(double Constant, State Slopes, ValueList<KernelSum> Processes)
{
    /// <summary>
    /// The number of weights: b, then a, then the kernels' weights. Derivatives by the weights have that order.
    /// </summary>
    public int WeightCount { get; } = 1 + Slopes.Dimension + Processes.Sum(process => process.Centres.Count);

    /// <summary>The rate at x. Its gradient is written too, unless that span is empty.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Value(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Span<double> part = stackalloc double[gradient.Length];
        Slopes.Span[..gradient.Length].CopyTo(gradient);
        double curved = 0;
        foreach (KernelSum process in Processes.Span)
        {
            curved += process.Value(x, part);
            Vec.AddScaled(gradient, 1, part);
        }

        return curved + Vec.Dot(Slopes.Span, x) + Constant;
    }

    /// <summary>The same function in coordinates whose origin is this point.</summary>
    public FieldTerm Around(State origin)
    {
        KernelSum Moved(KernelSum sum) =>
            new(sum.Covariance, new(sum.Centres.Points.Map(centre => centre - origin)), sum.Weights);
        return new(Constant + Slopes.Dot(origin), Slopes, new(Processes.Select(Moved)));
    }

    /// <summary>The function less its value at the origin.</summary>
    public FieldTerm ZeroAtOrigin() =>
        this with { Constant = -(this with { Constant = 0 }).Value(new double[Slopes.Dimension], []) };
}

/// <summary>A system ẋ = g(x), and its flow by the classical Runge–Kutta method.</summary>
/// <param name="Terms">gⱼ for each coordinate.</param>
/// <param name="Known">
/// How many of the first terms are not learned. These are the rates of positions, which for order 2
/// are coordinates of the state.
/// </param>
/// <param name="LongestSubstep">The longest Runge–Kutta step, in seconds. A longer time is divided evenly.</param>
internal sealed record VectorField(ValueList<FieldTerm> Terms, int Known, double LongestSubstep)
{
    /// <summary>Bounds the work for one flow, however long its time.</summary>
    public const int MostSubsteps = 10_000;

    public int Dimension => Terms.Count;

    /// <summary>The number of weights of all the learned terms.</summary>
    public int WeightCount { get; } = Terms.Skip(Known).Sum(term => term.WeightCount);

    /// <summary>Writes g(x), and ∂g/∂x unless that span is empty.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Evaluate(ReadOnlySpan<double> x, Span<double> rates, Span<double> jacobian)
    {
        for (int axis = 0; axis < x.Length; axis++)
        {
            rates[axis] = Terms[axis].Value(x, jacobian.IsEmpty ? [] : jacobian.Slice(axis * x.Length, x.Length));
        }
    }

    public (double[] Rates, double[] Jacobian) Linearise(ReadOnlySpan<double> x)
    {
        double[] rates = new double[Dimension], jacobian = new double[Dimension * Dimension];
        Evaluate(x, rates, jacobian);
        return (rates, jacobian);
    }

    public int Substeps(double time) => (int)Math.Clamp(Math.Ceiling(time / LongestSubstep), 1, MostSubsteps);

    /// <summary>Moves x along the flow for a time. It allocates nothing.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Advance(Span<double> x, double time)
    {
        int count = Substeps(time);
        Span<double> points = stackalloc double[RungeKutta.Stages * Dimension];
        for (int substep = 0; substep < count; substep++)
        {
            RungeKutta.Step(this, x, time / count, points, []);
        }
    }

    /// <summary>The same system in coordinates whose origin is this point.</summary>
    public VectorField Around(State origin) => this with { Terms = new(Terms.Select(term => term.Around(origin))) };

    /// <summary>The field less its value at the origin, which makes the origin an exact equilibrium.</summary>
    public VectorField RestingAtOrigin() => this with { Terms = new(Terms.Select(term => term.ZeroAtOrigin())) };
}
