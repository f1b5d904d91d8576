namespace StableGp.IO;

/// <summary>One of the first rows of a file.</summary>
internal sealed record HeadRow(long Line, string[] Cells, bool IsComment)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>The number of cells, not counting empty ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>Whether it is 0, 1, 2, …, as pandas names the columns of a plain array.</summary>
    public bool IsNumbering => Cells[..Width].Skip(this[0] == "" ? 1 : 0).Index().All(c => c.Item == $"{c.Index}");
}

/// <summary>The start of a table: its header, if it has one, and its first rows of data.</summary>
/// <param name="Header">The header's cells as they are written, or none.</param>
/// <param name="Names">A name for each column, which may be empty.</param>
/// <param name="Groups">For each column, the marker or body that it belongs to, or nothing.</param>
/// <param name="Units">A row of units under the header, if there is one.</param>
/// <param name="Rows">The first rows of data, by which the columns are judged.</param>
internal sealed record TableHead(string[] Header, string[] Names, string[] Groups, HeadRow? Units, List<HeadRow> Rows)
{
    private const int RowsExamined = 500, CellsExamined = 50_000;

    /// <summary>A first row is no sample if it lies this many steps from the second.</summary>
    private const double FarSteps = 4;

    public long FirstLine => Rows[0].Line;

    public static TableHead Read(TextFile file, Source source)
    {
        List<HeadRow> rows = FirstRows(file, source);
        List<HeadRow> filled = rows.FindAll(row => !row.IsComment && row.Cells.Any(cell => NumberText.IsNumber(cell)));
        if (filled.Count == 0)
        {
            throw rows.FindAll(row => !row.IsComment) is [_, HeadRow second, ..]
                ? source.Refuse(
                    $"line {second.Line}", $"expected rows of numbers, but found {Wording.Quote(second[0])}")
                : source.Refuse("holds no rows of numbers");
        }

        // The later rows are surely data, so they show which columns hold numbers.
        List<HeadRow> late = filled[(filled.Count / 2)..];
        int width = (int)Vec.Median(late.Select(row => (double)row.Width));
        int[] numeric = [.. Range(0, width)
            .Where(column => 2 * late.Count(row => NumberText.IsNumber(row[column])) >= late.Count)];
        HeadRow sure = filled.Find(row => numeric.All(column => NumberText.IsNumber(row[column]))) ?? filled[0];
        List<HeadRow> above = rows[..rows.IndexOf(sure)];

        HeaderChoice choice = new(file.Delimiter, width, numeric);
        HeadRow? header = choice.Choose(above) ?? NumberedHeader(filled, source);
        HeadRow? units = above.Find(row => row.Line > header?.Line && HeaderChoice.IsUnits(row));

        // A faulty row at the top of the data must be refused like any other, not passed over as a title.
        bool IsMeantAsData(HeadRow row) =>
            header is null ? choice.IsFaultyData(row) : row.Line > header.Line && !HeaderChoice.IsUnits(row);
        long first = (above.Find(row => !row.IsComment && IsMeantAsData(row)) ?? sure).Line;
        List<HeadRow> data = rows.FindAll(row => !row.IsComment && row.Line >= first && row.Line > (header?.Line ?? 0));
        List<HeadRow> titles = above.FindAll(row => !row.IsComment && row.Line < (header?.Line ?? first));
        if (titles is [HeadRow title, ..])
        {
            if (header is null)
            {
                CheckSingleColumn(titles[^1], data, file, source);
            }

            source.Note($"skipped {Wording.Count(titles.Count, "line")} above the table: {Wording.Quote(title[0])}");
        }

        if (header is null)
        {
            // If every row has the last cell, that is a column, however often it is empty.
            bool isEven = data.All(row => row.Cells.Length == data[0].Cells.Length);
            string[] blank = [.. Repeat("", isEven ? data.Max(row => row.Width) : width)];
            return new([], blank, blank, units, data);
        }

        List<HeadRow> groupRows = GroupRows(titles, header);
        string NameOrGroup(string name, int column) => name == "" && groupRows.Count > 0 ? groupRows[^1][column] : name;
        string[] names = [.. choice.Names(header, data).Select(NameOrGroup)];
        string[] groups = [.. Range(0, names.Length).Select(column => GroupOf(column, groupRows))];
        return new(header.Cells, names, groups, units, data);
    }

