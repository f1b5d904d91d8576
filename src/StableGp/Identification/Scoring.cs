namespace StableGp;

/// <summary>How predictions are scored, for runs that a fit left out and for new ones alike.</summary>
internal static class Scoring
{
    /// <summary>
    /// The band is so many standard deviations on either side, which hold this share of a normal variable.
    /// </summary>
    public const double BandWidth = 1.96, BandShare = 0.95;

    /// <summary>
    /// A column that stands still in a run is judged against this share of its deviation in training.
    /// </summary>
    private const double LeastDeviation = 0.01;

    /// <summary>
    /// For order 2, the start is estimated over so many substeps: about an eighth of the fastest period.
    /// </summary>
    private const int WarmUpSubsteps = 4, LeastWarmUp = 3;

    /// <summary>The number of first samples that tell a run's state. Null if the run is too short to tell it.</summary>
    /// <param name="run">The measurements.</param>
    /// <param name="posterior">The system.</param>
    /// <param name="asked">The number that the user wants; it grows until each column has been measured.</param>
    public static int? WarmUp(Readings run, FieldPosterior posterior, int? asked)
    {
        double enough = run.Times[0] + (WarmUpSubsteps * posterior.Field.LongestSubstep);
        int usual = posterior.Order == 1 ? 1 : Math.Max(LeastWarmUp, run.Times.Count(time => time <= enough));
        int needed = Enumerable.Range(0, run.Width)
            .Max(column => 1 + run.Measured(column).Skip(posterior.Order - 1).FirstOrDefault(run.Count));
        int count = Math.Max(needed, asked ?? Math.Min(usual, run.Count / 2));
        return count < run.Count ? count : null;
    }

    /// <summary>The unit of each standardised column's error: its standard deviation in this run.</summary>
    public static double[] Units(Readings run) =>
        [.. Enumerable.Range(0, run.Width).Select(column => Math.Max(LeastDeviation, Deviation(run.Column(column))))];

    public static double Deviation(double[] values)
    {
        double mean = values.DefaultIfEmpty().Average();
        return Math.Sqrt(values.Select(value => (value - mean) * (value - mean)).DefaultIfEmpty().Average());
    }

    /// <summary>The mean square of a prediction's errors in the measured cells, in those units.</summary>
    public static double MeanSquare(Readings measured, StateList predicted, double[] units) =>
        Enumerable.Range(0, measured.Width).SelectMany(column => measured.Measured(column).Select(
                row => (predicted.Row(row)[column] - measured.Values.Row(row)[column]) / units[column]))
            .Select(error => double.IsFinite(error) ? error * error : double.PositiveInfinity)
            .DefaultIfEmpty().Average();

    /// <summary>
    /// The error of some runs in percent, from their mean squares. It stays finite, so that it can be saved.
    /// </summary>
    public static double Percent(IEnumerable<double> meanSquares) =>
        Math.Min(1e50, 100 * Math.Sqrt(meanSquares.Average()));

    /// <summary>The flow from a start, at later times.</summary>
    public static StateList Flow(VectorField field, State start, double startTime, IEnumerable<double> times)
    {
        (double[] state, double now) = ([.. start], startTime);
        List<double> path = [];
        foreach (double time in times)
        {
            field.Advance(state, time - now);
            path.AddRange(state);
            now = time;
        }

        return new(start.Dimension, [.. path]);
    }
}
