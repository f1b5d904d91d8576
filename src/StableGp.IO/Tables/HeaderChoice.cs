namespace StableGp.IO;

/// <summary>Tells the header from the titles, comments and units among the rows above a table's data.</summary>
/// <param name="delimiter">The table's delimiter.</param>
/// <param name="width">The number of cells in a row of data.</param>
/// <param name="numeric">The columns that hold numbers.</param>
internal sealed class HeaderChoice(char delimiter, int width, int[] numeric)
{
    /// <summary>Whether a row holds nothing but units, such as "mm" or "[m/s]", or rules, such as "---".</summary>
    public static bool IsUnits(HeadRow row) => row.Cells.All(cell =>
        cell is ['(' or '[', .., ')' or ']'] || cell.AsSpan().Trim("-=_:+").IsEmpty
        || cell.ToLowerInvariant().Split('/').All(ColumnName.IsUnit));

    /// <summary>Joins again what spaces split: "x", "(mm)".</summary>
    public static string[] JoinUnits(string[] cells)
    {
        List<string> names = [];
        foreach (string cell in cells)
        {
            bool isUnit = cell is ['(' or '[', ..] && names is [.., [not ('(' or '['), ..]];
            if (isUnit)
            {
                names[^1] += $" {cell}";
            }
            else
            {
                names.Add(cell);
            }
        }

        return [.. names];
    }

    public HeadRow? Choose(List<HeadRow> above)
    {
        List<HeadRow> candidates = above.FindAll(CanBeHeader);
        if (candidates is [.., { IsComment: false } higher, HeadRow last] && higher.Width == width && IsSample(last))
        {
            candidates.Remove(last);
        }

        return candidates.FindLast(row => !row.IsComment && Familiar(row) >= 2)
            ?? candidates.FindLast(row => !row.IsComment && !IsUnits(row))
            ?? candidates.FindLast(row => !IsUnits(row))
            ?? candidates.LastOrDefault();
    }

    /// <summary>Whether a row above the first good one of a table without header was meant as data.</summary>
    public bool IsFaultyData(HeadRow row) =>
        row.Cells.All(cell => cell.Length == 0 || NumberText.IsNumberOrGap(cell))
        || NumberText.IsNumber(row[0]) || (row.Width == width && row.Cells.Any(NumberText.IsNumberOrGap));

    public string[] Names(HeadRow header, List<HeadRow> data)
    {
        string[] names = [.. Cells(header).Select(CsvCell.Unguard)];
        if (header.IsComment)
        {
            names[0] = names[0].TrimStart('#', '%', ' ');
        }

        // R gives its column of row numbers no cell in the header.
        bool lacksFirst = names.Length == width - 1 && data.Select((row, i) => row[0] == $"{i + 1}").All(same => same);
        return lacksFirst ? ["", .. names] : names;
    }

    private static int Familiar(HeadRow row) => row.Cells.Count(cell => Vocabulary.IsFamiliar(new(cell)));

    private string[] Cells(HeadRow row) => delimiter == Row.Spaces ? JoinUnits(row.Cells) : row.Cells;

    private bool CanBeHeader(HeadRow row)
    {
        HeadRow names = row with { Cells = Cells(row) };
        if (numeric.Any(column => NumberText.IsNumber(names[column]))
            || numeric.All(column => names[column].Length == 0 || NumberText.IsNumberOrGap(names[column])))
        {
            return false;
        }

        // Any sentence splits at spaces, and a comment may say anything, so those need more to show for it.
        bool fits = names.Width == width || names.Cells.Length == width;
        bool isFilled = names.Cells.Count(cell => cell.Length > 0) >= 2 || names.Width == width;
        return isFilled && (row.IsComment, delimiter == Row.Spaces) switch
        {
            (true, true) => fits && Familiar(names) >= 1,
            (true, false) => fits && (Familiar(names) >= 1 || (width > 1 && !names.Cells.Any(IsPhrase))),
            (false, true) => fits || Familiar(names) >= Math.Max(2, names.Width - 1),
            _ => true,
        };
    }

    /// <summary>Whether a row is a sample with faulty numbers: it has its date, or they are like "about 2.5".</summary>
    private bool IsSample(HeadRow row)
    {
        static bool IsFigure(string word) => word.Count(char.IsDigit) > 1 && !word.Any(char.IsLetter);
        static bool HasFraction(string word) => !word.All(char.IsDigit) && char.IsDigit(word[^1]);
        return Range(0, width).Except(numeric).Any(column => DateText.IsDateOrTime(row[column]))
            || numeric.All(column => row[column].Split(' ').Any(word => IsFigure(word) && HasFraction(word)));
    }

    private static bool IsPhrase(string cell) => cell.Contains(' ', StringComparison.Ordinal);
}
