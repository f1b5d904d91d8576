namespace StableGp.IO;

/// <summary>Gathers the samples, joining channels of other rates and bridging short runs of missing values.</summary>
internal sealed class MissingValues(ColumnPlan plan, Clock? clock, Source source)
{
    // Fewer values show too little of a path to bridge anything by.
    private const int FewValues = 8;

    /// <summary>Refuses what is neither a number nor missing. With a clock, leaves out rows that hold no state.</summary>
    public void Check()
    {
        // A tracker may say how sure it is, after the coordinates of each marker.
        foreach (Column sure in plan.With(Role.Unused).FindAll(c => c.Name.Has("likelihood", "confidence", "visibility")))
        {
            double doubtful = Vec.Median(Track.Spread(plan.Table.Rows).Select(row => sure[row])) / 2;
            plan.All[..(sure.Number - 1)].Reverse().TakeWhile(column => NameRoles.IsCoordinate(column.Name)).Take(3)
                .ToList().ForEach(column => column.Channel = Column.Only(column.Channel, row => !(sure[row] < doubtful)));
        }

        bool isWhole = true;
        foreach (Column column in plan.State)
        {
            bool isFew = plan.Rows.Where(row => double.IsFinite(column[row])).Take(FewValues).Count() < FewValues;
            foreach (int row in plan.Rows.Where(row => !double.IsFinite(column[row])))
            {
                isWhole = !isFew && double.IsNaN(column[row]) && NumberText.IsGap(column.Word(row))
                    ? false
                    : throw Refuse(column, row, NumberText.Fault(column.Word(row)));
            }
        }

        if (!isWhole && clock is not null)
        {
            int[] rows = Array.FindAll(plan.Rows, row => plan.State.Any(column => double.IsFinite(column[row])));
            Note(plan.Rows.Except(rows), "hold no state, so they are left out");
            plan.Rows = rows;
        }
    }

    public Demonstration Gather(int[] rows)
    {
        (int width, Column[] state) = (plan.State.Count, [.. plan.State]);
        double[] values = new double[rows.Length * width], times = clock?.Times(rows, source) ?? [];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = state[i % width][rows[i / width]];
        }

        if (Vec.IsFinite(values))
        {
            return new(new(width, values), new(times));
        }

        // With a clock, the samples are those of the fullest channel; without one, each row takes its share of the time.
        int[][] known = [.. state.Select(c => Enumerable.Range(0, rows.Length).Where(i => !double.IsNaN(c[rows[i]])).ToArray())];
        int[] fullest = known.MaxBy(places => places.Length)!;
        int[] wanted = fullest.Length < 2 ? throw source.Refuse(plan.Table.Place(rows[0]), Wording.OnePoint)
            : times.Length > 0 ? fullest : [.. Enumerable.Range(fullest[0], fullest[^1] + 1 - fullest[0])];
        for (int axis = 0; axis < width; axis++)
        {
            foreach ((int i, double value) in Fill(state[axis], rows, known[axis], wanted, times))
            {
                values[(i * width) + axis] = value;
            }
        }

        int[] whole = Array.FindAll(wanted, i => Vec.IsFinite(values.AsSpan(i * width, width)));
        Note(whole.Select(i => rows[i]).Where(row => state.Any(c => double.IsNaN(c[row]))), "lack values, which are filled in from the rows around them");
        Note(rows.Where((_, i) => times.Length == 0 || Array.BinarySearch(wanted, i) >= 0).Except(whole.Select(i => rows[i])), "lack values for long, so they are left out");
        return whole.Length < 2
            ? throw source.Refuse(plan.Table.Place(rows[0]), Wording.OnePoint)
            : new(new StateList(width, values).Pick(whole), new(whole.Take(times.Length).Select(i => times[i] - times[whole[0]])));
    }

    // The values of a channel for the wanted rows that lack one. Those of a long gap stay missing, for screening.
    private IEnumerable<(int, double)> Fill(Column column, int[] rows, int[] known, int[] wanted, double[] times)
    {
        double Value(int k) => column[rows[known[Math.Clamp(k, 0, known.Length - 1)]]];
        double Time(int i) => times.Length > 0 ? times[i] : i;
        double spacing = Vec.Median(known.Zip(known.Skip(1), (a, b) => (double)b - a).DefaultIfEmpty());
        double longest = Math.Max(Math.Max(6, rows.Length / 20), 3 * spacing);
        bool isSwitch = known.Length > 0 && wanted.Length > 2 * known.Length && known.DistinctBy(i => column[rows[i]]).Take(4).Count() < 4;
        foreach (int i in wanted)
        {
            int k = ~Array.BinarySearch(known, i);
            if (k < 0)
            {
                continue;
            }

            (int from, int to) = (k > 0 ? known[k - 1] : wanted[0], k < known.Length ? known[k] : wanted[^1]);
            bool isEnd = k == 0 || k == known.Length;
            if (known.Length == 0 || (isEnd && to - from > longest && !isSwitch))
            {
                throw Refuse(column, rows[i], "a long run of values is missing at an end; --columns can leave it out");
            }

            // A switch or a wrap has no values in between.
            double rise = Value(k) - Value(k - 1), around = Math.Abs(Value(k + 1) - Value(k)) + Math.Abs(Value(k - 1) - Value(k - 2));
            bool isHeld = isEnd || isSwitch || Time(to) == Time(from) || Math.Abs(rise) * spacing > 5 * around * (to - from);
            yield return (i, to - from > longest && !isSwitch ? double.NaN
                : Value(k - 1) + (isHeld ? 0 : rise * (Time(i) - Time(from)) / (Time(to) - Time(from))));
        }
    }

    private InputException Refuse(Column column, int row, string cause) =>
        column.Refuse(plan.Table, row, (column.Name.Text == "" ? "" : $"in {Column.Labels([column])}, ") + cause, source);

    private void Note(IEnumerable<int> rows, string finding)
    {
        int[] all = [.. rows];
        source.Note(all.Length > 0, $"{all.Length} of the rows from {plan.Table.Place(all.FirstOrDefault())} on {finding}");
    }
}
