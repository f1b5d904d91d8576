using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>A kernel with a length scale for each axis, at unit signal variance.</summary>
internal sealed record Covariance(Kernel Kernel, State Lengths)
{
    /// <summary>1/ℓ² for each axis.</summary>
    public State Precisions { get; } = State.From(Lengths.Select(length => 1 / (length * length)));

    /// <summary>The distance beyond which k is negligible.</summary>
    public double Reach { get; } = Math.Sqrt(Kernel.Reach) * Vec.MaxAbs(Lengths.Span);

    /// <summary>A kernel with one length scale for all axes.</summary>
    public static Covariance Isotropic(Kernel kernel, double length, int dimension) =>
        new(kernel, State.From(Enumerable.Repeat(length, dimension)));

    /// <summary>The same kernel with every length scale multiplied.</summary>
    public Covariance Scaled(double factor) => new(Kernel, Lengths.Times(factor));

    /// <summary>k(x, p) for the points p from <paramref name="first"/> on, and their slopes if there is room.</summary>
    public void Row(ReadOnlySpan<double> x, PointCloud points, int first, Span<double> values, Span<double> slopes)
    {
        points.SquaredDistances(x, Precisions.Span, first, values);
        Kernel.Apply(values, slopes);
    }

    /// <summary>Of the first so many points, those within reach that k ties most closely to x.</summary>
    public int[] Neighbours(ReadOnlySpan<double> x, PointCloud points, int among, int wanted) =>
        points.Nearest(x, Precisions.Span, among, wanted, Kernel.Reach);

    /// <summary>K + nugget · I.</summary>
    public SymmetricMatrix Gram(PointCloud points, double nugget, CancellationToken cancellation)
    {
        SymmetricMatrix gram = new(points.Count);
        FillRows(gram, (i, row) =>
        {
            int first = SymmetricMatrix.FirstColumn(i);
            Row(points.Points.Row(i), points, first, row.AsSpan(first, Lanes.Pad(points.Count - first)), []);
            row[i] += nugget;
        }, 0, cancellation);
        return gram;
    }

    /// <summary>Σᵢⱼ Wᵢⱼ ∂Kᵢⱼ/∂log ℓₐ for each axis a, where ∂k/∂log ℓₐ = slope · (offsetₐ / ℓₐ)².</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] LengthGradient(PointCloud points, SymmetricMatrix sensitivity)
    {
        int capacity = sensitivity.RowCapacity;
        double[] gradient = new double[points.Dimension], weights = new double[capacity];
        double[] values = new double[capacity], slopes = new double[capacity];
        for (int i = 0; i < points.Count; i++)
        {
            int first = SymmetricMatrix.FirstColumn(i), length = Lanes.Pad(points.Count - first);
            ReadOnlySpan<double> x = points.Points.Row(i);
            Span<double> terms = slopes.AsSpan(0, length);
            Row(x, points, first, values.AsSpan(0, length), terms);
            sensitivity.GetRow(i, weights);
            Lanes.Multiply(terms, weights.AsSpan(first));
            for (int axis = 0; axis < x.Length; axis++)
            {
                gradient[axis] += 2 * Precisions[axis] * points.Moments(axis, x[axis], first, terms).Second;
            }
        }

        return gradient;
    }

    /// <summary>Fills a matrix row by row. The buffer holds a row by column, and then the extra scratch.</summary>
    public static void FillRows(
        SymmetricMatrix matrix, Action<int, double[]> fill, int scratch, CancellationToken cancellation)
    {
        const int Batch = 96;
        int size = matrix.Size;
        Work.For((size + Batch - 1) / Batch, Work.KernelSums(size, size / 2), batch =>
        {
            double[] buffer = new double[matrix.RowCapacity + scratch];
            for (int i = batch * Batch; i < Math.Min(size, (batch + 1) * Batch); i++)
            {
                fill(i, buffer);
                matrix.SetRow(i, buffer.AsSpan(0, matrix.RowCapacity));
            }
        }, cancellation);
    }
}
