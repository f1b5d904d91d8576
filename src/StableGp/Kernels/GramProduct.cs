using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>Multiplies by K without storing it. Each kernel value serves both triangles.</summary>
internal sealed class GramProduct(Covariance covariance, PointCloud points)
{
    private readonly Shells shells = Shells.Of(points.Points, Lanes.Chunk);

    /// <summary>K w, for each w.</summary>
    public double[][] Times(double[][] vectors, CancellationToken cancellation)
    {
        double[] Padded(double[] w) => [.. w, .. new double[points.PaddedCount - w.Length]];
        double[][] padded = Array.ConvertAll(vectors, Padded);
        double[][] sums = Array.ConvertAll(padded, w => new double[w.Length]);

        // The tiles with one sum of indices, modulo their number, share no row or column. So threads write apart, and
        // the order of the additions is fixed.
        int count = shells.Count;
        for (int round = 0; round < count; round++)
        {
            (int Row, int Column)[] tiles = [.. Enumerable.Range(0, count)
                .Select(row => (Row: row, Column: (round + count - row) % count))
                .Where(tile => tile.Row <= tile.Column && !shells.AreApart(tile.Row, tile.Column, covariance.Reach))];
            Work.For(
                tiles.Length, tiles.Length * Work.KernelSums(Lanes.Chunk, Lanes.Chunk),
                i => AddTile(tiles[i].Row * Lanes.Chunk, tiles[i].Column * Lanes.Chunk, padded, sums), cancellation);
        }

        return Array.ConvertAll(sums, sum => sum[..points.Count]);
    }

    [MethodImpl(Lanes.Hot)]
    private void AddTile(int top, int left, double[][] vectors, double[][] sums)
    {
        Span<double> k = stackalloc double[Math.Min(Lanes.Chunk, points.PaddedCount - left)];
        for (int row = top; row < Math.Min(points.Count, top + Lanes.Chunk); row++)
        {
            covariance.Row(points.Points.Row(row), points, left, k, []);
            for (int i = 0; i < vectors.Length; i++)
            {
                // A tile on the diagonal is its own mirror.
                double mirrored = top == left ? 0 : vectors[i][row];
                double product = Lanes.DotAndAdd(k, vectors[i].AsSpan(left), sums[i].AsSpan(left), mirrored);
                sums[i][row] += product;
            }
        }
    }
}
