namespace StableGp.IO;

/// <summary>Finds clocks, counters, demonstration numbers and velocities in columns whose names say nothing.</summary>
internal sealed class ColumnGuesses(ColumnPlan plan, Clock? clock, Source source)
{
    // Shorter runs of 0, 1, 2 are as likely coordinates that someone typed.
    private const int FewRows = 5;

    // A column in an unusual place needs more rows to show what it is.
    private const int ManyRows = 12;

    // A demonstration's number, a counter and a clock may come before the state.
    private const int Leading = 3;

    // Those, then positions, velocities, accelerations and torques.
    private const int MostColumns = Leading + (4 * StableGp.State.MaxDimension);

    private const int PartsExamined = 20;

    private List<Column> State => plan.State;

    /// <summary>Whether a column can leave the state, and two coordinates remain.</summary>
    private bool CanSpare => plan.IsChosen || State.Count > 2;

    /// <summary>Recasts what is no state, and returns the table's clock if it has one.</summary>
    public Clock? Make()
    {
        if (plan.IsOwnOutput || plan.Rows.Length < FewRows || State.Count > MostColumns || IsFormulaLine())
        {
            return clock;
        }

        // The leading columns count even if others were chosen.
        List<Column> open = plan.IsChosen
            ? plan.Spare.FindAll(c => c is { Number: <= Leading, Role: Role.Unused })
            : State;
        open.FindAll(column => !column.IsSettled && !HasTellingName(column.Name)).ForEach(Consider);
        if (!plan.IsChosen && !source.Options.IsForSystem)
        {
            SetAsideVelocities(State.FindAll(column => !column.IsSettled));
        }

        return clock;
    }

    /// <summary>Any single letter is a coordinate, but for those that count.</summary>
    private static bool HasTellingName(ColumnName name) =>
        Vocabulary.IsCoordinate(name) || Grippers.IsNamed(name.Text) || name.Key is [not ('i' or 'k' or 'n')];

    // An array that a formula filled is a straight line, where a typed table would have its time first.
    private bool IsFormulaLine() => State.All(column => column.IsListItem) && !plan.IsChosen && IsUniform(State);

    // The demonstrations that the format tells apart, or the first of them.
    private List<Samples> Parts(IEnumerable<Column> columns)
    {
        int[] ends = [0, .. plan.Rows.Length == plan.Table.Rows ? plan.Table.Starts : [], plan.Rows.Length];
        Samples all = plan.Numbers(columns);
        return [.. ends.Zip(ends[1..], (start, end) => all.Slice(start, end - start)).Take(PartsExamined)];
    }

    private bool IsUniform(IEnumerable<Column> columns) => Trends.IsUniform(Parts(columns)[0]);

    private bool Leads(Column column) => plan.IsChosen || column == State[0];

    private void Consider(Column column)
    {
        Samples values = plan.Numbers([column]);
        Trend trend = Trends.Of(values, 0);
        bool lacksTime = clock is null && source.Options.TimeColumn == "";
        if (trend == Trend.Label && NumbersDemonstrations(column))
        {
            Take(column, Role.Demo, "numbers the demonstrations");
        }
        else if (trend == Trend.Counter && CountsSamples(column, values))
        {
            Take(column, Role.Counter, "counts the samples");
        }
        else if (trend is Trend.Clock or Trend.Counter && lacksTime && (Leads(column) || StandsOut(column, values)))
        {
            ConsiderClock(column, values);
        }
        else if (trend is Trend.Clock or Trend.UnevenClock && !plan.IsChosen)
        {
            if (lacksTime && (Leads(column) || Outlasts(column) || (trend == Trend.Clock && KeepsPaceAlone(column))))
            {
                LeaveOpen(column, isLikelierTime: Leads(column) && !column.IsListItem);
            }
            else if (State.Count > 1 && KeepsTime(values))
            {
                Take(column, Role.Unused, "is a second clock");
            }
        }
    }

