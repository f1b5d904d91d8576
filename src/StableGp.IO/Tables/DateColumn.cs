namespace StableGp.IO;

/// <summary>Gives columns of dates and times of day their value in seconds.</summary>
internal sealed class DateColumn
{
    private const int Day = DateText.SecondsADay, Hour = 3600, RowsExamined = 20;

    private readonly Table table;
    private readonly int column;
    private readonly Source source;

    // Null for a cell that is no time.
    private readonly decimal?[] seconds;

    // Each date with the first row that has it. It is empty for a time of day alone.
    private readonly List<(int Row, string Text)> dates = [];

    private DateColumn(Table table, int column, Source source) =>
        (this.table, this.column, this.source, seconds) = (table, column, source, new decimal?[table.Rows]);

    /// <summary>The table with seconds for the dates in its columns of text, unless they have a role.</summary>
    public static Table Convert(Table table, Source source)
    {
        Channel[] channels = [.. table.Channels];
        string[] Cells(Channel channel) => [.. Range(0, Math.Min(table.Rows, RowsExamined)).Select(channel.Text!)];
        Channel[] dated = Array.FindAll(channels,
            channel => channel is { Text: not null, Role: null } && AreMostlyDates(Cells(channel)));
        Channel? day = Array.Find(dated, channel => !HasTimeOfDay(channel));

        // The day of recording is a label; only a date that changes with each sample is a clock.
        foreach (Channel clock in dated.Where(channel => HasTimeOfDay(channel) || MostlyDiffer(Cells(channel))))
        {
            int column = Array.IndexOf(channels, clock);
            Lazy<decimal?[]> times = new(() => new DateColumn(table, column, source).Seconds(clock, day));
            channels[column] = clock with
            {
                At = row => (double?)times.Value[row] ?? double.NaN,
                Exact = row => times.Value[row] ?? 0,
                Unit = "s",
                IsDate = true,
            };
        }

        return table with { Channels = channels };
    }

    private static bool AreMostlyDates(string[] cells) => 2 * cells.Count(DateText.IsDateOrTime) >= cells.Length;

    private static bool MostlyDiffer(string[] cells) => 2 * cells.Distinct().Count() > cells.Length + 1;

    private static bool HasTimeOfDay(Channel channel) => channel.Text!(0).Contains(':', StringComparison.Ordinal);

    private decimal?[] Seconds(Channel clock, Channel? day)
    {
        ReadCells(clock, day);
        if (dates is [(_, "")])
        {
            AddMidnights();
        }
        else if (dates.Count > 1)
        {
            AddDays();
        }

        return seconds;
    }

    private void ReadCells(Channel clock, Channel? day)
    {
        for (int row = 0; row < table.Rows; row++)
        {
            string cell = clock.Text!(row);
            if (cell == "" || !DateText.TrySplit(cell, out ReadOnlySpan<char> ownDate, out decimal timeOfDay))
            {
                continue;
            }

            seconds[row] = timeOfDay;
            string date = ownDate.IsEmpty ? day?.Text!(row) ?? "" : ownDate.ToString();
            if (dates.Count == 0 || dates[^1].Text != date)
            {
                dates.Add((row, date));
                Limits.CheckParts(dates.Count, "dates", source);
            }
        }
    }

    private void AddMidnights()
    {
        int midnights = 0;
        for (int row = 0; row < seconds.Length; row++)
        {
            if (PassesMidnight(row))
            {
                midnights++;
            }

            seconds[row] += (decimal)midnights * Day;
        }
    }

    private void AddDays()
    {
        int?[] dayFirst = DayNumbers(DateOrder.DayFirst), monthFirst = DayNumbers(DateOrder.MonthFirst);
        (int badDay, int badMonth) = (Array.IndexOf(dayFirst, null), Array.IndexOf(monthFirst, null));
        if (badDay >= 0 && badMonth >= 0)
        {
            throw Refuse(
                Math.Max(badDay, badMonth), Message.Of($"is not a date like the others; {Option.DateOrder} may help"));
        }

        bool fitsBoth = badDay < 0 && badMonth < 0;
        int?[] days = badDay < 0 ? dayFirst : monthFirst;
        for (int i = 1; i < dates.Count; i++)
        {
            bool ordersDiffer = fitsBoth && dayFirst[i] - dayFirst[i - 1] != monthFirst[i] - monthFirst[i - 1];
            if (ordersDiffer && NeedsOrder(dates[i].Row, dates[i].Text))
            {
                throw Refuse(i, Message.Of(
                    $"could begin with the day ({Option.DateOrderDmy}) or the month ({Option.DateOrderMdy})"));
            }

            int end = i + 1 < dates.Count ? dates[i + 1].Row : seconds.Length;
            for (int row = dates[i].Row; row < end; row++)
            {
                seconds[row] += (decimal?)(days[i] - days[0]) * Day;
            }
        }
    }

    /// <summary>Null for a date that does not fit the order. The options overrule the order.</summary>
    private int?[] DayNumbers(DateOrder order)
    {
        DateOrder asked = source.Options.DateOrder;
        return [.. dates.Select(date => DateText.Day(date.Text, asked == DateOrder.Detect ? order : asked))];
    }

    /// <summary>It matters only where the date changes in the middle of a demonstration. Dots mean day first.</summary>
    private bool NeedsOrder(int row, string date) =>
        !date.Contains('.', StringComparison.Ordinal) && (PassesMidnight(row) || seconds[row] == 0);

    private bool PassesMidnight(int row) => row > 0 && (seconds[row - 1] % Day) - (seconds[row] % Day) > Day - Hour;

    private InputException Refuse(int date, Message cause) => source.Refuse(
        $"{table.Place(dates[date].Row)}, column {column + 1}",
        Message.Of($"{Wording.Quote(dates[date].Text)} {cause}"));
}
