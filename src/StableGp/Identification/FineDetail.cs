namespace StableGp;

/// <summary>
/// Real systems have small, sharp features, such as dry friction. A smooth field cannot follow them, and yet would be
/// sure of itself far from the data. So where the measurements show such detail, each rate gets a second process with a
/// short length scale. It only widens the band: its weights stay zero, since they would extrapolate wildly.
/// </summary>
internal static class FineDetail
{
    /// <summary>The length scale of the detail, in standard deviations of the data.</summary>
    private const double Length = 0.5;

    /// <summary>The centres must leave no more than this share of the variance.</summary>
    private const double Uncovered = 0.01;

    /// <summary>The first guess of the detail's amplitude, as a share of the fastest rate.</summary>
    private const double FirstAmplitude = 1e-3;

    private const int Rounds = 8;

    /// <summary>The measurements show detail if they determine at least this many of the detail's weights.</summary>
    private const int LeastDetermined = 20;

    private const int MostCandidates = 400;

    /// <summary>
    /// The fitted field and its uncertainty. The result is null if the arithmetic does not stay finite.
    /// </summary>
    public static FieldPosterior? Posterior(FieldFit fit, CancellationToken cancellation)
    {
        if (Processes(fit) is [_, ..] fine && WithDetail(fit, fine, cancellation) is { } detailed)
        {
            return detailed;
        }

        return fit.Solve(fit.Linearise(cancellation)) is var (_, precision)
            ? FieldPosterior.Of(fit, fit.Weights, precision)
            : null;
    }

    /// <summary>The posterior with the fine processes, or null if the measurements show no detail.</summary>
    private static FieldPosterior? WithDetail(FieldFit fit, FieldProcess[] fine, CancellationToken cancellation)
    {
        fit = fit.With(fine, FirstAmplitude * FirstFit.SubstepAngle / fit.LongestSubstep);
        LeastSquares[] problems = fit.Linearise(cancellation);
        for (int round = 0; fit.Solve(problems) is var (weights, precision); round++)
        {
            double[] determined = fit.Determined(precision);
            if (round == Rounds)
            {
                bool isShown = fine.Sum(process => determined[fit.Basis.Weights(process)].Sum()) >= LeastDetermined;
                return isShown ? FieldPosterior.Of(fit, fit.Weights, precision) : null;
            }

            fit = fit with { Precisions = fit.PrecisionsFor(weights, determined) };
        }

        return null;
    }

    /// <summary>
    /// A fine process for each learned rate. There are none if the smooth processes have left too few centres to cover
    /// the data so finely.
    /// </summary>
    private static FieldProcess[] Processes(FieldFit fit)
    {
        int[] axes = [.. fit.Basis.LearnedAxes];
        int spare = (FirstFit.MostCentres - fit.Basis.Processes.Sum(process => process.Features.Count)) / axes.Length;
        Covariance covariance = Covariance.Isotropic(Kernel.SquaredExponential, Length, fit.Basis.Dimension);
        State[] centres = [.. Features.Pivots(covariance, Candidates(fit))
            .TakeWhile(pivot => pivot.Variance > Uncovered).Take(spare + 1).Select(pivot => pivot.Centre)];
        Features features = new(covariance, new(StateList.From(centres)));
        return centres.Length > spare ? [] : [.. axes.Select(axis => new FieldProcess(axis, features))];
    }

    /// <summary>
    /// The possible centres: the estimated states, and points between them and the equilibrium, where predictions go
    /// after the runs end.
    /// </summary>
    private static StateList Candidates(FieldFit fit)
    {
        State[] states = [.. fit.Runs.SelectMany(run => run.States)];
        State rest = fit.Equilibrium ?? Equilibria.Nearest(fit.Field, fit.Runs) ?? states[^1];
        return StateList.From(Evenly.Spread(states.Length, MostCandidates)
            .SelectMany(i => new[] { 1, 0.6, 0.3 }.Select(share => rest + (share * (states[i] - rest)))));
    }
}
