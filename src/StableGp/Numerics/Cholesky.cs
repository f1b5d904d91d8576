using System.Buffers;
using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>A = UᵀU. Written here because Math.NET's managed factorisation is over ten times slower.</summary>
internal sealed unsafe class Cholesky
{
    private const int Strip = Tile.Columns;

    /// <summary>Rows finished at a time. Two strips of this height fit a 32 KB cache together.</summary>
    private const int Block = 12 * Strip;

    private readonly SymmetricMatrix factor;
    private readonly double[] reciprocals;

    /// <summary>The size, rounded up to whole tiles. The extra rows are those of the identity.</summary>
    private readonly int rows;

    private Cholesky(SymmetricMatrix matrix)
    {
        factor = matrix;
        reciprocals = new double[matrix.Strips * Strip];
        rows = (matrix.Size + Tile.Rows - 1) / Tile.Rows * Tile.Rows;
        for (int i = matrix.Size; i < rows; i++)
        {
            matrix[i, i] = 1;
        }
    }

    public int Size => factor.Size;

    /// <summary>Factorises in place. Null if the matrix is not positive definite to working precision.</summary>
    public static Cholesky? Of(SymmetricMatrix matrix, CancellationToken cancellation)
    {
        Cholesky cholesky = new(matrix);
        for (int top = 0; top < cholesky.rows; top += Block)
        {
            if (!cholesky.FinishBlock(top, Math.Min(top + Block, cholesky.rows), cancellation))
            {
                return null;
            }
        }

        return cholesky;
    }

    /// <inheritdoc cref="SymmetricMatrix.Release" />
    public void Release() => factor.Release();

    public double LogDeterminant() => -2 * reciprocals.Take(Size).Sum(Math.Log);

    /// <summary>A⁻¹b.</summary>
    public double[] Solve(ReadOnlySpan<double> b)
    {
        double[] x = Whiten(b);
        BackSubstitute(x);
        return x[..Size];
    }

    /// <summary>U⁻¹z.</summary>
    public double[] Unwhiten(ReadOnlySpan<double> z)
    {
        double[] x = new double[reciprocals.Length];
        z[..Size].CopyTo(x);
        BackSubstitute(x);
        return x[..Size];
    }

    /// <summary>U⁻ᵀb, with zeros after it. Its squared norm is bᵀA⁻¹b.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Whiten(ReadOnlySpan<double> b)
    {
        double[] result = new double[reciprocals.Length];
        b[..Size].CopyTo(result);
        fixed (double* cells = factor.Cells, z = result)
        {
            for (int first = 0; first < Size; first += Strip)
            {
                double* u = At(cells, 0, first);
                Tile.SubtractRows(z + first, z, u, first);
                for (int i = first; i < first + Strip; i++)
                {
                    z[i] *= reciprocals[i];
                    for (int j = i + 1; j < first + Strip; j++)
                    {
                        z[j] -= z[i] * u[(i * Strip) + j - first];
                    }
                }
            }
        }

        return result;
    }

