using System.Globalization;

namespace StableGp.IO;

/// <summary>Reads dates and times of day. DateTime would round to 100 ns, and guess the order of 01/02/2024.</summary>
internal static class DateText
{
    public const int SecondsADay = 86_400;

    /// <summary>The first field of a time may be a stopwatch's. The last may hold a leap second.</summary>
    private const int MostHours = 99_999, MostSeconds = 61;

    public static bool IsDateOrTime(string text) =>
        TrySplit(text, out ReadOnlySpan<char> date, out _) && !NumberText.IsNumber(text) && text.Length > 0
        && (date.IsEmpty || IsDate(date.ToString()));

    /// <summary>Splits a cell into the text of its date and its time of day in UTC. Either may be absent.</summary>
    public static bool TrySplit(ReadOnlySpan<char> text, out ReadOnlySpan<char> date, out decimal seconds)
    {
        int colon = text.IndexOf(':');
        int start = colon < 0 ? text.Length : text[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
        date = text[..start].TrimEnd("T ,_-").TrimStart();
        seconds = 0;
        return colon < 0 || TryTimeOfDay(text[start..], hasDate: start > 0, out seconds);
    }

    /// <summary>The number of a date's day, or null if it is no date in this order.</summary>
    public static int? Day(string date, DateOrder order)
    {
        // pandas writes a duration as "0 days 00:00:01".
        if (date.Split(' ') is [string count, "days" or "day"])
        {
            return ushort.TryParse(count, CultureInfo.InvariantCulture, out ushort days) ? days : null;
        }

        string[] formats = date.Any(char.IsLetter)
            ? ["d/MMM/yyyy", "d/MMM/yy", "d/MMMM/yyyy", "MMM/d/yyyy", "MMMM/d/yyyy", "yyyy/MMM/d"]
            : ["yyyy/M/d", "yyyyMMdd", .. order == DateOrder.MonthFirst ? ["M/d/yyyy", "M/d/yy"] : DayFirst];
        string slashed = string.Join('/', date.Split(['/', '-', '.', ' ', ','], StringSplitOptions.RemoveEmptyEntries));
        return DateOnly.TryParseExact(slashed, formats, CultureInfo.InvariantCulture, default, out DateOnly day)
            ? day.DayNumber
            : null;
    }

    private static bool IsDate(string date) => date.ContainsAnyInRange('0', '9')
        && (Day(date, DateOrder.DayFirst) ?? Day(date, DateOrder.MonthFirst)) is not null;

    private static string[] DayFirst => ["d/M/yyyy", "d/M/yy"];

    private static bool TryTimeOfDay(ReadOnlySpan<char> text, bool hasDate, out decimal seconds)
    {
        int end = text.Length - text.TrimStart("0123456789:.,").Length;
        ReadOnlySpan<char> clock = text[..end], tail = text[end..].Trim();
        Span<Range> fields = stackalloc Range[4];
        int count = clock.Split(fields, ':');
        seconds = 0;
        foreach (Range field in fields[..count])
        {
            bool isNumber = NumberText.Point.TryParse(clock[field], out decimal part)
                || NumberText.Comma.TryParse(clock[field], out part);
            if (count > 3 || !isNumber || part > (field.Start.Value == 0 ? MostHours : MostSeconds))
            {
                return false;
            }

            seconds = (seconds * 60) + part;
        }

        // 12:30 is hours and minutes, but 12:30.5 is a stopwatch's minutes and seconds.
        if (count == 2 && (hasDate || !clock.ContainsAny('.', ',')))
        {
            seconds *= 60;
        }

        if (tail is ['A' or 'a' or 'P' or 'p', 'M' or 'm', ..])
        {
            seconds = (seconds % (SecondsADay / 2)) + (tail[0] is 'P' or 'p' ? SecondsADay / 2 : 0);
            tail = tail[2..].Trim();
        }

        int? offset = ZoneOffset(tail.StartsWith("UTC") || tail.StartsWith("GMT") ? tail[3..] : tail);
        seconds -= offset ?? 0;
        return offset is not null;
    }

    private static int? ZoneOffset(ReadOnlySpan<char> zone)
    {
        if (zone is not ['+' or '-', ..])
        {
            return zone.Length <= 5 && !zone.ContainsAnyExceptInRange('A', 'Z') ? 0 : null;
        }

        string digits = zone[1..].ToString().Replace(":", "", StringComparison.Ordinal);
        if (digits.Length > 4 || !int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
        {
            return null;
        }

        (int hours, int minutes) = digits.Length <= 2 ? (number, 0) : Math.DivRem(number, 100);
        int seconds = 60 * ((60 * hours) + minutes);
        return zone[0] == '-' ? -seconds : seconds;
    }
}
