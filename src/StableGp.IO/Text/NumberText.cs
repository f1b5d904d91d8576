using System.Globalization;

namespace StableGp.IO;

/// <summary>One way of writing numbers. The current culture plays no part.</summary>
/// <param name="Mark">The decimal mark, a point or a comma.</param>
/// <param name="GroupsThousands">Whether the other mark is known to group digits, so that 1,234 is whole.</param>
internal readonly record struct NumberText(char Mark, bool GroupsThousands)
{
    private const int Longest = 400;
    private const NumberStyles Style = NumberStyles.Float;

    private static readonly string[] Gaps =
        ["nan", "-nan", "nan(ind)", "-nan(ind)", "1.#qnan", "-1.#ind", "na", "n/a", "null", "none", "<na>", "?"];

    public static NumberText Point => new('.', false);

    public static NumberText Comma => new(',', false);

    public char OtherMark => Mark == '.' ? ',' : '.';

    private static NumberText GroupedPoint => new('.', true);

    private static NumberText GroupedComma => new(',', true);

    /// <summary>The way that the options ask for, if they do.</summary>
    public static NumberText? Chosen(ReadOptions options) => options.DecimalMark switch
    {
        DecimalMark.Point => GroupedPoint,
        DecimalMark.Comma => GroupedComma,
        _ => null,
    };

    /// <summary>Whether this is a number with either mark, finite or not.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) =>
        GroupedPoint.TryParse(text, out double _) || GroupedComma.TryParse(text, out double _);

    /// <summary>Whether this is what programs write in place of a missing number.</summary>
    public static bool IsGap(string text) => text is "" or "#N/A" or "#NV" || Gaps.Contains(text.ToLowerInvariant());

    /// <summary>Whether this is a number, or stands where one should.</summary>
    public static bool IsNumberOrGap(string text) => text != "" && (IsNumber(text) || IsGap(text)
        || text is ['#', .., '!' or '?' or '#'] || text.ToLowerInvariant() is "inf" or "+inf" or "-inf");

    /// <summary>The value with either mark, or NaN: good enough to judge a column by.</summary>
    public static double Lenient(string text) =>
        Point.TryParse(text, out double value) || Comma.TryParse(text, out value) ? value : double.NaN;

    /// <summary>The mark that this number must have, or null if it reads with both or with neither.</summary>
    public static char? MarkOf(ReadOnlySpan<char> text) =>
        (GroupedPoint.TryParse(text, out double _), GroupedComma.TryParse(text, out double _)) switch
        {
            (true, false) => '.',
            (false, true) => ',',
            _ => null,
        };

    /// <summary>Says why a cell is not a finite number.</summary>
    public static Message Fault(string text)
    {
        if (text.Length == 0)
        {
            return "expected a number, but the cell is empty";
        }

        if (!IsNumber(text) || double.IsInfinity(Lenient(text)) || IsGap(text))
        {
            return $"expected a finite number, but found {Wording.Quote(text)}";
        }

        return Message.Of($"{Wording.Quote(text)} does not fit the decimal mark of the other numbers; "
            + $"{Option.DecimalPoint} or {Option.DecimalComma} says which mark is meant");
    }

    public bool TryParse<T>(ReadOnlySpan<char> text, out T value)
        where T : struct, System.Numerics.INumberBase<T>
    {
        // A spreadsheet's apostrophe marks a number that is stored as text.
        text = text.Trim().TrimStart('\'');
        if (Mark == '.' && T.TryParse(text, Style, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        Span<char> plain = stackalloc char[Math.Min(text.Length, Longest)];
        int length = text.Length > Longest ? 0 : Tidy(text, plain);
        return T.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out value);
    }

    // Rewrites a number as the invariant culture would. Returns 0 if its marks or groups are wrong.
    private int Tidy(ReadOnlySpan<char> text, Span<char> plain)
    {
        int length = 0, digits = 0, groups = 0, i = 0;
        if (text is ['+' or '-' or '−' or '–', ..])
        {
            plain[length++] = text[i++] == '+' ? '+' : '-';
        }

        for (int first = i; i < text.Length && (char.IsAsciiDigit(text[i]) || IsGroupMark(text[i])); i++)
        {
            if (char.IsAsciiDigit(text[i]))
            {
                (plain[length++], digits) = (text[i], digits + 1);
                continue;
            }

            bool isGroup = groups == 0 ? digits is >= 1 and <= 3 && text[first] != '0' : digits == 3;
            if (!isGroup)
            {
                return 0;
            }

            (groups, digits) = (groups + 1, 0);
        }

        ReadOnlySpan<char> rest = text[i..];
        bool isDoubtful = groups == 1 && !GroupsThousands && text.Contains(OtherMark) && !rest.StartsWith(Mark);
        if ((groups > 0 && (digits != 3 || isDoubtful)) || rest is [','] || rest.Contains(OtherMark))
        {
            return 0;
        }

        foreach (char c in rest)
        {
            // Fortran writes its exponents with a D.
            plain[length++] = c switch { ',' => '.', '−' => '-', 'D' or 'd' => 'e', _ => c };
        }

        return length;
    }

    private bool IsGroupMark(char c) => c == OtherMark || c is ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’';
}
