namespace StableGp;

/// <summary>Small square matrices, row after row in a span.</summary>
internal static class Square
{
    /// <summary>The least eigenvalue allowed in a stage cost or a parametric Lyapunov function.</summary>
    public const double EigenvalueFloor = 0.01;

    /// <summary>The number of entries of a triangular factor.</summary>
    public static int TriangleSize(int size) => size * (size + 1) / 2;

    /// <summary>The lower triangle of value · I, row after row.</summary>
    public static double[] DiagonalTriangle(int size, double value)
    {
        double[] triangle = new double[TriangleSize(size)];
        for (int i = 1; i <= size; i++)
        {
            triangle[TriangleSize(i) - 1] = value;
        }

        return triangle;
    }

    /// <summary>scale · LLᵀ + floor · I, from the rows of a lower triangle L.</summary>
    public static StateList FromFactor(ReadOnlySpan<double> triangle, int size, double scale, double floor)
    {
        double[] matrix = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double product = Vec.Dot(triangle.Slice(TriangleSize(j), j + 1), triangle[TriangleSize(i)..]);
                matrix[(i * size) + j] = matrix[(j * size) + i] = (scale * product) + (i == j ? floor : 0);
            }
        }

        return new(size, matrix);
    }

    /// <summary>Turns the gradient G by a symmetric LLᵀ into the gradient by L: the lower triangle of 2 G L.</summary>
    public static void ToFactorGradient(
        ReadOnlySpan<double> gradient, ReadOnlySpan<double> triangle, int size, Span<double> into)
    {
        into[..TriangleSize(size)].Clear();
        for (int i = 0; i < size; i++)
        {
            for (int k = 0; k < size; k++)
            {
                Span<double> row = into.Slice(TriangleSize(i), Math.Min(i, k) + 1);
                Vec.AddScaled(row, 2 * gradient[(i * size) + k], triangle[TriangleSize(k)..]);
            }
        }
    }

    /// <summary>Writes P x and returns xᵀP x.</summary>
    public static double Apply(ReadOnlySpan<double> matrix, ReadOnlySpan<double> x, Span<double> product)
    {
        for (int i = 0; i < x.Length; i++)
        {
            product[i] = Vec.Dot(x, matrix[(i * x.Length)..]);
        }

        return Vec.Dot(x, product);
    }

    /// <summary>matrix += factor · a bᵀ.</summary>
    public static void AddOuter(Span<double> matrix, double factor, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (int i = 0; i < a.Length; i++)
        {
            Vec.AddScaled(matrix.Slice(i * b.Length, b.Length), factor * a[i], b);
        }
    }

    /// <summary>Null unless the matrix is symmetric and positive definite.</summary>
    public static Cholesky? Factorise(StateList matrix)
    {
        SymmetricMatrix upper = new(matrix.Dimension);
        for (int i = 0; i < upper.Size; i++)
        {
            for (int j = i; j < upper.Size; j++)
            {
                upper[i, j] = matrix.Row(i)[j] == matrix.Row(j)[i] ? matrix.Row(i)[j] : double.NaN;
            }
        }

        return Cholesky.Of(upper, CancellationToken.None);
    }
}
