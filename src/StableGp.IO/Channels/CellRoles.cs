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
        rows = [.. Range(0, count).Where(row => !column.IsEmpty(row)).Take(CellsExamined)];
        values = Array.ConvertAll(rows, row => column[row]);
    }

    private int Fractions => values.Count(value => Math.Abs(value % 1) > 0);

    private bool AreNumbers => 2 * values.Count(double.IsFinite) >= values.Length;

    private double[] Steps => [.. values.Zip(values.Skip(1), (before, after) => after - before)];

    private bool Rises => 10 * Steps.Count(step => step > 0) >= 9 * Steps.Length;

    /// <param name="column">Has no declared role.</param>
    /// <param name="named">What its name says.</param>
    /// <param name="table">Its table.</param>
    public static Decision Check(Column column, Decision named, Table table)
    {
        Decision decision = ByCells(column, named, table);

        // A stray variable called index may hold anything, and must not cut or refuse the demonstrations.
        bool Counts() => Trends.Of(new(table.Rows, 1, (row, _) => column[row]), 0) == Trend.Counter;
        return column.Channel.IsStray && (decision.Role == Role.State || (decision.Role == Role.Counter && !Counts()))
            ? AsStray(column.Name)
            : decision;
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

    private static Decision AsStray(ColumnName name) => name switch
    {
        _ when Grippers.IsNamed(name.Text) && !name.IsLength => Decision.ByName(Role.Gripper, "a gripper"),
        _ when name.Has("roll", "pitch", "yaw", "rpy", "euler", "rotvec") =>
            Decision.ByName(Role.Orientation, "an orientation"),
        _ => new(Role.Unused, Basis.File, Message.Of($"a variable beside the coordinates; {Option.Columns} adds it")),
    };

    private static Decision ByCells(Column column, Decision named, Table table)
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

        // The date at which a demonstration began may be its label.
        if (column.Channel.IsDate && (named.Role is Role.State or Role.Time || cells.Rises))
        {
            return new(Role.Time, Basis.File, "its cells are dates or times of day");
        }

        return cells.AsIndex(table) ?? named.Role switch
        {
            Role.State when isCoordinate => named,
            Role.State => cells.ByType() ?? cells.AsEpoch() ?? named,
            Role.Time => cells.ByType() ?? cells.AsTime() ?? named,
            Role.Demo => cells.AsLabel(table.Rows) ?? named,
            Role.Counter => cells.AsCounter() ?? named,
            Role.Text when cells.Fractions > 0 && column.Name.Has("index") =>
                Coordinate("an index finger's, with fractions"),
            _ => named,
        };
    }

    private static bool HoldsTruths(Column column, int count) => column.Channel.Text is { } text
        ? bool.TryParse(Range(0, Math.Min(count, CellsExamined)).Select(text).FirstOrDefault(x => x != ""), out _)
        : column.Channel.IsLogical;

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
        if (HoldsTruths(column, rows[^1] + 1))
        {
            return new(Role.Text, Basis.File, "its cells are truth values");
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

    /// <summary>
    /// The index of a data frame numbers the rows or holds their times. If it has no name, its cell in the header is
    /// blank, or pandas makes one up.
    /// </summary>
    private Decision? AsIndex(Table table)
    {
        bool isBlankInHeader = column is { Number: 1, Name.Text: "", IsListItem: false }
            && table.Channels.Any(other => other.Name != "");
        bool IsTime(Channel other) => other.Name != "T" && NameRoles.Of(other.Name) == Role.Time;
        bool isIndex = isBlankInHeader || Vocabulary.IsPandasIndex(column.Name)
            || (column.Name.Text == "index" && !table.Channels.Any(IsTime));
        if (!isIndex || !AreNumbers)
        {
            return null;
        }

        if (Fractions == 0 && column.Channel.Unit == "")
        {
            return AsEpoch() ?? new(Role.Counter, Basis.Name, "the row numbers of pandas or R");
        }

        // An index finger may close all the way, but then comes to rest.
        bool keepsOn = Steps is [_, .., double last] && Rises && 2 * Math.Abs(last) >= Vec.Median(Steps);
        return keepsOn ? new(Role.Time, Basis.Numbers, "the index of a data frame, which keeps rising") : null;
    }

    private Decision? AsEpoch()
    {
        bool isEpoch = values.All(value => value >= LeastEpoch) && values[^1] / values[0] is > 1 and < MostEpochGrowth;
        return isEpoch ? new(Role.Time, Basis.Numbers, "as large as a count since 1970") : null;
    }

    private Decision? AsTime() => Vocabulary.MayBeTime(column.Name) && !Rises ? Decision.Plain : null;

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
