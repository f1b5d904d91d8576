using System.Globalization;

namespace StableGp.IO;

/// <summary>Numbers the demonstrations that one or more columns name, row by row.</summary>
internal sealed class DemoColumn(int[] columns, Source source)
{
    private readonly string[] current = [.. columns.Select(_ => "")];
    private readonly Dictionary<string, int> numbers = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>For each row, the number of its demonstration.</summary>
    public List<int> OfRows { get; } = [];

    public void Add(Row row)
    {
        bool hasChanged = OfRows.Count == 0;
        for (int i = 0; i < columns.Length; i++)
        {
            // A spreadsheet's merged cell is written only in its first row.
            ReadOnlySpan<char> cell = row[columns[i]];
            if (!cell.IsEmpty && !cell.SequenceEqual(current[i]))
            {
                (current[i], hasChanged) = (cell.ToString(), true);
            }
        }

        OfRows.Add(hasChanged ? Number(string.Join('\n', current.Select(Tidy))) : OfRows[^1]);
    }

    // 1, 01 and 1.0 are the same demonstration, but 1.1 and 1.10 may not be.
    private static string Tidy(string label) =>
        (NumberText.Point.TryParse(label, out decimal number) || NumberText.Comma.TryParse(label, out number))
        && decimal.IsInteger(number)
            ? decimal.Truncate(number).ToString(CultureInfo.InvariantCulture)
            : label.Trim();

    private int Number(string key)
    {
        numbers.TryAdd(key, numbers.Count);
        Limits.CheckParts(numbers.Count, "demonstrations", source);
        return numbers[key];
    }
}
