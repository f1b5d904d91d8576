using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>Square matrices of a few rows that need not be symmetric, row after row in a span.</summary>
internal static class SmallMatrix
{
    /// <summary>Doubling a power so often reaches 2⁴⁰ steps, by which any decay that counts is over.</summary>
    private const int Doublings = 40;

    public static double[] Identity(int size)
    {
        double[] matrix = new double[size * size];
        SetIdentity(matrix, size, 1);
        return matrix;
    }

    /// <summary>matrix = factor · I.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void SetIdentity(Span<double> matrix, int size, double factor)
    {
        matrix.Clear();
        for (int i = 0; i < size; i++)
        {
            matrix[i * (size + 1)] = factor;
        }
    }

    /// <summary>sum += factor · A B.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AddProduct(
        Span<double> sum, double factor, ReadOnlySpan<double> a, ReadOnlySpan<double> b, int size)
    {
        for (int i = 0; i < size; i++)
        {
            for (int k = 0; k < size; k++)
            {
                double scale = factor * a[(i * size) + k];
                for (int j = 0; j < size; j++)
                {
                    sum[(i * size) + j] += scale * b[(k * size) + j];
                }
            }
        }
    }

    /// <summary>B = A B, for a square A and a B with any number of columns.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Premultiply(ReadOnlySpan<double> a, Span<double> b, int size, Span<double> scratch)
    {
        int columns = b.Length / size;
        b.CopyTo(scratch);
        b.Clear();
        for (int i = 0; i < size; i++)
        {
            for (int k = 0; k < size; k++)
            {
                Vec.AddScaled(b.Slice(i * columns, columns), a[(i * size) + k], scratch[(k * columns)..]);
            }
        }
    }

    /// <summary>P = A P Aᵀ, for a symmetric P.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Transform(ReadOnlySpan<double> a, Span<double> p, int size)
    {
        Span<double> half = stackalloc double[size * size];
        half.Clear();
        AddProduct(half, 1, a, p, size);
        for (int i = 0; i < size; i++)
        {
            for (int j = i; j < size; j++)
            {
                double sum = 0;
                for (int k = 0; k < size; k++)
                {
                    sum += half[(i * size) + k] * a[(j * size) + k];
                }

                p[(i * size) + j] = p[(j * size) + i] = sum;
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void Transpose(ReadOnlySpan<double> matrix, Span<double> into, int size)
    {
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                into[(j * size) + i] = matrix[(i * size) + j];
            }
        }
    }

    /// <summary>A⁻¹b, by elimination with row pivots. It is not finite if A is singular.</summary>
    public static double[] Solve(ReadOnlySpan<double> matrix, ReadOnlySpan<double> b)
    {
        int size = b.Length;
        double[][] rows = new double[size][];
        for (int i = 0; i < size; i++)
        {
            rows[i] = [.. matrix.Slice(i * size, size), b[i]];
        }

        for (int column = 0; column < size; column++)
        {
            int pivot = Enumerable.Range(column, size - column).MaxBy(i => Math.Abs(rows[i][column]));
            (rows[column], rows[pivot]) = (rows[pivot], rows[column]);
            Vec.Scale(rows[column], 1 / rows[column][column]);
            foreach (double[] other in rows.Where((_, i) => i != column))
            {
                Vec.AddScaled(other, -other[column], rows[column]);
            }
        }

        return [.. rows.Select(row => row[size])];
    }

    /// <summary>The largest magnitude of an eigenvalue, by Gelfand's formula lim ‖Aⁿ‖^(1/n).</summary>
    public static double SpectralRadius(ReadOnlySpan<double> matrix, int size)
    {
        double[] power = matrix.ToArray();
        double logarithm = 0;
        for (int doubling = 0; doubling < Doublings; doubling++)
        {
            double norm = Vec.Norm(power);
            if (norm == 0)
            {
                return 0;
            }

            logarithm += Math.ScaleB(Math.Log(norm), -doubling);
            Vec.Scale(power, 1 / norm);
            power = Squared(power, size);
        }

        return Math.Exp(logarithm);
    }

    /// <summary>
    /// The P with P − AᵀPA = I, which is Σ (Aⁿ)ᵀAⁿ. The spectral radius of A must be below 1.
    /// </summary>
    public static double[] SolveLyapunov(ReadOnlySpan<double> matrix, int size)
    {
        double[] power = new double[size * size], sum = Identity(size);
        Transpose(matrix, power, size);
        for (int doubling = 0; doubling < Doublings; doubling++)
        {
            double[] later = [.. sum];
            Transform(power, later, size);
            Vec.AddScaled(sum, 1, later);
            power = Squared(power, size);
        }

        return sum;
    }

    private static double[] Squared(double[] matrix, int size)
    {
        double[] square = new double[matrix.Length];
        AddProduct(square, 1, matrix, matrix, size);
        return square;
    }
}
