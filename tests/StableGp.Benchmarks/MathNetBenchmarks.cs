using BenchmarkDotNet.Attributes;
using MathNet.Numerics.LinearAlgebra;

namespace StableGp.Benchmarks;

/// <summary>The reason that the core has its own Cholesky.</summary>
public class MathNetBenchmarks
{
    private readonly Matrix<double> matrix = CreateMatrix.Dense<double>(512, 512, CholeskyBenchmarks.Entry);

    [Benchmark]
    public object MathNetFactorise512() => matrix.Cholesky();
}
