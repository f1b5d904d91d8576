namespace StableGp;

/// <summary>One run as a formula sees it: a time for each row, named columns, and when it arrived.</summary>
public sealed record RunTable
{
    /// <summary>No run that is checked may have more rows. That is over an hour at 1 kHz.</summary>
    internal const int MostRows = 4_000_000;

    private RunTable(ValueList<double> times) => Times = times;

    /// <summary>The time of each row, in seconds. It is also the column <c>t</c>.</summary>
    public ValueList<double> Times { get; }

    /// <summary>The time from which <c>done</c> is true; infinity for never, and null if unknown.</summary>
    public double? Arrival { get; private init; }

    internal IReadOnlyCollection<string> Names => [.. Columns.Select(column => column.Name).Prepend("t").Distinct()];

    private ValueList<(string Name, ValueList<double> Values)> Columns { get; init; } = new([]);

    /// <summary>A table of rows at these times, which are finite and never fall. There is at least one.</summary>
    public static RunTable At(IEnumerable<double> times)
    {
        ValueList<double> all = new(Require.NotNull(times));
        return all.Count > 0 && AreInOrder(all.Span)
            ? new(all)
            : throw new ArgumentException("Expected at least one time, all finite, and none falling.", nameof(times));
    }

    /// <summary>Adds a column with a value for each row, in place of any of that name.</summary>
    public RunTable WithColumn(string name, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(name);
        ValueList<double> column = new(Require.NotNull(values));
        Require.That(column.Count, column.Count == Times.Count, Wording.Count(Times.Count, "value"), nameof(values));
        return this with { Columns = new(Columns.Where(other => other.Name != name).Append((name, column))) };
    }

    /// <summary>Says when the run arrived; infinity if it did not.</summary>
    public RunTable WithArrival(double time) =>
        this with { Arrival = Require.That(time, !double.IsNaN(time), "a time", nameof(time)) };

    /// <summary>A summary, without the rows.</summary>
    public override string ToString() => $"{Wording.Count(Times.Count, "row")} of {string.Join(", ", Names)}";

    /// <summary>The values of a column that is among <see cref="Names"/>.</summary>
    internal ValueList<double> ValuesOf(string name) =>
        Columns.FirstOrDefault(column => column.Name == name).Values ?? Times;

    private static bool AreInOrder(ReadOnlySpan<double> times)
    {
        for (int row = 1; row < times.Length; row++)
        {
            if (!(times[row - 1] <= times[row]))
            {
                return false;
            }
        }

        return double.IsFinite(times[^1] - times[0]);
    }
}
