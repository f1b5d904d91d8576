using System.Globalization;
using System.Text;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>Writes rows of numbers as CSV, with round-trip precision and a decimal point.</summary>
internal sealed class CsvTable
{
    /// <summary>No row is longer: 32 dimensions give fewer than 320 numbers of 25 characters.</summary>
    private const int LongestRow = 8192;

    private readonly byte[] buffer = new byte[1 << 16];
    private readonly Stream stream;
    private byte[] header;
    private int length;

    private CsvTable(Stream stream, IEnumerable<string> columns) =>
        (this.stream, header) =
            (stream, Encoding.UTF8.GetBytes(string.Join(',', Distinct(columns).Select(CsvCell.Escape)) + "\n"));

    public static void Write(string? path, IEnumerable<string> columns, Action<CsvTable> rows) =>
        Output.Write(path, stream => new CsvTable(stream, columns).Fill(rows));

    public CsvTable Add(double value)
    {
        value.TryFormat(buffer.AsSpan(length), out int written, default, CultureInfo.InvariantCulture);
        buffer[length + written] = (byte)',';
        length += written + 1;
        return this;
    }

    public CsvTable Add(bool flag) => Add(flag ? 1 : 0);

    /// <summary>Adds one of the tool's own words, which needs no quotes.</summary>
    public CsvTable AddWord(string word)
    {
        length += Encoding.UTF8.GetBytes(word, buffer.AsSpan(length));
        buffer[length++] = (byte)',';
        return this;
    }

    public CsvTable Add(State state)
    {
        for (int axis = 0; axis < state.Dimension; axis++)
        {
            Add(state[axis]);
        }

        return this;
    }

    public void EndRow()
    {
        buffer[length - 1] = (byte)'\n';
        if (length > buffer.Length - LongestRow)
        {
            Flush();
        }
    }

    /// <summary>Sends the whole rows so far, after the header if they are the first.</summary>
    public void Flush()
    {
        (int whole, length) = (buffer.AsSpan(0, length).LastIndexOf((byte)'\n') + 1, 0);
        if (whole > 0)
        {
            stream.Write(header);
            stream.Write(buffer, 0, whole);
            header = [];
        }
    }

    /// <summary>A user's column may have the name of one of the tool's. The later of the two becomes V_2.</summary>
    private static IEnumerable<string> Distinct(IEnumerable<string> columns)
    {
        HashSet<string> taken = [.. columns], seen = [];
        string Numbered(string name) => Enumerable.Range(2, taken.Count).Select(n => $"{name}_{n}").First(taken.Add);
        return [.. columns.Select(name => seen.Add(name) ? name : Numbered(name))];
    }

    private void Fill(Action<CsvTable> rows)
    {
        try
        {
            rows(this);
        }
        finally
        {
            // The rows before a bad line are still right. The header alone would only hide the message.
            Flush();
        }

        stream.Write(header);
    }
}
