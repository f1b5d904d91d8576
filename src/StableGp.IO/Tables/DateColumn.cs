namespace StableGp.IO;

/// <summary>Gives columns of dates and times of day their value in seconds.</summary>
internal static class DateColumn
{
    private const int Day = DateText.SecondsADay;

    public static void Convert(Channel[] channels, Table table, Source source)
    {
        string[] Cells(Channel channel) => [.. Range(0, Math.Min(table.Rows, 20)).Select(channel.Text!)];
        bool HasTime(Channel channel) => channel.Text!(0).Contains(':', StringComparison.Ordinal);
        Channel[] dates = Array.FindAll(channels, c => 2 * Cells(c).Count(DateText.IsDateOrTime) >= Cells(c).Length);
        Channel? day = Array.Find(dates, channel => !HasTime(channel));

        // The day of recording is a label; only a date that changes with each sample is a clock.
        foreach (Channel clock in dates.Where(c => HasTime(c) || 2 * Cells(c).Distinct().Count() > Cells(c).Length + 1))
        {
            int column = Array.IndexOf(channels, clock);
            Lazy<decimal?[]> times = new(() => Seconds(clock, day, table, column, source));
            channels[column] = clock with
            { At = i => (double?)times.Value[i] ?? double.NaN, Exact = i => times.Value[i] ?? 0, Unit = Clock.Dates };
        }
    }

    private static decimal?[] Seconds(Channel clock, Channel? day, Table table, int column, Source source)
    {
        decimal?[] seconds = new decimal?[table.Rows];
        List<(int Row, string Text)> dates = [];
        for (int row = 0; row < table.Rows; row++)
        {
            if (clock.Text!(row) is [_, ..] cell && DateText.TrySplit(cell, out var own, out decimal time))
            {
                (seconds[row], string date) = (time, own.IsEmpty ? day?.Text!(row) ?? "" : own.ToString());
                dates.AddRange(dates is [.., var last] && last.Text == date ? [] : [(row, date)]);
                Limits.CheckParts(dates.Count, "dates", source);
            }
        }

        bool PassesMidnight(int row) => row > 0 && seconds[row - 1] % Day - seconds[row] % Day > Day - 3600;
        InputException Refuse(int i, Message cause) => source.Refuse(
            $"{table.Place(dates[i].Row)}, column {column + 1}", $"{Wording.Quote(dates[i].Text)} " + cause);
        DateOrder asked = source.Options.DateOrder;
        int?[] Days(DateOrder order) => [.. dates.Select(date =>
            dates.Count == 1 ? 0 : DateText.Day(date.Text, asked == DateOrder.Detect ? order : asked))];
        int?[] dayFirst = Days(DateOrder.DayFirst), monthFirst = Days(DateOrder.MonthFirst);
        (int badDay, int badMonth) = (Array.IndexOf(dayFirst, null), Array.IndexOf(monthFirst, null));

        // The order matters only where the date changes in the middle of a demonstration. Dots mean day first.
        int?[] days = badDay < 0 ? dayFirst : badMonth < 0 ? monthFirst
            : throw Refuse(Math.Max(badDay, badMonth),
                Message.Of($"is not a date like the others; {Option.DateOrder} may help"));
        for (int row = 0, i = 0, passed = 0; row < table.Rows && dates.Count > 0; row++)
        {
            bool changes = i + 1 < dates.Count && dates[i + 1].Row == row;
            i += changes ? 1 : 0;
            if (changes && badDay == badMonth && dayFirst[i] - dayFirst[i - 1] != monthFirst[i] - monthFirst[i - 1]
                && !dates[i].Text.Contains('.', StringComparison.Ordinal) && (PassesMidnight(row) || seconds[row] == 0))
            {
                throw Refuse(i, Message.Of(
                    $"could begin with the day ({Option.DateOrderDmy}) or the month ({Option.DateOrderMdy})"));
            }

            passed += dates is [(_, "")] && PassesMidnight(row) ? 1 : 0;
            seconds[row] += (decimal)(days[i]!.Value - days[0]!.Value + passed) * Day;
        }

        return seconds;
    }
}