    /// <summary>−A⁻¹ = −ZᵀZ with Z = U⁻ᵀ. The sign is the one that likelihood gradients need.</summary>
    [MethodImpl(Lanes.Hot)]
    public SymmetricMatrix NegatedInverse()
    {
        // Z is lower triangular: its strip s starts at row 12 s, and is as long as strip (last − s) of an upper one.
        // It is rented, because the first touch of fresh pages can cost more than the arithmetic.
        int length = factor.Cells.Length;
        using IMemoryOwner<double> scratch = MemoryPool<double>.Shared.Rent(length + SymmetricMatrix.CacheLine);
        Span<double> lower = scratch.Memory.Span.Slice(SymmetricMatrix.Origin(scratch.Memory.Span), length);
        lower.Clear();
        SymmetricMatrix inverse = new(Size);
        int last = factor.Strips - 1;
        fixed (double* u = factor.Cells, storage = lower, result = inverse.Cells, diagonal = reciprocals)
        {
            for (int strip = 0; strip <= last; strip++)
            {
                int first = strip * Strip;
                double* z = storage + SymmetricMatrix.Offset(last - strip);
                for (int i = 0; i < Strip; i++)
                {
                    z[(i * Strip) + i] = 1;
                }

                for (int top = first; top < rows; top += Block)
                {
                    int bottom = Math.Min(top + Block, rows);
                    double* block = z + ((top - first) * Strip);
                    for (int row = top; row < rows; row += Tile.Rows)
                    {
                        double* tile = z + ((row - first) * Strip);
                        Tile.SubtractProduct(tile, At(u, top, row), block, Math.Min(row, bottom) - top);
                        if (row < bottom)
                        {
                            Tile.Solve(tile, At(u, row, row), diagonal + row);
                        }
                    }

                    for (int row = 0; row < Math.Min(rows, first + Strip); row += Tile.Rows)
                    {
                        int other = row / Strip;
                        double* left =
                            storage + SymmetricMatrix.Offset(last - other) + ((top - (other * Strip)) * Strip);
                        Tile.SubtractProduct(At(result, row, first), left + (row % Strip), block, bottom - top);
                    }
                }
            }
        }

        return inverse;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* At(double* cells, int row, int column) =>
        cells + SymmetricMatrix.Offset((int)((uint)column / Strip)) + (row * Strip) + ((uint)column % Strip);

    /// <summary>Finishes rows top to bottom of U, and takes their share out of the rows below.</summary>
    private bool FinishBlock(int top, int bottom, CancellationToken cancellation)
    {
        if (!FactorDiagonal(top, bottom))
        {
            return false;
        }

        if (bottom < rows)
        {
            int strips = factor.Strips - (bottom / Strip);
            double width = rows - bottom;
            Work.For(strips, width * Block * Block, s => SolveStrip(top, bottom, bottom + (s * Strip)), cancellation);

            // Later strips are longer: go from both ends so that any split of the range is even.
            int FromBothEnds(int s) => bottom + (Strip * (s % 2 == 0 ? s / 2 : strips - 1 - (s / 2)));
            Work.For(strips, width * width * Block, s => UpdateStrip(top, bottom, FromBothEnds(s)), cancellation);
        }

        return true;
    }

    [MethodImpl(Lanes.Hot)]
    private bool FactorDiagonal(int top, int bottom)
    {
        double* triangle = stackalloc double[Tile.Rows * Strip];
        fixed (double* u = factor.Cells, diagonal = reciprocals)
        {
            for (int row = top; row < bottom; row += Tile.Rows)
            {
                int first = SymmetricMatrix.FirstColumn(row);
                double* left = At(u, top, row);
                Tile.SubtractProduct(At(u, row, first), left, At(u, top, first), row - top);
                if (!Tile.Factor(At(u, row, row), triangle, diagonal + row))
                {
                    return false;
                }

                for (int column = first + Strip; column < bottom; column += Strip)
                {
                    Tile.SubtractProduct(At(u, row, column), left, At(u, top, column), row - top);
                }

                for (int column = first; column < bottom; column += Strip)
                {
                    Tile.Solve(At(u, row, column), triangle, diagonal + row);
                }
            }
        }

        return true;
    }

    [MethodImpl(Lanes.Hot)]
    private void SolveStrip(int top, int bottom, int column)
    {
        fixed (double* u = factor.Cells, diagonal = reciprocals)
        {
            for (int row = top; row < bottom; row += Tile.Rows)
            {
                Tile.SubtractProduct(At(u, row, column), At(u, top, row), At(u, top, column), row - top);
                Tile.Solve(At(u, row, column), At(u, row, row), diagonal + row);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void UpdateStrip(int top, int bottom, int column)
    {
        fixed (double* u = factor.Cells)
        {
            for (int row = bottom; row < Math.Min(rows, column + Strip); row += Tile.Rows)
            {
                Tile.SubtractProduct(At(u, row, column), At(u, top, row), At(u, top, column), bottom - top);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void BackSubstitute(double[] z)
    {
        fixed (double* cells = factor.Cells, x = z)
        {
            for (int first = (factor.Strips - 1) * Strip; first >= 0; first -= Strip)
            {
                double* u = At(cells, 0, first);
                for (int i = first + Strip - 1; i >= first; i--)
                {
                    for (int j = i + 1; j < first + Strip; j++)
                    {
                        x[i] -= x[j] * u[(i * Strip) + j - first];
                    }

                    x[i] *= reciprocals[i];
                }

                Tile.SubtractColumns(x, x + first, u, first);
            }
        }
    }
}
