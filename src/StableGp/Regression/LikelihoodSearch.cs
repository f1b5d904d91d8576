namespace StableGp;

/// <summary>
/// Maximises a likelihood over log(ℓ / extent) and any further parameters, from short length scales upwards.
/// </summary>
internal sealed record LikelihoodSearch(Kernel Kernel, LengthScales LengthScales, PairSet Pairs)
{
    /// <summary>
    /// The regulariser while searching: large enough that the likelihood is smooth in floating point.
    /// </summary>
    public const double Nugget = 1e-11;

    /// <summary>The ‖K⁻¹y‖/‖y‖ above which the search is held back; see <see cref="Evidence"/>.</summary>
    public const double WeightLimit = 1e4;

    private const int BlockSize = 256, MostBlocks = 4;

    /// <summary>Results are rounded to this grid, so that round-off in the data cannot change the model.</summary>
    private const double Grid = 1.0 / 64;

    /// <summary>The shortest length scale to consider, over the extent. The longest is 10.</summary>
    public double Shortest { get; init; } = 0.01 * Pairs.StepLength / Pairs.Extent;

    public int LengthCount => LengthScales == LengthScales.Shared ? 1 : Pairs.Dimension;

    /// <summary>
    /// The subsets whose likelihoods are summed. Pairs are sorted by distance from the goal, so a run of them is a
    /// shell that keeps the data's own spacing, which every n-th pair would not.
    /// </summary>
    public static int[][] Blocks(int count)
    {
        int blocks = Math.Min(MostBlocks, (count + BlockSize - 1) / BlockSize);
        int size = Math.Min(BlockSize, (count + blocks - 1) / blocks);
        int First(int block) => block * (count - size) / Math.Max(1, blocks - 1);
        return [.. Enumerable.Range(0, blocks).Select(block => Enumerable.Range(First(block), size).ToArray())];
    }

    public Covariance CovarianceAt(double[] parameters)
    {
        double Length(int axis) => Pairs.Extent * Math.Exp(parameters[axis % LengthCount]);
        return new(Kernel, State.From(Enumerable.Range(0, Pairs.Dimension).Select(Length)));
    }

    /// <summary>Adds a gradient by each axis's log length scale to the gradient by the parameters.</summary>
    public void AddLengthGradient(double[] byAxis, double[] gradient)
    {
        for (int axis = 0; axis < byAxis.Length; axis++)
        {
            gradient[axis % LengthCount] += byAxis[axis];
        }
    }

    /// <param name="blocks">Each returns its score and adds its gradient.</param>
    /// <param name="further">Start and bounds of the parameters that follow the length scales.</param>
    /// <param name="context">Takes the progress.</param>
    public double[] Maximize(
        IReadOnlyList<Objective> blocks, IEnumerable<(double Start, double Lower, double Upper)> further,
        FitContext context)
    {
        double start = Math.Log(Math.Max(Shortest, Pairs.StepLength / Pairs.Extent));
        (double Start, double Lower, double Upper)[] box =
            [.. Enumerable.Repeat((start, Math.Log(Shortest), Math.Log(10)), LengthCount), .. further];
        Minimizer minimizer = new([.. box.Select(p => p.Lower)], [.. box.Select(p => p.Upper)], 80, 1e-5);
        int evaluations = 0;
        double size = Math.Min(Pairs.Count, BlockSize * MostBlocks);
        double? origin = null;
        double Loss(double[] parameters, double[] gradient)
        {
            context.Report(Math.Min(1, evaluations++ / (double)minimizer.Evaluations));
            double loss = -blocks.Sum(block => block(parameters, gradient)) / size;
            Vec.Scale(gradient, -1 / size);

            // Measured from its start, the loss is free of the data's units, and so is the rule for stopping.
            origin ??= loss + 1;
            return loss - origin.Value;
        }

        double[] best = minimizer.Minimize(Loss, [.. box.Select(p => p.Start)]).Point;
        return [.. best.Select(value => Math.Round(value / Grid) * Grid)];
    }
}
