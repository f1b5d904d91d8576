namespace StableGp.IO;

/// <summary>Finds how a table writes its numbers, from those that can be read only one way.</summary>
internal static class DecimalMarks
{
    private const int RowsExamined = 200;

    /// <summary>The way of each column: a logger may write only its clock with a point.</summary>
    public static NumberText[] Detect(
        TextFile file, int width, int rows, Func<int, int, string> cells, Func<int, string> place, Source source)
    {
        NumberText? chosen = NumberText.Chosen(source.Options);
        int[] points = new int[width], commas = new int[width];
        bool groups = false, hasHundreds = false, isPlain = file.Delimiter == ',' && !file.HasQuotes;
        (char Mark, InputException Refusal)? doubt = null;
        for (int row = 0; row < rows && !isPlain && (row < RowsExamined || points.Sum() + commas.Sum() == 0); row++)
        {
            for (int column = 0; column < width; column++)
            {
                ReadOnlySpan<char> cell = cells(row, column);
                int marks = cell.Count('.') + cell.Count(',');
                hasHundreds |= marks == 0 && cell.TrimStart('-').Length == 3 && NumberText.IsNumber(cell) && column > 0;
                if (marks > 0 && NumberText.MarkOf(cell) is { } mark)
                {
                    (mark == '.' ? points : commas)[column]++;
                    groups |= marks > 1;
                }
                else if (marks > 0 && (doubt is null || (doubt.Value.Mark == '.' && cell.Contains(',')))
                    && NumberText.IsNumber(cell))
                {
                    string where = $"{place(row)}, column {column + 1}";
                    doubt = (cell.Contains(',') ? ',' : '.', source.Refuse(where, Ambiguous(cell)));
                }
            }
        }

        // With only numbers such as 1.234 to go by, custom decides, unless numbers such as 987 stand beside them.
        NumberText numbers = chosen ?? (doubt?.Mark, file.Delimiter) switch
        {
            _ when points.Sum() + commas.Sum() > 0 => new(commas.Sum() > points.Sum() ? ',' : '.', groups),
            (null, _) or ('.', not (';' or '\t')) => NumberText.Point,
            ('.', _) when !hasHundreds => NumberText.Point,
            (',', ';') when !hasHundreds => NumberText.Comma,
            _ => throw doubt.Value.Refusal,
        };
        if (chosen is null && points.Sum() + commas.Sum() == 0 && doubt is not null && file.Delimiter is ';' or '\t')
        {
            Option mark = numbers.Mark == ',' ? Option.DecimalComma : Option.DecimalPoint;
            source.Guess(new($"the {mark.Choice} is decimal, though it could group thousands", mark));
        }

        source.Note(
            chosen is null && (numbers.Mark == ',' || (points.Sum() == 0 && doubt != null && file.Delimiter == ';')),
            Message.Of($"numbers are read with a decimal {(numbers.Mark == ',' ? "comma" : "point")}; "
                + $"{Option.Decimal} overrides"));
        return [.. points.Zip(commas, (p, c) => (numbers.Mark == '.' ? (p, c) : (c, p)) is (0, > 1)
            ? new(numbers.OtherMark, GroupsThousands: false)
            : numbers)];
    }

    public static Message Ambiguous(ReadOnlySpan<char> cell) =>
        Message.Of($"the mark in {Wording.Quote(cell)} could be decimal or group thousands; "
            + $"give {Option.DecimalPoint} or {Option.DecimalComma}");
}
