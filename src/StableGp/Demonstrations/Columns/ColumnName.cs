using System.Text;

namespace StableGp;

/// <summary>A column's name, taken apart so that "PosX (mm)" and "pos_x_mm" compare as equal.</summary>
internal sealed class ColumnName
{
    private static readonly string[] LengthUnits = ["m", "cm", "mm", "um", "µm", "km", "px"];

    private static readonly string[] OtherUnits = ["rad", "deg", "mps"];

    /// <summary>
    /// After one of these words, x, y and z are axes of turning. The beginning of the word is enough.
    /// </summary>
    private static readonly string[] TurnStems =
        ["rot", "ori", "ang", "eul", "rpy", "quat", "att", "theta", "phi", "axis", "turn", "joint", "rvec", "omega"];

    public ColumnName(string text)
    {
        Text = text;
        int bracket = text.AsSpan().IndexOfAny('(', '[');
        bool endsInBrackets = bracket > 0 && text[^1] is ')' or ']';
        bool hasUnit = endsInBrackets && !int.TryParse(text.AsSpan()[(bracket + 1)..^1], out _);
        List<string> words = Split(hasUnit ? text[..bracket] : text);
        Unit = hasUnit ? text[(bracket + 1)..^1].Trim().ToLowerInvariant() : TakeUnit(words);
        Words = [.. words];
        Key = string.Concat(words);
    }

    public string Text { get; }

    /// <summary>The words and numbers of the name in lower case, without its unit.</summary>
    public string[] Words { get; }

    /// <summary>The words, joined.</summary>
    public string Key { get; }

    /// <summary>In lower case, or empty.</summary>
    public string Unit { get; }

    /// <summary>
    /// Whether the name says that the column is a length, and so no angle: x, wrist_y or "depth (mm)".
    /// </summary>
    public bool IsLength
    {
        get
        {
            if (Unit != "")
            {
                return LengthUnits.Contains(Unit);
            }

            bool turns = Has("r", "q", "w") || Words.Any(word => TurnStems.Any(stem => Begins(word, stem)));
            return Words is [.., "x" or "y" or "z" or "px" or "py" or "pz"] && !turns;
        }
    }

    public static bool IsUnit(string word) =>
        LengthUnits.Contains(word) || OtherUnits.Contains(word) || (word != "h" && TimeUnits.PerSecond(word) > 0);

    /// <summary>The columns of exactly this name or, if there are none, of the same meaning.</summary>
    public static int[] Matches(string wanted, IReadOnlyList<string> names)
    {
        ColumnName name = new(wanted);
        IEnumerable<int> named = Enumerable.Range(0, names.Count).Where(i => names[i].Length > 0);
        int[] exact = [.. named.Where(i => names[i] == wanted)];
        return exact.Length > 0 ? exact : [.. named.Where(i => name.Means(new(names[i])))];
    }

    /// <summary>The columns whose names are this one with one of its letters replaced by each of some others.</summary>
    public static int[]? Siblings(string name, char letter, string others, IReadOnlyList<string> names)
    {
        int Sibling(int place, char other)
        {
            string wanted = name[..place] + other + name[(place + 1)..];
            return Enumerable.Range(0, names.Count)
                .FirstOrDefault(i => names[i].Equals(wanted, StringComparison.OrdinalIgnoreCase), -1);
        }

        return Enumerable.Range(0, name.Length)
            .Where(place => char.ToLowerInvariant(name[place]) == letter)
            .Select(place => others.Select(other => Sibling(place, other)).ToArray())
            .FirstOrDefault(columns => !columns.Contains(-1));
    }

    /// <summary>Whether the names agree but for case, punctuation and a unit that only one of them gives.</summary>
    public bool Means(ColumnName other) =>
        Key.Length > 0 && Key == other.Key && (Unit == other.Unit || Unit.Length == 0 || other.Unit.Length == 0);

    public bool Has(params string[] words) => words.Any(Words.Contains);

    /// <summary>Whether the words of another name stand in this one, as "left wrist" does in "LeftWrist_x".</summary>
    public bool Includes(ColumnName part) => part.Words.Length > 0 && Words.AsSpan().IndexOf(part.Words) >= 0;

    private static bool Begins(string word, string stem) => word.StartsWith(stem, StringComparison.Ordinal);

    /// <summary>Takes the last words off if they are a unit, as in "speed_in_m_s", and gives it as "m/s".</summary>
    private static string TakeUnit(List<string> words)
    {
        string unit = "";
        while (words.Count > 1)
        {
            if (IsUnit(words[^1]))
            {
                unit = $"{words[^1]}/{unit}".TrimEnd('/');
            }
            else if (words[^1] != "in" || unit == "")
            {
                break;
            }

            words.RemoveAt(words.Count - 1);
        }

        return unit;
    }

    /// <summary>A word ends at punctuation, between letters and digits, and before a capital in camel case.</summary>
    private static List<string> Split(string text)
    {
        StringBuilder spaced = new();
        char before = ' ';
        foreach (char c in text)
        {
            if (char.IsDigit(c) != char.IsDigit(before) || (char.IsUpper(c) && char.IsLower(before)))
            {
                spaced.Append(' ');
            }

            spaced.Append(char.IsLetterOrDigit(c) ? c : ' ');
            before = c;
        }

        return [.. spaced.ToString().ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }
}
