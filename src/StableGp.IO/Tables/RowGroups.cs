namespace StableGp.IO;

/// <summary>Divides the rows of a table into demonstrations.</summary>
internal sealed class RowGroups(TableHead head, TableBody body, Samples state, Source source)
{
    /// <summary>The rows of each demonstration so far; at first, all in one.</summary>
    public List<int[]> Groups { get; private set; } = [[.. Enumerable.Range(0, body.Lines.Count)]];

    /// <summary>Each run of one label is a demonstration, unless the labels take turns row by row.</summary>
    public void SplitByLabel(Func<int, int> label)
    {
        Split(rows => [.. Enumerable.Range(1, rows.Length - 1).Where(i => label(rows[i]) != label(rows[i - 1]))]);
        if (new HashSet<int>(Groups.ConvertAll(rows => label(rows[0]))).Count == Groups.Count)
        {
            return;
        }

        bool takeTurns = 2 * Groups.Count(rows => rows.Length == 1) > Groups.Count;
        source.Note(takeTurns
            ? "the rows of the demonstrations are interleaved, so they are sorted apart"
            : "a demonstration's label returns after another; each run of rows is read as its own demonstration");
        if (takeTurns)
        {
            Groups = [.. Enumerable.Range(0, body.Lines.Count).GroupBy(label).Select(Enumerable.ToArray)];
        }
    }

    /// <summary>Begins a demonstration wherever a clock or a counter starts over.</summary>
    public void SplitAtRestarts(int column, Func<int, int, double> between)
    {
        int before = Groups.Count;
        Split(rows => Timeline.Restarts(rows.Length, i => between(rows[0], rows[i]), i => source.Refuse(
            $"line {body.Lines[rows[i]]}, column {column + 1}",
            $"{head.Label(column)} goes back here without starting over; sort the rows, or name the column that "
            + "tells the demonstrations apart with --demo-column, or ignore it with --time-column none")));
        if (Groups.Count > before)
        {
            source.Note($"a new demonstration begins wherever {head.Label(column)} starts over");
        }
    }

    /// <summary>Begins a demonstration where the path leaps at a break in the table, and reports other leaps.</summary>
    public void SplitAtLeaps(Func<int, int, double>? seconds, Samples[] counters)
    {
        RefuseAlternatingRows();
        Split(rows =>
        {
            List<int> leaps = Jumps.Find(state.Slice(rows[0], rows.Length));
            List<int> marked = leaps.FindAll(i => body.Breaks.BinarySearch(rows[i]) >= 0);
            if (marked.Count > 0)
            {
                source.Note("a new demonstration begins where the path leaps after a blank line, header or new label");
            }

            // A tracker that drops out also leaps after a pause, but not away from where the motion ends.
            List<int> resumed = [.. leaps.Except(marked).Where(i => IsResumed(rows[i])
                && 3 * state.Distance(rows[i - 1], rows[^1]) < state.Distance(rows[i - 1], rows[i]))];
            if (resumed.Count > 0)
            {
                source.Note("a new demonstration begins where the path leaps from its goal after a pause or new count");
                marked = [.. marked.Concat(resumed).Order()];
            }

            if (leaps.Except(marked).FirstOrDefault() is > 0 and int leap && Groups.Count == 1)
            {
                source.Note(
                    $"the path leaps at line {body.Lines[rows[leap]]}; if a new demonstration begins there, "
                    + "add a demo column or name one with --demo-column");
            }

            return marked;
        });

        bool IsResumed(int row) => (seconds is not null && seconds(row - 1, row) > 5 * seconds(row - 2, row - 1))
            || counters.Any(counter => counter.At(row, 0) < counter.At(row - 1, 0));
    }

    // Several markers or frames logged in turn would otherwise pass for one wild zigzag.
    private void RefuseAlternatingRows()
    {
        const int MostTurns = 8;
        int count = Math.Min(state.Count, 400) - MostTurns;
        double Typical(int lag) => Vec.Median(Enumerable.Range(0, count).Select(row => state.Distance(row, row + lag)));
        if (source.Options.DemoColumn.Length == 0 && count >= MostTurns && 2 * body.Breaks.Count > state.Count
            && Enumerable.Range(2, MostTurns - 1).Any(lag => 3 * Typical(lag) < Typical(1)))
        {
            throw source.Refuse(
                $"line {body.Lines[1]}",
                "the rows seem to alternate between several paths; name the column that tells them apart with "
                + "--demo-column");
        }
    }

    private void Split(Func<int[], List<int>> findStarts)
    {
        List<int[]> parts = [];
        foreach (int[] rows in Groups)
        {
            int start = 0;
            foreach (int next in findStarts(rows))
            {
                parts.Add(rows[start..next]);
                start = next;
            }

            parts.Add(start == 0 ? rows : rows[start..]);
        }

        Groups = parts;
    }
}
