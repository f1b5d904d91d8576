namespace StableGp.IO;

/// <summary>A column's name, taken apart so that "PosX (mm)" and "pos_x_mm" compare as equal.</summary>
internal sealed class ColumnName
{
    private static readonly string[] Units = ["m", "cm", "mm", "um", "µm", "km", "px", "rad", "deg", "mps"];

    public ColumnName(string text)
    {
        Text = text;
        int bracket = text.AsSpan().IndexOfAny('(', '[');
        bool hasUnit = bracket > 0 && text[^1] is ')' or ']' && !int.TryParse(text.AsSpan()[(bracket + 1)..^1], out _);
        List<string> words = Split(hasUnit ? text[..bracket] : text);
        Unit = hasUnit ? text[(bracket + 1)..^1].Trim().ToLowerInvariant() : "";
        while (!hasUnit && words.Count > 1 && (IsUnit(words[^1]) || (words[^1] == "in" && Unit.Length > 0)))
        {
            Unit = words[^1] == "in" ? Unit : $"{words[^1]}/{Unit}".TrimEnd('/');
            words.RemoveAt(words.Count - 1);
        }

        Words = [.. words];
        Key = string.Concat(words);
    }

    public string Text { get; }

    /// <summary>The words and numbers of the name in lower case, without its unit.</summary>
    public string[] Words { get; }

    public string Key { get; }

    /// <summary>In lower case, or empty.</summary>
    public string Unit { get; }

    public static bool IsUnit(string word) => Units.Contains(word) || (word != "h" && Clock.PerSecond(word) > 0);

    /// <summary>The columns of exactly this name or, if there are none, of the same meaning.</summary>
    public static int[] Matches(string wanted, IReadOnlyList<string> names)
    {
        ColumnName name = new(wanted);
        IEnumerable<int> named = Range(0, names.Count).Where(i => names[i].Length > 0);
        int[] exact = [.. named.Where(i => names[i] == wanted)];
        return exact.Length > 0 ? exact : [.. named.Where(i => name.Means(new(names[i])))];
    }

    /// <summary>Whether the names agree but for case, punctuation and a unit that only one of them gives.</summary>
    public bool Means(ColumnName other) =>
        Key.Length > 0 && Key == other.Key && (Unit == other.Unit || Unit.Length == 0 || other.Unit.Length == 0);

    public bool Has(params string[] words) => words.Any(Words.Contains);

    /// <summary>Whether the words of another name stand in this one, as "left wrist" does in "LeftWrist_x".</summary>
    public bool Includes(ColumnName part) => part.Words.Length > 0 && Words.AsSpan().IndexOf(part.Words) >= 0;

    private static List<string> Split(string text)
    {
        string spaced = string.Concat(text.Zip($" {text}", (c, before) => !char.IsLetterOrDigit(c) ? " "
            : char.IsDigit(c) != char.IsDigit(before) || (char.IsUpper(c) && char.IsLower(before)) ? $" {c}" : $"{c}"));
        return [.. spaced.ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }
}
