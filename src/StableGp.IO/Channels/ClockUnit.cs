namespace StableGp.IO;

/// <summary>What a clock counts: by the options, else its stated unit or name, else the size of its numbers.</summary>
internal static class ClockUnit
{
    private const int RowsExamined = 500;

    /// <summary>The word for each unit in the options and in notes, and how many of it make a second.</summary>
    public static readonly (TimeUnit Unit, string Option, string Name, decimal PerSecond)[] All =
    [
        (TimeUnit.Seconds, "s", "seconds", 1),
        (TimeUnit.Milliseconds, "ms", "milliseconds", 1e3m),
        (TimeUnit.Microseconds, "us", "microseconds", 1e6m),
        (TimeUnit.Nanoseconds, "ns", "nanoseconds", 1e9m),
        (TimeUnit.Days, "days", "a spreadsheet's count of days", 1m / DateText.SecondsADay),
        (TimeUnit.Ticks, "ticks", ".NET's ticks", 1e7m),
    ];

    private static readonly string[] Counts = ["ticks", "jiffies", "cycles"];

    public static decimal PerSecond(Column column, ColumnPlan plan, Source source)
    {
        source.Note(column.Channel.IsDate, $"time is read from {column.Label}");
        bool isSpelledOut = column.Channel is { IsDate: true, Text: not null };
        if (source.Options.TimeUnit != TimeUnit.Detect && !isSpelledOut)
        {
            return Of(source.Options.TimeUnit).PerSecond;
        }

        ColumnName name = column.Name;
        string[] hints = [column.Channel.Unit, name.Unit, name.Key, .. name.Words.Where(word => word.Length > 1)];
        decimal? stated = hints.Select(TimeUnits.PerSecond).FirstOrDefault(rate => rate is not null);

        // A system that is measured in hours is predicted in hours.
        return stated < 1 && source.Options.IsForSystem && !column.Channel.IsDate
            ? 1
            : stated ?? Unstated(column, plan, source);
    }

    /// <summary>The same by the end of a column's name; null if that is no unit.</summary>
    public static decimal? Named(Column column) =>
        TimeUnits.PerSecond(column.Name.Words.LastOrDefault("")) ?? TimeUnits.PerSecond(column.Name.Unit);

    /// <summary>The same for dates and for counts since 1970, which show it themselves; null for others.</summary>
    public static decimal? OfStamps(Column column) =>
        column.Channel.IsDate ? TimeUnits.PerSecond(column.Channel.Unit)
        : column[0] >= 1e9 ? Of(SinceEpoch(column[0])).PerSecond
        : null;

    /// <summary>The same for the fractions of seconds in a column whose name does not tell.</summary>
    public static decimal OfFraction(Column fraction, ColumnPlan plan, Source source)
    {
        if (source.Options.TimeUnit is TimeUnit.Milliseconds or TimeUnit.Microseconds or TimeUnit.Nanoseconds)
        {
            return Of(source.Options.TimeUnit).PerSecond;
        }

        bool isSmall = plan.Rows.Take(RowsExamined).All(row => fraction[row] < 1e6);
        return Guessed(isSmall ? TimeUnit.Microseconds : TimeUnit.Nanoseconds, fraction, source);
    }

    /// <summary>The median rise of a column from row to row, in its first rows.</summary>
    public static double UsualStep(Column column, ColumnPlan plan) => Vec.Median(Steps(column, plan).Append(0));

    private static double[] Steps(Column column, ColumnPlan plan)
    {
        int[] rows = [.. plan.Rows.Take(RowsExamined)];
        return [.. rows.Zip(rows[1..], (a, b) => double.MaxNumber(0, column[b] - column[a]))];
    }

    private static (TimeUnit Unit, string Option, string Name, decimal PerSecond) Of(TimeUnit unit) =>
        Array.Find(All, entry => entry.Unit == unit);

    private static decimal Guessed(TimeUnit unit, Column column, Source source)
    {
        source.Guess(new($"{column.Label} is in {Of(unit).Name}, by its size", Option.TimeUnit, Of(unit).Option));
        return Of(unit).PerSecond;
    }

