using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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

    /// <summary>Rounds up to two vectors, for loops that keep two sums in flight.</summary>
    public static int Pad(int count) => (count + (2 * Width) - 1) / (2 * Width) * (2 * Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Of(Span<double> x) => MemoryMarshal.Cast<double, Vector<double>>(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector<double>> Of(ReadOnlySpan<double> x) =>
        MemoryMarshal.Cast<double, Vector<double>>(x);

    /// <summary>a · b + c, fused where the hardware can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Vector.MultiplyAddEstimate(a, b, c);

    /// <summary>e⁻ˣ for 0 ≤ x ≤ 700, within two units in the last place.</summary>
    /// <remarks>Unlike Vector.Exp it has no special cases, so it inlines into the kernels' loops.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Decay(Vector<double> x)
    {
        // −x = n ln 2 + r. Adding 1.5 · 2⁵² rounds to an integer and leaves n in the low bits.
        Vector<double> shift = new(6755399441055744.0);
        Vector<double> shifted = Fma(x, new(-1.4426950408889634), shift);
        Vector<double> n = shifted - shift;
        Vector<double> r = Fma(n, new(-1.9082149292705877e-10), Fma(n, new(-0.6931471803691238), -x));

        // eʳ = 1 + r + r² q(r), where q is its Chebyshev series on |r| ≤ (ln 2)/2, cut after degree 9.
        // The even and odd halves are summed apart, so that the two chains overlap.
        Vector<double> r2 = r * r;
        Vector<double> even = Fma(r2, new(2.7620079240013075e-7), new(2.480152131499479e-5));
        Vector<double> odd = Fma(r2, new(2.5105209030726063e-8), new(2.7557255419156705e-6));
        even = Fma(r2, Fma(r2, even, new(0.0013888888917201732)), new(0.04166666666662415));
        odd = Fma(r2, Fma(r2, odd, new(0.00019841269874805898)), new(0.00833333333332614));
        even = Fma(r2, even, new(0.5000000000000001));
        odd = Fma(r2, odd, new(0.1666666666666667));
        Vector<double> power = Fma(r2, Fma(r, odd, even), r) + Vector<double>.One;
        return Vector.AsVectorDouble(Vector.AsVectorInt64(power) + (Vector.AsVectorInt64(shifted) << 52));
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

    /// <summary>The index of the first smallest value.</summary>
    [MethodImpl(Hot)]
    public static int IndexOfMin(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector<double>> x = Of(values);
        Vector<double> first = x[0], second = first;
        for (int i = 1; i < x.Length; i += 2)
        {
            first = Vector.MinNative(first, x[i - 1]);
            second = Vector.MinNative(second, x[i]);
        }

        first = Vector.MinNative(first, second);
        double least = first[0];
        for (int lane = 1; lane < Width; lane++)
        {
            least = double.MinNative(least, first[lane]);
        }

        int block = 0;
        while (block < x.Length && !Vector.EqualsAny(x[block], new(least)))
        {
            block++;
        }

        return block == x.Length ? 0 : (block * Width) + Vector.IndexOf(x[block], least);
    }
}
