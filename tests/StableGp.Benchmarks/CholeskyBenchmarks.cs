using BenchmarkDotNet.Attributes;

namespace StableGp.Benchmarks;

/// <summary>Copies Aᵢⱼ = 1 / (1 + |i − j|) + δᵢⱼ into a work matrix and factorises it, as the peer does.</summary>
public class CholeskyBenchmarks
{
    private SymmetricMatrix matrix = null!, work = null!;

    public static IEnumerable<int> Sizes => [64, 128, 256, 512, 1024, 2048];

    [ParamsSource(nameof(Sizes))]
    public int Size { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        (matrix, work) = (new(Size), new(Size));
        for (int i = 0; i < Size; i++)
        {
            for (int j = i; j < Size; j++)
            {
                matrix[i, j] = Entry(i, j);
            }
        }
    }

    [Benchmark]
    public object? Factorise()
    {
        matrix.Cells.CopyTo(work.Cells);
        return Cholesky.Of(work, default);
    }

    internal static double Entry(int i, int j) => i == j ? 2 : 1.0 / (1 + Math.Abs(i - j));

    internal double LogDeterminant()
    {
        SetUp();
        return ((Cholesky)Factorise()!).LogDeterminant();
    }
}
