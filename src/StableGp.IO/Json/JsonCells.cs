using System.Globalization;
using System.Text.Json;

namespace StableGp.IO;

/// <summary>
/// Spreads JSON values over columns: a field of a record is called pose.x, and an item of a list pos_0. A value that a
/// row lacks is missing.
/// </summary>
/// <param name="rows">The number of samples.</param>
/// <param name="path">Where they are in the file.</param>
/// <param name="source">The file.</param>
internal sealed class JsonCells(int rows, string path, Source source)
{
    /// <summary>A longer list in a sample is an image or a point cloud.</summary>
    private const int LongestList = 256;

    // A name that a record has twice gives two columns, told apart by how many of that name come before.
    private readonly OrderedDictionary<(string Name, int Repeat), (string Group, JsonElement[] Cells)> columns = [];
    private string[]? names;

    /// <summary>Adds a value to each row.</summary>
    public JsonCells With(string name, IEnumerable<JsonElement> values)
    {
        foreach ((int row, JsonElement value) in values.Index())
        {
            Add(name, "", row, value);
        }

        return this;
    }

    /// <summary>Names the columns in order, as a header does.</summary>
    public JsonCells Named(string[] header)
    {
        source.Require(header.Length == columns.Count, $"names {header.Length} columns, but has {columns.Count}", path);
        names = header;
        return this;
    }

    public Table Table()
    {
        source.Require(columns.Count > 0, "is JSON, but holds no samples", path);
        Channel[] channels = [.. columns.Select((column, i) =>
            ChannelOf(names?[i] ?? column.Key.Name, column.Value.Cells) with { Group = column.Value.Group })];
        return new(rows, channels, row => $"{path}, sample {row + 1}".TrimStart(',', ' '));
    }

    /// <summary>An item of a row that is a bare list has no name, like a column of text without a header.</summary>
    private static Channel ChannelOf(string name, JsonElement[] cells)
    {
        string Text(int row) => cells[row].ValueKind switch
        {
            JsonValueKind.Undefined or JsonValueKind.Null => "",
            _ => cells[row].ToString(),
        };
        static double Number(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) ? x : double.NaN;
        Lazy<double[]> numbers = new(() => [.. Range(0, cells.Length).Select(Text).Select(Number)]);
        decimal Exact(int row) =>
            decimal.TryParse(Text(row), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal x) ? x : 0;
        bool isUnnamed = name is ['_', >= '0' and <= '9', ..];
        return new(isUnnamed ? "" : name, row => numbers.Value[row]) { Text = Text, Exact = Exact };
    }

    private void Add(string name, string group, int row, JsonElement value)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (JsonProperty field in value.EnumerateObject())
                {
                    Add(name == "" ? field.Name : $"{name}.{field.Name}", group, row, field.Value);
                }

                break;
            case JsonValueKind.Array when value.GetArrayLength() > LongestList:
                source.Note($"ignored {Wording.Quote(name)}, a list of more than {LongestList} items in a sample");
                break;
            case JsonValueKind.Array:
                foreach ((int place, JsonElement item) in value.EnumerateArray().Index())
                {
                    Add($"{name}_{place}", group == "" ? name : group, row, item);
                }

                break;
            default:
                int repeat = 0;
                while (ColumnOf((name, repeat), group)[row].ValueKind != JsonValueKind.Undefined)
                {
                    repeat++;
                }

                ColumnOf((name, repeat), group)[row] = value;
                break;
        }
    }

    private JsonElement[] ColumnOf((string Name, int Repeat) key, string group)
    {
        if (!columns.TryGetValue(key, out (string Group, JsonElement[] Cells) column))
        {
            Limits.CheckWidth(columns.Count + 1, source);
            Limits.CheckNumbers((columns.Count + 1L) * rows, source);
            columns.Add(key, column = (group, new JsonElement[rows]));
        }

        return column.Cells;
    }
}
