using System.Globalization;

namespace StableGp;

/// <summary>The measurements of one run of a system.</summary>
/// <param name="Times">The times of the samples in seconds, never falling.</param>
/// <param name="Values">A row for each time. A cell that was not measured is NaN.</param>
internal sealed record Readings(ValueList<double> Times, StateList Values)
{
    public int Count => Times.Count;

    /// <summary>The number of measured columns.</summary>
    public int Width => Values.Dimension;

    public IEnumerable<double> Intervals => Times.Zip(Times.Skip(1), (from, to) => to - from);

    /// <summary>The median of the intervals between samples, in all the runs.</summary>
    public static double Interval(IEnumerable<Readings> runs) =>
        Rounded(Vec.Median(runs.SelectMany(run => run.Intervals).Where(interval => interval > 0)));

    /// <summary>A time to twelve digits, without the round-off of a difference or a product.</summary>
    public static double Rounded(double time) => double.Parse(Invariant($"{time:G12}"), CultureInfo.InvariantCulture);

    /// <summary>The rows in which a column was measured.</summary>
    public int[] Measured(int column) =>
        [.. Enumerable.Range(0, Count).Where(row => !double.IsNaN(Values.Row(row)[column]))];

    public double[] Column(int column) => [.. Measured(column).Select(row => Values.Row(row)[column])];

    public Readings Pick(IReadOnlyList<int> rows) => new(new(rows.Select(row => Times[row])), Values.Pick(rows));

    public Readings Columns(int[] columns) =>
        this with { Values = Values.Map(sample => State.From(columns.Select(column => sample[column]))) };

    public Readings Slice(int first, int count) => Pick([.. Enumerable.Range(first, count)]);

    /// <summary>The same run in other coordinates. The measured columns are the first of those axes.</summary>
    public Readings In(ScaledAxes axes)
    {
        double[] values = Values.Span.ToArray();
        new ScaledAxes(State.From(axes.Goal.Take(Width)), State.From(axes.Scale.Take(Width))).Inward(values);
        return this with { Values = new(Width, values) };
    }
}
