namespace StableGp;

/// <summary>Fits V∞ to the Bellman equation V∞(xₘ) − V∞(yₘ) = l(yₘ), jointly with the stage cost.</summary>
internal sealed record NonparametricFamily() : LyapunovFamily("np")
{
    /// <summary>The error allowed in the Bellman equation, as a share of the largest V on the data.</summary>
    private const double BellmanError = 1e-10;

    /// <summary>
    /// Nor may the error take more than this share of a pair's own stage cost, and so of its room to fall.
    /// </summary>
    private const double CostError = 0.01;

    /// <summary>The likelihood of the targets l(yₘ) under κ. Returns the score and adds its gradient.</summary>
    internal static double Score(
        LikelihoodSearch search, StageCost stageCost, Differences block, double[] parameters, double[] gradient)
    {
        Covariance covariance = search.CovarianceAt(parameters);
        SymmetricMatrix kappa = block.Kappa(covariance, LikelihoodSearch.Nugget, CancellationToken.None);
        if (Cholesky.Of(kappa, CancellationToken.None) is not { } factor)
        {
            return double.NegativeInfinity;
        }

        ReadOnlySpan<double> shape = parameters.AsSpan(search.LengthCount);
        StateList outputs = block.Pairs.Outputs;
        double[] targets = stageCost.At(shape, outputs.Dimension).Values(outputs);
        Evidence evidence = Evidence.Of(factor, [targets], null, LikelihoodSearch.WeightLimit);
        SymmetricMatrix byGram = block.Spread(evidence.ByMatrix);
        search.AddLengthGradient(covariance.LengthGradient(block.Centres, byGram), gradient);
        stageCost.AddGradient(shape, outputs, evidence.ByTargets[0], gradient.AsSpan(search.LengthCount));
        kappa.Release();
        evidence.ByMatrix.Release();
        byGram.Release();
        return evidence.Score;
    }

    /// <summary>V without its distance term. Null if κ is not positive definite.</summary>
    internal static NonparametricLyapunov? Condition(
        PairSet pairs, Covariance covariance, CostFunction cost, FitContext context, CostPrior? prior = null)
    {
        // Closing the chains makes V∞ − V∞(0) a sum of costs on the data, so that the max never acts there.
        Differences all = new(pairs.WithEndsClosed());
        double[] costs = cost.Values(all.Pairs.Outputs);
        double[] targets = prior is null ? costs : Unexplained(all, pairs.Count, costs, prior);
        CancellationToken cancellation = context.Cancellation;
        KernelSum Sum(double[][] weights) => KernelSum.Of(covariance, all.Centres, weights);
        KernelSum Refined(Func<double[], double[]> solve, double enough) => Sum(Interpolation.Refine(
            [targets], residuals => [solve(residuals[0])],
            trial => [all.Drops(Interpolation.AtCentres(Sum(trial), cancellation)[0])], enough).Weights);

        if (!ConjugateGradients.Suit(covariance.Kernel, pairs.Count))
        {
            if (Interpolation.Factorise(nugget => all.Kappa(covariance, nugget, cancellation), cancellation)
                is not var (factor, regularizer))
            {
                return null;
            }

            KernelSum sum = Refined(drops => all.Fold(factor.Solve(drops)), 0);
            factor.Release();
            return new(pairs, cost, sum, regularizer) { Prior = prior };
        }

        // Every chain ends at the goal, so the weights Dᵀλ are just those that sum to zero, and the drops fix V∞ up to
        // a constant. That is a system in K itself, for which the sparse inverse is a far better guide than for κ.
        double allowed =
            Math.Min(BellmanError * all.Accumulate(costs).Max(), CostError * cost.Values(pairs.Inputs).Min());
        if (ConjugateGradients.For(covariance, all.Centres, 0, context) is not { } solver)
        {
            return null;
        }

        double[] Solve(double[] drops) => solver.SolveUpToConstant(all.Accumulate(drops), allowed / 8);
        return new(pairs, cost, Refined(Solve, allowed / 2), 0) { Prior = prior };
    }

    internal override LyapunovFunction? Fit(PairSet pairs, LyapunovRecipe recipe, FitContext context)
    {
        LikelihoodSearch search = new(recipe.Kernel, recipe.LengthScales, pairs);
        if (recipe.DistanceWeight > 0)
        {
            // Beside the data V∞ fades over one length scale. Were that faster than the distance term rises, the
            // demonstrations would be ridges of V, and runs from beside them could not join them.
            search = search with { Shortest = Math.Min(1, 5 / recipe.DistanceWeight) };
        }

        PairSet closed = pairs.WithEndsClosed();
        Objective[] blocks = [.. LikelihoodSearch.Blocks(closed.Count)
            .Select(rows => new Differences(new(closed.Inputs.Pick(rows), closed.Outputs.Pick(rows))))
            .Where(block => Vec.MaxAbs(block.Pairs.Outputs.Span) > 0)
            .Select(
                block => (Objective)((point, gradient) => Score(search, recipe.StageCost, block, point, gradient)))];
        double[] likeliest =
            search.Maximize(blocks, recipe.StageCost.Parameters(pairs.Dimension), context.Part(0, 0.1));
        CostFunction cost = recipe.StageCost.At(likeliest.AsSpan(search.LengthCount), pairs.Dimension);
        return Exact(pairs, search.CovarianceAt(likeliest), cost, prior: null, recipe.DistanceWeight, context);
    }

    /// <summary>
    /// V with these length scales, shortened as far as it takes for V to fall by the stage cost along every pair. The
    /// result is null if no shortening is enough.
    /// </summary>
    internal static NonparametricLyapunov? Exact(
        PairSet pairs, Covariance covariance, CostFunction cost, CostPrior? prior, double distanceWeight,
        FitContext context)
    {
        foreach ((int attempt, double shortening) in Interpolation.Shortenings.Index())
        {
            FitContext part = Interpolation.Attempt(context, attempt);
            part.Report(0);
            if (Condition(pairs, covariance.Scaled(shortening), cost, part, prior) is { } function
                && LargestIfExact(function, pairs, context.Cancellation) is double largest)
            {
                return function with { DistanceSlope = distanceWeight * largest / pairs.Extent };
            }
        }

        return null;
    }

    /// <summary>
    /// The part of V's drop along each pair that the prior mean W leaves to V∞. From the end of a chain to the goal,
    /// the whole drop is taken to be that of W.
    /// </summary>
    private static double[] Unexplained(Differences all, int pairCount, double[] costs, CostPrior prior)
    {
        double[] drops = all.Drops([.. all.Centres.Points.Select(centre => prior.Value(centre.Span, []))]);
        return [.. drops.Select((drop, m) => (m < pairCount ? costs[m] : Math.Max(0, drop)) - drop)];
    }

    /// <summary>The largest V on the data, or null if V does not fall by l along every pair.</summary>
    private static double? LargestIfExact(NonparametricLyapunov function, PairSet pairs, CancellationToken cancellation)
    {
        Differences steps = new(pairs);
        double[] values = function.Values(steps.Centres.Points, cancellation), drops = steps.Drops(values);
        double largest = values.Max();
        return function.Cost.Values(pairs.Inputs)
            .Select((cost, m) => Math.Abs(drops[m] - cost) <= Math.Min(BellmanError * largest, CostError * cost))
            .All(holds => holds)
            ? largest
            : null;
    }
}