    /// <summary>The rows just above a header may name each marker once, over its first column.</summary>
    private static List<HeadRow> GroupRows(List<HeadRow> titles, HeadRow header)
    {
        static bool IsWords(HeadRow row) => row.Width > 1 && !row.Cells.Any(NumberText.IsNumberOrGap);
        static bool TellsColumnsApart(HeadRow row) => row.Cells[1..].Except([""]).Count() > 1;
        IEnumerable<HeadRow> upwards = Enumerable.Reverse(titles)
            .TakeWhile((row, i) => row.Line + i + 1 == header.Line && IsWords(row))
            .Where((row, i) => i == 0 || TellsColumnsApart(row));
        return [.. upwards.Reverse()];
    }

    private static string GroupOf(int column, List<HeadRow> groupRows) =>
        string.Join('.', groupRows.Select(row => row.Cells.Take(column + 1).LastOrDefault(cell => cell != "")));

    private static List<HeadRow> FirstRows(TextFile file, Source source)
    {
        List<HeadRow> rows = [];
        RowReader reader = file.RowsFrom(1);
        int count = 0, cells = 0;
        while (count < RowsExamined && cells < CellsExamined && reader.Next())
        {
            if (!reader.IsComment)
            {
                Limits.CheckWidth(reader.Row.Count, source);
                count++;
                cells += reader.Row.Count;
            }
            else if (rows is [.., { IsComment: true }, { IsComment: true }, { IsComment: true }])
            {
                // Of a run of comments, only those near the data can be its header.
                rows.RemoveAt(rows.Count - 3);
            }

            if (reader.Row.Count <= Limits.Width)
            {
                rows.Add(new(reader.Line, reader.Row.ToArray(), reader.IsComment));
            }
        }

        return rows;
    }

    // pandas names the columns of a plain array 0, 1, 2. As a sample, that row would lie far from the next.
    private static HeadRow? NumberedHeader(List<HeadRow> rows, Source source)
    {
        if (rows is not [{ Width: > 1, IsNumbering: true } first, _, _, ..])
        {
            return null;
        }

        Samples samples = new(3, first.Width, (row, column) => NumberText.Lenient(rows[row][column]));
        if (first[0] != "" && !(samples.Distance(0, 1) > FarSteps * samples.Distance(1, 2)))
        {
            return null;
        }

        string finding = $"line {first.Line} only numbers the columns, so it is read as a header";
        source.Note(finding);
        if (first[0] != "")
        {
            source.Guess(Guess.OfLeap(finding));
        }

        return first with { Cells = [.. first.Cells.Select(_ => "")] };
    }

    // One name over rows such as 1,5 is as likely one column with decimal commas as a title over two.
    private static void CheckSingleColumn(HeadRow title, List<HeadRow> data, TextFile file, Source source)
    {
        static bool MayBeOneNumber(HeadRow row) =>
            row.Cells.Length <= 2 && row[1].All(char.IsAsciiDigit) && !row[0].Contains('.');
        bool isOneName = title.Cells is [string name] && new ColumnName(name).Words.Length == 1;
        if (isOneName && file.Delimiter == ',' && data.All(MayBeOneNumber) && NumberText.Chosen(source.Options) is null)
        {
            throw source.Refuse($"line {data[0].Line}", Message.Of(
                $"{Wording.Quote(string.Join(',', data[0].Cells))} could be one number ({Option.DecimalComma}) "
                + $"or two ({Option.DecimalPoint})"));
        }
    }
}
