using System.IO.Enumeration;

namespace StableGp.IO;

/// <summary>The role of each column of a table, from the options, the format, the names and the first rows.</summary>
internal sealed class ColumnPlan
{
    /// <summary>Given as the time or demo column, says that the table has none.</summary>
    public const string NoColumn = "none";

    private const int CellsExamined = 500;

    private readonly Source source;

    public ColumnPlan(Table table, Source source)
    {
        (Table, this.source, Rows) = (table, source, [.. Range(0, table.Rows)]);
        ILookup<string, Channel> byName = table.Channels.ToLookup(channel => channel.Name);
        All = [.. table.Channels.Select((channel, i) => new Column(channel, i + 1,
            channel.Group != "" && byName[channel.Name].Count() > 1 ? FullName(channel) : channel.Name))];
        foreach ((Column column, Role role) in All.Zip(NameRoles.Of(Array.ConvertAll(All, column => column.Name))))
        {
            (column.Role, column.IsTold) = (column.Channel.Role ?? Judge(column, role), column.Channel.Role != null);
        }

        ReadOptions options = source.Options;
        List<Column> chosen = [.. options.Columns.SelectMany(wanted => Find(wanted, "--columns"))];
        IsChosen = chosen.Count > 0;
        Spare = IsChosen ? [.. With(Role.State).Except(chosen)] : [];
        Spare.ForEach(column => column.Role = Role.Unused);
        Kept = [.. options.Kept.Where(kept => !kept.All(char.IsAsciiDigit)).SelectMany(Matches)];
        foreach (Column column in chosen.Concat(Kept)
            .Concat(options.KeepsPose && !IsChosen ? With(Role.Orientation, Role.Gripper) : []))
        {
            (column.Role, column.IsTold) = (Role.State, true);
        }

        Assign(Role.Demo, options.DemoColumn, "--demo-column", chosen);
        Assign(Role.Time, options.TimeColumn, "--time-column", chosen);
        State = chosen.Distinct().Count() == chosen.Count
            ? [.. chosen.Union(With(Role.State))]
            : throw source.Refuse("--columns names the same column twice");
    }

    public Table Table { get; }

    public Column[] All { get; }

    /// <summary>The rows that are meant.</summary>
    public int[] Rows { get; set; }

    public List<Column> State { get; }

    /// <summary>The columns that would be state, had the options not chosen others.</summary>
    public List<Column> Spare { get; }

    public List<Column> Kept { get; }

    public bool IsChosen { get; }

    public bool IsOwnOutput => NameRoles.IsOwnOutput([.. All.Select(column => column.Name.Text)]);

    public List<Column> With(params Role[] roles) => [.. All.Where(column => roles.Contains(column.Role))];

    public Samples Numbers(IEnumerable<Column> columns, int[]? rows = null)
    {
        (int[] picked, Func<int, double>[] at) = (rows ?? Rows, [.. columns.Select(column => column.Channel.At)]);
        return new(picked.Length, at.Length, (i, axis) => at[axis](picked[i]));
    }

    public InputException Refuse(Column column, int row, string cause) =>
        source.Refuse(Table.Place(row) + (column.Number > 0 ? $", column {column.Number}" : ""), cause);

    /// <summary>Takes a column out of the state.</summary>
    public void Recast(Column column, Role role)
    {
        column.Role = role;
        State.Remove(column);
    }

    /// <summary>The columns that a user means by a name, a number from 1, a pattern or the name of a group.</summary>
    public List<Column> Find(string wanted, string flag, bool isOne = false)
    {
        List<Column> found = Matches(wanted);
        string[] names = [.. All.Select(column => column.Name.Text).Where(name => name != "")];
        return found.Count > 1 && (isOne || ColumnName.Matches(wanted, names).Length > 1)
            ? throw source.Refuse($"{flag}: several columns are called {Wording.Quote(wanted)}; give a number instead")
            : found.Count > 0 ? found
            : throw source.Refuse($"{flag}: there is no column {Wording.Quote(wanted)}; there are "
                + $"{(names.Length > 0 ? $"{Wording.List(names)}, or " : "")}numbers 1 to {All.Length}");
    }

    private static string FullName(Channel channel) => $"{channel.Group}.{channel.Name}".Trim('.');

