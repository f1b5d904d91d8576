namespace StableGp;

/// <summary>A user's kernel, from a plain function. It is evaluated one number at a time.</summary>
internal sealed record OwnKernel : Kernel
{
    /// <summary>The function is never asked further out, where a formula such as (1 + r²) e⁻ʳ would overflow.</summary>
    private const double Farthest = 1e12;

    private readonly Func<double, double> correlation;

    public OwnKernel(string name, Func<double, double> correlation)
        : base(name)
    {
        this.correlation = correlation;
        void Expect(double r, Func<double, bool> holds, string expected)
        {
            if (!holds(correlation(r)))
            {
                throw new ArgumentException(
                    Invariant($"Expected k({r:g}) to be {expected}, but got {correlation(r)}."), nameof(correlation));
            }
        }

        Expect(0, k => Math.Abs(k - 1) <= 1e-12, "1");
        for (double r = 1.0 / 1024; r < Farthest; r *= 2)
        {
            Expect(r, k => Math.Abs(k) <= 1 + 1e-12, "from -1 to 1");
        }

        // A fit falls back on short length scales, which interpolate only if K then tends to the identity.
        Expect(Farthest, k => Math.Abs(k) < 1e-3, "near 0");
    }

    internal override void Apply(Span<double> values, Span<double> slopes)
    {
        for (int i = 0; i < values.Length; i++)
        {
            double r = Math.Min(Math.Sqrt(values[i]), Farthest);
            values[i] = correlation(r);
            if (!slopes.IsEmpty)
            {
                double step = 1e-5 * Math.Max(1, r), inner = Math.Max(0, r - step), outer = r + step;
                slopes[i] = r > 0 ? (correlation(inner) - correlation(outer)) / ((outer - inner) * r) : 0;
            }
        }
    }

    internal override void AddSums(
        StateList states, State lengths, StateList centres, ReadOnlySpan<double> weights, Span<double> sums)
    {
        for (int i = 0; i < states.Count; i++)
        {
            for (int j = 0; j < weights.Length; j++)
            {
                double square = 0;
                for (int axis = 0; axis < lengths.Dimension; axis++)
                {
                    double offset = (centres.Row(j)[axis] - states.Row(i)[axis]) / lengths[axis];
                    square += offset * offset;
                }

                sums[i] += weights[j] * correlation(Math.Min(Math.Sqrt(square), Farthest));
            }
        }
    }
}
