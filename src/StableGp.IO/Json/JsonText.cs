using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace StableGp.IO;

/// <summary>Parses JSON as loggers write it: one value or one a line, and with Python's NaN and Infinity.</summary>
internal static partial class JsonText
{
    /// <summary>
    /// A string, which must stay as it is, or a word that Python writes for a number that JSON lacks.
    /// </summary>
    [GeneratedRegex("""(?>"(?:[^"\\]|\\.)*"?)|(?<word>NaN|-?Infinity)""")]
    private static partial Regex StringOrWord { get; }

    /// <summary>The text without white space or a byte-order mark in front.</summary>
    public static ReadOnlySpan<byte> Trimmed(ReadOnlySpan<byte> text) =>
        (text.StartsWith("\uFEFF"u8) ? text[3..] : text).TrimStart(" \t\r\n"u8);

    public static JsonElement[] Parse(ReadOnlySpan<byte> text, Source source)
    {
        text = text.StartsWith("\uFEFF"u8) ? text[3..] : text;
        source.Require(System.Text.Unicode.Utf8.IsValid(text), "is JSON, but not in UTF-8");
        if (text.IndexOf("NaN"u8) >= 0 || text.IndexOf("Infinity"u8) >= 0)
        {
            static string Quoted(Match match) => match.Groups["word"].Success ? $"\"{match.Value}\"" : match.Value;
            text = Encoding.UTF8.GetBytes(StringOrWord.Replace(Encoding.UTF8.GetString(text), Quoted));
        }

        try
        {
            return Values(text);
        }
        catch (JsonException error)
        {
            throw source.Refuse($"line {error.LineNumber + 1}", "the JSON is cut short, invalid or nested too deeply");
        }
        catch (InvalidOperationException)
        {
            throw source.Refuse("the JSON holds text that is not valid Unicode");
        }
    }

    private static JsonElement[] Values(ReadOnlySpan<byte> text)
    {
        JsonReaderOptions options =
            new() { AllowMultipleValues = true, AllowTrailingCommas = true, MaxDepth = Limits.Nesting };

        // Half of a surrogate pair throws only when its string is read, so each escaped one is read here.
        for (Utf8JsonReader check = new(text, options); check.Read();)
        {
            _ = check.ValueIsEscaped ? check.GetString() : null;
        }

        List<JsonElement> values = [];
        for (Utf8JsonReader reader = new(text, options); reader.Read();)
        {
            values.Add(JsonElement.ParseValue(ref reader));
        }

        return [.. values];
    }
}
