namespace StableGp.IO;

/// <summary>A file's recording, and what merging it with others and preparing it need to know.</summary>
/// <param name="Recording">The demonstrations.</param>
/// <param name="Provenance">What else was found out about them.</param>
internal sealed record Reading(Recording Recording, Provenance Provenance)
{
    /// <summary>The joint in each column, if the file names them.</summary>
    public string[]? Joints { get; init; }

    /// <summary>The frame of reference, if the file names it.</summary>
    public string? Frame { get; init; }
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
        List<Table> parts = tables.ConvertAll(part => Unpadded(DateColumn.Convert(part, source), source));
        return Interpret(NamedJoints.Apart(Table.Join(parts, source), source), tables[0].Rows, source);
    }

    /// <param name="table">All of the file's demonstrations, end to end.</param>
    /// <param name="firstRows">The length of the first part that the format tells apart.</param>
    /// <param name="source">The file.</param>
    private static Reading Interpret(Table table, int firstRows, Source source)
    {
        // The columns get their roles, by the order of evidence.
        ColumnPlan plan = new(table, source);
        Clock? clock = Clock.Choose(plan, source);
        NamedRows.Select(plan, source);
        string? frame = Frames.Of(plan, source);
        new Poses(plan, source).Convert(isBareMessage: clock is { Fraction: not null, Column.Name.Text: "" });
        clock = new ColumnGuesses(plan, clock, source).Make();
        RecordGuesses(plan, clock, source);
        StateColumns.CheckSize(plan, source);
        GripperCommands.Take(plan, source);

        // The rows become the samples of demonstrations.
        Clock? timing = clock ?? plan.With(Role.Interval).Select(Clock.Counting).FirstOrDefault();
        MissingValues values = new(plan, timing, source);
        int[] stateless = values.Check();
        List<Gathered> gathered = new RowGroups(plan, clock, source).Make().ConvertAll(values.Gather);

        ValueList<FileColumn> columns = StateColumns.Describe(plan, source);
        foreach ((Column column, FileColumn known) in plan.State.Zip(columns))
        {
            column.StateName = known.Name;
        }

        LeftOut.Note(source, firstRows);
        Recording recording =
            new(new(gathered.Select(each => each.Demo)), new(columns.Select(column => column.Name)), source.Notes);
        bool areJoints = plan.State.All(column => column.Channel.IsKnownByGroup);
        string[]? joints = areJoints ? [.. plan.State.Select(column => column.Channel.Group)] : null;
        ValueList<string> rates = new(plan.IsChosen ? [] : plan.With(Role.Derivative).Select(column => column.Label));
        Outcome<TaskColumns>? task =
            source.Options.MayServeTask ? new UnshownPose(plan, timing, gathered, stateless).Gather(source) : null;
        Provenance provenance = new(columns, source.Guesses) { Task = task, Rates = rates };
        return new(recording, provenance) { Joints = joints, Frame = frame };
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
}
