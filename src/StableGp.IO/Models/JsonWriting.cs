using System.Globalization;
using System.Text.Json;

namespace StableGp.IO;

/// <summary>Writes JSON with one vector to a line, which keeps a model file readable and its diffs short.</summary>
internal static class JsonWriting
{
    public static void Section(this Utf8JsonWriter json, string name, Action fields)
    {
        json.WritePropertyName(name);
        json.Section(fields);
    }

    public static void Section(this Utf8JsonWriter json, Action fields)
    {
        json.WriteStartObject();
        fields();
        json.WriteEndObject();
    }

    public static void List<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    public static void Vector(this Utf8JsonWriter json, string name, ReadOnlySpan<double> values)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(Line(values), skipInputValidation: true);
    }

    public static void Rows(this Utf8JsonWriter json, string name, IEnumerable<State> rows)
    {
        json.WritePropertyName(name);
        json.Rows(rows);
    }

    /// <summary>The rows may differ in length.</summary>
    public static void Rows(this Utf8JsonWriter json, IEnumerable<State> rows)
    {
        json.WriteStartArray();
        string indent = "\n" + new string(' ', json.Options.IndentSize * json.CurrentDepth);
        foreach (State row in rows)
        {
            json.WriteRawValue(indent + Line(row.Span), skipInputValidation: true);
        }

        json.WriteEndArray();
    }

    private static string Line(ReadOnlySpan<double> values) =>
        $"[{string.Join(", ", Array.ConvertAll(values.ToArray(), Cell))}]";

    /// <summary>A cell that was not measured is null.</summary>
    private static string Cell(double value) =>
        double.IsNaN(value) ? "null" : value.ToString(CultureInfo.InvariantCulture);
}
