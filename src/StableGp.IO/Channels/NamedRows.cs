namespace StableGp.IO;

/// <summary>Sorts out rows that say themselves which joints, marker or frame they are about.</summary>
internal static class NamedRows
{
    private const int RowsExamined = 2000, MostLabels = 64;

    /// <summary>Where name0, name1, … name the joints of position0, position1, …, gives each its own channel.</summary>
    public static Table ByJoint(Table table, Source source)
    {
        table = table with { Channels = JointState(table.Channels) };
        ILookup<string, Channel> lists = table.Channels.ToLookup(channel =>
            new ColumnName(channel.Name).Words is [.., string kind, [>= '0' and <= '9', ..]] ? kind : "");
        Channel[] names = [.. lists["name"].Where(name => name.Text is not null)], positions = [.. lists["position"]];
        if (names.Length < 2 || names.Length != positions.Length)
        {
            return table;
        }

        Channel Of(string joint, string name)
        {
            Channel? Slot(int row) => positions.ElementAtOrDefault(Array.FindIndex(names, n => n.Text!(row) == joint));
            return new(name, row => Slot(row)?.At(row) ?? double.NaN)
            { Text = row => Slot(row)?.Text?.Invoke(row) ?? "", Group = joint, IsKnownByGroup = true };
        }

        string[] joints = [.. Range(0, table.Rows).SelectMany(row => names.Select(name => name.Text!(row)))
            .Where(joint => joint != "").Distinct().Take(Limits.Width)];
        bool areSame = joints.Length == names.Length;
        source.Note(!areSame, "the rows name different joints, so those that move are read, joined by time");
        IEnumerable<Channel> old = table.Channels.Select(c => Array.IndexOf(positions, c) is not (>= 0 and int k) ? c
            : areSame ? Of(joints[k], c.Name) : new("", c.At) { Role = Role.Unused });
        IEnumerable<Channel> apart = joints.Select(joint => Of(joint, joint)).Select(joint => joint with
        { Role = new Samples(table.Rows, 1, (row, _) => joint.At(row)).Extent() > 1e-3 ? Role.State : Role.Unused });
        return table with { Channels = [.. old, .. areSame ? [] : apart] };
    }

    /// <summary>Where several paths take turns, keeps the rows of one, or puts some side by side.</summary>
    public static void Select(ColumnPlan plan, Source source)
    {
        if ((source.Options.Rows == "" ? Detect(plan, source) : Told(plan, source)) is not var (label, wanted))
        {
            return;
        }

        plan.Recast(label, Role.Unused);
        plan.Rows = Array.FindAll(plan.Rows, row => wanted.Contains(label.Word(row)));
        Column[] state = wanted.Length > 1 ? [.. plan.State] : [];
        plan.State.RemoveRange(0, state.Length);
        plan.State.AddRange(wanted.SelectMany(word => state.Select(column => Column.Made(
            state.Length == 1 ? word : $"{word}.{column.Label}", column.Channel.Only(i => label.Word(i) == word)))));
    }

    // ros2 topic echo --csv has no header: a stamp and a frame, the joints' names, then lists of as many numbers.
    private static IReadOnlyList<Channel> JointState(IReadOnlyList<Channel> all)
    {
        int n = all.Skip(3).TakeWhile(c => c.Text?.Invoke(0) is [_, ..] x && !NumberText.IsNumberOrGap(x)).Count();
        string[] lists = ["name", "position", "velocity", "effort"], header = ["sec", "nanosec", "frame_id"];
        return n > 1 && all.All(c => c.Name == "") && all[1].At(0) % 1 == 0 && !NumberText.IsNumber(all[2].Text!(0))
            && Math.DivRem(all.Count - 3, n) is (2 or 3 or 4, 0)
            ? [.. all.Select((c, k) => c with { Name = k < 3 ? header[k] : $"{lists[(k - 3) / n]}{(k - 3) % n}" })]
            : all;
    }

    private static (Column, string[]) Told(ColumnPlan plan, Source source)
    {
        string[] parts = source.Options.Rows.Split('=', 2), wanted = parts[^1].Split(',');
        List<Column> labels = parts.Length > 1 ? plan.Find(parts[0], "--rows") : plan.With(Role.Text, Role.Demo);
        return (labels.Find(column => wanted.All(word => plan.Rows.Any(row => column.Word(row) == word)))
            ?? throw source.Refuse($"--rows: no column of labels holds {Wording.List(wanted)}"), wanted);
    }

    private static (Column, string[])? Detect(ColumnPlan plan, Source source)
    {
        bool IsNumbering(Column column) => !column.IsTold && plan.Rows.Take(50).All(row => column[row] % 1 == 0);
        bool IsBodyId(Column column) => column.Name.Key == "id" && plan.Numbers(plan.State) is { Count: > 1 } all
            && 10 * all.Distance(all.Count - 2, all.Count - 1) > all.Extent(); // Demonstrations would end together.
        if (source.Options.DemoColumn != "" || plan.State.Count > MostLabels
            || plan.With(Role.Text).Concat(plan.With(Role.Demo).Where(IsBodyId)).Concat(plan.State.Where(IsNumbering))
                .FirstOrDefault(column => TakesTurns(column, plan)) is not { } label)
        {
            return null;
        }

        Column[] state = [.. plan.State.Except([label])];
        List<(string Word, double Size)> paths =
            [.. plan.Rows.GroupBy(label.Word, (word, rows) => (word, plan.Numbers(state, [.. rows]).Extent()))];
        double least = state.Length == 1 ? -1 : paths.Max(path => path.Size) / 20;
        string[] moving = [.. paths.Where(path => path.Size > least).Select(path => path.Word)];
        string finding = $"the rows alternate between {Wording.List(paths.Select(path => path.Word))}";
        source.Note($"{finding}, so those of {Wording.List(moving)} are read; --rows chooses");
        return moving.Length == 1 || (state.Length == 1 && moving.Length <= MostLabels) ? (label, moving)
            : throw plan.Refuse(label, 1, $"{finding}; choose one or several, as in --rows "
                + $"{(label.Role == Role.Text ? "" : $"{label.Number}=")}{paths[0].Word}, "
                + $"or make each a demonstration with --demo-column {label.Number}");
    }

    // Where the label changes, a row is far from the one above and near the last one with its own label.
    private static bool TakesTurns(Column label, ColumnPlan plan)
    {
        Samples state = plan.Numbers(plan.State.Except([label]), [.. plan.Rows.Take(RowsExamined)]);
        List<Column> demos = plan.With(Role.Demo).FindAll(demo => demo != label);
        Dictionary<string, int> last = [];
        List<(double Across, double Within)> turns = [];
        for (int row = 0; row < state.Count && last.Count <= MostLabels; last[label.Word(row)] = row++)
        {
            int own = last.GetValueOrDefault(label.Word(row), row);
            bool returns = own < row - 1 && demos.All(demo => demo.Word(row) == demo.Word(row - 1));
            turns.AddRange(returns ? [(state.Distance(row - 1, row), state.Distance(own, row))] : []);
        }

        return last.Count is > 1 and <= MostLabels && (turns.Count < 8
            ? label.Name.Has("marker", "body") && plan.With(Role.Time) is [Column time]
                && time[plan.Rows[last.Values.Min() + 1]] <= time[plan.Rows[0]] // One path after the other.
            : Vec.Median(turns.Select(turn => turn.Across))
                > Math.Max(3 * Vec.Median(turns.Select(turn => turn.Within)), state.Extent() / 50));
    }
}
