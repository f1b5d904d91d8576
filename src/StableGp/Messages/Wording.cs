namespace StableGp;

internal static class Wording
{
    /// <summary>"1 pair", "2 pairs".</summary>
    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Blanks out line ends and terminal escapes.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
