namespace StableGp.IO;

/// <summary>Makes a recording of delimited text: its head, then its columns, its rows and its demonstrations.</summary>
internal static class TextRecording
{
    public static Recording Read(ArraySegment<byte> bytes, Source source)
    {
        TextFile file = new(bytes, source);
        file = source.Options.SamplesIn == SampleLayout.Columns ? file.Transpose() : file;
        TableHead head = TableHead.Read(file, source);
        ColumnPlan plan = new(head, source);
        if (plan.State.Length == 0)
        {
            throw source.Refuse(
                $"has no state column among {head.Labels(Enumerable.Range(0, head.Names.Length))}; "
                + "name some with --columns");
        }

        if (plan.State.Length > State.MaxDimension)
        {
            // Too many dimensions show in the first rows, so the rest of a huge file need not be parsed.
            _ = new ColumnGuesses(head, plan, new(file, head, plan, head.Rows.Count, source), source);
        }

        TableBody body = new(file, head, plan, int.MaxValue, source);
        ColumnGuesses columns = new(head, plan, body, source);
        plan.NoteIgnored(except: columns.Guessed);
        return new(new(Demonstrations(head, plan, body, columns, source)), Names(head, columns, source), source.Notes);
    }

    private static List<Demonstration> Demonstrations(
        TableHead head, ColumnPlan plan, TableBody body, ColumnGuesses columns, Source source)
    {
        Samples state = body.Numbers([.. columns.State]);
        Func<int, int, double>? seconds = columns.Seconds();

        RowGroups rows = new(head, body, state, source);
        if (body.Demos is { OfRows: var labels })
        {
            rows.SplitByLabel(row => labels[row]);
        }
        else if (columns.Demo is int demo && body.Numbers(demo) is var numbers)
        {
            rows.SplitByLabel(row => (int)(numbers.At(row, 0) - numbers.At(0, 0)));
        }

        if (seconds is not null)
        {
            rows.SplitAtRestarts(columns.Time ?? plan.TimeParts[^1], seconds);
        }
        else if (source.Options.TimeColumn != ColumnPlan.NoColumn)
        {
            columns.Counters.ForEach(counter => rows.SplitAtRestarts(counter, Differences(body.Numbers(counter))));
        }

        if (body.Demos is null && columns.Demo is null)
        {
            rows.SplitAtLeaps(seconds, [.. columns.Counters.Select(counter => body.Numbers(counter))]);
        }

        Limits.CheckParts(rows.Groups.Count, "demonstrations", source);
        return rows.Groups.ConvertAll(group => group.Length > 1
            ? Demonstration(group, state, seconds, source)
            : throw source.Refuse($"line {body.Lines[group[0]]}", Wording.OnePoint));
    }

    private static Demonstration Demonstration(
        int[] rows, Samples state, Func<int, int, double>? seconds, Source source)
    {
        double[] times = new double[seconds is null ? 0 : rows.Length];
        for (int i = 0; i < times.Length; i++)
        {
            times[i] = seconds!(rows[0], rows[i]);
        }

        StateList states = new Samples(rows.Length, state.Width, (i, axis) => state.At(rows[i], axis)).ToStates();
        return new(states, seconds is null ? new([]) : Timeline.Times(times, source));
    }

    private static Func<int, int, double> Differences(Samples column) =>
        (from, to) => column.At(to, 0) - column.At(from, 0);

    private static ValueList<string> Names(TableHead head, ColumnGuesses columns, Source source)
    {
        ValueList<string> numbered = Recording.DefaultColumns(columns.State.Count);
        string[] names = [.. columns.State.ConvertAll(column => head.Names[column])
            .Select((name, i) => name.Length > 0 ? name : numbered[i])];
        if (names.Distinct().Count() == names.Length)
        {
            return new(names);
        }

        return source.Options.Columns.Count > 0
            ? numbered
            : throw source.Refuse(
                $"some of the columns {Wording.List(names)} share a name, as demonstrations side by side would; "
                + "give the numbers of the state columns with --columns");
    }
}
