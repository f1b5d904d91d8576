namespace StableGp.Cli;

/// <summary>Aligns cells for a terminal.</summary>
internal static class TextTable
{
    /// <param name="rows">The cells, row by row.</param>
    /// <param name="alignment">For each column, l for left or r for right; further columns are as the last.</param>
    public static string Format(IReadOnlyList<string[]> rows, string alignment)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        string Pad(string cell, int column) =>
            alignment[Math.Min(column, alignment.Length - 1)] == 'l'
                ? cell.PadRight(widths[column])
                : cell.PadLeft(widths[column]);
        return string.Concat(rows.Select(row => string.Join("  ", row.Select(Pad)).TrimEnd() + "\n"));
    }

    public static string Brief(State state) => $"({string.Join(", ", state.Select(x => $"{x:G6}"))})";
}
