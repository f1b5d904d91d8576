namespace StableGp.IO;

/// <summary>Divides the rows of a table into demonstrations.</summary>
internal sealed class RowGroups(ColumnPlan plan, Clock? clock, Source source)
{
    private readonly List<Column> labels = plan.With(Role.Demo), counters = plan.With(Role.Counter);
    private List<int[]> groups = [plan.Rows];

    /// <summary>The rows of each demonstration.</summary>
    public List<int[]> Make()
    {
        int Part(int row) => Table.Passed(plan.Table.Starts, row);
        Split(rows => plan.Table.Starts is [] ? [] : After(rows).Where(i => Part(rows[i]) != Part(rows[i - 1])));
        groups = labels is [] ? groups : [.. groups.SelectMany(ByLabel)];
        IEnumerable<Clock> counts = counters.Select(column => new Clock(column, (a, b) => column[b] - column[a]));
        foreach (Clock running in clock is not null ? [clock] : source.Options.TimeColumn == "" ? counts : [])
        {
            Split(rows => Restarts(rows, running), $"wherever {running.Column.Label} starts over");
        }

        if (labels.Count + plan.Table.Starts.Length == 0)
        {
            Split(MarkedLeaps, "where the path leaps after a blank line, a header, a new label or count, or a pause");
        }

        return groups.Find(rows => rows.Length < 2) is [int single]
            ? throw source.Refuse(plan.Table.Place(single), Wording.OnePoint)
            : groups;
    }

    private static IEnumerable<int> After(int[] rows) => Range(1, rows.Length - 1);

    private static List<int[]> Cut(int[] rows, int[] starts) =>
        starts.Length == 0 ? [rows] : [.. starts.Prepend(0).Zip(starts.Append(rows.Length), (a, b) => rows[a..b])];

    // Each run of one label is a demonstration, unless the labels take turns row by row.
    private List<int[]> ByLabel(int[] rows)
    {
        Dictionary<string, int> numbers = new(StringComparer.OrdinalIgnoreCase);
        string[] current = [.. labels.Select(_ => "")];
        int[] number = new int[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            // A spreadsheet's merged cell is written only in its first row.
            string[] words = [.. labels.Select((label, k) => label.Word(rows[i]) is [_, ..] word ? word : current[k])];
            string key = string.Join('\n', current = words);
            number[i] = numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];
            Limits.CheckParts(numbers.Count, "demonstrations", source);
        }

        List<int[]> runs = Cut(rows, [.. After(rows).Where(i => number[i] != number[i - 1])]);
        bool takeTurns = runs.Count > numbers.Count && 2 * runs.Count(run => run.Length == 1) > runs.Count;
        source.Note(runs.Count > numbers.Count, takeTurns
            ? "the rows of the demonstrations are interleaved, so they are sorted apart"
            : "a demonstration's label returns after another; each run of rows is read as its own demonstration");
        return takeTurns ? [.. number.Zip(rows).GroupBy(x => x.First, x => x.Second).Select(Enumerable.ToArray)] : runs;
    }

    // A small step back means that the rows are out of order.
    private IEnumerable<int> Restarts(int[] rows, Clock running)
    {
        double start = 0, previous = 0;
        foreach (int i in After(rows))
        {
            double now = running.Between(rows[0], rows[i]);
            if (now < previous)
            {
                const string Advice = "sort the rows, or name the column that tells the demonstrations apart with "
                    + "--demo-column, or ignore it with --time-column none";
                yield return previous > start && now < start + ((previous - start) / 3) ? i : throw plan.Refuse(
                    running.Column, rows[i], $"{running.Column.Label} goes back here without starting over; {Advice}");
                start = now;
            }

            previous = now;
        }
    }

    // Leaps that the table says nothing about are left to screening.
    private IEnumerable<int> MarkedLeaps(int[] rows)
    {
        (List<Column> texts, Samples path) = (plan.With(Role.Text), plan.Numbers(plan.State, rows));
        double far = path.Extent() / 4;
        bool Leaps(int i) => path.Distance(i - 1, i) is double step && step > far
            && step > 3 * Math.Max(path.Distance(i - 2, i - 1), path.Distance(i, i + 1));

        // A tracker's status changes too where it writes zeros, which are a lost marker unless they are the goal.
        bool IsZero(int i) => plan.State.All(column => column[rows[i]] == 0);
        bool IsMarked(int i) => plan.Table.Breaks.Contains(rows[i])
            || (texts.Any(text => text.Word(rows[i]) != text.Word(rows[i - 1]))
                && (IsZero(rows.Length - 1) ? !IsZero(i) : !IsZero(i - 1) && !(IsZero(i) && IsZero(i + 1))));

        // A tracker that drops out also leaps after a pause, but not away from where the motion ends.
        bool IsResumed(int i) => 3 * path.Distance(i - 1, rows.Length - 1) < path.Distance(i - 1, i)
            && (clock?.Between(rows[i - 1], rows[i]) > 5 * clock?.Between(rows[i - 2], rows[i - 1])
                || counters.Any(counter => counter[rows[i]] < counter[rows[i - 1]]));
        bool hasMarks = clock is not null || plan.Table.Breaks.Count + texts.Count + counters.Count > 0;
        return Range(2, hasMarks ? Math.Max(0, rows.Length - 3) : 0)
            .Where(i => Leaps(i) && (IsMarked(i) || IsResumed(i)));
    }

    private void Split(Func<int[], IEnumerable<int>> findStarts, string where = "")
    {
        int before = groups.Count;
        groups = [.. groups.SelectMany(rows => Cut(rows, [.. findStarts(rows).Take(Limits.Parts)]))];
        Limits.CheckParts(groups.Count, "demonstrations", source);
        source.Note(groups.Count > before && where != "", $"a new demonstration begins {where}");
    }
}
