namespace StableGp.IO;

/// <summary>Sorts out rows that say themselves which marker or frame they are about.</summary>
internal static class NamedRows
{
    private const int RowsExamined = 2000, MostLabels = 64, FewTurns = 8;

    /// <summary>A path moves if it covers this share of what the widest does.</summary>
    private const double Moving = 0.05;

    /// <summary>Rows of different paths lie this many steps apart, and further than noise in this share.</summary>
    private const double ApartSteps = 3, NoiseShare = 1.0 / 50;

    /// <summary>Where several paths take turns, keeps the rows of one, or puts some side by side.</summary>
    public static void Select(ColumnPlan plan, Source source)
    {
        bool isGiven = source.Options.Rows != "";
        (Column, string[])? choice = isGiven ? Given(plan, source) : Detect(plan, source);
        if (choice is not (Column label, string[] wanted))
        {
            return;
        }

        Basis basis = isGiven ? Basis.Option : Basis.File;
        plan.Recast(label, new(Role.Unused, basis, $"chooses the rows of {Wording.List(wanted)}"));
        plan.Rows = Array.FindAll(plan.Rows, row => wanted.Contains(label.Word(row)));
        if (wanted.Length > 1)
        {
            Column[] state = [.. plan.State];
            Column Own(string word, Column column) => Column.Made(
                state.Length == 1 ? word : $"{word}.{column.Label}",
                column.Channel.Only(row => label.Word(row) == word),
                column);
            plan.State.Clear();
            plan.State.AddRange(wanted.SelectMany(word => state.Select(column => Own(word, column))));
        }
    }

    /// <summary>A transform is about its child frame. Its parent may be the child of another.</summary>
    private static List<Column> ChildFirst(List<Column> labels) =>
        [.. labels.OrderBy(label => !label.Name.Has("child"))];

    private static (Column, string[]) Given(ColumnPlan plan, Source source)
    {
        string[] parts = source.Options.Rows.Split('=', 2), wanted = parts[^1].Split(',');
        List<Column> labels =
            parts.Length > 1 ? plan.Find(parts[0], Option.Rows) : ChildFirst(plan.With(Role.Text, Role.Demo));
        Column? label = labels.Find(column => wanted.All(word => plan.Rows.Any(row => column.Word(row) == word)));
        if (label is null)
        {
            throw source.Refuse(Message.Of($"{Option.Rows}: no column of labels holds {Wording.List(wanted)}"));
        }

        return (label, wanted);
    }

    private static (Column, string[])? Detect(ColumnPlan plan, Source source)
    {
        if (source.Options.DemoColumn != "" || plan.State.Count > MostLabels
            || PossibleLabels(plan).FirstOrDefault(column => TakesTurns(column, plan)) is not { } label)
        {
            return null;
        }

        // Paths of one coordinate are a robot's joints, which belong together whether they move or not.
        Column[] state = [.. plan.State.Except([label])];
        bool areJoints = state.Length == 1;
        List<(string Word, double Size)> paths =
            [.. plan.Rows.GroupBy(label.Word, (word, rows) => (word, plan.Numbers(state, [.. rows]).Extent()))];
        double least = Moving * paths.Max(path => path.Size);
        string[] moving = [.. paths.Where(path => areJoints || path.Size > least).Select(path => path.Word)];
        string finding = $"the rows alternate between {Wording.List(paths.Select(path => path.Word))}";
        if (moving.Length != 1 && !(areJoints && moving.Length <= MostLabels))
        {
            string example = label.Role == Role.Text ? paths[0].Word : $"{label.Number}={paths[0].Word}";
            throw plan.Refuse(label, 1, Message.Of($"{finding}; choose one or several, as in {Option.Rows} {example}, "
                + $"or make each a demonstration with {Option.DemoColumn} {label.Number}")
                .Offering(Suggestion.Likeliest([.. moving.Select(word => new Candidate(word, Role.State, Width: 0))])
                    .Select(path => Offer.Of(Option.Rows, $"{plan.WordFor(label)}={path.Word}"))));
        }

        finding = $"{finding}, so those of {Wording.List(moving)} are read";
        source.Note(Message.Of($"{finding}; {Option.Rows} chooses"));
        source.Guess(new(finding, Option.Rows, $"{plan.WordFor(label)}={string.Join(',', moving)}"));
        return (label, moving);
    }

    private static IEnumerable<Column> PossibleLabels(ColumnPlan plan)
    {
        bool IsNumbering(Column column) => !column.IsSettled && plan.Rows.Take(50).All(row => column[row] % 1 == 0);

        // An id numbers bodies if the last rows lie apart. Demonstrations would end together.
        bool NumbersBodies(Column column) => column.Name.Key == "id"
            && plan.Numbers(plan.State) is { Count: > 1 } all && 10 * all.Step(all.Count - 1) > all.Extent();
        return ChildFirst(plan.With(Role.Text))
            .Concat(plan.With(Role.Demo).Where(NumbersBodies))
            .Concat(plan.State.Where(IsNumbering));
    }

    /// <summary>Where a label returns, a row is far from the one above and near the last one with its label.</summary>
    private static bool TakesTurns(Column label, ColumnPlan plan)
    {
        Samples state = plan.Numbers(plan.State.Except([label]), [.. plan.Rows.Take(RowsExamined)]);
        List<Column> demos = plan.With(Role.Demo).FindAll(demo => demo != label);
        Dictionary<string, int> lastRows = [];
        List<(double Across, double Within)> turns = [];
        for (int row = 0; row < state.Count && lastRows.Count <= MostLabels; row++)
        {
            int own = lastRows.GetValueOrDefault(label.Word(row), row);
            if (own < row - 1 && demos.All(demo => demo.Word(row) == demo.Word(row - 1)))
            {
                turns.Add((state.Step(row), state.Distance(own, row)));
            }

            lastRows[label.Word(row)] = row;
        }

        if (lastRows.Count is <= 1 or > MostLabels)
        {
            return false;
        }

        if (turns.Count < FewTurns)
        {
            // The path of one marker may also follow that of another, with the clock starting over.
            return label.Name.Has("marker", "body") && plan.With(Role.Time) is [Column time]
                && time[plan.Rows[lastRows.Values.Min() + 1]] <= time[plan.Rows[0]];
        }

        double across = Vec.Median(turns.Select(turn => turn.Across));
        double within = Vec.Median(turns.Select(turn => turn.Within));
        return across > Math.Max(ApartSteps * within, NoiseShare * state.Extent());
    }
}
