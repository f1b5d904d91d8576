namespace StableGp.IO;

/// <summary>The cells of one row, unquoted and trimmed. One instance serves row after row without allocating.</summary>
/// <remarks>
/// Sep silently merges the rows between two stray quotes, such as inch marks. It and CsvHelper both hold a row back to
/// look past a carriage return, which stalls a pipe, and each takes 30 ms or more to start. Hence this splitter.
/// </remarks>
internal sealed class Row
{
    /// <summary>The delimiter that stands for any run of spaces and tabs.</summary>
    public const char Spaces = ' ';

    private readonly List<int> ends = [];
    private char[] text = new char[256];

    public int Count => ends.Count;

    public bool IsBlank => Count == 0 || ends[^1] == 0;

    /// <summary>Whether text follows a closing quote, as in <c>"Big" reach</c>.</summary>
    public bool HasStrayQuote { get; private set; }

    /// <summary>A cell; empty past the row's end.</summary>
    public ReadOnlySpan<char> this[int index] =>
        index >= ends.Count ? [] : text.AsSpan((index == 0 ? 0 : ends[index - 1])..ends[index]);

    /// <summary>The number of cells, not counting empty ones at the end beyond so many.</summary>
    public int Width(int expected) => Math.Max(Math.Min(expected, Count), ends.IndexOf(ends[^1]) + 1);

    /// <summary>Splits a line. Returns false if it ends inside quotes.</summary>
    public bool Split(ReadOnlySpan<char> line, char delimiter)
    {
        ends.Clear();
        HasStrayQuote = false;
        if (text.Length < line.Length)
        {
            text = new char[2 * line.Length];
        }

        line = delimiter == Spaces ? line.Trim() : line;
        for (int used = 0; ;)
        {
            line = delimiter == '\t' ? line.TrimStart(' ') : line.TrimStart();
            bool isQuoted = line is ['"', ..];
            if (isQuoted && !TryUnquote(ref line, ref used))
            {
                return false;
            }

            int end = delimiter == Spaces ? line.IndexOfAny(' ', '\t') : line.IndexOf(delimiter);
            ReadOnlySpan<char> cell = (end < 0 ? line : line[..end]).Trim();
            HasStrayQuote |= isQuoted && !cell.IsEmpty;
            cell.CopyTo(text.AsSpan(used));
            used += cell.Length;
            ends.Add(used);
            if (end < 0)
            {
                return true;
            }

            line = line[(end + 1)..];
        }
    }

    public string[] ToArray() => [.. Range(0, Count).Select(i => this[i].ToString())];

    // Copies what is between the quotes, and leaves the line after the closing one.
    private bool TryUnquote(ref ReadOnlySpan<char> line, ref int used)
    {
        for (int i = 1; i < line.Length; i++)
        {
            if (line[i] == '"' && (++i == line.Length || line[i] != '"'))
            {
                line = line[i..];
                return true;
            }

            text[used++] = line[i];
        }

        return false;
    }
}
