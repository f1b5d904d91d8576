using System.Numerics;
using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>Arithmetic on spans of any length. <see cref="Lanes"/> has the long, padded loops.</summary>
internal static class Vec
{
    [MethodImpl(Lanes.Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        int whole = a.Length - (a.Length % (2 * Lanes.Width));
        double sum = whole == 0 ? 0 : Lanes.Dot(a[..whole], b[..whole]);
        for (int i = whole; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>y += factor · x.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        Span<Vector<double>> ys = Lanes.Of(y);
        ReadOnlySpan<Vector<double>> xs = Lanes.Of(x[..y.Length])[..ys.Length];
        Vector<double> scale = new(factor);
        for (int i = 0; i < ys.Length; i++)
        {
            ys[i] += scale * xs[i];
        }

        for (int i = ys.Length * Lanes.Width; i < y.Length; i++)
        {
            y[i] += factor * x[i];
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void Scale(Span<double> x, double factor)
    {
        Span<Vector<double>> groups = Lanes.Of(x);
        foreach (ref Vector<double> group in groups)
        {
            group *= factor;
        }

        foreach (ref double value in x[(groups.Length * Lanes.Width)..])
        {
            value *= factor;
        }
    }

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    public static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Math.Sqrt(SquaredDistance(a, b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredDistance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        }

        return sum;
    }

    /// <summary>The largest magnitude; NaN if any value is.</summary>
    public static double MaxAbs(ReadOnlySpan<double> x)
    {
        double largest = 0;
        foreach (double value in x)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }

    public static bool IsFinite(ReadOnlySpan<double> x)
    {
        foreach (double value in x)
        {
            if (!double.IsFinite(value))
            {
                return false;
            }
        }

        return true;
    }

    public static int Hash(ReadOnlySpan<double> x)
    {
        HashCode hash = default;
        foreach (double value in x)
        {
            hash.Add(value);
        }

        return hash.ToHashCode();
    }

    /// <summary>The upper median, which is always one of the values.</summary>
    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted[sorted.Length / 2];
    }
}
