namespace StableGp.IO;

/// <summary>Counts and names the columns that a plan has chosen as the state.</summary>
internal static class StateColumns
{
    public static void CheckSize(ColumnPlan plan, Source source)
    {
        int count = plan.State.Count;
        source.Require(count > 0,
            Message.Of($"has no state column among {Column.Labels(plan.All)}; name some with {Option.Columns}"));
        if (count > State.MaxDimension)
        {
            Column[] named = [.. plan.Kept.Distinct()];
            string cause = named is [] ? "" : $"; options name {named.Length} of them: {Column.Labels(named)}";
            Message refusal = Message.Of($"has {count} state columns, but the limit is {State.MaxDimension} "
                + $"dimensions; choose some with {Option.Columns}{cause}");
            throw source.Refuse(refusal.Offering(ColumnFamilies.Offers(plan, source)));
        }

        Limits.CheckNumbers((long)plan.Rows.Length * count, source);
    }

    /// <summary>What preparation needs to know of each column of the state.</summary>
    public static ValueList<FileColumn> Describe(ColumnPlan plan, Source source)
    {
        FileColumn Of(Column column, string name) =>
            new(name, column.Number, new((column.Sources ?? [column]).Select(plan.WordFor)), column.PoseRole);
        return new(plan.State.Zip(Names(plan, source), Of));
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
