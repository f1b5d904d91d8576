using System.IO.Enumeration;

namespace StableGp.IO;

/// <summary>
/// The role of each column of a table: from the options, else the format, else the names and the first cells.
/// </summary>
internal sealed class ColumnPlan
{
    /// <summary>Given as the time or demo column, says that the table has none.</summary>
    public const string NoColumn = "none";

    private readonly Source source;

    public ColumnPlan(Table table, Source source)
    {
        (Table, this.source, Rows) = (table, source, [.. Range(0, table.Rows)]);
        source.Inventory.Plan = this;
        All = [.. Named(table.Channels, source.Options.KeepsPose)];
        Decision[] byName = NameRoles.Decide(Array.ConvertAll(All, c => c.Name), source.Options.IsForSystem);
        foreach ((Column column, Decision named) in All.Zip(byName))
        {
            if (column.Channel.Role is Role declared)
            {
                column.Settle(
                    new(declared, column.Channel.IsGuessed ? Basis.Numbers : Basis.File, column.Channel.Reason));
            }
            else
            {
                column.Decision = CellRoles.Check(column, named, table);
            }
        }

        ApplyOptions(source.Options);
    }

    public Table Table { get; }

    public Column[] All { get; } = [];

    /// <summary>The rows that are meant.</summary>
    public int[] Rows { get; set; }

    public List<Column> State { get; } = [];

    /// <summary>The columns that would be state, had the options not chosen others.</summary>
    public List<Column> Spare { get; } = [];

    public List<Column> Kept { get; } = [];

    /// <summary>The parts of quaternions that were made of other columns, until a task admits them.</summary>
    public List<Column> Turns { get; } = [];

    public bool IsChosen => source.Options.Columns.Count > 0;

    public bool IsOwnOutput => NameRoles.IsOwnOutput([.. All.Select(column => column.Name.Text)]);

    public List<Column> With(params Role[] roles) => [.. All.Where(column => roles.Contains(column.Role))];

    public Samples Numbers(IEnumerable<Column> columns, int[]? rows = null)
    {
        (int[] picked, Func<int, double>[] at) = (rows ?? Rows, [.. columns.Select(column => column.Channel.At)]);
        return new(picked.Length, at.Length, (i, axis) => at[axis](picked[i]));
    }

    public InputException Refuse(Column column, int row, Message cause) =>
        source.Refuse(Table.Place(row) + (column.Number > 0 ? $", column {column.Number}" : ""), cause);

    /// <summary>Takes a column out of the state.</summary>
    public void Recast(Column column, Decision decision)
    {
        column.Decision = decision;
        State.Remove(column);
    }

    /// <summary>Puts a column into the state, in the table's order.</summary>
    public void Restore(Column column, Decision decision)
    {
        column.Settle(decision);
        State.Insert(State.Count(other => other.Number < column.Number), column);
    }

    /// <summary>Puts the orientation and the gripper into the state, each in its place, as a task needs them.</summary>
    public void AdmitPose()
    {
        foreach (Column column in All.Where(column => column.Channel.TaskName is not null))
        {
            column.Rename(column.Channel.TaskName!);
        }

        foreach (Column column in Turns.Concat(IsChosen ? [] : With(Role.Orientation, Role.Gripper)))
        {
            column.PoseRole = column.Role == Role.Gripper ? PoseRole.Gripper : PoseRole.Orientation;
            column.Settle(column.Decision with { Role = Role.State });
            CellRoles.ReadTruths(column, Table.Rows);
            int sibling = State.FindLastIndex(other => other.Place == column.Place);
            int before = sibling >= 0 ? sibling : State.FindLastIndex(other => other.Place < column.Place);
            State.Insert(before + 1, column);
        }
    }

    /// <summary>The columns that a user means by a name, a number from 1, a pattern or the name of a group.</summary>
    public List<Column> Find(string wanted, Option option, bool isOne = false)
    {
        List<Column> found = Matches(wanted);
        string[] names = [.. All.Select(column => column.Name.Text).Where(name => name != "")];
        if (found is [])
        {
            string named = names.Length > 0 ? $"{Wording.List(names)}, or " : "";
            throw source.Refuse(Message.Of(
                $"{option}: there is no column {Wording.Quote(wanted)}; there are {named}numbers 1 to {All.Length}"));
        }

        if (found.Count > 1 && (isOne || ColumnName.Matches(wanted, names).Length > 1))
        {
            throw source.Refuse(
                Message.Of($"{option}: several columns are called {Wording.Quote(wanted)}; give a number instead"));
        }

        return found;
    }

    /// <summary>The word by which an option means this column and no other: its name if that will do.</summary>
    public string WordFor(Column column)
    {
        string name = column.Name.Text;
        bool isUsable = name is not ("" or NoColumn) && !name.Any(",=:".Contains) && name == name.Trim()
            && All.Count(other => other.Name.Text == name) == 1;
        return isUsable ? name : $"{column.Number}";
    }

