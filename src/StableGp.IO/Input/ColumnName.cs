using System.Globalization;
using System.Text;

namespace StableGp.IO;

/// <summary>A column's name, taken apart so that "PosX (mm)" and "pos_x_mm" compare as equal.</summary>
internal sealed class ColumnName
{
    private static readonly string[] Units =
    [
        "s", "sec", "secs", "seconds", "ms", "msec", "millis", "milliseconds", "us", "µs", "μs", "usec", "micros",
        "microseconds", "ns", "nsec", "nsecs", "nanos", "nanosec", "nanoseconds", "min", "minutes", "hours",
        "m", "cm", "mm", "um", "µm", "km", "px", "rad", "deg", "mps",
    ];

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

    public static bool IsUnit(string word) => Units.Contains(word);

    /// <summary>The index that a user means by a name or a number from 1.</summary>
    public static int Find(string wanted, IReadOnlyList<string> names, string flag, Source source)
    {
        int[] found = Matches(wanted, names);
        if (found.Length > 1)
        {
            throw source.Refuse($"{flag}: several columns are called {Wording.Quote(wanted)}; give a number instead");
        }

        bool isNumber = int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        string known = names.Any(name => name.Length > 0) ? $"{Wording.List(names)}, or " : "";
        return found.Length == 1 ? found[0]
            : isNumber && number >= 1 && number <= names.Count ? number - 1
            : throw source.Refuse(
                $"{flag}: there is no column {Wording.Quote(wanted)}; there are {known}numbers 1 to {names.Count}");
    }

    /// <summary>The indices of the columns that the options ask for.</summary>
    public static int[] FindChosen(IReadOnlyList<string> names, Source source)
    {
        Limits.CheckDimension(source.Options.Columns.Count, source);
        int[] chosen = [.. source.Options.Columns.Select(wanted => Find(wanted, names, "--columns", source))];
        return chosen.Distinct().Count() == chosen.Length
            ? chosen
            : throw source.Refuse("--columns names the same column twice");
    }

    /// <summary>The columns of exactly this name or, if there are none, of the same meaning.</summary>
    public static int[] Matches(string wanted, IReadOnlyList<string> names)
    {
        ColumnName name = new(wanted);
        IEnumerable<int> named = Enumerable.Range(0, names.Count).Where(i => names[i].Length > 0);
        int[] exact = [.. named.Where(i => names[i] == wanted)];
        return exact.Length > 0 ? exact : [.. named.Where(i => name.Means(new(names[i])))];
    }

    /// <summary>Whether the names agree but for case, punctuation and a unit that only one of them gives.</summary>
    public bool Means(ColumnName other) =>
        Key.Length > 0 && Key == other.Key && (Unit == other.Unit || Unit.Length == 0 || other.Unit.Length == 0);

    public bool Has(params ReadOnlySpan<string> words)
    {
        foreach (string word in words)
        {
            if (Words.Contains(word))
            {
                return true;
            }
        }

        return false;
    }

    private static List<string> Split(string text)
    {
        List<string> words = [];
        StringBuilder word = new();
        char previous = ' ';
        foreach (char c in text + " ")
        {
            bool breaks = !char.IsLetterOrDigit(c) || char.IsDigit(c) != char.IsDigit(previous)
                || (char.IsUpper(c) && char.IsLower(previous));
            if (breaks && word.Length > 0)
            {
                words.Add(word.ToString());
                word.Clear();
            }

            word.Append(char.ToLowerInvariant(c), char.IsLetterOrDigit(c) ? 1 : 0);
            previous = c;
        }

        return words;
    }
}
