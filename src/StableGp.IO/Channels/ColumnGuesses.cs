namespace StableGp.IO;

/// <summary>Finds clocks, counters, demonstration numbers and velocities in columns whose names say nothing.</summary>
internal sealed class ColumnGuesses(ColumnPlan plan, Clock? clock, Source source)
{
    // Shorter runs of 0, 1, 2 are as likely coordinates that someone typed.
    private const int FewRows = 5;

    // A column in an unusual place needs more rows to show what it is.
    private const int ManyRows = 12;

    private List<Column> State => plan.State;

    /// <summary>Recasts what is no state, and returns the table's clock if it has one.</summary>
    public Clock? Make()
    {
        // An array that a formula filled is a straight line, where a typed table would have its time first.
        if (plan.IsOwnOutput || plan.Rows.Length < FewRows || State.Count > 4 * StableGp.State.MaxDimension + 3
            || (plan.All[0].Channel.Text is null && !plan.IsChosen && IsUniform(State)))
        {
            return clock;
        }

        // The first columns may be a demonstration's number, a counter and a clock, even if others were chosen.
        (plan.IsChosen ? plan.Spare.FindAll(column => column is { Number: <= 3, Role: Role.Unused }) : State)
            .FindAll(column => !column.IsTold && !NameRoles.IsCoordinate(column.Name)
                && column.Name.Key is not [not ('i' or 'k' or 'n')])
            .ForEach(Consider);
        List<Column> free = plan.IsChosen ? [] : State.FindAll(column => !column.IsTold);
        Outcome<int> count = free is [] or [_, _, { Name.Words: [.., "z"] }, _] ? free.Count
            : IsLoneRate(free) ? 1 : Velocities.CountPositions(Parts(free));
        int positions = count.IsSuccess ? count.Value : throw source.Refuse(count.Problem.Cause);
        source.Note(positions < free.Count, $"ignored {Column.Labels(free[positions..])}: velocities and the like of "
            + $"{Column.Labels(free[..positions])}; --columns overrides");
        free[positions..].ForEach(column => Take(column, Role.Derivative));
        return clock;
    }

    // The demonstrations that the format tells apart, or the first of them.
    private List<Samples> Parts(IEnumerable<Column> columns)
    {
        int[] ends = [0, .. plan.Rows.Length == plan.Table.Rows ? plan.Table.Starts : [], plan.Rows.Length];
        return [.. ends.Zip(ends[1..], (start, end) => plan.Numbers(columns).Slice(start, end - start)).Take(20)];
    }

    private bool IsUniform(IEnumerable<Column> columns) => Trends.IsUniform(Parts(columns)[0]);

    private void Consider(Column column)
    {
        Samples values = plan.Numbers([column]);
        bool leads = plan.IsChosen || column == State[0], canSpare = plan.IsChosen || State.Count > 2;
        bool lacksDemo = plan.With(Role.Demo).Count + plan.Table.Starts.Length + source.Options.DemoColumn.Length == 0;
        bool lacksTime = clock is null && source.Options.TimeColumn.Length == 0;
        switch (Trends.Of(values, 0))
        {
            case Trend.Label when State.Count > (plan.IsChosen ? 0 : 1) && lacksDemo && SeparatesMotions(column, leads):
                Take(column, Role.Demo, "numbers the demonstrations");
                break;
            case Trend.Counter when canSpare
                && (column.Name.Text != "" || ((leads || values.Count >= ManyRows) && values.At(0, 0) <= 1)):
                Take(column, Role.Counter, "counts the samples");
                break;
            case Trend.Clock or Trend.Counter when lacksTime && (leads || StandsOut(column, values)):
                ConsiderClock(column, values, leads, canSpare);
                break;
            case Trend.Clock or Trend.UnevenClock when lacksTime && !plan.IsChosen && (leads || Outlasts(column)):
                throw TimeOrCoordinate(column);
            case Trend.Clock or Trend.UnevenClock when !plan.IsChosen && State.Count > 1 && KeepsTime(values):
                Take(column, Role.Unused, "is a second clock");
                break;
        }
    }

    private void ConsiderClock(Column column, Samples values, bool leads, bool canSpare)
    {
        Samples first = Parts([column])[0];
        bool restarts = Range(1, first.Count - 1).Any(row => first.At(row, 0) < first.At(row - 1, 0));
        if (!canSpare && !restarts && !StandsOut(column, values))
        {
            source.Note($"{column.Label} is read as state, though it rises like a clock; see --time-column");
            return;
        }

        clock = plan.IsChosen || (canSpare && Trends.StartsAtZero(values, 0) && (leads || Outlasts(column)))
            ? Clock.Of(column, plan, source)
            : throw TimeOrCoordinate(column);
        string unit = source.Options.TimeUnit == TimeUnit.Detect ? "seconds" : $"{source.Options.TimeUnit}";
        Take(column, Role.Time, $"is the time in {unit.ToLowerInvariant()}, since it rises steadily");
    }

    // One of three coordinates may keep its pace, as on a helix; a fourth that runs on while they rest is a clock.
    private bool Outlasts(Column column) => Parts(State.Except([column]))[0] is { Width: >= 3, Count: > 2 } others
        && 100 * others.Distance(others.Count - 2 - (others.Count / 25), others.Count - 1) < others.Extent();

    private InputException TimeOrCoordinate(Column column) => plan.Refuse(column, 0, "this column rises steadily, so "
        + $"it could be time (--time-column {column.Number}) or a coordinate (name it with the others in --columns)");

    // Whether a steady column counts from zero while the others speed up and slow down.
    private bool StandsOut(Column column, Samples values) =>
        values.Count >= ManyRows && Trends.StartsAtZero(values, 0) && !IsUniform(State.Except([column]));

    // Whether a column advances by the seconds, or their thousandths and so on, that the table's clock does.
    private bool KeepsTime(Samples values) => values.Count >= ManyRows && clock is not null && !IsUniform(State)
        && (values.At(ManyRows - 1, 0) - values.At(0, 0)) / clock.Between(plan.Rows[0], plan.Rows[ManyRows - 1])
            is > 0.9 and var ratio && Math.Abs(Math.IEEERemainder(Math.Log10(ratio), 3)) < 0.0043;

    // Unlike a gripper's 0 and 1, a demonstration's number changes only where the other columns leap.
    private bool SeparatesMotions(Column column, bool leads)
    {
        Samples label = plan.Numbers([column]), others = plan.Numbers(State.Except([column]));
        int[] changes = [.. Range(1, label.Count - 1).Where(row => label.Distance(row - 1, row) > 0)];
        return changes.Length > 0
            ? changes.All(row => row > 1 && others.Distance(row - 1, row) > 2 * others.Distance(row - 2, row - 1))
                && Trends.LeapsAt(others, changes)
            : leads && !plan.IsChosen && State.Count > 2 && Trends.Of(others, 0) is Trend.Clock or Trend.Counter;
    }

    // The shape of one column proves nothing, but its size against the clock does.
    private bool IsLoneRate(List<Column> free) =>
        free.Count is 2 or 3 && !NameRoles.IsCoordinate(free[1].Name) && clock is not null
        && free.Zip(free.Skip(1)).All(pair => Velocities.IsRate(
            plan.Numbers([pair.First, pair.Second]), (from, to) => clock.Between(plan.Rows[from], plan.Rows[to])));

    private void Take(Column column, Role role, string finding = "")
    {
        plan.Recast(column, role);
        column.IsTold = true;
        source.Note(finding != "", $"assumed that {column.Label} {finding}; --columns can make it state");
    }
}
