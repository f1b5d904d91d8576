namespace StableGp;

/// <summary>One run as a formula sees it: a time for each row, named columns, and when it arrived.</summary>
public sealed record RunTable
{
    /// <summary>No run that is checked may have more rows. That is over an hour at 1 kHz.</summary>
    internal const int MostRows = 4_000_000;

    private RunTable(Series times) => Times = times;

    /// <summary>The time from which <c>done</c> is true; infinity for never, and null if unknown.</summary>
    public double? Arrival { get; private init; }

    internal Series Times { get; }

    internal IReadOnlyCollection<string> Names => [.. Columns.Select(column => column.Name).Prepend("t").Distinct()];

    private ValueList<(string Name, Series Values)> Columns { get; init; } = new([]);

    /// <summary>A table with a row at each of these seconds, which never fall. They are its column <c>t</c>.</summary>
    public static RunTable At(IEnumerable<double> times)
    {
        Series all = Series.Of(Require.NotNull(times));
        return all.Count > 0 && AreInOrder(all)
            ? new(all)
            : throw new ArgumentException("Expected at least one time, all finite, and none falling.", nameof(times));
    }

    /// <summary>Adds a column with a value for each row, in place of any of that name.</summary>
    public RunTable WithColumn(string name, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(name);
        Series column = Series.Of(Require.NotNull(values));
        Require.That(column.Count, column.Count == Times.Count, Wording.Count(Times.Count, "value"), nameof(values));
        return this with { Columns = new(Columns.Where(other => other.Name != name).Append((name, column))) };
    }

    /// <summary>Says when the run arrived; infinity if it did not.</summary>
    public RunTable WithArrival(double time) =>
        this with { Arrival = Require.That(time, !double.IsNaN(time), "a time", nameof(time)) };

    /// <summary>A summary, without the rows.</summary>
    public override string ToString() => $"{Wording.Count(Times.Count, "row")} of {string.Join(", ", Names)}";

    /// <summary>A simulated run, whose times are in order and whose columns are as long as those.</summary>
    internal static RunTable Of(Series times, IEnumerable<(string, Series)> columns) =>
        new(times) { Columns = new(columns) };

    /// <summary>The values of a column that is among <see cref="Names"/>.</summary>
    internal Series ValuesOf(string name) => Columns.FirstOrDefault(column => column.Name == name).Values ?? Times;

    private static bool AreInOrder(Series times)
    {
        for (int row = 1; row < times.Count; row++)
        {
            if (!(times[row - 1] <= times[row]))
            {
                return false;
            }
        }

        return double.IsFinite(times[^1] - times[0]);
    }
}
