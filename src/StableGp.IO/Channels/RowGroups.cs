namespace StableGp.IO;

/// <summary>Divides the rows of a table into demonstrations.</summary>
internal sealed class RowGroups(ColumnPlan plan, Clock? clock, Source source)
{
    /// <summary>A clock that pauses for this many intervals may have been stopped between demonstrations.</summary>
    private const double Pause = 5;

    private readonly List<Column> labels = plan.With(Role.Demo), counters = plan.With(Role.Counter);
    private List<int[]> groups = [plan.Rows];

    /// <summary>The rows of each demonstration.</summary>
    public List<int[]> Make()
    {
        if (plan.Table.Starts is not [])
        {
            int Part(int row) => Table.Passed(plan.Table.Starts, row);
            Split(rows => After(rows).Where(i => Part(rows[i]) != Part(rows[i - 1])));
        }

        if (labels is not [])
        {
            groups = [.. groups.SelectMany(ByLabel)];
        }

        foreach (Clock running in Running())
        {
            if (Split(rows => Restarts(rows, running)))
            {
                bool isGuess = running.Column is { Role: Role.Counter, IsGuessed: true };
                Tell($"wherever {running.Column.Label} starts over", isGuess);
            }
        }

        if (labels is [] && plan.Table.Starts is [] && Split(MarkedLeaps))
        {
            Tell("where the path leaps after a blank line, a header, a new label or count, or a pause", isGuess: true);
        }

        if (groups.Find(rows => rows.Length < 2) is [int single])
        {
            throw source.Refuse(plan.Table.Place(single), Wording.OnePoint);
        }

        return groups;
    }

    /// <summary>What starts over with each demonstration: the clock or, if there is none, the counters.</summary>
    private List<Clock> Running()
    {
        if (clock is not null)
        {
            return [clock];
        }

        return source.Options.TimeColumn == "" ? counters.ConvertAll(Clock.Counting) : [];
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
            current = [.. labels.Select((label, k) => label.Word(rows[i]) is [_, ..] word ? word : current[k])];
            string key = string.Join('\n', current);
            numbers.TryAdd(key, numbers.Count);
            number[i] = numbers[key];
            Limits.CheckParts(numbers.Count, "demonstrations", source);
        }

        List<int[]> runs = Cut(rows, [.. After(rows).Where(i => number[i] != number[i - 1])]);
        if (runs.Count == numbers.Count)
        {
            return runs;
        }

        if (2 * runs.Count(run => run.Length == 1) > runs.Count)
        {
            source.Note("the rows of the demonstrations are interleaved, so they are sorted apart");
            return [.. number.Zip(rows).GroupBy(entry => entry.First, entry => entry.Second)
                .Select(Enumerable.ToArray)];
        }

        source.Note("a demonstration's label returns after another; each run of rows is read as its own demonstration");
        return runs;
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
                bool startsOver = previous > start && now < start + ((previous - start) / 3);
                if (!startsOver)
                {
                    throw plan.Refuse(running.Column, rows[i], Message.Of($"{running.Column.Label} goes back here "
                        + $"without starting over; sort the rows, or name the column that tells the demonstrations "
                        + $"apart with {Option.DemoColumn}, or ignore it with {Option.TimeColumn} none"));
                }

                yield return i;
                start = now;
            }

            previous = now;
        }
    }

    // Leaps that the table says nothing about are left to screening.
    private IEnumerable<int> MarkedLeaps(int[] rows)
    {
        List<Column> texts = plan.With(Role.Text);
        if (rows.Length < 4 || (clock is null && plan.Table.Breaks.Count + texts.Count + counters.Count == 0))
        {
            return [];
        }

        Samples path = plan.Numbers(plan.State, rows);
        double diagonal = path.Extent();
        bool IsMarked(int i) => plan.Table.Breaks.Contains(rows[i])
            || (texts.Any(text => text.Word(rows[i]) != text.Word(rows[i - 1])) && !BordersLostMarker(rows, i))
            || (IsResumed(rows, i) && Leap.LeavesGoal(path.Step(i), path.Distance(i - 1, rows.Length - 1)));
        bool Leaps(int i) => Leap.CouldRestart(path.Step(i), diagonal)
            && Leap.IsAtMark(path.Step(i), Math.Max(path.Step(i - 1), path.Step(i + 1)), diagonal);
        return Range(2, rows.Length - 3).Where(i => Leaps(i) && IsMarked(i));
    }

    /// <summary>
    /// A tracker's status changes too where it writes zeros, which are a lost marker or else the goal.
    /// </summary>
    private bool BordersLostMarker(int[] rows, int i)
    {
        bool IsZero(int k) => plan.State.All(column => column[rows[k]] == 0);
        bool isGoalZero = IsZero(rows.Length - 1);
        return isGoalZero ? IsZero(i) : IsZero(i - 1) || (IsZero(i) && IsZero(i + 1));
    }

    /// <summary>Whether the clock has paused before a row, or a counter starts over there.</summary>
    private bool IsResumed(int[] rows, int i) =>
        clock?.Between(rows[i - 1], rows[i]) > Pause * clock?.Between(rows[i - 2], rows[i - 1])
        || counters.Any(counter => counter[rows[i]] < counter[rows[i - 1]]);

    /// <summary>Returns whether any group was cut.</summary>
    private bool Split(Func<int[], IEnumerable<int>> findStarts)
    {
        int before = groups.Count;
        groups = [.. groups.SelectMany(rows => Cut(rows, [.. findStarts(rows).Take(Limits.Parts)]))];
        Limits.CheckParts(groups.Count, "demonstrations", source);
        return groups.Count > before;
    }

    private void Tell(string where, bool isGuess)
    {
        string finding = $"a new demonstration begins {where}";
        source.Note(finding);
        if (isGuess)
        {
            source.Guess(Guess.OfLeap(finding));
        }
    }
}
