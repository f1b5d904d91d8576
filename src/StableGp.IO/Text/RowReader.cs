namespace StableGp.IO;

/// <summary>Reads the rows of delimited text, passing over blank ones.</summary>
internal sealed class RowReader(LineReader lines, Source source)
{
    private const int MostLinesInARow = 200;

    private static readonly string[] SpreadsheetErrors =
        ["#N/A", "#NV", "#DIV/0!", "#VALUE!", "#WERT!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];

    /// <summary>The delimiter, or null to detect it on each line anew.</summary>
    public char? Delimiter { get; set; }

    /// <summary>The first cells of the first rows, or null if those are numbers.</summary>
    public HashSet<string>? Labels { get; init; }

    /// <summary>If set, a line that begins with -- is no row. This takes it, and returns its fault or null.</summary>
    public Func<string, string?>? OnOptions { get; set; }

    /// <summary>The delimiter by which the current row was split.</summary>
    public char SplitAt { get; private set; }

    /// <summary>The current row. A comment's marker is taken off.</summary>
    public Row Row { get; } = new();

    /// <summary>The line on which the current row begins.</summary>
    public long Line { get; private set; }

    public bool IsComment { get; private set; }

    /// <summary>Whether a line begins with #, %, // or ```. A spreadsheet's error is a bad cell instead.</summary>
    public static bool StartsComment(ReadOnlySpan<char> line)
    {
        line = line.TrimStart(' ').TrimStart('"');
        bool isMarked = line is ['#' or '%', ..] or ['/', '/', ..] or ['`', '`', '`', ..];
        return isMarked && !BeginsWithBadCell(line.ToString());
    }

    public bool Next(bool keepsEmptyCells = false)
    {
        while (lines.TryRead(out ReadOnlySpan<char> line))
        {
            (Line, IsComment) = (lines.Number, StartsComment(line) && !IsLabelled(line));
            if (OnOptions is not null && line.TrimStart() is ['-', '-', ..])
            {
                RefuseIf(OnOptions(line.ToString()));
                continue;
            }

            line = IsComment ? line.TrimStart(' ').TrimStart("#%/") : line;
            SplitAt = Delimiter ?? Delimiters.Detect([line.ToString()]);
            if (!Row.Split(line, SplitAt) && !IsComment)
            {
                ContinueQuoted(line.ToString());
            }

            if (!Row.IsBlank || (keepsEmptyCells && Row.Count > 1))
            {
                return true;
            }
        }

        return false;
    }

    public InputException Refuse(Message cause) => source.Refuse($"line {Line}", cause);

    public InputException Refuse(int column, Message cause) =>
        source.Refuse($"line {Line}, column {column + 1}", cause);

    private void RefuseIf(string? fault)
    {
        if (fault is not null)
        {
            throw Refuse(fault);
        }
    }

    // "#2,0.5,1.5" is a row if it is quoted or the others begin with labels too, unless it is one of them switched off.
    private bool IsLabelled(ReadOnlySpan<char> line)
    {
        bool mayBeLabel = line is ['"', '#' or '%', ..] or ['#' or '%', not '#', ..];
        if (!mayBeLabel || Delimiter is not char delimiter || !Row.Split(line, delimiter))
        {
            return false;
        }

        bool hasNumbers = Row.ToArray()[1..].Count(cell => NumberText.IsNumber(cell)) >= 2;
        return hasNumbers && (line[0] == '"' || IsNewLabel(Row[0][1..].Trim().ToString()));
    }

    private bool IsNewLabel(string unmarked) => Labels is not null && !Labels.Contains(unmarked);

    private static bool BeginsWithBadCell(string line)
    {
        // A column too narrow for its number is saved as ####.
        bool isTooNarrow = line.StartsWith("###", StringComparison.Ordinal)
            && line.TrimStart('#') is [',' or ';' or '\t', ..] && line.Any(char.IsDigit);
        return isTooNarrow || SpreadsheetErrors.Any(error => line.StartsWith(error, StringComparison.Ordinal));
    }

    // A quoted cell may span lines. If its end looks accidental, the lines between were rows.
    private void ContinueQuoted(string text)
    {
        for (int count = 1; count < MostLinesInARow && text.Length < Limits.LineLength / 16; count++)
        {
            if (!lines.TryRead(out ReadOnlySpan<char> line))
            {
                break;
            }

            text = $"{text}\n{line}";
            if (Row.Split(text, SplitAt))
            {
                if (!Row.HasStrayQuote)
                {
                    return;
                }

                break;
            }
        }

        throw Refuse($"a quote is opened here but not closed within the limit of {MostLinesInARow} lines a cell");
    }
}
