namespace StableGp.IO;

/// <summary>Puts text from a file into messages, which stay one short line whatever the file holds.</summary>
internal static class Wording
{
    public const string OnePoint = "this demonstration has only one sample; a motion needs at least two";

    private const int LongestQuote = 48;
    private const int LongestList = 8;

    public static string Quote(ReadOnlySpan<char> text) => $"'{Shorten(text)}'";

    public static string List(IEnumerable<string> items)
    {
        string[] all = [.. items];
        string shown = string.Join(", ", all.Take(LongestList).Select(item => Shorten(item)));
        return all.Length > LongestList ? $"{shown} and {all.Length - LongestList} more" : shown;
    }

    public static string Count(int count, string noun) => StableGp.Wording.Count(count, noun);

    public static string OneLine(string text) => StableGp.Wording.OneLine(text);

    /// <summary>A word as a POSIX shell needs it.</summary>
    public static string ForShell(string word) =>
        word != "" && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_.,:=/+%@".Contains(c))
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private static string Shorten(ReadOnlySpan<char> text) =>
        text.Length > LongestQuote ? $"{text[..LongestQuote]}…" : text.ToString();
}
