namespace StableGp.IO;

/// <summary>The rows of one demonstration, those of them that are its samples, and the demonstration.</summary>
internal sealed record Gathered(int[] Rows, int[] Samples, Demonstration Demo);

/// <summary>Gathers the samples, joining channels of other rates and bridging short runs of missing values.</summary>
internal sealed class MissingValues(ColumnPlan plan, Clock? clock, Source source)
{
    // Fewer values show too little of a path to bridge anything by.
    private const int FewValues = 8;

    // A run of missing values is short up to this many rows, or this share of them all.
    private const int ShortRun = 6, ShortShare = 20;

    // In a channel of a lower rate, a run is also short up to this many of its usual steps.
    private const int ShortSteps = 3;

    /// <summary>Refuses what is neither a number nor missing. With a clock, leaves out rows without state.</summary>
    /// <returns>The rows that were left out.</returns>
    public int[] Check()
    {
        HideUncertain();
        List<Column> incomplete = plan.State.FindAll(HasGaps);
        if (incomplete is [] || clock is null)
        {
            return [];
        }

        ILookup<bool, int> byState = plan.Rows.ToLookup(row => plan.State.Any(column => double.IsFinite(column[row])));
        Note(byState[false], "left out for holding no state");
        source.Note(
            byState[true].LastOrDefault() < plan.Rows[^1] - Math.Max(ShortRun, plan.Rows.Length / ShortShare),
            Message.Of($"warning: the clock runs on after the last state; if the motion did too, give {Option.Goal}"));
        plan.Rows = [.. byState[true]];
        return [.. byState[false]];
    }

    public Gathered Gather(int[] rows)
    {
        (int[] samples, StateList states) = (rows, plan.Numbers(plan.State, rows).ToStates());

        // A system's fit does better with a missing cell than with a guessed one.
        if (!Vec.IsFinite(states.Span) && !source.Options.IsForSystem)
        {
            (samples, states) = Filled(rows);
        }

        return new(rows, samples, new(states, new(clock?.Times(samples, source) ?? [])));
    }

    /// <summary>A tracker may say how sure it is, after the coordinates of each marker.</summary>
    private void HideUncertain()
    {
        foreach (Column sure in plan.With(Role.Unused).Where(column => column.Name.Has(Vocabulary.Certainties)))
        {
            CellRoles.ReadTruths(sure, plan.Table.Rows);
            double low = Vec.Median(Track.Spread(plan.Table.Rows).Select(row => sure[row])) / 2;
            IEnumerable<Column> before = plan.All[..(sure.Number - 1)].Reverse();
            foreach (Column column in before.TakeWhile(column => Vocabulary.IsCoordinate(column.Name)).Take(3))
            {
                column.Channel = column.Channel.Only(row => !(sure[row] < low));
            }
        }
    }

    /// <summary>Also refuses a cell that is neither a number nor a gap.</summary>
    private bool HasGaps(Column column)
    {
        bool hasFewValues = plan.Rows.Where(row => double.IsFinite(column[row])).Take(FewValues).Count() < FewValues;
        bool hasGaps = false;
        foreach (int row in plan.Rows.Where(row => !double.IsFinite(column[row])))
        {
            if (hasFewValues || !NumberText.IsGap(column.Word(row)))
            {
                throw Refuse(column, row, NumberText.Fault(column.Word(row)));
            }

            hasGaps = true;
        }

        return hasGaps;
    }

    /// <summary>
    /// With a clock the samples are those of the fullest channel. Without, each row stands for its time.
    /// </summary>
    private (int[] Rows, StateList States) Filled(int[] rows)
    {
        int[][] known = [.. plan.State.Select(column => Array.FindAll(rows, row => !double.IsNaN(column[row])))];
        int[] fullest = known.MaxBy(places => places.Length)!;
        if (fullest.Length < 2)
        {
            throw OnePoint(rows);
        }

        int[] wanted = clock is null ? Array.FindAll(rows, row => row >= fullest[0] && row <= fullest[^1]) : fullest;
        Func<int, double>[] filled = [.. plan.State.Zip(known, (column, places) => Fill(column, places, wanted))];
        int[] whole = Array.FindAll(wanted, row => filled.All(value => double.IsFinite(value(row))));
        Note(whole.Except(known.MinBy(places => places.Length)!), "completed from neighbouring rows");
        Note((clock is null ? rows : wanted).Except(whole), "left out for lacking values for long");
        if (whole.Length < 2)
        {
            throw OnePoint(rows);
        }

        return (whole, new Samples(whole.Length, filled.Length, (i, axis) => filled[axis](whole[i])).ToStates());
    }

    // The value of a channel in any row. In a long gap it stays missing, and screening settles the gap.
    private Func<int, double> Fill(Column column, int[] known, int[] wanted)
    {
        double Value(int k) => column[known[Math.Clamp(k, 0, known.Length - 1)]];
        double Time(int from, int to) => clock?.Between(from, to) ?? to - from;
        double spacing = Vec.Median(known.Zip(known.Skip(1), (a, b) => (double)b - a).DefaultIfEmpty());
        double longest = Math.Max(Math.Max(ShortRun, (wanted[^1] - wanted[0]) / ShortShare), ShortSteps * spacing);

        // A switch that is logged only when it changes keeps its value for any time.
        bool isSparse = wanted.Length > 2 * known.Length;
        bool isSwitch = isSparse && Grippers.IsSwitch(known.Select(row => column[row]));
        return row =>
        {
            int place = Array.BinarySearch(known, row);
            if (place >= 0)
            {
                return column[row];
            }

            int next = ~place;
            int from = next > 0 ? known[next - 1] : wanted[0];
            int to = next < known.Length ? known[next] : wanted[^1];
            bool isEnd = next == 0 || next == known.Length;
            if (known is [] || (to - from > longest && !isSwitch))
            {
                return isEnd ? throw MissingAtEnd(column, row) : double.NaN;
            }

            // A leap, as of a wrap, has no values in between.
            double rise = Value(next) - Value(next - 1);
            double around = Math.Abs(Value(next + 1) - Value(next)) + Math.Abs(Value(next - 1) - Value(next - 2));
            bool leaps = Math.Abs(rise) * spacing > Leap.Contrast * around * (to - from);
            bool isHeld = isEnd || isSwitch || leaps || Time(from, to) == 0;
            return Value(next - 1) + (isHeld ? 0 : rise * Time(from, row) / Time(from, to));
        };
    }

    private InputException MissingAtEnd(Column column, int row) =>
        Refuse(column, row,
            Message.Of($"a long run of values is missing at one end; {Option.Columns} can leave it out"));

    private InputException OnePoint(int[] rows) => source.Refuse(plan.Table.Place(rows[0]), Wording.OnePoint);

    private InputException Refuse(Column column, int row, Message cause) =>
        plan.Refuse(column, row, column.Name.Text == "" ? cause : $"in {Column.Labels([column])}, " + cause);

    private void Note(IEnumerable<int> rows, string finding) => source.Note(rows.Any(),
        $"{Wording.Count(rows.Count(), "row")} {finding}; the first is at {plan.Table.Place(rows.FirstOrDefault())}");
}