    /// <summary>
    /// A name that repeats is told apart by its group, or by a number if it is that of a gripper's fingers.
    /// </summary>
    private static IEnumerable<Column> Named(IReadOnlyList<Channel> channels, bool isTask)
    {
        ILookup<string, Channel> byName = channels.ToLookup(channel => channel.Name);
        string[] numbered = NameRoles.Distinct([.. channels.Select(channel => channel.Name)]);
        foreach ((int i, Channel channel) in channels.Index())
        {
            bool repeats = byName[channel.Name].Count() > 1;
            if (isTask && channel.TaskName is { } name)
            {
                yield return new(channel with { Name = name }, i + 1, name);
            }
            else if (repeats && channel.Group != "")
            {
                yield return new(channel, i + 1, FullName(channel));
            }
            else
            {
                bool isFinger = repeats && Grippers.IsNamed(channel.Name);
                yield return new(channel, i + 1, isFinger ? numbered[i] : channel.Name);
            }
        }
    }

    private static string FullName(Channel channel) => $"{channel.Group}.{channel.Name}".Trim('.');

    private static void SetAside(Column column, Message reason) =>
        column.Decision = new(Role.Unused, Basis.Option, reason);

    private void ApplyOptions(ReadOptions options)
    {
        List<Column> chosen = [.. options.Columns.SelectMany(wanted => Find(wanted, Option.Columns))];
        if (IsChosen)
        {
            Spare.AddRange(With(Role.State).Except(chosen));
            Spare.ForEach(column => SetAside(column, Message.Of($"{Option.Columns} names others")));
        }

        Kept.AddRange(options.Kept.SelectMany(Keepable));
        foreach (Column column in Kept.Union(chosen))
        {
            Message reason = chosen.Contains(column) ? Message.Of($"{Option.Columns} names it") : "an option names it";
            column.Settle(new(Role.State, Basis.Option, reason));
        }

        if (!IsChosen && options is { IsForSystem: true, KeepsPose: false })
        {
            With(Role.Derivative).ForEach(column => column.Settle(column.Decision with { Role = Role.State }));
        }

        Assign(Role.Demo, options.DemoColumn, Option.DemoColumn, chosen);
        Assign(Role.Time, options.TimeColumn, Option.TimeColumn, chosen);
        source.Require(chosen.Distinct().Count() == chosen.Count,
            Message.Of($"{Option.Columns} names the same column twice"));
        State.AddRange(chosen.Union(With(Role.State)));
        State.ForEach(column => CellRoles.ReadTruths(column, Table.Rows));
        if (options.KeepsPose)
        {
            AdmitPose();
        }
    }

    /// <summary>A number that counts to the clock or a label is a miscount, which preparation refuses.</summary>
    private IEnumerable<Column> Keepable(string wanted) => Matches(wanted).Where(column =>
        !wanted.All(char.IsAsciiDigit) || column.Role is not (Role.Time or Role.Interval or Role.Demo or Role.Counter));

    /// <summary>The same as <see cref="Find"/>, but none or many are no fault.</summary>
    public List<Column> Matches(string wanted)
    {
        int[] named = ColumnName.Matches(wanted, [.. All.Select(c => c.Name.Text is "" ? $"x{c.Number}" : c.Label)]);
        if (named.Length > 0)
        {
            return [.. named.Select(i => All[i])];
        }

        if (wanted.All(char.IsAsciiDigit))
        {
            return [.. All.Where(column => $"{column.Number}" == wanted)];
        }

        bool isPattern = wanted.Contains('*', StringComparison.Ordinal);
        bool isGroup = All.Any(column => column.Channel.Group == wanted);
        bool Fits(string name) =>
            isPattern
                ? FileSystemName.MatchesSimpleExpression(wanted, name)
                : new ColumnName(name).Includes(new(wanted));
        bool IsMeant(Column column) =>
            isGroup ? column.Channel.Group == wanted : Fits(column.Label) || Fits(FullName(column.Channel));
        List<Column> found = [.. All.Where(column => column.Role != Role.Text && IsMeant(column))];

        // A marker's likelihood and a joint's speed are in its group too.
        List<Column> state = found.FindAll(column =>
            column.Role == Role.State || (source.Options.KeepsPose && column.Role is Role.Orientation or Role.Gripper));
        return state.Count > 0 && !isPattern ? state : found;
    }

    private void Assign(Role role, string wanted, Option option, List<Column> chosen)
    {
        if (wanted == "")
        {
            return;
        }

        // A time may be in two columns: whole seconds, and their fraction.
        bool isPair = role == Role.Time && wanted.Count(',') == 1 && All.All(column => column.Name.Text != wanted);
        string[] words = isPair ? wanted.Split(',', StringSplitOptions.TrimEntries) : [wanted];
        With(role).ForEach(other => SetAside(other, Message.Of($"{option} does not name it")));
        foreach (string word in words.Where(word => word != NoColumn))
        {
            Column column = Find(word, option, isOne: true)[0];
            source.Require(!chosen.Contains(column),
                Message.Of($"{option} and {Option.Columns} both name {column.Label}"));
            column.Settle(new(role, Basis.Option, Message.Of($"{option} names it")));
        }
    }
}
