using System.Text;

namespace StableGp.IO;

/// <summary>Delimited text in memory, which can be read from its start as often as needed.</summary>
internal sealed class TextFile
{
    private const int LinesExamined = 200;

    private readonly ArraySegment<byte> bytes;
    private readonly Source source;
    private readonly HashSet<string>? labels;

    public TextFile(ArraySegment<byte> bytes, Source source)
    {
        (this.bytes, this.source) = (bytes, source);
        LineCount = 1 + Math.Max(bytes.AsSpan().Count((byte)'\n'), bytes.AsSpan().Count((byte)'\r'));
        if (LineCount > Limits.Numbers)
        {
            throw source.Refuse($"has {LineCount} lines, whose numbers would pass the limit of 256 MB a file");
        }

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
        if (bytes.Count > Limits.SidewaysBytes)
        {
            throw source.Refuse($"text with a sample in each column is limited to {Limits.SidewaysBytes >> 20} MB");
        }

        List<StringBuilder> columns = [];
        RowReader rows = RowsFrom(1);
        while (rows.Next())
        {
            int count = rows.Row.Count - (rows.Row[rows.Row.Count - 1].IsEmpty ? 1 : 0);
            if (rows.IsComment || (columns.Count == 0 && count < 2))
            {
                continue;
            }

            if (columns.Count > 0 && count != columns.Count)
            {
                throw rows.Refuse($"ragged rows: this one has {count} cells, but the first has {columns.Count}");
            }

            Limits.CheckParts(count, "samples in a row", source);
            columns.AddRange(Enumerable.Range(0, count - columns.Count).Select(_ => new StringBuilder()));
            for (int i = 0; i < count; i++)
            {
                columns[i].Append(Delimiter == Row.Spaces ? ' ' : Delimiter, columns[i].Length > 0 ? 1 : 0);
                columns[i].Append('"').Append(rows.Row[i].ToString().Replace('"', '\'')).Append('"');
            }
        }

        source.Note("each column is read as a sample, so line and column change places in messages");
        return new(Encoding.UTF8.GetBytes(string.Join('\n', columns)), source);
    }

    private List<string> FirstLines()
    {
        List<string> first = [];
        LineReader lines = new(bytes.Open(), source);
        for (long size = 0; first.Count < LinesExamined && size < 1 << 18 && lines.TryRead(out var line);)
        {
            if (line.ContainsAnyInRange('\0', '\b'))
            {
                throw source.Refuse("is not a recording: expected delimited text, a MAT file, .npy or .npz");
            }

            if (first.Count == 0 && line.Trim() is ['{' or '<', ..] or ['[', '[' or '{', ..] or ['['])
            {
                throw source.Refuse("looks like JSON, XML or HTML; expected delimited text, a MAT file, .npy or .npz");
            }

            if (!line.IsWhiteSpace() && !RowReader.StartsComment(line))
            {
                first.Add(line.ToString());
                size += line.Length;
            }
        }

        source.Note(lines.AssumedCodePage, "the text is not UTF-8, so it is read as Windows-1252; only names depend on that");
        return first;
    }
}
