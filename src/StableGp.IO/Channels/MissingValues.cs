namespace StableGp.IO;

/// <summary>Gathers the samples, joining channels of other rates and bridging short runs of missing values.</summary>
internal sealed class MissingValues(ColumnPlan plan, Clock? clock, Source source)
{
    // Fewer values show too little of a path to bridge anything by.
    private const int FewValues = 8;

    /// <summary>Refuses what is neither a number nor missing. With a clock, leaves out rows without state.</summary>
    public void Check()
    {
        // A tracker may say how sure it is, after the coordinates of each marker.
        foreach (Column sure in plan.With(Role.Unused).Where(column => column.Name.Has(NameRoles.Certainties)))
        {
            double low = Vec.Median(Track.Spread(plan.Table.Rows).Select(row => sure[row])) / 2;
            plan.All[..(sure.Number - 1)].Reverse().TakeWhile(column => NameRoles.IsCoordinate(column.Name)).Take(3)
                .ToList().ForEach(column => column.Channel = column.Channel.Only(row => !(sure[row] < low)));
        }

        bool isWhole = true;
        foreach (Column column in plan.State)
        {
            bool isFew = plan.Rows.Where(row => double.IsFinite(column[row])).Take(FewValues).Count() < FewValues;
            foreach (int row in plan.Rows.Where(row => !double.IsFinite(column[row])))
            {
                string cell = column.Word(row);
                isWhole = isFew || !NumberText.IsGap(cell) ? throw Refuse(column, row, NumberText.Fault(cell)) : false;
            }
        }

        bool HasState(int row) => plan.State.Any(column => double.IsFinite(column[row]));
        ILookup<bool, int>? byState = isWhole || clock is null ? null : plan.Rows.ToLookup(HasState);
        Note(byState?[false] ?? [], "hold no state, so they are left out");
        source.Note(byState?[true].LastOrDefault() < plan.Rows[^1] - Math.Max(6, plan.Rows.Length / 20),
            "warning: the clock runs on after the last state; if the motion did too, give --goal");
        plan.Rows = byState?[true].ToArray() ?? plan.Rows;
    }

    public Demonstration Gather(int[] rows)
    {
        StateList states = plan.Numbers(plan.State, rows).ToStates();
        if (!Vec.IsFinite(states.Span))
        {
            // With a clock the samples are those of the fullest channel. Without one, each row stands for its time.
            int[][] known = [.. plan.State.Select(column => Array.FindAll(rows, row => !double.IsNaN(column[row])))];
            int[] fullest = known.MaxBy(places => places.Length) is [_, _, ..] most ? most : throw OnePoint(rows);
            int[] wanted = clock is null ? Array.FindAll(rows, r => r >= fullest[0] && r <= fullest[^1]) : fullest;
            Func<int, double>[] filled = [.. plan.State.Zip(known, (column, places) => Fill(column, places, wanted))];
            int[] whole = Array.FindAll(wanted, row => filled.All(value => double.IsFinite(value(row))));
            Note(whole.Except(known.MinBy(places => places.Length)!), "lack values, which are filled in from others");
            Note((clock is null ? rows : wanted).Except(whole), "lack values for long, so they are left out");
            rows = whole.Length > 1 ? whole : throw OnePoint(rows);
            states = new Samples(rows.Length, filled.Length, (i, axis) => filled[axis](rows[i])).ToStates();
        }

        return new(states, new(clock?.Times(rows, source) ?? []));
    }

    // The value of a channel in any row. In a long gap it stays missing, and screening settles the gap.
    private Func<int, double> Fill(Column column, int[] known, int[] wanted)
    {
        double Value(int k) => column[known[Math.Clamp(k, 0, known.Length - 1)]];
        double Time(int from, int to) => clock?.Between(from, to) ?? to - from;
        double spacing = Vec.Median(known.Zip(known.Skip(1), (a, b) => (double)b - a).DefaultIfEmpty());
        double longest = Math.Max(Math.Max(6, (wanted[^1] - wanted[0]) / 20), 3 * spacing);
        bool isSwitch = wanted.Length > 2 * known.Length && known.DistinctBy(row => column[row]).Count() is > 0 and < 4;
        return row =>
        {
            int k = ~Array.BinarySearch(known, row);
            (int from, int to) = (k > 0 ? known[k - 1] : wanted[0], k >= 0 && k < known.Length ? known[k] : wanted[^1]);
            bool isEnd = k == 0 || k == known.Length, isLong = (to - from > longest && !isSwitch) || known.Length == 0;
            if (k < 0 || isLong)
            {
                const string Cause = "a long run of values is missing at one end; --columns can leave it out";
                return k >= 0 && isEnd ? throw Refuse(column, row, Cause) : column[row];
            }

            // A switch or a wrap has no values in between.
            double rise = Value(k) - Value(k - 1);
            double around = Math.Abs(Value(k + 1) - Value(k)) + Math.Abs(Value(k - 1) - Value(k - 2));
            bool isHeld = isEnd || isSwitch || Math.Abs(rise) * spacing > 5 * around * (to - from);
            return Value(k - 1) + (isHeld || Time(from, to) == 0 ? 0 : rise * Time(from, row) / Time(from, to));
        };
    }

    private InputException OnePoint(int[] rows) => source.Refuse(plan.Table.Place(rows[0]), Wording.OnePoint);

    private InputException Refuse(Column column, int row, string cause) =>
        plan.Refuse(column, row, column.Name.Text == "" ? cause : $"in {Column.Labels([column])}, {cause}");

    private void Note(IEnumerable<int> rows, string finding) => source.Note(
        rows.Any(), $"{rows.Count()} of the rows from {plan.Table.Place(rows.FirstOrDefault())} on {finding}");
}
