using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// The normal equations AᵀA x = Aᵀb of a least-squares problem, gathered row by row. No row is kept, so the memory does
/// not grow with their number.
/// </summary>
internal sealed unsafe class LeastSquares
{
    private const int Strip = Tile.Columns;

    /// <summary>Rows wait until there are so many, and then go through the Cholesky's inner loop together.</summary>
    private const int Depth = 96;

    /// <summary>−[A b]ᵀ[A b]. The inner loop subtracts.</summary>
    private readonly SymmetricMatrix negated;

    /// <summary>The waiting rows, in the matrix's own strips of columns.</summary>
    private readonly double[] waiting;

    private int waitingCount;

    public LeastSquares(int unknowns)
    {
        Unknowns = unknowns;
        negated = new(unknowns + 1);
        waiting = new double[negated.Strips * Strip * Depth];
    }

    public int Unknowns { get; }

    /// <summary>The number of rows so far.</summary>
    public int Rows { get; private set; }

    /// <summary>Σ log deviation² over the rows. With bᵀb it makes −2 log likelihood, up to a constant.</summary>
    public double LogVariances { get; private set; }

    /// <summary>bᵀb.</summary>
    public double TargetSquare => Product(Unknowns, Unknowns);

    /// <summary>It only reads the parts, so several threads may sum the same ones.</summary>
    public static LeastSquares Sum(int unknowns, IEnumerable<LeastSquares> parts)
    {
        LeastSquares sum = new(unknowns);
        foreach (LeastSquares part in parts)
        {
            Vec.AddScaled(sum.negated.Cells, 1, part.negated.Cells);
            part.SubtractWaiting(sum.negated);
            sum.Rows += part.Rows;
            sum.LogVariances += part.LogVariances;
        }

        return sum;
    }

    /// <summary>Adds the term ((row · x − target) / deviation)².</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(ReadOnlySpan<double> row, double target, double deviation)
    {
        double weight = 1 / deviation;
        for (int first = 0; first <= Unknowns; first += Strip)
        {
            Span<double> cells = waiting.AsSpan((first * Depth) + (waitingCount * Strip), Strip);
            for (int i = 0; i < Strip && first + i <= Unknowns; i++)
            {
                cells[i] = weight * (first + i < Unknowns ? row[first + i] : target);
            }
        }

        Rows++;
        LogVariances += 2 * Math.Log(deviation);
        if (++waitingCount == Depth)
        {
            Flush();
        }
    }

    /// <summary>
    /// Minimises ‖A x − b‖² + Σ precisionᵢ (xᵢ − meanᵢ)². Null if a row was not finite.
    /// </summary>
    /// <returns>x, and the factor of the matrix that is the inverse of its covariance.</returns>
    public (double[] Solution, Cholesky Precision)? Solve(double[] precisions, double[] means)
    {
        // Precise data makes the matrix singular to working precision, so its diagonal is raised as far as needed.
        foreach (double jitter in new[] { 1e-14, 1e-12, 1e-10, 1e-8 })
        {
            if (Cholesky.Of(Matrix(precisions, jitter), CancellationToken.None) is { } factor)
            {
                double[] solution = factor.Solve(
                    [.. Enumerable.Range(0, Unknowns).Select(i => Product(i, Unknowns) + (precisions[i] * means[i]))]);
                return Vec.IsFinite(solution) ? (solution, factor) : null;
            }
        }

        return null;
    }

    private double Product(int i, int j)
    {
        Flush();
        return -negated[i, j];
    }

    [MethodImpl(Lanes.Hot)]
    private SymmetricMatrix Matrix(double[] precisions, double jitter)
    {
        Flush();
        SymmetricMatrix matrix = new(Unknowns);
        for (int j = 0; j < Unknowns; j++)
        {
            for (int i = 0; i < j; i++)
            {
                matrix[i, j] = -negated[i, j];
            }

            matrix[j, j] = (precisions[j] - negated[j, j]) * (1 + jitter);
        }

        return matrix;
    }

    private void Flush()
    {
        if (waitingCount > 0)
        {
            SubtractWaiting(negated);
            waitingCount = 0;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void SubtractWaiting(SymmetricMatrix from)
    {
        fixed (double* cells = from.Cells, rows = waiting)
        {
            for (int strip = 0; strip < negated.Strips; strip++)
            {
                double* right = rows + (strip * Strip * Depth);
                for (int row = 0; row < (strip + 1) * Strip; row += Tile.Rows)
                {
                    double* left = rows + (row / Strip * Strip * Depth) + (row % Strip);
                    double* tile = cells + SymmetricMatrix.Offset(strip) + (row * Strip);
                    Tile.SubtractProduct(tile, left, right, waitingCount);
                }
            }
        }
    }
}
