using BenchmarkDotNet.Attributes;

namespace StableGp.Benchmarks;

/// <summary>The paper's model: its mean, and its steps that need a correction.</summary>
public class PaperBenchmarks
{
    private readonly double[] next = new double[2];
    private StableModel model = null!;
    private StateList grid = null!;
    private State[] corrected = [];
    private State one = null!;

    [GlobalSetup]
    public void SetUp()
    {
        model = Workload.Paper();
        grid = StateList.From(Workload.Grid(model));
        corrected = [.. grid.Where(state => model.Step(state).Corrected)];
        one = grid[5050];
    }

    [Benchmark]
    public State MeanAtOneState() => model.NominalStep(one);

    [Benchmark]
    public StateList MeanOnGrid() => model.NominalSteps(grid);

    [Benchmark]
    public void AllCorrectedSteps()
    {
        foreach (State state in corrected)
        {
            model.Step(state.Span, next);
        }
    }
}

/// <summary>
/// The default model's step that needs no correction, beside the arithmetic that it cannot do without.
/// </summary>
public class GuidedBenchmarks
{
    /// <summary>μ(x), V(x) and V(μ(x)) each take a square root and an exponential for every centre.</summary>
    private const int KernelSums = 3;

    private readonly double[] next = new double[2];
    private StableModel model = null!;
    private State state = null!;
    private double[] squares = [], results = [];

    [GlobalSetup]
    public void SetUp()
    {
        model = Workload.Thousand();
        state = Workload.Grid(model).Skip(5000).First(x => !model.Step(x).Corrected);
        squares = [.. Enumerable.Range(0, Lanes.Pad(model.Data.PairCount + 1)).Select(i => i / 10.0)];
        results = new double[squares.Length];
    }

    [Benchmark]
    public Transition PlainStep() => model.Step(state);

    [Benchmark]
    public bool PlainStepOnSpans() => model.Step(state.Span, next);

    [Benchmark]
    public void BareArithmetic()
    {
        for (int sum = 0; sum < KernelSums; sum++)
        {
            squares.CopyTo(results, 0);
            Kernel.Matern12.Apply(results, []);
        }
    }

    /// <summary>The same with the library's functions: the reason that the core has its own exponential.</summary>
    [Benchmark]
    public void BareArithmeticByTensors()
    {
        for (int sum = 0; sum < KernelSums; sum++)
        {
            System.Numerics.Tensors.TensorPrimitives.Sqrt<double>(squares, results);
            System.Numerics.Tensors.TensorPrimitives.Exp<double>(results, results);
        }
    }
}
