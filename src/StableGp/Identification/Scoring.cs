namespace StableGp;

/// <summary>How predictions are scored, for runs that a fit left out and for new ones alike.</summary>
internal static class Scoring
{
    /// <summary>
    /// The band reaches BandWidth standard deviations to either side, which hold BandShare of a normal variable.
    /// </summary>
    public const double BandWidth = 1.96, BandShare = 0.95;

    /// <summary>
    /// The least unit of a column's error, as a share of its standard deviation in training. A column that stands still
    /// in a run would otherwise have the unit 0.
    /// </summary>
    private const double LeastDeviation = 0.01;

    /// <summary>The unit of each standardised column's error: its standard deviation in this run.</summary>
    public static double[] Units(Readings run) =>
        [.. Enumerable.Range(0, run.Width).Select(column => Math.Max(LeastDeviation, Deviation(run.Column(column))))];

    public static double Deviation(double[] values)
    {
        double mean = values.DefaultIfEmpty().Average();
        return Math.Sqrt(values.Select(value => (value - mean) * (value - mean)).DefaultIfEmpty().Average());
    }

    /// <summary>
    /// The mean square of a prediction's errors in the measured cells, each column in its given unit.
    /// </summary>
    public static double MeanSquare(Readings measured, StateList predicted, double[] units) =>
        Enumerable.Range(0, measured.Width).SelectMany(column => measured.Measured(column).Select(
                row => (predicted.Row(row)[column] - measured.Values.Row(row)[column]) / units[column]))
            .Select(error => double.IsFinite(error) ? error * error : double.PositiveInfinity)
            .DefaultIfEmpty().Average();

    /// <summary>
    /// The root mean square error of some runs in percent, from their mean squares. The result is capped, since a model
    /// file holds only finite numbers.
    /// </summary>
    public static double Percent(IEnumerable<double> meanSquares) =>
        Math.Min(1e50, 100 * Math.Sqrt(meanSquares.Average()));

    /// <summary>An error in percent, as text. The digits of a prediction that has blown up mean nothing.</summary>
    public static string Text(double percent) => percent < 999 ? Invariant($"{percent:g3}%") : "over 999%";

    /// <summary>The states to which a field carries a start, at times that count from the start.</summary>
    public static StateList Flow(VectorField field, State start, IEnumerable<double> times)
    {
        (double[] state, double now) = ([.. start], 0);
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
