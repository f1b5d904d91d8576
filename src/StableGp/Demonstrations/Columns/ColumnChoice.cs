using System.Globalization;

namespace StableGp;

/// <summary>What a word in the options for orientations, angles and carried columns means.</summary>
internal static class ColumnChoice
{
    /// <summary>Says that there is no such column.</summary>
    public const string None = "none";

    /// <summary>
    /// The columns for a name, a number, a pattern with *, or the name of an array whose columns are numbered. A number
    /// is the file's, as in the options for reading. x7 is the seventh column if none has that name.
    /// </summary>
    public static int[] Find(string wanted, Recording recording)
    {
        ValueList<string> names = recording.Columns;
        Predicate<int>[] rules =
        [
            column => names[column] == wanted,
            column => recording.FileNumber(column) == Number(wanted),
            column => Matches(wanted, names[column]),
            column => IsPartOf(wanted, names[column]),
            column => wanted == $"x{column + 1}",
        ];
        int[] all = [.. Enumerable.Range(0, names.Count)];
        return rules.Select(rule => Array.FindAll(all, rule)).FirstOrDefault(found => found.Length > 0, []);
    }

    /// <summary>The number from 1 that a word is, or null.</summary>
    public static int? Number(string word) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number > 0
            ? number
            : null;

    /// <summary>Takes NAME:PERIOD apart. Anything else is a name.</summary>
    public static AngleChoice WithPeriod(string word)
    {
        int colon = word.LastIndexOf(':');
        return colon > 0 && double.TryParse(word[(colon + 1)..], CultureInfo.InvariantCulture, out double period)
            ? new(word[..colon], period)
            : new(word, null);
    }

    /// <summary>A word for an option that means this column to the reader too.</summary>
    public static string WordFor(int column, Recording recording)
    {
        string name = recording.Columns[column];
        bool needsNumber = name == $"x{column + 1}" || name.Contains(',');
        return needsNumber && recording.FileNumber(column) is > 0 and int number ? $"{number}" : name;
    }

    /// <summary>In any letter case, with * for any text.</summary>
    private static bool Matches(ReadOnlySpan<char> pattern, ReadOnlySpan<char> name) => pattern switch
    {
        [] => name.IsEmpty,
        ['*', .. var rest] => Matches(rest, name) || (!name.IsEmpty && Matches(pattern, name[1..])),
        [var first, .. var rest] =>
            !name.IsEmpty && char.ToLowerInvariant(first) == char.ToLowerInvariant(name[0]) && Matches(rest, name[1..]),
    };

    private static bool IsPartOf(string array, string name) =>
        name.StartsWith(array, StringComparison.OrdinalIgnoreCase)
            && name[array.Length..] is ['_' or '.' or '[' or ' ', ..];
}
