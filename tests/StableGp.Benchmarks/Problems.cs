using System.Text.Json.Nodes;
using StableGp.IO;

namespace StableGp.Benchmarks;

/// <summary>What the peers are to compute, with our answers, so that they can check that both sides agree.</summary>
internal static class Problems
{
    public static object All()
    {
        StableModel paper = Workload.Paper(), guided = Workload.Thousand();
        State[] grid = Workload.Grid(paper);
        return new
        {
            likelihood = new[] { new LikelihoodBenchmarks { Pairs = 75 }, new() { Pairs = 1000 } }
                .ToDictionary(benchmark => benchmark.Pairs, benchmark => benchmark.Problem()),
            logDeterminants = CholeskyBenchmarks.Sizes.ToDictionary(
                n => n, n => new CholeskyBenchmarks { Size = n }.LogDeterminant()),
            paper = JsonNode.Parse(ModelFile.ToJson(paper)),
            grid,
            means = paper.NominalSteps(StateList.From(grid)),
            corrections = grid.Select(state => paper.Step(state)).Where(step => step.Corrected)
                .Select(step => Correction(paper, step)),
            guided = JsonNode.Parse(ModelFile.ToJson(guided)),
            guidedSteps = Workload.Grid(guided).Where((_, i) => i % 97 == 0).Select(state => guided.Step(state)),
        };
    }

    /// <summary>The S shape's goal is the origin, so these are model coordinates too.</summary>
    private static object Correction(StableModel model, Transition step)
    {
        double level = step.Value - model.RequiredFall(step.From);
        double[] start = new double[2];
        model.Anchors.Nearest(step.Nominal.Span, level, start);
        return new { target = step.Nominal, level, start, answer = step.Next, value = step.NextValue };
    }
}
