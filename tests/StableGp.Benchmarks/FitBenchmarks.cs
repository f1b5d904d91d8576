using System.Diagnostics;
using BenchmarkDotNet.Attributes;

namespace StableGp.Benchmarks;

/// <summary>From a recording in memory to the default model: preparation, μ and V.</summary>
public class FitBenchmarks
{
    /// <summary>On one core, the runtime takes about seven seconds to optimise the whole of a fit.</summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(10);

    private Recording shape = null!;
    private Recording[] shapes = [];

    [GlobalSetup]
    public void SetUp()
    {
        (shape, shapes) = (Workload.Read("lasa24/Sshape.mat"), Workload.Folder("lasa24"));
        Stopwatch watch = Stopwatch.StartNew();
        while (watch.Elapsed < WarmUp)
        {
            FitOneShape();
        }
    }

    [Benchmark]
    public StableModel FitOneShape() => shape.Fit(FitOptions.Default).Value;

    [Benchmark]
    public StableModel[] FitAllShapes() => Array.ConvertAll(shapes, one => one.Fit(FitOptions.Default).Value);
}
