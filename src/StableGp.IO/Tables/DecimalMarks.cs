namespace StableGp.IO;

/// <summary>Finds how a table writes its numbers, from those that can be read only one way.</summary>
internal static class DecimalMarks
{
    private const int RowsExamined = 200;

    public static NumberText Detect(TextFile file, TableHead head, int[] columns, Source source)
    {
        if (NumberText.Chosen(source.Options) is { } chosen)
        {
            return chosen;
        }

        if (file.Delimiter == ',' && !file.HasQuotes)
        {
            return NumberText.Point;
        }

        int points = 0, commas = 0;
        bool groups = false, hasHundreds = false;
        (char Mark, InputException Refusal)? doubt = null;
        RowReader rows = file.RowsFrom(head.FirstLine);
        for (int count = 0; (count < RowsExamined || points + commas == 0) && rows.Next(); count++)
        {
            foreach (int column in rows.IsComment ? [] : columns)
            {
                ReadOnlySpan<char> cell = rows.Row[column];
                int marks = cell.Count('.') + cell.Count(',');
                if (marks == 0)
                {
                    hasHundreds |= cell.TrimStart('-').Length == 3;
                }
                else if (NumberText.MarkOf(cell) is { } mark)
                {
                    (points, commas) = mark == '.' ? (points + 1, commas) : (points, commas + 1);
                    groups |= marks > 1;
                }
                else if ((doubt is null || (doubt.Value.Mark == '.' && cell.Contains(',')))
                    && NumberText.IsNumber(cell))
                {
                    doubt = (cell.Contains(',') ? ',' : '.', rows.Refuse(column, Ambiguous(cell)));
                }
            }
        }

        // With only numbers such as 1.234 to go by, custom decides, unless numbers such as 987 stand beside them.
        NumberText numbers = (doubt?.Mark, file.Delimiter) switch
        {
            _ when points + commas > 0 => new(commas > points ? ',' : '.', groups),
            (null, _) => NumberText.Point,
            ('.', not (';' or '\t')) => NumberText.Point,
            ('.', _) when !hasHundreds => NumberText.Point,
            (',', ';') when !hasHundreds => NumberText.Comma,
            _ => throw doubt.Value.Refusal,
        };
        if (numbers.Mark == ',' || (points == 0 && doubt is not null && file.Delimiter == ';'))
        {
            source.Note($"numbers are read with a decimal {numbers.MarkName}; --decimal overrides");
        }

        return numbers;
    }

    public static string Ambiguous(ReadOnlySpan<char> cell) =>
        $"the mark in {Wording.Quote(cell)} could be decimal or group thousands; "
        + "give --decimal point or --decimal comma";
}
