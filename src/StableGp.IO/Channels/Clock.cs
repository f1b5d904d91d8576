using System.Globalization;

namespace StableGp.IO;

/// <summary>The times of a table's rows.</summary>
/// <param name="Column">Where they are; the first, if they are seconds and their fractions.</param>
/// <param name="Between">The seconds from one row to another.</param>
internal sealed record Clock(Column Column, Func<int, int, double> Between)
{
    /// <summary>The unit of a channel whose cells are dates or times of day, as seconds.</summary>
    public const string Dates = "date";

    private static readonly string[] Counts = ["ticks", "jiffies", "cycles"];

    /// <summary>Whether it is in two parts, as in a ROS message.</summary>
    public bool IsStamp { get; private init; }

    public static decimal? PerSecond(string unit) => unit.Trim('(', ')', '[', ']').ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "ms" or "msec" or "msecs" or "millis" or "millisec" or "millisecs" or "millisecond" or "milliseconds" => 1e3m,
        "us" or "µs" or "μs" or "usec" or "usecs" or "µsec" or "micros" or "microsec" or "microsecs" or "microsecond"
            or "microseconds" => 1e6m,
        "ns" or "nsec" or "nsecs" or "nanos" or "nanosec" or "nanosecs" or "nanosecond" or "nanoseconds" => 1e9m,
        "min" or "mins" or "minutes" => 1m / 60,
        "h" or "hours" => 1m / 3600,
        _ => null,
    };

    /// <summary>The clock among the columns that are times by their name or size, if there is one.</summary>
    public static Clock? Choose(ColumnPlan plan, Source source)
    {
        // Beside a column called time, T is more likely a temperature, and one that stands is a duration.
        List<Column> times = plan.With(Role.Time);
        Column? time = times.OrderBy(column => !column.IsTold).ThenBy(column => column.Name.Text == "T")
            .ThenBy(column => times.Any(whole => whole != column && Fraction(whole, plan)?.Item1 == column))
            .ThenBy(column => plan.Rows.Take(2000).All(row => column[row] == column[0])).FirstOrDefault();
        time ??= plan.All.FirstOrDefault(column => source.Options.TimeColumn == "" && column.Number <= 3
            && column.Name.Text == "" && !column.IsTold && Fraction(column, plan) is not null);
        times.ForEach(other => other.Role = Role.Unused);
        if (time is null || Fraction(time, plan) is not (Column part, decimal parts))
        {
            return time is null ? null : Of(time, plan, source);
        }

        plan.Recast(time, Role.Time);
        plan.Recast(part, Role.Time);
        source.Note($"time is read from {time.Label}, {part.Label}");
        (Func<int, decimal> whole, Func<int, decimal> rest) = (Ticks(time, plan), Ticks(part, plan));
        return new(time, Difference(row => whole(row) + (rest(row) / parts), 1)) { IsStamp = true };
    }

    public static Clock Of(Column column, ColumnPlan plan, Source source)
    {
        plan.Recast(column, Role.Time);
        decimal perSecond = Rate(column, plan, source);
        Func<int, decimal> ticks = Ticks(column, plan);
        return new(column, column.Channel.Exact is not null ? Difference(ticks, perSecond)
            : (from, to) => double.IsFinite(column[to] + column[from])
                ? (column[to] - column[from]) / (double)perSecond
                : (double)(ticks(from) + ticks(to)));
    }

    /// <summary>A demonstration's times, from its first row; none if the clock stands.</summary>
    public IEnumerable<double> Times(int[] rows, Source source)
    {
        double whole = Between(rows[0], rows[^1]);
        bool stands = !double.IsFinite(whole) || whole <= 0;
        bool isCoarse = Track.Spread(rows.Length - 1).Sum(i => Between(rows[i], rows[i + 1]) == 0 ? 1 : -1) >= 0;
        source.Note(stands || isCoarse, (stands
            ? "the time does not advance within a demonstration, so it is ignored"
            : "the clock is coarser than the samples, so they are spread evenly") + "; --dt gives the time step");
        return Range(0, stands ? 0 : rows.Length)
            .Select(i => isCoarse ? i * (whole / (rows.Length - 1)) : Between(rows[0], rows[i]));
    }

    // The next column, if it holds the nanoseconds or microseconds of this one's seconds: by name, or by its numbers.
    private static (Column, decimal)? Fraction(Column whole, ColumnPlan plan)
    {
        static decimal? Stated(Column c) => PerSecond(c.Name.Words.LastOrDefault("")) ?? PerSecond(c.Name.Unit);
        int[] rows = [.. plan.Rows.Take(500)];
        if ((plan.All.ElementAtOrDefault(whole.Number) ?? plan.All.LastOrDefault(c => Stated(c) > 1)) is not { } part
            || !(whole.Name.Text + part.Name.Text == "" ? !part.IsTold : Stated(whole) == 1 && Stated(part) >= 1e6m)
            || !rows.All(row => whole[row] % 1 == 0 && part[row] % 1 == 0 && part[row] is >= 0 and < 1e9))
        {
            return null;
        }

        double most = rows.Max(row => part[row]);
        int ticks = rows[1..].Count(row => whole[row] == whole[row - 1] ^ part[row] < part[row - 1]);
        bool isStamp = rows.Length > 4 && most > (whole[0] < 1e9 ? 1e7 : 1e4) && ticks > 0.8 * (rows.Length - 1);
        return Stated(part) is not null || isStamp ? (part, Stated(part) ?? (most < 1e6 ? 1e6m : 1e9m)) : null;
    }

    private static Func<int, decimal> Ticks(Column column, ColumnPlan plan) => row => Math.Abs(column[row]) < 1e21
        ? column.Channel.Exact?.Invoke(row) ?? (column[row] % 1 == 0 ? (long)column[row] : (decimal)column[row])
        : throw plan.Refuse(column, row, "expected a time, but "
            + (column.Word(row) is [_, ..] cell ? $"found {Wording.Quote(cell)}" : "the cell is empty")
            + "; --time-column none ignores the times");

    // The cast rounds twice when there are more digits than a double has; parsing them rounds once.
    private static Func<int, int, double> Difference(Func<int, decimal> ticks, decimal perSecond) => (from, to) =>
        (ticks(to) - ticks(from)) / perSecond is var seconds && seconds.Scale > 9
            ? double.Parse(seconds.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : (double)seconds;

    private static decimal Rate(Column column, ColumnPlan plan, Source source)
    {
        (ColumnName name, TimeUnit unit) = (column.Name, source.Options.TimeUnit);
        int[] rows = [.. plan.Rows.Take(500)];
        double first = column[rows[0]];
        double step = Vec.Median(rows.Zip(rows[1..], (a, b) => double.MaxNumber(0, column[b] - column[a])).Append(0));
        source.Note(column.Channel.Unit == Dates, $"time is read from {column.Label}");
        if (column.Channel.Unit == Dates || unit != TimeUnit.Detect)
        {
            return column.Channel.Unit == Dates ? 1 : PerSecond($"{unit}")!.Value;
        }

        string[] hints = [name.Unit, name.Key, column.Channel.Unit, .. name.Words.Where(word => word.Length > 1)];
        if (hints.Select(PerSecond).FirstOrDefault(rate => rate is not null) is { } stated)
        {
            return stated;
        }

        if (first is > 36_000 and < 73_000 && column.Channel.Text is not null
            && (step < 4e-4 || name.Has("date", "datetime")))
        {
            source.Note($"{column.Label} is read as a spreadsheet's count of days; --time-unit overrides");
            return 1m / DateText.SecondsADay;
        }

        // A count since 1970 shows its unit by its size. rostopic counts nanoseconds even from a simulation's zero.
        bool isWhole = rows.All(row => column[row] % 1 == 0);
        bool isRos = isWhole && plan.All.Any(other => other.Name.Text.StartsWith("field", StringComparison.Ordinal));
        string word = first is > 6.3e17 and < 6.6e17 ? ".NET's ticks" : first >= 1e17 || isRos ? "nanoseconds"
            : first >= 1e14 ? "microseconds" : first >= 1e11 ? "milliseconds" : "seconds";
        double longest = first >= 1e9 ? 100 : rows.Length < 500 ? 4 : 2;
        bool isSlow = word == "seconds" && rows.Length >= 30 && step >= longest && !plan.IsOwnOutput;
        bool isForeign = first < 1e9 && ((name.Unit + column.Channel.Unit).Any(char.IsLetter) || name.Has(Counts));
        source.Require(!isSlow && !isForeign, $"the unit of {column.Label} is unknown"
            + $"{(isSlow ? ", and its steps are long for seconds" : "")}; give --time-unit, or --time-column none");
        source.Note(
            word != "seconds" || (first >= 1e9 && name.Text == "") || (isWhole && !plan.IsOwnOutput),
            $"time is read from {column.Label} in {word}; --time-unit overrides");
        return PerSecond(word) ?? 1e7m;
    }
}
