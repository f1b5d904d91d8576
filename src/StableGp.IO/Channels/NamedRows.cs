namespace StableGp.IO;

/// <summary>Sorts out rows that say themselves which joints, marker or frame they are about.</summary>
internal static class NamedRows
{
    private const int RowsExamined = 2000, MostLabels = 64;

    /// <summary>Where name0, name1, … name the joints of position0, position1, …, gives each joint its own channel.</summary>
    public static Table ByJoint(Table table, Source source)
    {
        string[][] words = [.. table.Channels.Select(channel => new ColumnName(channel.Name).Words)];
        Channel[] List(string kind) => [.. table.Channels.Where((_, i) => words[i] is [.., string word, [>= '0' and <= '9', ..]] && word == kind)];
        (Channel[] names, Channel[] positions) = (List("name"), List("position"));
        if (names.Length < 2 || names.Length != positions.Length || names.Any(name => name.Text is null))
        {
            return table;
        }

        int Slot(string joint, int row) => Array.FindIndex(names, name => name.Text!(row) == joint);
        Channel Of(string joint, Channel[] slots, Channel like) => like with
        {
            At = row => Slot(joint, row) is >= 0 and int slot ? slots[slot].At(row) : double.NaN,
            Text = row => Slot(joint, row) is >= 0 and int slot ? slots[slot].Text?.Invoke(row) ?? "" : "",
            Group = joint,
            IsKnownByGroup = true,
        };
        string[] joints = [.. Enumerable.Range(0, table.Rows).SelectMany(row => names.Select(name => name.Text!(row)))
            .Where(joint => joint != "").Distinct().Take(Limits.Width)];
        if (joints.Length == names.Length)
        {
            Channel[][] lists = [.. new[] { positions, List("velocity"), List("effort") }.Where(list => list.Length == names.Length)];
            return table with
            {
                Channels = [.. table.Channels.Select(channel => Array.Find(lists, list => list.Contains(channel)) is { } slots
                    ? Of(joints[Array.IndexOf(slots, channel)], slots, channel)
                    : channel)],
            };
        }

        Channel[] all = [.. joints.Select(joint => Of(joint, positions, new(joint, _ => 0)))];
        bool Moves(Channel joint) => new Samples(table.Rows, 1, (row, _) => joint.At(row)).Extent() > 1e-3;
        source.Note("the rows name different joints, so those that move are matched by name and joined by time");
        return table with
        {
            Channels = [.. table.Channels.Select(old => positions.Contains(old) ? old with { Role = Role.Unused } : old),
                .. all.Select(joint => joint with { Role = Moves(joint) ? Role.State : Role.Unused })],
        };
    }

    /// <summary>Keeps the rows of one path where several take turns, or puts those that are asked for side by side.</summary>
    public static void Select(ColumnPlan plan, Source source)
    {
        (Column? label, string[] wanted) = source.Options.Rows == "" ? Detect(plan, source) : Told(plan, source);
        if (label is null)
        {
            return;
        }

        plan.Recast(label, Role.Unused);
        plan.Rows = Array.FindAll(plan.Rows, row => wanted.Contains(label.Word(row)));
        Column[] state = wanted.Length > 1 ? [.. plan.State] : [];
        plan.State.RemoveRange(0, state.Length);
        plan.State.AddRange(wanted.SelectMany(word => state.Select(column =>
        {
            string name = state.Length == 1 ? word : $"{word}.{column.Label}";
            return new Column(Column.Only(column.Channel, row => label.Word(row) == word) with { Name = name }, column.Number, name) { IsTold = true };
        })));
    }

    private static (Column?, string[]) Told(ColumnPlan plan, Source source)
    {
        string[] parts = source.Options.Rows.Split('=', 2), wanted = parts[^1].Split(',', StringSplitOptions.TrimEntries);
        List<Column> labels = parts.Length > 1 ? plan.Find(parts[0], "--rows") : [.. plan.With(Role.Text), .. plan.With(Role.Demo)];
        return (labels.Find(column => wanted.All(word => plan.Rows.Any(row => column.Word(row) == word)))
            ?? throw source.Refuse($"--rows: no column of labels holds {Wording.List(wanted)}"), wanted);
    }

    private static (Column?, string[]) Detect(ColumnPlan plan, Source source)
    {
        Column? label = source.Options.DemoColumn != "" || plan.State.Count > MostLabels ? null : plan.With(Role.Text)
            .Concat(plan.State.Where(column => !column.IsTold && plan.Rows.Take(50).All(row => column[row] % 1 == 0)))
            .FirstOrDefault(column => TakesTurns(column, plan));
        if (label is null)
        {
            return (null, []);
        }

        Samples state = plan.Numbers(plan.State.Except([label]));
        var paths = plan.Rows.GroupBy(label.Word, (word, rows) => (Word: word, Size: state.Pick([.. rows]).Extent())).ToList();
        double largest = paths.Max(path => path.Size);
        string[] moving = [.. paths.Where(path => state.Width == 1 || path.Size > largest / 20).Select(path => path.Word)];
        string finding = $"the rows alternate between {Wording.List(paths.Select(path => path.Word))}";
        source.Note($"{finding}, so those of {Wording.List(moving)} are read; --rows chooses");
        return moving.Length == 1 || (state.Width == 1 && moving.Length <= State.MaxDimension) ? (label, moving) : throw label.Refuse(
            plan.Table, 1, $"{finding}; choose one or several with --rows {(label.Role == Role.Text ? "" : $"{label.Number}=")}"
            + $"{paths[0].Word}, or make each a demonstration with --demo-column {label.Number}", source);
    }

    // Where the label changes, a row is far from the one above and near the last one with its own label.
    private static bool TakesTurns(Column label, ColumnPlan plan)
    {
        Samples state = plan.Numbers(plan.State.Except([label])).Slice(0, Math.Min(plan.Rows.Length, RowsExamined));
        List<Column> demos = plan.With(Role.Demo);
        Dictionary<string, int> last = [];
        List<(double Across, double Within)> turns = [];
        for (int row = 0; row < state.Count && last.Count <= MostLabels; last[label.Word(row)] = row++)
        {
            if (last.TryGetValue(label.Word(row), out int own) && own < row - 1 && demos.All(demo => demo.Word(row) == demo.Word(row - 1)))
            {
                turns.Add((state.Distance(row - 1, row), state.Distance(own, row)));
            }
        }

        return turns.Count >= 8 && last.Count <= MostLabels && Vec.Median(turns.Select(turn => turn.Across))
            > Math.Max(3 * Vec.Median(turns.Select(turn => turn.Within)), state.Extent() / 50);
    }
}