    private static decimal Unstated(Column column, ColumnPlan plan, Source source)
    {
        int[] rows = [.. plan.Rows.Take(RowsExamined)];
        double first = column[rows[0]];
        double step = UsualStep(column, plan);
        if (MayBeSerialDate(column, first, step, plan.Rows.Length))
        {
            TimeUnit likelier =
                !IsNamedDate(column) && AreStepsOfSeconds(Steps(column, plan), step)
                    ? TimeUnit.Seconds
                    : TimeUnit.Days;
            source.Note(Message.Of($"{column.Label} is read as {Of(likelier).Name}; {Option.TimeUnit} overrides"));
            return Guessed(likelier, column, source);
        }

        if (source.Options.IsForSystem && first < 1e9 && !IsRos(column, rows, plan))
        {
            return 1;
        }

        bool hasUnknownUnit = (column.Name.Unit + column.Channel.Unit).Any(char.IsLetter) || column.Name.Has(Counts);
        source.Require(
            first >= 1e9 || !hasUnknownUnit,
            Message.Of($"the unit of {column.Label} is unknown; give {Option.TimeUnit}, or {Option.TimeColumn} none"));

        bool isWhole = rows.All(row => column[row] % 1 == 0), isRos = IsRos(column, rows, plan);
        TimeUnit unit = isRos ? TimeUnit.Nanoseconds : SinceEpoch(first);
        if (unit == TimeUnit.Seconds && IsSlow(first, step, rows.Length) && !plan.IsOwnOutput)
        {
            source.Note(Message.Of($"warning: {column.Label} is read in seconds, but its steps are long for that; if "
                + $"it counts milliseconds or the like, give {Option.TimeUnit}"));
            source.Guess(new($"{column.Label} is in seconds, though its steps are long", Option.TimeUnit, "s"));
            return 1;
        }

        bool isPlain =
            unit == TimeUnit.Seconds && (!isWhole || plan.IsOwnOutput) && (first < 1e9 || column.Name.Text != "");
        source.Note(!isPlain,
            Message.Of($"time is read from {column.Label} in {Of(unit).Name}; {Option.TimeUnit} overrides"));
        return unit == TimeUnit.Seconds || isRos ? Of(unit).PerSecond : Guessed(unit, column, source);
    }

    /// <summary>rostopic counts nanoseconds even from a simulation's zero.</summary>
    private static bool IsRos(Column column, int[] rows, ColumnPlan plan) => rows.All(row => column[row] % 1 == 0)
        && plan.All.Any(other => other.Name.Text.StartsWith("field", StringComparison.Ordinal));

    /// <summary>
    /// A spreadsheet's days from 1998 to 2099 are as large as the seconds since booting ten hours ago.
    /// </summary>
    private static bool MayBeSerialDate(Column column, double first, double step, int count)
    {
        const double ShortStep = 4e-4, Brief = 0.25;
        return first is > 36_000 and < 73_000
            && (IsNamedDate(column) || (step < ShortStep && step * count < Brief));
    }

    private static bool IsNamedDate(Column column) => column.Name.Has("date", "datetime");

    /// <summary>
    /// A robot logs many even steps, at up to 20 kHz. Steps of days are shorter, or whole seconds, or uneven from
    /// rounding.
    /// </summary>
    private static bool AreStepsOfSeconds(double[] steps, double usual)
    {
        const double Shortest = 4.9e-5, WholeSecond = 0.1, Jitter = 0.25, EvenShare = 0.9;
        double seconds = usual * DateText.SecondsADay;
        return usual >= Shortest && Math.Abs(seconds - Math.Round(seconds)) >= WholeSecond
            && steps.Length >= Trace.FewSamples
            && steps.Count(step => Math.Abs(step - usual) <= Jitter * usual) >= EvenShare * steps.Length;
    }

    /// <summary>A count since 1970, or since the year 1, shows its unit by its size.</summary>
    private static TimeUnit SinceEpoch(double first) => first switch
    {
        > 6.3e17 and < 6.6e17 => TimeUnit.Ticks,
        >= 1e17 => TimeUnit.Nanoseconds,
        >= 1e14 => TimeUnit.Microseconds,
        >= 1e11 => TimeUnit.Milliseconds,
        _ => TimeUnit.Seconds,
    };

    /// <summary>Whether so many samples so far apart would make a demonstration of minutes or hours.</summary>
    private static bool IsSlow(double first, double step, int count) => (first, count) switch
    {
        (_, < 30) => false,
        ( >= 1e9, _) => step >= 100,
        (_, < RowsExamined) => step >= 4,
        _ => step >= 2,
    };
}
