namespace StableGp.IO;

/// <summary>Checks what a column's name says against its first cells that are not empty.</summary>
internal sealed class CellRoles
{
    private const int CellsExamined = 500, DatesExamined = 20;

    /// <summary>
    /// Seconds since 1970 have been above this since 2001, and grow by less than 1% in any recording.
    /// </summary>
    private const double LeastEpoch = 1e9, MostEpochGrowth = 1.01;

    private readonly Column column;
    private readonly int[] rows;
    private readonly double[] values;

    private CellRoles(Column column, int count)
    {
        this.column = column;
        rows = [.. Range(0, count).Where(row => column.Channel.Text?.Invoke(row) != "").Take(CellsExamined)];
        values = Array.ConvertAll(rows, row => column[row]);
    }

    private int Fractions => values.Count(value => Math.Abs(value % 1) > 0);

    private bool AreNumbers => 2 * values.Count(double.IsFinite) >= values.Length;

    /// <param name="column">Has no declared role.</param>
    /// <param name="named">What its name says.</param>
    /// <param name="table">Its table.</param>
    public static Decision Check(Column column, Decision named, Table table)
    {
        bool isCoordinate = named.Role == Role.State && Vocabulary.IsCoordinate(column.Name);
        if (named.Role is Role.Derivative or Role.Orientation or Role.Unused
            || (isCoordinate && !Grippers.IsNamed(column.Name.Text)))
        {
            return named;
        }

        CellRoles cells = new(column, table.Rows);
        if (cells.rows is [])
        {
            return named.Role == Role.Text ? named : new(Role.Unused, Basis.File, "its cells are empty");
        }

        if (Grippers.IsNamed(column.Name.Text) && HoldsTruths(column, table.Rows))
        {
            return Decision.ByName(Role.Gripper, "a gripper");
        }

        return named.Role switch
        {
            Role.State when isCoordinate => named,
            Role.State => cells.ByType() ?? cells.AsState(table) ?? named,
            Role.Time => cells.ByType() ?? cells.AsTime() ?? named,
            Role.Demo => cells.AsLabel(table.Rows) ?? named,
            Role.Counter => cells.AsCounter() ?? named,
            Role.Text when cells.Fractions > 0 && column.Name.Has("index") =>
                Coordinate("an index finger's, with fractions"),
            _ => named,
        };
    }

    /// <summary>Makes 1 and 0 of TRUE and FALSE, in a column that holds those.</summary>
    public static void ReadTruths(Column column, int count)
    {
        if (HoldsTruths(column, count) && column.Channel is { Text: { } text, At: var number })
        {
            double At(int row) => bool.TryParse(text(row), out bool isTrue) ? Convert.ToDouble(isTrue) : number(row);
            column.Channel = column.Channel with { At = At, Exact = null };
        }
    }

    private static bool HoldsTruths(Column column, int count) => column.Channel.Text is { } text
        && bool.TryParse(Range(0, Math.Min(count, CellsExamined)).Select(text).FirstOrDefault(x => x != ""), out _);

    private static Decision Coordinate(string reason) => new(Role.State, Basis.Numbers, reason);

    // A column of "1.5 mm" or of "n/a" is a faulty coordinate, to be refused rather than dropped as text.
    private static bool IsMeantAsNumber(string cell)
    {
        if (NumberText.IsNumberOrGap(cell))
        {
            return true;
        }

        bool beginsWithDigit = cell.AsSpan().TrimStart("+-−.($€£=") is [>= '0' and <= '9', ..];
        bool isList = cell.Split(' ', ',', ';').Count(part => NumberText.IsNumber(part)) > 1;
        string letters = string.Concat(cell.Where(char.IsLetter)).ToLowerInvariant();
        return beginsWithDigit && !isList && (letters.Length <= 1 || ColumnName.IsUnit(letters));
    }

    private Decision? ByType()
    {
        if (column.Channel.Unit == Clock.Dates)
        {
            return new(Role.Time, Basis.File, "its cells are dates or times of day");
        }

        if (AreNumbers || column.Channel.Text is not { } text)
        {
            return null;
        }

        bool Mostly(Func<string, bool> isSo, int of) =>
            2 * rows.Take(of).Count(row => isSo(text(row))) >= Math.Min(of, rows.Length);
        if (Mostly(DateText.IsDateOrTime, DatesExamined))
        {
            return new(Role.Unused, Basis.File, "the day of recording");
        }

        return Mostly(IsMeantAsNumber, CellsExamined) ? null : new(Role.Text, Basis.File, "its cells are words");
    }

    private Decision? AsState(Table table)
    {
        bool isBlankInHeader = column is { Number: 1, Name.Text: "", Channel.Text: not null }
            && table.Channels.Any(other => other.Name != "");
        if (isBlankInHeader && Fractions == 0)
        {
            return new(Role.Counter, Basis.Name, "the row numbers of pandas or R");
        }

        bool isEpoch = values.All(value => value >= LeastEpoch) && values[^1] / values[0] is > 1 and < MostEpochGrowth;
        return isEpoch ? new(Role.Time, Basis.Numbers, "as large as a count since 1970") : null;
    }

    private Decision? AsTime()
    {
        bool rises = 10 * values.Zip(values.Skip(1)).Count(step => step.Second > step.First) >= 9 * (values.Length - 1);
        return Vocabulary.MayBeTime(column.Name) && !rises ? Decision.Plain : null;
    }

    private Decision? AsLabel(int count)
    {
        bool isUnique = rows.Length > 1 && rows.DistinctBy(column.Word).Count() == Math.Min(count, CellsExamined);
        if (column.Name.Key == "id" && Fractions == 0 && isUnique)
        {
            return new(AreNumbers ? Role.Counter : Role.Text, Basis.File, "another id in every row");
        }

        bool varies = 2 * Fractions >= rows.Length && values.Distinct().Count() > rows.Length / 2;
        return varies ? Coordinate("fractions that vary too much for a label") : null;
    }

    private Decision? AsCounter()
    {
        if (Fractions > 0)
        {
            const string Reason = "has fractions, unlike a counter";
            return column.Name.Key == "timestep" ? new(Role.Time, Basis.Numbers, Reason) : Coordinate(Reason);
        }

        return AreNumbers ? null : new(Role.Text, Basis.File, "its cells are words");
    }
}
