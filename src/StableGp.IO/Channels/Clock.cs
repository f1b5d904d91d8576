using System.Globalization;

namespace StableGp.IO;

/// <summary>The times of a table's rows.</summary>
/// <param name="Column">Where they are; the first, if they are seconds and their fractions.</param>
/// <param name="Between">The seconds from one row to another.</param>
internal sealed record Clock(Column Column, Func<int, int, double> Between)
{
    private const int RowsExamined = 500, RowsToStand = 2000;

    private static readonly Message StandingNote = Message.Of(
        $"the time does not advance within a demonstration, so it is ignored; {Option.Dt} gives the time step");

    private static readonly Message CoarseNote = Message.Of(
        $"the clock is coarser than the samples, so they are spread evenly; {Option.Dt} gives the time step");

    /// <summary>
    /// The column with the fractions of the seconds, if the time is in two parts as in a ROS message.
    /// </summary>
    public Column? Fraction { get; private init; }

    /// <summary>The seconds that the clock shows in a row, if it is one column of numbers.</summary>
    private Func<int, double>? Shown { get; init; }

    /// <summary>A column whose values are taken for seconds as they are.</summary>
    public static Clock Counting(Column column) => new(column, (from, to) => column[to] - column[from]);

    /// <summary>The clock among the columns that are times by their name or size, if there is one.</summary>
    public static Clock? Choose(ColumnPlan plan, Source source)
    {
        List<Column> times = plan.With(Role.Time);
        bool IsFraction(Column column) => times.Any(whole => whole != column && FractionOf(whole, plan) == column);
        bool Stands(Column column) => source.Options.TimeColumn == ""
            && plan.Rows.Take(RowsToStand).All(row => column[row] == column[0]) && FractionOf(column, plan) is null;

        // Beside a column called time, T is more likely a temperature, and one that stands is a date or a duration.
        RivalClocks rivals = new(times, plan);
        Column? time = times.OrderBy(column => column.Name.Text == "T").ThenBy(IsFraction).ThenBy(Stands)
            .ThenBy(rivals.GivesWay)
            .ThenBy(column => !column.IsSettled).ThenBy(column => Vocabulary.MayBeTime(column.Name)).FirstOrDefault();
        time ??= UnnamedStamp(plan, source);
        if (time is null)
        {
            return null;
        }

        Column[] given = source.Options.TimeColumn == "" ? [] : [.. times.Except([time])];
        Column? fraction = given.FirstOrDefault() ?? FractionOf(time, plan);
        foreach (Column other in times.Where(other => other != time && other != fraction))
        {
            if (IsQuantity(other, plan))
            {
                plan.Restore(other, new(Role.State, Basis.Name, $"a quantity, since {time.Label} is the time"));
            }
            else
            {
                other.Decision =
                    other.Decision with { Role = Role.Unused, Reason = $"a second clock, beside {time.Label}" };
                rivals.Warn(time, other, source);
            }
        }

        return fraction is null ? Of(time, plan, source) : OfStamp(time, fraction, plan, source);
    }

    public static Clock Of(Column column, ColumnPlan plan, Source source)
    {
        decimal perSecond = ClockUnit.PerSecond(column, plan, source);
        Func<int, decimal> ticks = Ticks(column, plan);
        double Between(int from, int to)
        {
            if (double.IsFinite(column[to] + column[from]))
            {
                return (column[to] - column[from]) / (double)perSecond;
            }

            throw NoTime(column, double.IsFinite(column[from]) ? to : from, plan);
        }

        return new(column, column.Channel.Exact is null ? Between : Difference(ticks, perSecond))
        {
            Shown = column.Channel.IsDate ? null : row => column[row] / (double)perSecond,
        };
    }

    /// <summary>
    /// A demonstration's times, from its first row; none if the clock stands. A system keeps the clock's own origin,
    /// such as the time of a dose, unless that is so long ago that the intervals would lose digits.
    /// </summary>
    public IEnumerable<double> Times(int[] rows, Source source)
    {
        double whole = Between(rows[0], rows[^1]);
        bool isCoarse = Track.Spread(rows.Length - 1).Average(i => Between(rows[i], rows[i + 1]) == 0 ? 1 : 0) >= 0.5;
        if (!double.IsFinite(whole) || whole <= 0)
        {
            source.Note(StandingNote);
            return [];
        }

        if (isCoarse)
        {
            source.Note(CoarseNote);
            return Range(0, rows.Length).Select(i => i * (whole / (rows.Length - 1)));
        }

        const double LongAgo = 1e6;

        // Either way, a row without a time is refused here.
        double[] elapsed = Array.ConvertAll(rows, row => Between(rows[0], row));
        return source.Options.IsForSystem && Shown is not null && Math.Abs(Shown(rows[0])) < LongAgo
            ? rows.Select(Shown)
            : elapsed;
    }

    /// <summary>
    /// T beside the time is state, such as a temperature or a count of cells, unless it stands or keeps time. Beside
    /// the coordinates of a motion it is a sensor's.
    /// </summary>
    private static bool IsQuantity(Column column, ColumnPlan plan) =>
        column.Name.Text == "T" && !plan.IsChosen && !column.IsSettled
        && plan.State.Count(other => Vocabulary.IsCoordinate(other.Name)) < 2
        && plan.Rows.Take(RowsToStand).Any(row => column[row] != column[plan.Rows[0]])
        && Trends.Of(plan.Numbers([column]), 0) is Trend.Free;

