namespace StableGp.IO;

/// <summary>Compares the columns of a table that could each be its time.</summary>
internal sealed class RivalClocks(List<Column> times, ColumnPlan plan)
{
    /// <summary>Two clocks keep one pace if their usual steps are within this factor.</summary>
    private const double Tolerance = 1.1;

    /// <summary>t_robot is plainly a time if it keeps its pace. t_motor may be a temperature that rises.</summary>
    private readonly List<Column> plain = times.FindAll(column => Vocabulary.IsPlainTime(column.Name)
        || (Vocabulary.MayBeTime(column.Name) && Trends.Of(plan.Numbers([column]), 0) == Trend.Clock));

    /// <summary>
    /// Stamps under another name, such as saved_at, give way to a column that is plainly called the time, unless they
    /// show that its unit is no second.
    /// </summary>
    public bool GivesWay(Column column) => plain.Contains(column)
        ? times.Any(other => ShowsUnit(other, column))
        : (column.Channel.IsDate || column.Decision.Basis is Basis.File or Basis.Numbers)
            && plain.Any(other => !ShowsUnit(column, other));

    /// <summary>Where nothing but their order chose between two clocks, says so if they disagree.</summary>
    public void Warn(Column chosen, Column other, Source source) => source.Note(
        !plain.Contains(chosen) && !chosen.IsSettled && Digits(other, chosen) is var digits
            && double.IsFinite(digits) && !IsPowerOfThousand(digits),
        Message.Of($"warning: {chosen.Label} is read as the time, but {other.Label} runs at another pace; if that is "
            + $"the time, give {Option.TimeColumn} {plan.WordFor(other)}"));

    private static bool IsPowerOfThousand(double digits) =>
        Math.Abs(Math.IEEERemainder(digits, 3)) < Math.Log10(Tolerance);

    /// <summary>
    /// Whether a clock of no stated unit runs a thousand, a million or a billion times as fast as some stamps.
    /// </summary>
    private bool ShowsUnit(Column stamps, Column clock)
    {
        if (ClockUnit.OfStamps(stamps) is not decimal perSecond
            || ClockUnit.Named(clock) is not null || ClockUnit.OfStamps(clock) is not null)
        {
            return false;
        }

        double digits = Digits(clock, stamps) + Math.Log10((double)perSecond);
        return digits > 1 && IsPowerOfThousand(digits);
    }

    /// <summary>The logarithm of the ratio of two columns' usual steps. It is not finite unless both rise.</summary>
    private double Digits(Column faster, Column slower) =>
        Math.Log10(ClockUnit.UsualStep(faster, plan) / ClockUnit.UsualStep(slower, plan));
}
