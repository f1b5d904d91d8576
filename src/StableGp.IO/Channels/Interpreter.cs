namespace StableGp.IO;

/// <summary>A file's recording, and the joint in each of its columns if the file names them.</summary>
internal sealed record Reading(Recording Recording, string[]? Joints);

/// <summary>Decides what is time, state, demonstration or noise, in the same way for every format.</summary>
internal static class Interpreter
{
    public static Reading Read(StoredValue decoded, Source source)
    {
        List<Table> tables = decoded switch
        {
            TextValue text => [TextTable.Read(text.Bytes, source)],
            ValueScope variables => new ArrayTables(variables, source).Make(),
            ValueSequence list => [.. list.Items.Cast<Table>()],
            _ => [(Table)decoded],
        };
        source.Require(tables.Count > 0, "holds no demonstrations");
        Table table = Table.Join(tables.ConvertAll(Unpadded), source);
        source.Note(table.Rows < tables.Sum(part => (long)part.Rows), "left out the rows of zeros that pad the end");
        ColumnPlan plan = new(NamedRows.ByJoint(table, source), source);
        Clock? clock = Clock.Choose(plan, source);
        NamedRows.Select(plan, source);
        new Poses(plan, source).Convert(isBareMessage: clock is { IsStamp: true, Column.Name.Text: "" });
        clock = new ColumnGuesses(plan, clock, source).Make();
        source.Require(
            plan.State.Count > 0, $"has no state column among {Column.Labels(plan.All)}; name some with --columns");
        source.Require(plan.State.Count <= State.MaxDimension, $"has {plan.State.Count} state columns, but the limit "
            + $"is {State.MaxDimension} dimensions; choose some with --columns");
        Limits.CheckNumbers((long)plan.Rows.Length * plan.State.Count, source);
        Clock? times = clock
            ?? plan.With(Role.Interval).Select(step => new Clock(step, (a, b) => step[b] - step[a])).FirstOrDefault();
        MissingValues values = new(plan, times, source);
        values.Check();
        List<Demonstration> demonstrations = new RowGroups(plan, clock, source).Make().ConvertAll(values.Gather);
        NoteIgnored(plan, source);
        source.Options.Observer?.Invoke(plan);
        return new(new(new(demonstrations), new(Names(plan, source)), source.Notes),
            plan.State.All(c => c.Channel.IsKnownByGroup) ? [.. plan.State.Select(c => c.Channel.Group)] : null);
    }

    private static Table Unpadded(Table table) => table.Starts is not [] ? table : table with
    { Rows = Trends.Unpadded(new(table.Rows, table.Channels.Count, (row, k) => table.Channels[k].At(row))) };

    private static void NoteIgnored(ColumnPlan plan, Source source)
    {
        foreach ((Role role, string finding, string advice) in new[]
        {
            (Role.Counter, "ignored counters", ""), (Role.Text, "ignored text and labels", ""),
            (Role.Derivative, "ignored velocities and the like", ""), (Role.Unused, "ignored other columns", ""),
            (Role.Orientation, "orientation is left out", "; --preset task learns it"),
            (Role.Gripper, "the gripper is left out", "; --preset task carries it"),
        })
        {
            // A guess has a note of its own, and a delimiter at the end of each line makes a column that nobody meant.
            List<Column> columns = plan.With(role).FindAll(column => column.Channel.Role is not null
                ? column.Name.Text != ""
                : !column.IsTold && (column.Name.Text != "" || column.Word(0) != ""));
            source.Note(
                columns.Count > 0 && !(role == Role.Counter && plan.IsOwnOutput),
                $"{finding}: {Column.Labels(columns)}{(source.Options.KeepsPose ? "" : advice)}");
        }
    }

    private static string[] Names(ColumnPlan plan, Source source)
    {
        string[] numbered = [.. Recording.DefaultColumns(plan.State.Count)];
        string[] Or(Func<Column, string> name) => [.. plan.State.Zip(numbered, (c, x) => name(c) == "" ? x : name(c))];
        string[][] choices = [Or(c => c.Channel.Name), Or(c => c.Name.Text), plan.IsChosen ? numbered : []];
        return Array.Find(choices, names => names.Distinct().Count() == plan.State.Count) ?? throw source.Refuse(
            $"some of the columns {Wording.List(choices[0])} share a name, as demonstrations side by side would; "
            + "give the numbers of the state columns with --columns");
    }
}
