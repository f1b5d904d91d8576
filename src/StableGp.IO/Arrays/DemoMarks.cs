namespace StableGp.IO;

/// <summary>
/// Demonstrations that are stored end to end come with their lengths, or with their starts or ends counted from 0 or 1.
/// </summary>
internal static class DemoMarks
{
    private const int LeastSamples = 2;

    private static readonly string[] Words = ["index", "indices", "idx", "ends", "starts", "lengths", "offsets"];

    /// <summary>The rows after the first at which a demonstration begins; none if no array says.</summary>
    public static int[] Starts(ValueScope scope, int rows, Source source)
    {
        foreach ((string name, StoredValue value) in scope.Fields.Where(field => new ColumnName(field.Name).Has(Words)))
        {
            if (value is not NumericArray { IsVector: true, Length: > 0 } array || array.Length > rows / LeastSamples)
            {
                continue;
            }

            double[] marks = [.. Range(0, array.Length).Select(i => array[i])];
            double[] starts = [.. Boundaries(marks, rows).Except([0, rows])];
            if (starts.Length > 0 && CutIntoDemonstrations(starts, rows))
            {
                source.Note($"the demonstrations are stored end to end, and are cut where {name} says");
                source.Inventory.Use(value);
                source.Inventory.Starts = name;
                return [.. starts.Select(row => (int)row)];
            }
        }

        return [];
    }

    /// <summary>The number of rows before each boundary; none if the marks reach neither end of the rows.</summary>
    private static IEnumerable<double> Boundaries(double[] marks, int rows) => marks switch
    {
        [1, ..] => marks.Select(startFromOne => startFromOne - 1),
        [<= 1, ..] => marks,
        [> 1, ..] when marks.Sum() == rows => RunningSums(marks),
        [> 1, ..] when marks[^1] == rows - 1 => marks.Select(lastFromZero => lastFromZero + 1),
        _ when marks[^1] == rows => marks,
        _ => [],
    };

    private static IEnumerable<double> RunningSums(double[] lengths)
    {
        double total = 0;
        foreach (double length in lengths)
        {
            total += length;
            yield return total;
        }
    }

    private static bool CutIntoDemonstrations(double[] starts, int rows) =>
        starts.All(double.IsInteger)
        && starts.Prepend(0).Zip(starts.Append(rows), (start, end) => end - start).All(count => count >= LeastSamples);
}
