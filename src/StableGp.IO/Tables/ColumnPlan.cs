namespace StableGp.IO;

/// <summary>The role of each column of a table, from the options, the names and the first rows.</summary>
internal sealed class ColumnPlan
{
    /// <summary>Given as the time or demo column, says that the table has none.</summary>
    public const string NoColumn = "none";

    private readonly TableHead head;
    private readonly Source source;
    private readonly int[] chosen = [];

    public ColumnPlan(TableHead head, Source source)
    {
        (this.head, this.source) = (head, source);
        Names = Array.ConvertAll(head.Names, name => new ColumnName(name));
        Roles = NameRoles.Of(Names);
        for (int column = 0; column < Roles.Length; column++)
        {
            Roles[column] = Reconsider(column, [.. head.Rows.Select(row => row[column]).Where(cell => cell != "")]);
        }

        ReadOptions options = source.Options;
        bool IsKept(int column) => (options.KeepsPose && Roles[column] == Role.Orientation)
            || options.Kept.Any(kept => ColumnName.Matches(kept, head.Names).Contains(column));
        Array.ForEach([.. Enumerable.Range(0, Roles.Length).Where(IsKept)], column => Roles[column] = Role.State);
        chosen = options.Columns.Count > 0 ? ColumnName.FindChosen(head.Names, source) : [];
        Spare = chosen.Length > 0 ? [.. With(Role.State).Except(chosen)] : [];
        Array.ForEach(Spare, column => Roles[column] = Role.Unused);
        Array.ForEach(chosen, column => Roles[column] = Role.State);
        Assign(Role.Demo, options.DemoColumn, "--demo-column");
        Assign(Role.Time, options.TimeColumn, "--time-column");
        TimeParts = ChooseTime();
        Array.ForEach(With(Role.Time), column => Roles[column] = TimeParts.Contains(column) ? Role.Time : Role.Unused);
    }

    public ColumnName[] Names { get; }

    public Role[] Roles { get; }

    /// <summary>The time column; or a date and a time of day; or seconds and nanoseconds; or none.</summary>
    public int[] TimeParts { get; }

    /// <summary>The columns that would be state, had the options not chosen others.</summary>
    public int[] Spare { get; }

    public bool IsChosen => chosen.Length > 0;

    public int[] State => IsChosen ? chosen : With(Role.State);

    public int[] With(Role role) => [.. Enumerable.Range(0, Roles.Length).Where(column => Roles[column] == role)];

    /// <summary>Says which columns are left out, and why.</summary>
    public void NoteIgnored(List<int> except)
    {
        Note(Role.Counter, "counters");
        Note(Role.Text, "text and labels");
        Note(Role.Derivative, "velocities and the like");
        Note(Role.Unused, "other columns");
        if (With(Role.Orientation) is [_, ..] orientation)
        {
            source.Note($"orientation is left out: {head.Labels(orientation)}; --preset task learns it");
        }

        void Note(Role role, string kind)
        {
            // A delimiter at the end of each line makes a column that nobody meant.
            int[] columns = Array.FindAll(With(role), column =>
                !except.Contains(column) && (head.Names[column] != "" || head.Rows.Any(row => column < row.Width)));
            if (columns.Length > 0 && !(role == Role.Counter && NameRoles.IsOwnOutput(head.Names)))
            {
                source.Note($"ignored {kind}: {head.Labels(columns)}");
            }
        }
    }

    private static bool IsFraction(string cell) =>
        NumberText.MarkOf(cell) is not null && Math.Abs(NumberText.Lenient(cell) % 1) > 0;

    // A column of "1.5 mm" or of "n/a" is a faulty coordinate, to be refused rather than dropped as text.
    private static bool IsMeantAsNumber(string cell) =>
        NumberText.IsNumberOrGap(cell)
        || (cell.AsSpan().TrimStart("+-−.($€£=") is [>= '0' and <= '9', ..]
            && string.Concat(cell.Where(char.IsLetter)).ToLowerInvariant() is var letters
            && (letters.Length <= 1 || ColumnName.IsUnit(letters)));

