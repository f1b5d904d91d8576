namespace StableGp;

/// <summary>
/// Predicts how far round-off carries a whole run from its demonstration. Each step adds a little, and the slope of μ
/// multiplies what is there. Unlike a trial run, the prediction does not itself depend on round-off.
/// </summary>
internal static class Drift
{
    private const double UnitRoundOff = 1.1e-16;

    /// <summary>The largest predicted error along any chain of pairs, as a share of the extent.</summary>
    public static double Of(NominalModel model, PairSet pairs, CancellationToken cancellation)
    {
        int[] successors = pairs.Successors();
        int[] starts = [.. Enumerable.Range(0, pairs.Count).Except(successors)];
        double added = UnitRoundOff * (pairs.Extent + model.LargestWeight()), probe = 1e-6 * pairs.StepLength;
        double Follow(int chain)
        {
            Random random = new(1);
            State error = State.Zero(pairs.Dimension);
            double worst = 0;
            for (int m = starts[chain]; m >= 0 && worst < pairs.Extent; m = successors[m])
            {
                cancellation.ThrowIfCancellationRequested();
                error = error.Plus(random.Direction(pairs.Dimension), added);
                double size = Vec.Norm(error.Span) + (1e-3 * added);
                error = model.At(pairs.Inputs[m].Plus(error, probe / size)).Minus(pairs.Outputs[m]).Times(size / probe);
                worst = Math.Max(worst, Vec.Norm(error.Span));
            }

            return worst / pairs.Extent;
        }

        return Work.Map(starts.Length, Work.KernelSums(pairs.Count, pairs.Count), Follow, cancellation).Max();
    }
}