    private bool CountsSamples(Column column, Samples values)
    {
        bool beginsAsCounter = (Leads(column) || values.Count >= ManyRows) && values.At(0, 0) <= 1;
        return CanSpare && (column.Name.Text != "" || beginsAsCounter);
    }

    private void ConsiderClock(Column column, Samples values)
    {
        bool startsAtZero = Trends.StartsAtZero(values, 0);
        if (plan.IsChosen || (CanSpare && BeginsAsClock(column, values) && (Leads(column) || Outlasts(column))))
        {
            string unit = source.Options.TimeUnit == TimeUnit.Detect ? "seconds" : $"{source.Options.TimeUnit}";
            clock = Clock.Of(column, plan, source);
            Take(column, Role.Time, $"is the time in {unit.ToLowerInvariant()}, since it rises steadily");
            return;
        }

        // A table usually has a clock somewhere. An array has one only in front, and may well hold a helix.
        Samples first = Parts([column])[0];
        bool restarts = Range(1, first.Count - 1).Any(row => first.At(row, 0) < first.At(row - 1, 0));
        bool isUnusual = CanSpare || restarts || StandsOut(column, values);
        bool isWhereClocksAre = !column.IsListItem || (Leads(column) && startsAtZero);
        LeaveOpen(column, isLikelierTime: isUnusual && isWhereClocksAre);
    }

    /// <summary>A column that could be time or a coordinate is refused, or else stays state with a warning.</summary>
    private void LeaveOpen(Column column, bool isLikelierTime)
    {
        if (isLikelierTime)
        {
            string all = string.Join(',', State.Select(plan.WordFor));
            Offer[] either =
            [
                Offer.Of(Option.TimeColumn, plan.WordFor(column), $"{column.Label} is the time"),
                Offer.Of(Option.Columns, all, $"{column.Label} is a coordinate"),
            ];
            throw plan.Refuse(column, 0, Message.Of(
                $"this column rises steadily, so it could be time ({Option.TimeColumn} {column.Number}) or a "
                + $"coordinate (name it with the others in {Option.Columns})").Offering(either));
        }

        column.Decision = new(Role.State, Basis.Numbers, "a coordinate, though it rises like a clock");
        source.Note(Message.Of($"warning: {column.Label} is read as state, though it rises like a clock; if it is the "
            + $"time, give {Option.TimeColumn} {column.Number}"));
    }

    /// <summary>
    /// One of three coordinates may keep its pace, as on a helix. A fourth that runs on while they cover under 1% of
    /// their extent in the last 4% of the rows is a clock.
    /// </summary>
    private bool Outlasts(Column column)
    {
        const int EndParts = 25, RestParts = 100;
        Samples others = Parts(State.Except([column]))[0];
        if (others.Width < 3 || others.Count <= 2)
        {
            return false;
        }

        int last = others.Count - 1, endBegins = last - 1 - (others.Count / EndParts);
        return RestParts * others.Distance(endBegins, last) < others.Extent();
    }

    /// <summary>
    /// A clock starts at zero. Beside three coordinates it may start anywhere, since a fourth one that never slows down
    /// is less likely than a clock that was not reset.
    /// </summary>
    private bool BeginsAsClock(Column column, Samples values) => Trends.StartsAtZero(values, 0)
        || (!Leads(column) && State.Count > 3 && Trends.Of(values, 0) == Trend.Clock);

    private bool StandsOut(Column column, Samples values) => BeginsAsClock(column, values) && KeepsPaceAlone(column);

    /// <summary>Whether a steady column counts on while the others speed up and slow down.</summary>
    private bool KeepsPaceAlone(Column column) => plan.Rows.Length >= ManyRows && !IsUniform(State.Except([column]));

