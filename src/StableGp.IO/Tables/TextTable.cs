using System.Text;

namespace StableGp.IO;

/// <summary>Decodes delimited text. It keeps the cells as they are written, and parses a column when it is used.</summary>
internal sealed class TextTable(TextFile file, TableHead head, Source source)
{
    private static readonly string[] SummaryWords = ["total", "totals", "sum", "mean", "average", "summe", "gesamt"];

    private readonly int width = head.Names.Length;
    private readonly List<int> lines = new(file.LineCount), ends = [0];
    private readonly HashSet<int> breaks = [];
    private byte[] text = new byte[file.Size + 16];

    public static Table Read(ArraySegment<byte> bytes, Source source)
    {
        TextFile file = new(bytes, source);
        file = source.Options.SamplesIn == SampleLayout.Columns ? file.Transpose() : file;
        return new TextTable(file, TableHead.Read(file, source), source).Read();
    }

    private Table Read()
    {
        int numeric = head.Rows[^1].Cells.Count(cell => NumberText.IsNumber(cell)), count = head.Rows.Count;
        if (count > 1 && count < numeric && file.LineCount < 500 && head.Header.Length == 0
            && source.Options is { Columns.Count: 0, SamplesIn: SampleLayout.Detect })
        {
            throw source.Refuse($"could be {count} samples of {numeric} coordinates (--samples-in rows) "
                + $"or {numeric} samples of {count} (--samples-in columns)");
        }

        ReadRows(file.RowsFrom(head.FirstLine));
        Table table = new(lines.Count, [], row => $"line {lines[row]}") { Breaks = breaks };
        NumberText[] styles = DecimalMarks.Detect(file, width, lines.Count, Cell, table.Place, source);
        Channel[] channels = [.. head.Names.Select((name, column) => Numbers(name, row => Cell(row, column), styles[column]) with
        {
            Unit = head.Units?[column] ?? "",
            Group = head.Groups.ElementAtOrDefault(column) ?? "",
        })];
        DateColumn.Convert(channels, table, source);

        // A list in brackets is a channel for each of its numbers. It is state unless coordinates stand beside it.
        Role? role = head.Names.Any(name => NameRoles.IsCoordinate(new(name)) && NumberText.IsNumber(head.Rows[0][Array.IndexOf(head.Names, name)])) ? Role.Unused : null;
        List<Channel> items = [];
        foreach ((int column, Channel list) in channels.Index().Where(entry => Items(entry.Item.Text!(0)) is [_, ..] cells && cells.Take(3).All(NumberText.IsNumberOrGap)))
        {
            int length = Items(list.Text!(0)).Length;
            Limits.CheckWidth(items.Count + length, source);
            items.AddRange(Enumerable.Range(0, length).Select(k => Numbers($"{list.Name}[{k}]",
                row => Items(list.Text!(row)) is var all && all.Length == length ? all[k] : list.Text!(row), NumberText.Point) with { Role = role }));
            channels[column] = new("", list.At) { Role = Role.Unused };
        }

        return table with { Channels = [.. channels, .. items] };
    }

    private static string[] Items(string cell) => cell.IndexOfAny(['[', '(']) is >= 0 and int open && cell[^1] is ']' or ')' && (open == 0 || cell.StartsWith("array(", StringComparison.Ordinal)) && cell.AsSpan().ContainsAny(" ,[")
        ? cell[Math.Max(open, cell.LastIndexOf('[', Math.Min(12, cell.Length - 1)))..].Split(['[', ']', '(', ')', ',', ';', ' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
        : [];

    private Channel Numbers(string name, Func<int, string> cell, NumberText style)
    {
        Lazy<double[]> values = new(() => [.. lines.Select((_, row) => style.TryParse(cell(row), out double value) ? value : double.NaN)]);
        return new(name, row => values.Value[row])
        {
            Text = cell,
            Exact = row => style.TryParse(cell(row), out decimal exact) ? exact : 0,
        };
    }

    private string Cell(int row, int column) =>
        Encoding.UTF8.GetString(text.AsSpan(ends[(row * width) + column]..ends[(row * width) + column + 1]));

    private void ReadRows(RowReader rows)
    {
        // A comment may be left off the end of a row, but nothing else.
        int least = 1 + Enumerable.Range(0, width).LastOrDefault(column => head.Names[column] != ""
            ? NameRoles.Of(head.Names[column]) != Role.Text
            : head.Rows.Any(row => NumberText.IsNumber(row[column])));
        int skipped = 0;
        while (rows.Next())
        {
            if (rows.IsComment || RepeatsHeader(rows.Row))
            {
                skipped++;
                continue;
            }

            CheckWidth(rows, least);
            Limits.CheckNumbers(ends.Count / 2, source);
            for (int column = 0, written; column < width; ends.Add(ends[^1] + written), column++)
            {
                while (!Encoding.UTF8.TryGetBytes(rows.Row[column], text.AsSpan(ends[^1]), out written))
                {
                    Array.Resize(ref text, 2 * text.Length);
                }
            }

            breaks.UnionWith(lines.Count > 0 && rows.Line > lines[^1] + 1 ? [lines.Count] : []);
            lines.Add((int)rows.Line);
        }

        source.Note(skipped > 0, $"skipped {Wording.Count(skipped, "line")} of comments or headers among the rows");
        bool Sums(int row) => row >= 0 && Enumerable.Range(0, width).Any(column => SummaryWords.Contains(Cell(row, column).TrimEnd(':').ToLowerInvariant()));
        if (Sums(lines.Count - 1) && !Sums(lines.Count - 4))
        {
            throw source.Refuse($"line {lines[^1]}", "this row sums up the others and is no sample; remove it");
        }
    }

    private bool RepeatsHeader(Row row) => head.Header.Length > 0
        && row[0].Equals(head.Header[0], StringComparison.OrdinalIgnoreCase)
        && row.ToArray().Take(head.Header.Length).SequenceEqual(head.Header, StringComparer.OrdinalIgnoreCase);

    private void CheckWidth(RowReader rows, int least)
    {
        int count = rows.Row.Width(width);
        if (count < least || count > width)
        {
            string others = head.Header.Length > 0 ? "the header has" : "the others have";
            string advice = count > width && rows.SplitAt == ',' ? "; numbers with decimal commas need quotes or another delimiter" : "";
            throw rows.Refuse(Math.Min(count, width), $"ragged rows: this one has {Wording.Count(count, "cell")}, but {others} {width}{advice}");
        }
    }
}
