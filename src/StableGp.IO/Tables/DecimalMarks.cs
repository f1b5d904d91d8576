namespace StableGp.IO;

/// <summary>Finds how a table writes its numbers, from those that can be read only one way.</summary>
internal sealed class DecimalMarks
{
    private const int RowsExamined = 200;

    private readonly char delimiter;

    // For each column, the cells that can be read only with that mark.
    private readonly int[] points, commas;
    private bool groupsThousands, hasHundreds;
    private Doubt? doubt;

    private DecimalMarks(int width, char delimiter) =>
        (points, commas, this.delimiter) = (new int[width], new int[width], delimiter);

    private bool HasEvidence => points.Sum() + commas.Sum() > 0;

    /// <summary>Spreadsheets write these delimiters where a comma is the decimal mark.</summary>
    private bool MayBeContinental => delimiter is ';' or '\t';

    /// <summary>The way of each column: a logger may write only its clock with a point.</summary>
    public static NumberText[] Detect(
        TextFile file, int width, int rows, Func<int, int, string> cells, Func<int, string> place, Source source)
    {
        DecimalMarks marks = new(width, file.Delimiter);
        bool canHoldCommas = file.Delimiter != ',' || file.HasQuotes;
        for (int row = 0; canHoldCommas && row < rows && (row < RowsExamined || !marks.HasEvidence); row++)
        {
            for (int column = 0; column < width; column++)
            {
                marks.Examine(cells(row, column), row, column);
            }
        }

        NumberText usual = NumberText.Chosen(source.Options) ?? marks.Decide(place, source);
        return [.. Range(0, width).Select(column => marks.OfColumn(column, usual))];
    }

    public static Message Ambiguous(ReadOnlySpan<char> cell) => Message.Of(
        $"the mark in {Wording.Quote(cell)} could be decimal or group thousands; "
        + $"give {Option.DecimalPoint} or {Option.DecimalComma}");

    private void Examine(string cell, int row, int column)
    {
        int marks = cell.AsSpan().Count('.') + cell.AsSpan().Count(',');
        if (marks == 0)
        {
            // The first column may well be a counter.
            hasHundreds |= column > 0 && cell.AsSpan().TrimStart('-').Length == 3 && NumberText.IsNumber(cell);
        }
        else if (NumberText.MarkOf(cell) is { } mark)
        {
            int[] counts = mark == '.' ? points : commas;
            counts[column]++;
            groupsThousands |= marks > 1;
        }
        else if (IsGraverDoubt(cell) && NumberText.IsNumber(cell))
        {
            doubt = new(cell, row, column);
        }
    }

    private bool IsGraverDoubt(string cell) => doubt is null || (!doubt.HasComma && cell.Contains(','));

    private NumberText Decide(Func<int, string> place, Source source)
    {
        NumberText numbers = NumberText.Point;
        if (HasEvidence)
        {
            numbers = new(commas.Sum() > points.Sum() ? ',' : '.', groupsThousands);
        }
        else if (doubt is not null)
        {
            numbers = ByCustom(doubt)
                ?? throw source.Refuse($"{place(doubt.Row)}, column {doubt.Column + 1}", Ambiguous(doubt.Cell));
        }

        Option mark = numbers.Mark == ',' ? Option.DecimalComma : Option.DecimalPoint;
        if (!HasEvidence && doubt is not null && MayBeContinental)
        {
            source.Guess(new($"the {mark.Choice} is decimal, though it could group thousands", mark));
        }

        bool isPointInDoubt = points.Sum() == 0 && doubt is not null && delimiter == ';';
        if (numbers.Mark == ',' || isPointInDoubt)
        {
            source.Note(Message.Of($"numbers are read with a decimal {mark.Choice}; {Option.Decimal} overrides"));
        }

        return numbers;
    }

    /// <summary>
    /// With only numbers such as 1.234 to go by, custom decides, unless numbers such as 987 stand beside them.
    /// </summary>
    private NumberText? ByCustom(Doubt only)
    {
        if (only.HasComma)
        {
            return delimiter == ';' && !hasHundreds ? NumberText.Comma : null;
        }

        return MayBeContinental && hasHundreds ? null : NumberText.Point;
    }

    private NumberText OfColumn(int column, NumberText usual)
    {
        (int[] agreeing, int[] differing) = usual.Mark == '.' ? (points, commas) : (commas, points);
        bool hasOtherMark = agreeing[column] == 0 && differing[column] > 1;
        return hasOtherMark ? new(usual.OtherMark, GroupsThousands: false) : usual;
    }

    /// <summary>A number that can be read with either mark.</summary>
    private sealed record Doubt(string Cell, int Row, int Column)
    {
        public bool HasComma => Cell.Contains(',');
    }
}