    /// <summary>
    /// Whether a column advances by the clock's seconds, or their thousandths and so on, to within 1%.
    /// </summary>
    private bool KeepsTime(Samples values)
    {
        if (values.Count < ManyRows || clock is null || IsUniform(State))
        {
            return false;
        }

        double rise = values.At(ManyRows - 1, 0) - values.At(0, 0);
        double perSecond = rise / clock.Between(plan.Rows[0], plan.Rows[ManyRows - 1]);
        return perSecond > 0.9 && Math.Abs(Math.IEEERemainder(Math.Log10(perSecond), 3)) < Math.Log10(1.01);
    }

    /// <summary>Unlike a gripper's 0 and 1, a demonstration's number changes only where the others leap.</summary>
    private bool NumbersDemonstrations(Column column)
    {
        bool areToldApart =
            plan.With(Role.Demo).Count > 0 || plan.Table.Starts is not [] || source.Options.DemoColumn != "";
        if (areToldApart || !State.Except([column]).Any())
        {
            return false;
        }

        Samples label = plan.Numbers([column]), others = plan.Numbers(State.Except([column]));
        int[] changes = [.. Range(1, label.Count - 1).Where(row => label.Step(row) > 0)];
        if (changes.Length > 0)
        {
            return LeapsAt(changes, [.. State.Except([column])]);
        }

        // The number of a single demonstration shows only by standing before a clock.
        return !plan.IsChosen && Leads(column) && CanSpare && Trends.Of(others, 0) is Trend.Clock or Trend.Counter;
    }

    private bool LeapsAt(int[] rows, List<Column> columns)
    {
        // A clock that runs on would dwarf the leaps of the coordinates beside it.
        List<Column> moving = columns.FindAll(column => Trends.Of(plan.Numbers([column]), 0) == Trend.Free);
        Samples path = plan.Numbers(moving is [] ? columns : moving);
        double diagonal = path.Extent();

        // In a demonstration of a few samples, the steps around the last one are much of the way.
        double Usual(int row) => Math.Max(path.Step(row - 1), Leap.Around(row, path.Count, path.Step) / 2);
        return rows.All(row => row > 1 && Leap.IsAtMark(path.Step(row), Usual(row), diagonal));
    }

    private void SetAsideVelocities(List<Column> free)
    {
        int positions = CountPositions(free);
        if (positions < free.Count)
        {
            string finding = $"velocities and the like of {Column.Labels(free[..positions])}";
            source.Note(
                Message.Of($"ignored {Column.Labels(free[positions..])}: {finding}; {Option.Columns} overrides"));
            free[positions..].ForEach(column => Recast(column, Role.Derivative, finding));
        }
    }

    private int CountPositions(List<Column> free)
    {
        // The third of x, y, z and another is no velocity.
        if (free is [] or [_, _, { Name.Words: [.., "z"] }, _])
        {
            return free.Count;
        }

        Outcome<int> count = IsLoneRate(free) ? 1 : Velocities.CountPositions(Parts(free));
        return count.IsSuccess ? count.Value : throw source.Refuse(count.Problem.CauseMessage);
    }

    // The shape of one column proves nothing, but its size against the clock does.
    private bool IsLoneRate(List<Column> free)
    {
        if (clock is null || free.Count is not (2 or 3) || Vocabulary.IsCoordinate(free[1].Name))
        {
            return false;
        }

        double Seconds(int from, int to) => clock.Between(plan.Rows[from], plan.Rows[to]);
        return free.Zip(free.Skip(1)).All(pair => Velocities.IsRate(plan.Numbers([pair.First, pair.Second]), Seconds));
    }

    private void Take(Column column, Role role, string finding)
    {
        Recast(column, role, finding);
        source.Note(Message.Of($"assumed that {column.Label} {finding}; {Option.Columns} can make it state"));
    }

    private void Recast(Column column, Role role, string finding)
    {
        plan.Recast(column, new(role, Basis.Numbers, finding));
        column.IsSettled = true;
    }
}
