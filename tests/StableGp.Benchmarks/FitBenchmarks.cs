using BenchmarkDotNet.Attributes;

namespace StableGp.Benchmarks;

/// <summary>From a recording in memory to the default model: preparation, μ and V.</summary>
public class FitBenchmarks
{
    private Recording shape = null!;
    private Recording[] shapes = [];

    [GlobalSetup]
    public void SetUp() => (shape, shapes) = (Workload.Read("lasa24/Sshape.mat"), Workload.Folder("lasa24"));

    [Benchmark]
    public StableModel FitOneShape() => shape.Fit(FitOptions.Default).Value;

    [Benchmark]
    public StableModel[] FitAllShapes() => Array.ConvertAll(shapes, one => one.Fit(FitOptions.Default).Value);
}
