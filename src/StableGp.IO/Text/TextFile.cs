using System.Text;

namespace StableGp.IO;

/// <summary>Delimited text in memory, which can be read from its start as often as needed.</summary>
internal sealed class TextFile
{
    private const int LinesExamined = 200, CharactersExamined = 1 << 18;

    private readonly ArraySegment<byte> bytes;
    private readonly Source source;
    private readonly HashSet<string>? labels;

    public TextFile(ArraySegment<byte> bytes, Source source)
    {
        (this.bytes, this.source) = (bytes, source);
        LineCount = 1 + Math.Max(bytes.AsSpan().Count((byte)'\n'), bytes.AsSpan().Count((byte)'\r'));
        Limits.CheckNumbers(LineCount, source);

        // Told that commas are decimal marks, only quoted cells can still be separated by them.
        List<string> first = FirstLines();
        Delimiter = Delimiters.Detect(first);
        bool isOneColumn = Delimiter == ',' && source.Options.DecimalMark == DecimalMark.Comma && !HasQuotes;
        Delimiter = isOneColumn ? Delimiters.None : Delimiter;
        HashSet<string> cells = [.. first.Select(line => line.TrimStart().Split(Delimiter)[0].Trim('"'))];
        labels = cells.Any(cell => NumberText.IsNumber(cell) || DateText.IsDateOrTime(cell)) ? null : cells;
    }

    public char Delimiter { get; }

    /// <summary>About as many as there are.</summary>
    public int LineCount { get; }

    public int Size => bytes.Count;

    public bool HasQuotes => bytes.AsSpan().Contains((byte)'"');

    /// <summary>A reader of the rows from a line on.</summary>
    public RowReader RowsFrom(long line)
    {
        LineReader lines = new(bytes.Open(), source);
        while (lines.Number < line - 1 && lines.TryRead(out _))
        {
            // The lines above the table need no splitting.
        }

        return new(lines, source) { Delimiter = Delimiter, Labels = labels };
    }

    /// <summary>The same table with each column as a row.</summary>
    public TextFile Transpose()
    {
        Limits.CheckParts(Size, "bytes for text with a sample in each column", source, Limits.SidewaysBytes);
        List<string[]> table = [];
        for (RowReader rows = RowsFrom(1); rows.Next();)
        {
            int count = rows.Row.Width(0);
            bool isTitle = table is [] && count <= 1;
            if (rows.IsComment || isTitle)
            {
                continue;
            }

            Limits.CheckParts(count, "samples in a row", source);
            if (table is [string[] first, ..] && count != first.Length)
            {
                throw rows.Refuse($"ragged rows: this one has {count} cells, but the first has {first.Length}");
            }

            table.Add(rows.Row.ToArray()[..count]);
        }

        IEnumerable<string> columns = Range(0, table is [] ? 0 : table[0].Length)
            .Select(i => string.Join(Delimiter, table.Select(row => $"\"{row[i].Replace('"', '\'')}\"")));
        source.Note("each column is read as a sample, so line and column change places in messages");
        return new(Encoding.UTF8.GetBytes(string.Join('\n', columns)), source);
    }

    private static bool IsMarkup(ReadOnlySpan<char> line) =>
        line.Trim() is ['{' or '<', ..] or ['[', '[' or '{', ..] or ['['];

    private List<string> FirstLines()
    {
        List<string> first = [];
        LineReader lines = new(bytes.Open(), source);
        long size = 0;
        while (first.Count < LinesExamined && size < CharactersExamined && lines.TryRead(out ReadOnlySpan<char> line))
        {
            source.Require(!line.ContainsAnyInRange('\0', '\b'), "is not a recording in any format that is known");
            source.Require(first.Count > 0 || !IsMarkup(line),
                "looks like XML, HTML, or JSON that is not in UTF-8 or has other text before it");
            if (!line.IsWhiteSpace() && !RowReader.StartsComment(line))
            {
                first.Add(line.ToString());
                size += line.Length;
            }
        }

        source.Note(lines.AssumedCodePage, "the text is not UTF-8, so its names are read as Windows-1252");
        return first;
    }
}