    /// <summary>A ROS message that is written without a header begins with its stamp.</summary>
    private static Column? UnnamedStamp(ColumnPlan plan, Source source)
    {
        bool IsStamp(Column column) =>
            column.Name.Text == "" && !column.IsSettled && FractionOf(column, plan) is not null;
        Column? whole = source.Options.TimeColumn == "" ? plan.All.Take(3).FirstOrDefault(IsStamp) : null;
        if (whole is not null)
        {
            plan.Recast(whole, new(Role.Time, Basis.Numbers, "whole seconds, with their fraction beside them"));
        }

        return whole;
    }

    private static Clock OfStamp(Column whole, Column fraction, ColumnPlan plan, Source source)
    {
        if (fraction.Decision.Basis != Basis.Option || fraction.Role != Role.Time)
        {
            Basis basis = ClockUnit.Named(fraction) is null ? Basis.Numbers : Basis.Name;
            plan.Recast(fraction, new(Role.Time, basis, $"the fraction of the seconds in {whole.Label}"));
        }

        decimal parts = ClockUnit.Named(fraction) ?? ClockUnit.OfFraction(fraction, plan, source);
        source.Note($"time is read from {whole.Label}, {fraction.Label}");
        (Func<int, decimal> seconds, Func<int, decimal> rest) = (Ticks(whole, plan), Ticks(fraction, plan));
        return new(whole, Difference(row => seconds(row) + (rest(row) / parts), 1)) { Fraction = fraction };
    }

    /// <summary>
    /// The column with the nanoseconds or microseconds of this one's seconds. It comes next, unless the file has sorted
    /// its columns by name.
    /// </summary>
    private static Column? FractionOf(Column whole, ColumnPlan plan)
    {
        static string[] Stem(ColumnName name) => name.Unit == "" ? [.. name.Words.SkipLast(1)] : name.Words;
        bool IsNamedAlike(Column other) =>
            ClockUnit.Named(other) >= 1e6m && Stem(other.Name).SequenceEqual(Stem(whole.Name));
        Column? part = (ClockUnit.Named(whole) == 1 ? plan.All.FirstOrDefault(IsNamedAlike) : null)
            ?? plan.All.ElementAtOrDefault(whole.Number) ?? plan.All.LastOrDefault(c => ClockUnit.Named(c) > 1);
        if (part is null)
        {
            return null;
        }

        bool areUnnamed = whole.Name.Text == "" && part.Name.Text == "" && !part.IsSettled;
        bool areNamedSo = ClockUnit.Named(whole) == 1 && ClockUnit.Named(part) >= 1e6m;
        int[] rows = [.. plan.Rows.Take(RowsExamined)];
        bool Fits(int row) => whole[row] % 1 == 0 && part[row] % 1 == 0 && part[row] is >= 0 and < 1e9;
        if (!(areNamedSo || areUnnamed) || !rows.All(Fits))
        {
            return null;
        }

        return areNamedSo || RollsOver(whole, part, rows) ? part : null;
    }

    /// <summary>Whether a large count falls just where the seconds beside it change.</summary>
    private static bool RollsOver(Column whole, Column part, int[] rows)
    {
        bool Agrees(int row) => whole[row] == whole[row - 1] ? part[row] >= part[row - 1] : part[row] < part[row - 1];

        // Seconds since 1970 are evidence of their own, so a smaller count will do beside them.
        const double LeastEpoch = 1e9, LeastCount = 1e7, LeastCountBesideEpoch = 1e4;
        double least = whole[0] < LeastEpoch ? LeastCount : LeastCountBesideEpoch;

        // Some rows may be out of order.
        const double AgreeingShare = 0.8;
        const int FewRows = 5;

        // Beside a count that changes in every row, any falling coordinate would agree.
        return rows.Length >= FewRows && rows[1..].Any(row => whole[row] == whole[row - 1])
            && rows.Max(row => part[row]) > least
            && rows[1..].Count(Agrees) > AgreeingShare * (rows.Length - 1);
    }

    private static Func<int, decimal> Ticks(Column column, ColumnPlan plan) => row =>
    {
        double value = column[row];
        if (!(Math.Abs(value) < 1e21))
        {
            throw NoTime(column, row, plan);
        }

        return column.Channel.Exact?.Invoke(row) ?? (value % 1 == 0 ? (long)value : (decimal)value);
    };

    private static InputException NoTime(Column column, int row, ColumnPlan plan)
    {
        string found = column.Word(row) is [_, ..] cell ? $"found {Wording.Quote(cell)}" : "the cell is empty";
        return plan.Refuse(column, row,
            Message.Of($"expected a time, but {found}; {Option.TimeColumn} none ignores the times"));
    }

    private static Func<int, int, double> Difference(Func<int, decimal> ticks, decimal perSecond) => (from, to) =>
    {
        // The cast rounds twice when there are more digits than a double has; parsing them rounds once.
        decimal seconds = (ticks(to) - ticks(from)) / perSecond;
        return seconds.Scale > 9
            ? double.Parse(seconds.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : (double)seconds;
    };
}
