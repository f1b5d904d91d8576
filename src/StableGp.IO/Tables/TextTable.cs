using System.Numerics;
using System.Text;

namespace StableGp.IO;

/// <summary>Decodes delimited text. It keeps the cells as written, and parses a column when it is used.</summary>
internal sealed class TextTable(TextFile file, TableHead head, Source source)
{
    private const string Beside = "a list beside named coordinates";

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
        source.Require(count < 2 || count >= numeric || file.LineCount > 500 || head.Header.Length > 0
            || source.Options is not { Columns.Count: 0, SamplesIn: SampleLayout.Detect },
            Message.Of($"could be {count} samples of {numeric} coordinates ({Option.SamplesInRows}) or {numeric} "
                + $"samples of {count} ({Option.SamplesInColumns})"));
        ReadRows(file.RowsFrom(head.FirstLine));
        Table table = new(lines.Count, [], row => $"line {lines[row]}") { Breaks = breaks };
        NumberText[] styles = DecimalMarks.Detect(file, width, lines.Count, Cell, table.Place, source);
        Channel[] channels = [.. head.Names.Select((name, k) => Numbers(name, row => Cell(row, k), styles[k]) with
        { Unit = head.Units?[k] ?? "", Group = head.Groups[k] })];
        DateColumn.Convert(channels, table, source);

        // A list in brackets is a channel for each of its numbers. It is state unless coordinates stand beside it.
        bool isSpare = channels.Any(c => Vocabulary.IsCoordinate(new(c.Name)) && NumberText.IsNumber(c.Text!(0)));
        List<Channel> items = [];
        foreach ((int column, Channel list) in channels.Index().Where(entry => Items(entry.Item.Text!(0)) is [_, ..]))
        {
            int length = Items(list.Text!(0)).Length;
            Limits.CheckWidth(items.Count + length, source);
            string Item(int i, int k) => Items(list.Text(i)) is var all && all.Length == length ? all[k] : list.Text(i);
            Channel Part(int k) => Numbers($"{list.Name}[{k}]", i => Item(i, k), NumberText.Point);
            items.AddRange(Range(0, length).Select(k => isSpare ? Part(k).Declared(Role.Unused, Beside) : Part(k)));
            channels[column] = new("", list.At) { Role = Role.Unused };
        }

        return table with { Channels = [.. channels, .. items] };
    }

    // [1 2], (1, 2), array('d', [1, 2]) or ['pan', 'lift'].
    private static string[] Items(string cell) => cell is ['[', .., ']'] or ['(', .., ')'] or ['a', 'r', .., ']', ')']
        && cell[(cell[0] == 'a' ? cell.IndexOf('[', StringComparison.Ordinal) + 1 : 0)..]
            .Split("[](),; \n".ToCharArray(), StringSplitOptions.RemoveEmptyEntries) is [_, _, ..] items
        && items.Take(3).All(item => NumberText.IsNumberOrGap(item) || item is ['\'', .., '\''])
            ? Array.ConvertAll(items, item => item.Trim('\'')) : [];

    private Channel Numbers(string name, Func<int, string> cell, NumberText style)
    {
        Lazy<T[]> Parse<T>(T missing)
            where T : struct, INumberBase<T> =>
            new(() => [.. Range(0, lines.Count).Select(row => style.TryParse(cell(row), out T x) ? x : missing)]);
        (Lazy<double[]> values, Lazy<decimal[]> exact) = (Parse(double.NaN), Parse(0m));
        return new(name, row => values.Value[row]) { Text = cell, Exact = row => exact.Value[row] };
    }

    private string Cell(int row, int column) =>
        Encoding.UTF8.GetString(text.AsSpan(ends[(row * width) + column]..ends[(row * width) + column + 1]));

    private void ReadRows(RowReader rows)
    {
        // A comment may be left off the end of a row, but nothing else.
        int least = 1 + Range(0, width).LastOrDefault(column => head.Names[column] != ""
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
        bool Sums(int row) =>
            row >= 0 && Range(0, width).Any(k => SummaryWords.Contains(Cell(row, k).TrimEnd(':').ToLowerInvariant()));
        source.Require(!Sums(lines.Count - 1) || Sums(lines.Count - 4),
            "this row sums up the others and is no sample; remove it", $"line {lines.LastOrDefault()}");
    }

    private bool RepeatsHeader(Row row) => head.Header.Length > 0
        && row[0].Equals(head.Header[0], StringComparison.OrdinalIgnoreCase)
        && row.ToArray().Take(head.Header.Length).SequenceEqual(head.Header, StringComparer.OrdinalIgnoreCase);

    private void CheckWidth(RowReader rows, int least)
    {
        int count = rows.Row.Width(width);
        if (count < least || count > width)
        {
            throw rows.Refuse(Math.Min(count, width), $"ragged rows: this one has {Wording.Count(count, "cell")}, but "
                + $"{(head.Header.Length > 0 ? "the header has" : "the others have")} {width}"
                + (count > width && rows.SplitAt == ',' ? "; decimal commas need quotes or another delimiter" : ""));
        }
    }
}
