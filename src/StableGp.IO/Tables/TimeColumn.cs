using System.Globalization;

namespace StableGp.IO;

/// <summary>Collects a table's times as decimals, since a double cannot hold nanoseconds since 1970.</summary>
internal sealed class TimeColumn
{
    private readonly int[] parts;
    private readonly NumberText numbers;
    private readonly Source source;
    private readonly bool isCalendar;
    private readonly decimal perSecond = 1;
    private readonly List<decimal> ticks;
    private readonly List<DateChange> dates = [];

    public TimeColumn(TableHead head, ColumnPlan plan, NumberText numbers, int capacity, Source source)
    {
        (parts, this.numbers, this.source, ticks) = (plan.TimeParts, numbers, source, new(capacity));
        isCalendar = head.Rows.Take(3).Any(row => DateText.IsDateOrTime(row[parts[0]]));
        if (!isCalendar && parts.Length == 1)
        {
            perSecond = TicksPerSecond(head, plan.Names[parts[0]]);
        }

        if (isCalendar || parts.Length > 1)
        {
            source.Note($"time is read from {head.Labels(parts)}");
        }
    }

    /// <summary>The seconds from one row to another.</summary>
    public double Between(int from, int to)
    {
        decimal seconds = ticks[to] - ticks[from];
        seconds = perSecond == 1 ? seconds : seconds / perSecond;

        // The cast rounds twice when there are more digits than a double has; parsing them rounds once.
        Span<char> digits = stackalloc char[40];
        return seconds.Scale > 9 && seconds.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture)
            ? double.Parse(digits[..length], CultureInfo.InvariantCulture)
            : (double)seconds;
    }

    public void Add(RowReader rows) => ticks.Add(isCalendar ? TimeOfDay(rows)
        : parts.Length == 1 ? Number(rows, parts[0])
        : Number(rows, parts[0]) + (Number(rows, parts[1]) / 1_000_000_000));

    /// <summary>Adds the days to the times of day, once every date has been seen.</summary>
    /// <param name="beginsDemonstration">For a row; how long ago the row before it was does not matter then.</param>
    public void ResolveDates(Func<int, bool> beginsDemonstration)
    {
        if (!isCalendar)
        {
            return;
        }

        if (dates is [{ Text: "" }])
        {
            PassMidnights();
            return;
        }

        int[] days = Days(beginsDemonstration);
        for (int i = 1; i < dates.Count; i++)
        {
            for (int row = dates[i].Row; row < (i + 1 < dates.Count ? dates[i + 1].Row : ticks.Count); row++)
            {
                ticks[row] += (decimal)(days[i] - days[0]) * DateText.SecondsADay;
            }
        }
    }

    private static decimal? TicksPerSecond(string unit) => unit.Trim('(', ')', '[', ']').ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "seconds" => 1,
        "ms" or "msec" or "millis" or "milliseconds" => 1_000,
        "us" or "µs" or "μs" or "usec" or "micros" or "microseconds" => 1_000_000,
        "ns" or "nsec" or "nsecs" or "nanos" or "nanosec" or "nanoseconds" => 1_000_000_000,
        "min" or "minutes" => 1m / 60,
        "h" or "hours" => 1m / 3600,
        _ => null,
    };

    private decimal TicksPerSecond(TableHead head, ColumnName name)
    {
        if (source.Options.TimeUnit != TimeUnit.Detect)
        {
            return source.Options.TimeUnit.PerSecond();
        }

        if ((TicksPerSecond(name.Unit) ?? TicksPerSecond(name.Key) ?? TicksPerSecond(head.Units?[parts[0]] ?? ""))
            is { } stated)
        {
            return stated;
        }

        double Value(HeadRow row) => NumberText.Lenient(row[parts[0]]);
        double first = Value(head.Rows[0]), step = (Value(head.Rows[^1]) - first) / head.Rows.Count;
        if (first is > 36_000 and < 73_000 && (Math.Abs(step) < 4e-4 || name.Has("date", "datetime")))
        {
            source.Note($"{head.Label(parts[0])} is read as a spreadsheet's count of days; --time-unit overrides");
            return 1m / DateText.SecondsADay;
        }

        // rostopic counts nanoseconds even when a simulation's clock starts at zero.
        bool isWhole = head.Rows.All(row => row[parts[0]].All(char.IsAsciiDigit));
        bool isRos = isWhole && head.Names.Any(other => other.StartsWith("field", StringComparison.Ordinal));
        TimeUnit unit = isRos ? TimeUnit.Nanoseconds : Timeline.UnitOf(first);
        if (unit != TimeUnit.Seconds || name.Text == "" || (isWhole && !NameRoles.IsOwnOutput(head.Names)))
        {
            source.Note($"time is read from {head.Label(parts[0])} in {unit.Word()}; --time-unit overrides");
        }

        return unit.PerSecond();
    }

    private decimal Number(RowReader rows, int column)
    {
        // A logger may write its clock with a point and leave the other numbers to the locale.
        ReadOnlySpan<char> cell = rows.Row[column];
        NumberText other = new(numbers.OtherMark, GroupsThousands: false);
        return (numbers.TryParse(cell, out decimal time) || other.TryParse(cell, out time))
            && Math.Abs(time) < 1e21m
                ? time
                : throw NoTime(rows, column);
    }

    private decimal TimeOfDay(RowReader rows)
    {
        ReadOnlySpan<char> cell = rows.Row[parts[^1]];
        if (cell.IsEmpty || !DateText.TrySplit(cell, out ReadOnlySpan<char> date, out decimal seconds)
            || (parts.Length > 1 && !date.IsEmpty))
        {
            throw NoTime(rows, parts[^1]);
        }

        date = parts.Length > 1 ? rows.Row[parts[0]] : date;
        if (dates.Count == 0 || !date.SequenceEqual(dates[^1].Text))
        {
            Limits.CheckParts(dates.Count + 1, "dates", source);
            dates.Add(new(ticks.Count, rows.Line, date.ToString()));
        }

        return seconds;
    }

    private static InputException NoTime(RowReader rows, int column)
    {
        string finding = rows.Row[column].IsEmpty ? "the cell is empty" : $"found {Wording.Quote(rows.Row[column])}";
        return rows.Refuse(column, $"expected a time, but {finding}; --time-column none ignores the times");
    }

    private void PassMidnights()
    {
        decimal days = 0;
        for (int row = 1; row < ticks.Count; row++)
        {
            days += ticks[row - 1] - (ticks[row] + days) > DateText.SecondsADay - 3600 ? DateText.SecondsADay : 0;
            ticks[row] += days;
        }
    }

    private int[] Days(Func<int, bool> beginsDemonstration)
    {
        DateOrder asked = source.Options.DateOrder;
        int?[] Read(DateOrder order) =>
            [.. dates.Select(date => DateText.Day(date.Text, asked == DateOrder.Detect ? order : asked))];
        int?[] dayFirst = Read(DateOrder.DayFirst), monthFirst = Read(DateOrder.MonthFirst);
        InputException Refuse(int i, string cause) => source.Refuse(
            $"line {dates[i].Line}, column {parts[0] + 1}", $"{Wording.Quote(dates[i].Text)} {cause}");

        (int badDay, int badMonth) = (Array.IndexOf(dayFirst, null), Array.IndexOf(monthFirst, null));
        if (badDay >= 0 && badMonth >= 0)
        {
            throw Refuse(Math.Max(badDay, badMonth), "is not a date like the others; --date-order may help");
        }

        // The order matters only where the date changes in the middle of a demonstration. Dots mean day first.
        for (int i = 1; i < dates.Count && badDay < 0 && badMonth < 0; i++)
        {
            if (dayFirst[i] - dayFirst[i - 1] != monthFirst[i] - monthFirst[i - 1]
                && !dates[i].Text.Contains('.', StringComparison.Ordinal) && !beginsDemonstration(dates[i].Row))
            {
                throw Refuse(i, "could begin with the day (--date-order dmy) or the month (--date-order mdy)");
            }
        }

        return Array.ConvertAll(badDay < 0 ? dayFirst : monthFirst, day => day.GetValueOrDefault());
    }

    private sealed record DateChange(int Row, long Line, string Text);
}
