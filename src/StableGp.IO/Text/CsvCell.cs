namespace StableGp.IO;

/// <summary>Writes a column's name so that a spreadsheet shows it as text and the readers get it back.</summary>
internal static class CsvCell
{
    /// <summary>Guards a name that would start a formula with an apostrophe, and quotes it as RFC 4180 says.</summary>
    public static string Escape(string name)
    {
        string text = NeedsGuard(name) ? $"'{name}" : name;

        // Other delimiters are quoted too, so that neither a reader nor a spreadsheet splits the name at them.
        bool needsQuotes = text.Any(",;|\t\"\r\n".Contains) || text.Trim().Length < text.Length;
        return needsQuotes ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>Takes the guard off a cell whose quotes are already gone.</summary>
    public static string Unguard(string cell) => cell.StartsWith('\'') && NeedsGuard(cell) ? cell[1..] : cell;

    // A name that already looks guarded gets another apostrophe, so that taking one off is always right.
    private static bool NeedsGuard(string name) =>
        name.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
