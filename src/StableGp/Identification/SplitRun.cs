namespace StableGp;

/// <summary>
/// A measured run, split for prediction. Its first samples, the warm-up, give the state from which the prediction
/// starts, and its later samples are the ones to predict.
/// </summary>
/// <param name="WarmUp">The number of first samples.</param>
/// <param name="Start">The estimated state at the last of the first samples.</param>
/// <param name="StartCovariance">The covariance of that estimate.</param>
/// <param name="Later">The later samples, with their times counted from the start.</param>
internal sealed record SplitRun(int WarmUp, State Start, double[] StartCovariance, Readings Later)
{
    /// <summary>
    /// Rates that were not measured are estimated over this many Runge–Kutta substeps, which is about an eighth of the
    /// fastest period.
    /// </summary>
    private const int SubstepsForRates = 4;

    /// <summary>The fewest samples from which rates are estimated by default.</summary>
    private const int LeastSamplesForRates = 3;

    /// <summary>Splits a run. The result is null if the warm-up leaves no sample to predict.</summary>
    /// <param name="run">The measurements, in the field's coordinates.</param>
    /// <param name="posterior">The system.</param>
    /// <param name="askedWarmUp">The user's warm-up, if any. It grows until each column has been measured.</param>
    public static SplitRun? Of(Readings run, FieldPosterior posterior, int? askedWarmUp)
    {
        int warmUp = Math.Max(LeastWarmUp(run, posterior.Order), askedWarmUp ?? UsualWarmUp(run, posterior));
        if (warmUp >= run.Count)
        {
            return null;
        }

        (State start, double[] covariance) = posterior.StateAfter(run.Slice(0, warmUp));
        Readings later = run.Slice(warmUp, run.Count - warmUp);
        double startTime = run.Times[warmUp - 1];
        return new(warmUp, start, covariance, later with { Times = new(later.Times.Select(t => t - startTime)) });
    }

    /// <summary>The number of first samples in which each column is measured once, or for order 2 twice.</summary>
    private static int LeastWarmUp(Readings run, int order) => Enumerable.Range(0, run.Width)
        .Max(column => 1 + run.Measured(column).Skip(order - 1).FirstOrDefault(run.Count));

    /// <summary>One sample tells a state of order 1. Rates take a few, but never more than half of the run.</summary>
    private static int UsualWarmUp(Readings run, FieldPosterior posterior)
    {
        if (posterior.Order == 1)
        {
            return 1;
        }

        double enough = run.Times[0] + (SubstepsForRates * posterior.Field.LongestSubstep);
        return Math.Min(Math.Max(LeastSamplesForRates, run.Times.Count(time => time <= enough)), run.Count / 2);
    }
}
