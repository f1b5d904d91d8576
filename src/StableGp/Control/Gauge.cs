using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>One limit: the norm of some axes of a vector, each divided by its own size, is at most 1.</summary>
internal sealed record Cap(ValueList<int> Axes, ValueList<double> Sizes)
{
    public static Cap Of(IEnumerable<int> axes, Func<int, double> size) => new(new(axes), new(axes.Select(size)));

    public Cap Times(double factor) => this with { Sizes = new(Sizes.Select(size => factor * size)) };

    public double SizeOf(int axis) => Sizes[Axes.ToList().IndexOf(axis)];
}

/// <summary>
/// How many times its limits a vector is. It is a norm, so the vectors within the limits are a convex set: a mean of
/// them is within the limits too. Norms, single axes and turns all go through this one measure.
/// </summary>
internal sealed class Gauge
{
    private readonly (int Axis, double Inverse, bool IsLast)[] terms;

    public Gauge(IEnumerable<Cap> caps) => terms =
        [.. caps.SelectMany(cap => cap.Axes.Select((axis, i) => (axis, 1 / cap.Sizes[i], i == cap.Axes.Count - 1)))];

    [MethodImpl(Lanes.Hot)]
    public double Of(ReadOnlySpan<double> vector)
    {
        double largest = 0, sum = 0;
        foreach ((int axis, double inverse, bool isLast) in terms)
        {
            double share = vector[axis] * inverse;
            sum += share * share;
            if (isLast)
            {
                largest = sum > largest ? sum : largest;
                sum = 0;
            }
        }

        return Math.Sqrt(largest);
    }

    /// <summary>The gauge of one unit along an axis; 0 if nothing limits that axis.</summary>
    public double OfAxis(int axis) =>
        terms.Where(term => term.Axis == axis).Select(term => term.Inverse).DefaultIfEmpty().Max();

    public override bool Equals(object? obj) => obj is Gauge other && terms.SequenceEqual(other.terms);

    public override int GetHashCode() => terms.Length;
}
