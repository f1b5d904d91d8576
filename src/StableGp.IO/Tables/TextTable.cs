using System.Numerics;
using System.Text;

namespace StableGp.IO;

/// <summary>Decodes delimited text. It keeps the cells as written, and parses a column when it is used.</summary>
internal sealed class TextTable(TextFile file, TableHead head, Source source)
{
    private const string Beside = "a list beside named coordinates";

    /// <summary>A file with more lines has a sample in each, however wide it is.</summary>
    private const int ManyLines = 500;

    /// <summary>A word such as "mean" is a label, and no summary, if it is also in the row this far above.</summary>
    private const int MostSummaryRows = 3;

    private const int ItemsExamined = 3;

    private static readonly char[] ListMarks = [.. "[](),; \n"];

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
        CheckNotSideways();
        ReadRows(file.RowsFrom(head.FirstLine));
        Table table = new(lines.Count, [], row => $"line {lines[row]}") { Breaks = breaks };
        NumberText[] styles = DecimalMarks.Detect(file, width, lines.Count, Cell, table.Place, source);
        Channel ChannelOf(string name, int column) => Numbers(name, row => Cell(row, column), styles[column]) with
        {
            Unit = head.Units?[column] ?? "",
            Group = head.Groups[column],
        };
        Channel[] channels = [.. head.Names.Select(ChannelOf)];
        return table with { Channels = WithListsSpread(channels) };
    }

    /// <summary>A table without a header that is wider than it is long may have a sample in each column.</summary>
    private void CheckNotSideways()
    {
        int numeric = head.Rows[^1].Cells.Count(cell => NumberText.IsNumber(cell)), count = head.Rows.Count;
        bool isWide = count >= 2 && count < numeric && file.LineCount <= ManyLines;
        bool isOpen = head.Header is [] && source.Options is { Columns.Count: 0, SamplesIn: SampleLayout.Detect };
        if (isWide && isOpen)
        {
            throw source.Refuse(Message.Of(
                $"could be {count} samples of {numeric} coordinates ({Option.SamplesInRows}) "
                + $"or {numeric} samples of {count} ({Option.SamplesInColumns})"));
        }
    }

    // A list in brackets is a channel for each of its numbers. It is state unless coordinates stand beside it.
    private List<Channel> WithListsSpread(Channel[] channels)
    {
        bool isSpare = channels.Any(c => Vocabulary.IsCoordinate(new(c.Name)) && NumberText.IsNumber(c.Text!(0)));
        List<Channel> columns = [.. channels], items = [];
        foreach ((int column, Channel list) in channels.Index())
        {
            int length = Items(list.Text!(0)).Length;
            if (length > 0)
            {
                Limits.CheckWidth(items.Count + length, source);
                IEnumerable<Channel> parts = Range(0, length).Select(place => ItemOf(list, place, length));
                items.AddRange(isSpare ? parts.Select(part => part.Declared(Role.Unused, Beside)) : parts);
                columns[column] = new("", list.At) { Role = Role.Unused };
            }
        }

        return [.. columns, .. items];
    }

    private Channel ItemOf(Channel list, int place, int length)
    {
        // A list of another length stays whole, to be refused as no number.
        string Item(int row)
        {
            string cell = list.Text!(row);
            string[] items = Items(cell);
            return items.Length == length ? items[place] : cell;
        }

        return Numbers($"{list.Name}[{place}]", Item, NumberText.Point);
    }

    // [1 2], (1, 2), array('d', [1, 2]) or ['pan', 'lift']. None if the cell is no such list.
    private static string[] Items(string cell)
    {
        string inside = cell switch
        {
            ['[', .., ']'] or ['(', .., ')'] => cell,
            ['a', 'r', .., ']', ')'] => cell[(cell.IndexOf('[', StringComparison.Ordinal) + 1)..],
            _ => "",
        };
        static bool IsItem(string item) => NumberText.IsNumberOrGap(item) || item is ['\'', .., '\''];
        string[] items = inside.Split(ListMarks, StringSplitOptions.RemoveEmptyEntries);
        bool isList = items.Length >= 2 && items.Take(ItemsExamined).All(IsItem);
        return isList ? Array.ConvertAll(items, item => item.Trim('\'')) : [];
    }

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
        int least = 1 + Range(0, width).LastOrDefault(IsNeeded);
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
            Store(rows.Row);
            if (lines.Count > 0 && rows.Line > lines[^1] + 1)
            {
                breaks.Add(lines.Count);
            }

            lines.Add((int)rows.Line);
        }

        source.Note(skipped > 0, $"skipped {Wording.Count(skipped, "line")} of comments or headers among the rows");
        int last = lines.Count - 1;
        if (HasSummaryWord(last) && !HasSummaryWord(last - MostSummaryRows))
        {
            throw source.Refuse($"line {lines[last]}", "this row sums up the others and is no sample; remove it");
        }
    }

    private bool IsNeeded(int column) => head.Names[column] != ""
        ? NameRoles.Of(head.Names[column]) != Role.Text
        : head.Rows.Any(row => NumberText.IsNumber(row[column]));

    private void Store(Row row)
    {
        for (int column = 0; column < width; column++)
        {
            int written;
            while (!Encoding.UTF8.TryGetBytes(row[column], text.AsSpan(ends[^1]), out written))
            {
                Array.Resize(ref text, 2 * text.Length);
            }

            ends.Add(ends[^1] + written);
        }
    }

    private bool HasSummaryWord(int row) =>
        row >= 0 && Range(0, width).Any(k => SummaryWords.Contains(Cell(row, k).TrimEnd(':').ToLowerInvariant()));

    private bool RepeatsHeader(Row row) => head.Header.Length > 0
        && row[0].Equals(head.Header[0], StringComparison.OrdinalIgnoreCase)
        && row.ToArray().Take(head.Header.Length).SequenceEqual(head.Header, StringComparer.OrdinalIgnoreCase);

    private void CheckWidth(RowReader rows, int least)
    {
        int count = rows.Row.Width(width);
        if (count < least || count > width)
        {
            string others = head.Header.Length > 0 ? "the header has" : "the others have";
            bool mayBeDecimal = count > width && rows.SplitAt == ',';
            string advice = mayBeDecimal ? "; decimal commas need quotes or another delimiter" : "";
            throw rows.Refuse(
                Math.Min(count, width),
                $"ragged rows: this one has {Wording.Count(count, "cell")}, but {others} {width}{advice}");
        }
    }
}