    // A column of "1.5 mm" or of "n/a" is a faulty coordinate, to be refused rather than dropped as text.
    private static bool IsMeantAsNumber(string cell) =>
        NumberText.IsNumberOrGap(cell)
        || (cell.AsSpan().TrimStart("+-−.($€£=") is [>= '0' and <= '9', ..]
            && cell.Split(' ', ',', ';').Count(part => NumberText.IsNumber(part)) < 2
            && string.Concat(cell.Where(char.IsLetter)).ToLowerInvariant() is var letters
            && (letters.Length <= 1 || ColumnName.IsUnit(letters)));

    private List<Column> Matches(string wanted)
    {
        int[] named = ColumnName.Matches(wanted, [.. All.Select(c => c.Name.Text is "" ? $"x{c.Number}" : c.Label)]);
        if (named.Length > 0 || wanted.All(char.IsAsciiDigit))
        {
            return [.. All.Where((c, i) => named.Length > 0 ? named.Contains(i) : $"{c.Number}" == wanted)];
        }

        bool Fits(string name) => wanted.Contains('*', StringComparison.Ordinal)
            ? FileSystemName.MatchesSimpleExpression(wanted, name)
            : new ColumnName(name).Includes(new(wanted));
        bool isGroup = All.Any(column => column.Channel.Group == wanted);
        List<Column> found = [.. All.Where(c =>
            c.Role != Role.Text && (isGroup ? c.Channel.Group == wanted : Fits(c.Label) || Fits(FullName(c.Channel))))];

        // A marker's likelihood and a joint's speed are in its group too.
        List<Column> state = found.FindAll(column => column.Role == Role.State
            || (source.Options.KeepsPose && column.Role is Role.Orientation or Role.Gripper));
        return state.Count > 0 && !wanted.Contains('*', StringComparison.Ordinal) ? state : found;
    }

    // Checks what the name says against the first cells that are not empty.
    private Role Judge(Column column, Role role)
    {
        (ColumnName name, Func<int, string>? text) = (column.Name, column.Channel.Text);
        if (role is Role.Derivative or Role.Orientation or Role.Unused
            || (role == Role.State && NameRoles.IsCoordinate(name)))
        {
            return role;
        }

        int[] rows = [.. Rows.Where(row => text?.Invoke(row) != "").Take(CellsExamined)];
        double[] values = Array.ConvertAll(rows, row => column[row]);
        int fractions = values.Count(value => Math.Abs(value % 1) > 0), distinct = values.Distinct().Count();
        bool Mostly(Func<string, bool> isSo, int of = CellsExamined) =>
            text is not null && 2 * rows.Take(of).Count(row => isSo(text(row))) >= Math.Min(of, rows.Length);
        bool areNumbers = 2 * values.Count(double.IsFinite) >= values.Length;
        return role switch
        {
            _ when rows.Length == 0 => role == Role.Text ? role : Role.Unused,
            Role.State or Role.Time when column.Channel.Unit == Clock.Dates => Role.Time,
            Role.State or Role.Time when !areNumbers && Mostly(DateText.IsDateOrTime, 20) => Role.Unused,
            Role.Demo when name.Key == "id" && rows.Length > 1 && fractions == 0
                && rows.DistinctBy(column.Word).Count() == Math.Min(Table.Rows, CellsExamined) =>
                areNumbers ? Role.Counter : Role.Text,
            Role.Demo when 2 * fractions >= rows.Length && distinct > rows.Length / 2 => Role.State,
            Role.Text when fractions > 0 && name.Has("index") => Role.State,
            Role.Counter when fractions > 0 => name.Key is "timestep" ? Role.Time : Role.State,
            Role.Counter when !areNumbers => Role.Text,
            Role.State or Role.Time when !areNumbers && text is not null && !Mostly(IsMeantAsNumber) => Role.Text,
            Role.State when column.Number == 1 && name.Text == "" && fractions == 0 && text is not null
                && All.Any(other => other.Name.Text != "") => Role.Counter,
            Role.State when values.All(value => value >= 1e9) && values[^1] / values[0] is > 1 and < 1.01 => Role.Time,
            _ => role,
        };
    }

    private void Assign(Role role, string wanted, string flag, List<Column> chosen)
    {
        With(role).ForEach(other => other.Role = wanted.Length > 0 ? Role.Unused : role);
        if (wanted is not ("" or NoColumn) && Find(wanted, flag, isOne: true) is [Column column])
        {
            (column.Role, column.IsTold) = !chosen.Contains(column) ? (role, true)
                : throw source.Refuse($"{flag} and --columns both name {column.Label}");
        }
    }
}
