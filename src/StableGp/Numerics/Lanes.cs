using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StableGp;

/// <summary>
/// Loops over whole hardware vectors. Spans are padded to <see cref="Pad"/>, so no loop has a scalar tail. Without a
/// vector unit the runtime runs the same code element by element.
/// </summary>
internal static class Lanes
{
    /// <summary>Compile fully at the first call: a short-lived process never reaches the optimising tier.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>Sums go over this many points at a time, so that their scratch fits the stack and the cache.</summary>
    public const int Chunk = 512;

    public static int Width => Vector<double>.Count;

    /// <summary>Whether to use AVX-512, which takes a third off the time of a kernel.</summary>
    public static bool AreWide => Vector512.IsHardwareAccelerated && Width >= 4;

    /// <summary>Rounds up to two vectors, for loops that keep two sums in flight.</summary>
    public static int Pad(int count) => (count + (2 * Width) - 1) / (2 * Width) * (2 * Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Of(Span<double> x) => MemoryMarshal.Cast<double, Vector<double>>(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector<double>> Of(ReadOnlySpan<double> x) =>
        MemoryMarshal.Cast<double, Vector<double>>(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> As<T>(Span<double> x)
        where T : struct, IVector<T> => MemoryMarshal.Cast<double, T>(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<T> As<T>(ReadOnlySpan<double> x)
        where T : struct, IVector<T> => MemoryMarshal.Cast<double, T>(x);

    /// <summary>a · b + c, fused where the hardware can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Vector.MultiplyAddEstimate(a, b, c);

    /// <summary>e⁻ˣ for 0 ≤ x ≤ 700, within two units in the last place.</summary>
    /// <remarks>Unlike Vector.Exp it has no special cases, so it inlines into the kernels' loops.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Decay<T>(T x)
        where T : struct, IVector<T>
    {
        // −x = n ln 2 − s. Adding 1.5 · 2⁵² rounds to an integer and leaves n in the low bits.
        const double Shift = 6755399441055744.0;
        T shifted = T.Fma(x, -1.4426950408889634, Shift), n = shifted - Shift;
        T s = T.Fma(n, 1.9082149292705877e-10, T.Fma(n, 0.6931471803691238, x));

        // e⁻ˢ = 1 − s + s² q(s), where q is its Chebyshev series on |s| ≤ (ln 2)/2, cut after degree 9.
        // The even and odd halves are summed apart, so that the two chains overlap.
        T square = s * s;
        T even = T.Fma(square, 2.7620079240013075e-7, 2.480152131499479e-5);
        T odd = T.Fma(square, -2.5105209030726063e-8, -2.7557255419156705e-6);
        even = T.Fma(square, T.Fma(square, even, 0.0013888888917201732), 0.04166666666662415);
        odd = T.Fma(square, T.Fma(square, odd, -0.00019841269874805898), -0.00833333333332614);
        even = T.Fma(square, even, 0.5000000000000001);
        odd = T.Fma(square, odd, -0.1666666666666667);
        return T.AddToExponent(T.Fma(square, T.Fma(s, odd, even), (T)0 - s) + 1, shifted);
    }

    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector<double>> x = Of(a), y = Of(b[..a.Length]);
        Vector<double> first = default, second = default;
        for (int i = 1; i < x.Length; i += 2)
        {
            first = Fma(x[i - 1], y[i - 1], first);
            second = Fma(x[i], y[i], second);
        }

        return Vector.Sum(first + second);
    }

    /// <summary>a ∘= b.</summary>
    [MethodImpl(Hot)]
    public static void Multiply(Span<double> a, ReadOnlySpan<double> b)
    {
        Span<Vector<double>> x = Of(a);
        ReadOnlySpan<Vector<double>> y = Of(b[..a.Length]);
        for (int i = 0; i < x.Length; i++)
        {
            x[i] *= y[i];
        }
    }

    /// <summary>Adds factor · a to y, and returns a · b.</summary>
    [MethodImpl(Hot)]
    public static double DotAndAdd(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> y, double factor)
    {
        ReadOnlySpan<Vector<double>> x = Of(a), other = Of(b)[..x.Length];
        Span<Vector<double>> sums = Of(y)[..x.Length];
        Vector<double> first = default, second = default, scale = new(factor);
        for (int i = 1; i < x.Length; i += 2)
        {
            Vector<double> even = x[i - 1], odd = x[i];
            (first, second) = (Fma(even, other[i - 1], first), Fma(odd, other[i], second));
            sums[i - 1] = Fma(even, scale, sums[i - 1]);
            sums[i] = Fma(odd, scale, sums[i]);
        }

        return Vector.Sum(first + second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Min(Vector<double> values)
    {
        double least = values[0];
        for (int lane = 1; lane < Width; lane++)
        {
            least = double.MinNative(least, values[lane]);
        }

        return least;
    }

    /// <summary>The first index, from a given one on, of a value that is at most the limit; or the length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NextAtMost(ReadOnlySpan<double> values, int from, double limit)
    {
        ReadOnlySpan<Vector<double>> groups = Of(values);
        int i = from;
        while (i < values.Length && !(values[i] <= limit))
        {
            i++;
            while (i % Width == 0 && i < values.Length && Vector.GreaterThanAll(groups[i / Width], new(limit)))
            {
                i += Width;
            }
        }

        return i;
    }
}
