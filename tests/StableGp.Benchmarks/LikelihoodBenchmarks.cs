using BenchmarkDotNet.Attributes;

namespace StableGp.Benchmarks;

/// <summary>The log likelihood of one output and its gradient by two length scales.</summary>
public class LikelihoodBenchmarks
{
    private const double Nugget = 1e-6;

    private readonly double[] scratch = new double[4096];
    private Covariance covariance = null!;
    private PointCloud inputs = null!;
    private double[] targets = [];
    private double variance;

    [Params(75, 1000)]
    public int Pairs { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        PairSet pairs = (Pairs == 75 ? Workload.Paper() : Workload.Thousand()).Data.Points;
        int[] rows = [.. Enumerable.Range(0, Math.Min(Pairs, pairs.Count))];
        inputs = new(pairs.Inputs.Pick(rows));
        targets = [.. rows.Select(i => pairs.Outputs[i][0])];
        covariance = new(Kernel.SquaredExponential, State.Of(0.05, 0.07).Times(pairs.Extent));
        variance = targets.Average(y => y * y);
    }

    [Benchmark]
    public double[] Likelihood()
    {
        Cholesky factor = Cholesky.Of(covariance.Gram(inputs, Nugget, default), default)!;
        Evidence evidence = Evidence.Of(factor, [targets], variance, double.MaxValue);
        double[] gradient = covariance.LengthGradient(inputs, evidence.ByMatrix);
        factor.Release();
        evidence.ByMatrix.Release();
        return [evidence.Score, .. gradient];
    }

    /// <summary>The floor: the n³/2 multiply-adds of the factor and the inverse, all from the fastest cache.</summary>
    [Benchmark]
    public unsafe void BareMultiplyAdds()
    {
        const int Depth = 144, Strip = Depth * Tile.Columns;
        long products = (long)inputs.Count * inputs.Count * inputs.Count / (2 * Depth * Tile.Rows * Tile.Columns);
        fixed (double* strips = &scratch[SymmetricMatrix.Origin(scratch)])
        {
            for (long i = 0; i < products; i++)
            {
                Tile.SubtractProduct(strips + (2 * Strip), strips, strips + Strip, Depth);
            }
        }
    }

    internal object Problem()
    {
        SetUp();
        (StateList points, State lengths) = (inputs.Points, covariance.Lengths);
        return new { inputs = points, targets, lengths, variance, nugget = Nugget, answer = Likelihood() };
    }
}
