namespace StableGp.IO;

/// <summary>A file's recording, and what merging it with others and preparing it need to know.</summary>
/// <param name="Recording">The demonstrations.</param>
/// <param name="Numbers">The file's number of each column.</param>
/// <param name="Guesses">What was decided from the numbers.</param>
internal sealed record Reading(Recording Recording, int[] Numbers, ValueList<Guess> Guesses)
{
    /// <summary>For each column, the words by which an option means the file's columns that it is made of.</summary>
    public ValueList<ValueList<string>> Words { get; init; } = new([]);

    /// <summary>The joint in each column, if the file names them.</summary>
    public string[]? Joints { get; init; }

    /// <summary>The frame of reference, if the file names it.</summary>
    public string? Frame { get; init; }

    /// <summary>The file as a task needs it, if that differs.</summary>
    public Outcome<Reading>? Whole { get; init; }
}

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
        Table table = NamedJoints.Apart(Table.Join(tables.ConvertAll(part => Unpadded(part, source)), source), source);
        Source forTask = source.ForTask();
        Reading reading = Interpret(table, source, out bool hasMoreForTask);
        LeftOut.Note(source, tables[0].Rows);
        reading = reading with { Recording = reading.Recording with { NoteMessages = source.Notes } };
        return hasMoreForTask
            ? reading with { Whole = InputException.Catch(source.Name, () => Interpret(table, forTask, out _)) }
            : reading;
    }

    private static Reading Interpret(Table table, Source source, out bool hasMoreForTask)
    {
        ColumnPlan plan = new(table, source);
        Clock? clock = Clock.Choose(plan, source);
        NamedRows.Select(plan, source);
        string? frame = Frames.Of(plan, source);
        Poses poses = new(plan, source);
        hasMoreForTask = source.Options.MayServeTask && poses.AreAny();
        poses.Convert(isBareMessage: clock is { Fraction: not null, Column.Name.Text: "" });
        hasMoreForTask |= source.Options.MayServeTask
            && (plan.All.Any(c => c.Role is Role.Orientation or Role.Gripper || c.Channel.TaskName is not null)
                || GripperCommands.AreAny(plan, source));
        clock = new ColumnGuesses(plan, clock, source).Make();
        RecordGuesses(plan, clock, source);
        CheckSize(plan, source);
        GripperCommands.Take(plan, source);

        MissingValues values =
            new(plan, clock ?? plan.With(Role.Interval).Select(Clock.Counting).FirstOrDefault(), source);
        values.Check();
        List<Demonstration> demonstrations = new RowGroups(plan, clock, source).Make().ConvertAll(values.Gather);
        string[] names = Names(plan, source);
        foreach ((Column column, string name) in plan.State.Zip(names))
        {
            column.StateName = name;
        }

        bool areJoints = plan.State.All(column => column.Channel.IsKnownByGroup);
        Recording recording = new(new(demonstrations), new(names), source.Notes);
        return new(recording, [.. plan.State.Select(column => column.Number)], source.Guesses)
        {
            Joints = areJoints ? [.. plan.State.Select(column => column.Channel.Group)] : null,
            Words = new(plan.State.Select(column => (column.Sources ?? [column]).Select(plan.WordFor).ToValueList())),
            Frame = frame,
        };
    }

    private static Table Unpadded(Table table, Source source)
    {
        Samples all = new(table.Rows, table.Channels.Count, (row, k) => table.Channels[k].At(row));
        int rows = table.Starts is [] ? Trends.Unpadded(all) : table.Rows;
        if (rows < table.Rows)
        {
            const string Finding = "left out the rows of zeros that pad the end";
            source.Note(Finding);
            source.Guess(Guess.OfLeap(Finding));
        }

        return table with { Rows = rows };
    }

    /// <summary>Gives each role that came from the numbers the option that would give it instead.</summary>
    private static void RecordGuesses(ColumnPlan plan, Clock? clock, Source source)
    {
        List<Column> guessed = [.. plan.All.Where(column => column.IsGuessed && column.Part is null)];
        foreach (IGrouping<Decision, Column> alike in guessed.GroupBy(column => column.Decision))
        {
            (Option option, IEnumerable<Column> named) = alike.Key.Role switch
            {
                Role.Time when clock is not null =>
                    (Option.TimeColumn, new[] { clock.Column, clock.Fraction }.OfType<Column>()),
                Role.Demo => (Option.DemoColumn, alike),
                _ => (Option.Columns, plan.With(Role.State)),
            };

            // Once the state is named, it does not matter what the other columns are.
            if (option != Option.Columns || !plan.IsChosen)
            {
                string value = string.Join(',', named.Select(plan.WordFor));
                source.Guess($"{Column.Labels(alike)}: " + alike.Key.Reason, option, value);
            }
        }
    }

    private static void CheckSize(ColumnPlan plan, Source source)
    {
        int count = plan.State.Count;
        source.Require(count > 0,
            Message.Of($"has no state column among {Column.Labels(plan.All)}; name some with {Option.Columns}"));
        if (count > State.MaxDimension)
        {
            Column[] named = [.. plan.Kept.Distinct()];
            string cause = named is [] ? "" : $"; options name {named.Length} of them: {Column.Labels(named)}";
            throw source.Refuse(
                Message.Of($"has {count} state columns, but the limit is {State.MaxDimension} dimensions; "
                    + $"choose some with {Option.Columns}{cause}"));
        }

        Limits.CheckNumbers((long)plan.Rows.Length * count, source);
    }

    /// <summary>
    /// The file's own names if they differ, or else with their groups. An unnamed column is x1, x2, ….
    /// </summary>
    private static string[] Names(ColumnPlan plan, Source source)
    {
        string[] numbered = [.. Recording.DefaultColumns(plan.State.Count)];
        string[] Filled(IEnumerable<string> names) => [.. names.Zip(numbered, (name, x) => name == "" ? x : name)];
        string[] own = Filled(plan.State.Select(column => column.Channel.Name));
        string[] grouped = Filled(plan.State.Select(column => column.Name.Text));
        if (Array.Find([own, grouped], names => names.Distinct().Count() == names.Length) is { } distinct)
        {
            return distinct;
        }

        if (plan.IsChosen)
        {
            return numbered;
        }

        throw source.Refuse(Message.Of(
            $"some of the columns {Wording.List(own)} share a name, as demonstrations side by side would; "
                + $"give the numbers of the state columns with {Option.Columns}"));
    }
}
