using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// K⁻¹ ≈ UUᵀ with a sparse triangular U (Vecchia's approximation). The points are put in a seeded random order, so that
/// the early ones are spread out, and each is conditioned on the nearest of those before it.
/// </summary>
internal sealed class SparseInverse
{
    /// <summary>On V's system, 96 take half the products that 30 do, and still cost less than a few of them.</summary>
    private const int Neighbours = 96;

    private readonly Column[] columns;

    private SparseInverse(Column[] columns) => this.columns = columns;

    /// <summary>Null if the K of some neighbourhood is not positive definite.</summary>
    public static SparseInverse? Of(
        Covariance covariance, PointCloud points, double noiseRatio, CancellationToken cancellation)
    {
        int[] order = [.. Enumerable.Range(0, points.Count)];
        new Random(1).Shuffle(order);
        PointCloud shuffled = new(points.Points.Pick(order));
        Column? ColumnOf(int i)
        {
            int[] rows = [.. covariance.Neighbours(shuffled.Points.Row(i), shuffled, i, Neighbours), i];
            PointCloud near = new(shuffled.Points.Pick(rows));
            if (Interpolation.Factorise(nugget => covariance.Gram(near, nugget + noiseRatio, default), default)
                is not var (factor, _))
            {
                return null;
            }

            // u = K⁻¹e / √(eᵀK⁻¹e), where e picks the point itself out of its neighbourhood.
            double[] values = factor.Solve([.. new double[rows.Length - 1], 1]);
            factor.Release();
            Vec.Scale(values, 1 / Math.Sqrt(values[^1]));
            return new(Array.ConvertAll(rows, row => order[row]), values);
        }

        Column[] columns =
            [.. Work.Map(order.Length, Work.KernelSums(order.Length, order.Length), ColumnOf, cancellation)
                .OfType<Column>()];
        return columns.Length == order.Length ? new(columns) : null;
    }

    /// <summary>UUᵀb.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Times(double[] b)
    {
        double[] product = new double[b.Length];
        foreach ((int[] rows, double[] values) in columns)
        {
            double along = 0;
            for (int i = 0; i < rows.Length; i++)
            {
                along += values[i] * b[rows[i]];
            }

            for (int i = 0; i < rows.Length; i++)
            {
                product[rows[i]] += along * values[i];
            }
        }

        return product;
    }

    private sealed record Column(int[] Rows, double[] Values);
}
