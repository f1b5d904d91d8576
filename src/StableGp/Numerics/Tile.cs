using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Octet = System.Runtime.Intrinsics.Vector512<double>;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace StableGp;

/// <summary>
/// The inner loops of <see cref="Cholesky"/>, on 4 × 12 tiles whose rows are 12 apart. Twelve sums, three loads and a
/// broadcast fill the sixteen AVX2 registers exactly.
/// </summary>
internal static unsafe class Tile
{
    public const int Rows = 4;
    public const int Columns = 12;

    /// <summary>C −= AᵀB, over <paramref name="depth"/> rows of A (4 columns) and B (12 columns).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SubtractProduct(double* c, double* a, double* b, int depth)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            SubtractByOctets(c, a, b, depth);
        }
        else
        {
            SubtractByQuads(c, a, b, depth);
        }
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    public static void SubtractByQuads(double* c, double* a, double* b, int depth)
    {
        Quad s00 = default, s01 = default, s02 = default, s10 = default, s11 = default, s12 = default;
        Quad s20 = default, s21 = default, s22 = default, s30 = default, s31 = default, s32 = default;
        for (double* end = b + (depth * Columns); b < end; a += Columns, b += Columns)
        {
            Quad b0 = Vector256.Load(b), b1 = Vector256.Load(b + 4), b2 = Vector256.Load(b + 8);
            Accumulate(Vector256.Create(a[0]), b0, b1, b2, ref s00, ref s01, ref s02);
            Accumulate(Vector256.Create(a[1]), b0, b1, b2, ref s10, ref s11, ref s12);
            Accumulate(Vector256.Create(a[2]), b0, b1, b2, ref s20, ref s21, ref s22);
            Accumulate(Vector256.Create(a[3]), b0, b1, b2, ref s30, ref s31, ref s32);
        }

        Subtract(c, s00, s01, s02);
        Subtract(c + Columns, s10, s11, s12);
        Subtract(c + (2 * Columns), s20, s21, s22);
        Subtract(c + (3 * Columns), s30, s31, s32);
    }

    /// <summary>With AVX-512 a row is eight lanes and four. The sums are the same, bit for bit.</summary>
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    public static void SubtractByOctets(double* c, double* a, double* b, int depth)
    {
        Octet s0 = default, s1 = default, s2 = default, s3 = default;
        Quad t0 = default, t1 = default, t2 = default, t3 = default;
        for (double* end = b + (depth * Columns); b < end; a += Columns, b += Columns)
        {
            Octet head = Vector512.Load(b);
            Quad tail = Vector256.Load(b + 8);
            Accumulate(Vector512.Create(a[0]), head, tail, ref s0, ref t0);
            Accumulate(Vector512.Create(a[1]), head, tail, ref s1, ref t1);
            Accumulate(Vector512.Create(a[2]), head, tail, ref s2, ref t2);
            Accumulate(Vector512.Create(a[3]), head, tail, ref s3, ref t3);
        }

        Subtract(c, s0.GetLower(), s0.GetUpper(), t0);
        Subtract(c + Columns, s1.GetLower(), s1.GetUpper(), t1);
        Subtract(c + (2 * Columns), s2.GetLower(), s2.GetUpper(), t2);
        Subtract(c + (3 * Columns), s3.GetLower(), s3.GetUpper(), t3);
    }

    /// <summary>C = U⁻ᵀC, for a 4 × 4 upper triangle U with the given reciprocal diagonal.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Solve(double* c, double* u, double* reciprocals)
    {
        for (double* end = c + Columns; c < end; c += 4)
        {
            Quad x0 = Vector256.Load(c) * reciprocals[0];
            Quad x1 = (Vector256.Load(c + 12) - (x0 * u[1])) * reciprocals[1];
            Quad x2 = (Vector256.Load(c + 24) - (x0 * u[2]) - (x1 * u[14])) * reciprocals[2];
            Quad x3 = (Vector256.Load(c + 36) - (x0 * u[3]) - (x1 * u[15]) - (x2 * u[27])) * reciprocals[3];
            x0.Store(c);
            x1.Store(c + 12);
            x2.Store(c + 24);
            x3.Store(c + 36);
        }
    }

    /// <summary>
    /// Factorises the 4 × 4 block at <paramref name="a"/> into <paramref name="u"/>; false if it is not positive
    /// definite. Eliminating with the squared pivots keeps the square roots off the chain of dependent operations.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static bool Factor(double* a, double* u, double* reciprocals)
    {
        Quad r0 = Vector256.Load(a), r1 = Vector256.Load(a + 12), r2 = Vector256.Load(a + 24);
        r1 -= r0 * (r0[1] / r0[0]);
        r2 -= (r0 * (r0[2] / r0[0])) + (r1 * (r1[2] / r1[1]));
        double last = a[39] - (r0[3] * (r0[3] / r0[0])) - (r1[3] * (r1[3] / r1[1])) - (r2[3] * (r2[3] / r2[2]));
        Quad pivots = Vector256.Create(r0[0], r1[1], r2[2], last);
        (Quad.One / Vector256.Sqrt(pivots)).Store(reciprocals);
        (r0 * reciprocals[0]).Store(u);
        (r1 * reciprocals[1]).Store(u + 12);
        (r2 * reciprocals[2]).Store(u + 24);
        return Vector256.GreaterThanAll(pivots, Quad.Zero);
    }

    /// <summary>Adds factor · aₖ · b to row k of a strip.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AddOuter(Span<double> strip, double factor, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Quad b0 = Vector256.Create(b), b1 = Vector256.Create(b[4..]), b2 = Vector256.Create(b[8..]);
        fixed (double* rows = strip)
        {
            for (int k = 0; k < a.Length; k++)
            {
                Quad scale = Vector256.Create(-factor * a[k]);
                Subtract(rows + (k * Columns), scale * b0, scale * b1, scale * b2);
            }
        }
    }

    /// <summary>y −= Bᵀx, over <paramref name="depth"/> rows of a strip B.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void SubtractRows(double* y, double* x, double* b, int depth)
    {
        Quad s0 = default, s1 = default, s2 = default;
        for (int k = 0; k < depth; k++, b += Columns)
        {
            Quad b0 = Vector256.Load(b), b1 = Vector256.Load(b + 4), b2 = Vector256.Load(b + 8);
            Accumulate(Vector256.Create(x[k]), b0, b1, b2, ref s0, ref s1, ref s2);
        }

        Subtract(y, s0, s1, s2);
    }

    /// <summary>y −= B x, over <paramref name="depth"/> rows of a strip B.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void SubtractColumns(double* y, double* x, double* b, int depth)
    {
        Quad x0 = Vector256.Load(x), x1 = Vector256.Load(x + 4), x2 = Vector256.Load(x + 8);
        for (int k = 0; k < depth; k++, b += Columns)
        {
            Quad products = (Vector256.Load(b) * x0) + (Vector256.Load(b + 4) * x1) + (Vector256.Load(b + 8) * x2);
            y[k] -= Vector256.Sum(products);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(Octet a, Octet head, Quad tail, ref Octet s, ref Quad t)
    {
        s = Vector512.MultiplyAddEstimate(a, head, s);
        t = Vector256.MultiplyAddEstimate(a.GetLower(), tail, t);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(Quad a, Quad b0, Quad b1, Quad b2, ref Quad s0, ref Quad s1, ref Quad s2)
    {
        s0 = Vector256.MultiplyAddEstimate(a, b0, s0);
        s1 = Vector256.MultiplyAddEstimate(a, b1, s1);
        s2 = Vector256.MultiplyAddEstimate(a, b2, s2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(double* row, Quad s0, Quad s1, Quad s2)
    {
        (Vector256.Load(row) - s0).Store(row);
        (Vector256.Load(row + 4) - s1).Store(row + 4);
        (Vector256.Load(row + 8) - s2).Store(row + 8);
    }
}