    private static bool Mostly(string[] cells, Func<string, bool> isSo) => 2 * cells.Count(isSo) >= cells.Length;

    // Checks what the name says against the cells that are not empty.
    private Role Reconsider(int column, string[] cells)
    {
        ColumnName name = Names[column];
        Role role = Roles[column];
        if (role == Role.State && NameRoles.IsCoordinate(name))
        {
            return role;
        }

        if (cells.Length == 0)
        {
            return role is Role.Text or Role.Derivative or Role.Orientation ? role : Role.Unused;
        }

        if (role is Role.State or Role.Time && Mostly(cells[..Math.Min(cells.Length, 20)], DateText.IsDateOrTime))
        {
            return Role.Time;
        }

        return role switch
        {
            Role.Demo when name.Key == "id" && cells.Length > 1 && cells.Distinct().Count() == head.Rows.Count
                && !cells.Any(IsFraction) =>
                Mostly(cells, cell => NumberText.IsNumber(cell)) ? Role.Counter : Role.Text,
            Role.Demo when Mostly(cells, IsFraction) && cells.Distinct().Count() > cells.Length / 2 => Role.State,
            Role.Counter when cells.Any(IsFraction) => name.Key is "timestep" ? Role.Time : Role.State,
            Role.Counter when !Mostly(cells, cell => NumberText.IsNumber(cell)) => Role.Text,
            Role.State or Role.Time when !Mostly(cells, IsMeantAsNumber) => Role.Text,
            Role.State when column == 0 && name.Text == "" && head.Header.Length > 0 && !cells.Any(IsFraction) =>
                Role.Counter,
            Role.State when column <= 2 && IsEpochTime(cells) => Role.Time,
            _ => role,
        };
    }

    private static bool IsEpochTime(string[] cells) =>
        cells.All(cell => NumberText.Lenient(cell) >= 1e9)
        && NumberText.Lenient(cells[^1]) / NumberText.Lenient(cells[0]) is > 1 and < 1.01;

    private void Assign(Role role, string wanted, string flag)
    {
        Array.ForEach(wanted.Length > 0 ? With(role) : [], other => Roles[other] = Role.Unused);
        if (wanted is not ("" or NoColumn))
        {
            int column = ColumnName.Find(wanted, head.Names, flag, source);
            Roles[column] = chosen.Contains(column)
                ? throw source.Refuse($"{flag} and --columns both name {head.Label(column)}")
                : role;
        }
    }

    private int[] ChooseTime()
    {
        int[] all = With(Role.Time);
        bool IsDay(int column) => DateText.IsDateOrTime(head.Rows[0][column]) && !head.Rows[0][column].Contains(':');
        int[] days = Array.FindAll(all, IsDay), times = Array.FindAll(all, column => !IsDay(column));
        if (times.Length == 0)
        {
            // The day of recording is a label; only a date that changes with each sample is a clock.
            return [.. days.Where(day => 2 * head.Rows.DistinctBy(row => row[day]).Count() > head.Rows.Count).Take(1)];
        }

        // Beside a column called time, T is more likely a temperature.
        int time = times.FirstOrDefault(column => Names[column].Text != "T", times[0]);
        string UnitOf(int column) => Names[column].Unit is { Length: > 0 } unit ? unit : Names[column].Key;
        bool isTimeOfDay = DateText.TrySplit(head.Rows[0][time], out ReadOnlySpan<char> date, out _) && date.IsEmpty;
        return days.Length > 0 && isTimeOfDay ? [days[0], time]
            : times.Contains(time + 1) && UnitOf(time) is "sec" or "secs"
                && UnitOf(time + 1) is "nsec" or "nsecs" or "nanosec" ? [time, time + 1]
            : [time];
    }
}
