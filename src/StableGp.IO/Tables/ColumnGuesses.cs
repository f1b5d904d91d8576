namespace StableGp.IO;

/// <summary>Finds clocks, counters, demonstration numbers and velocities in columns whose names say nothing.</summary>
internal sealed class ColumnGuesses
{
    // Shorter runs of 0, 1, 2 are as likely coordinates that someone typed.
    private const int FewRows = 5;

    // A column in an unusual place needs more rows to show what it is.
    private const int ManyRows = 12;

    private readonly TableHead head;
    private readonly ColumnPlan plan;
    private readonly TableBody body;
    private readonly Source source;

    public ColumnGuesses(TableHead head, ColumnPlan plan, TableBody body, Source source)
    {
        (this.head, this.plan, this.body, this.source) = (head, plan, body, source);
        State = [.. plan.State];
        Counters = [.. plan.With(Role.Counter)];
        if (!NameRoles.IsOwnOutput(head.Names) && body.Lines.Count >= FewRows)
        {
            foreach (int column in Array.FindAll(plan.IsChosen ? plan.Spare : plan.State, IsUntold))
            {
                Consider(column);
            }

            DropVelocities();
            DropLoneVelocity();
        }

        bool isWide = head.Rows.Count > 1 && head.Rows.Count < State.Count;
        Limits.CheckDimension(State.Count, source, isWide ? Limits.SidewaysAdvice : "");
        if (isWide && head.Header.Length == 0 && !plan.IsChosen && source.Options.SamplesIn == SampleLayout.Detect)
        {
            throw source.Refuse(
                $"could be {head.Rows.Count} samples of {State.Count} coordinates (--samples-in rows) "
                + $"or {State.Count} samples of {head.Rows.Count} (--samples-in columns)");
        }
    }

    public List<int> State { get; }

    public List<int> Counters { get; }

    /// <summary>The columns that were given a role here.</summary>
    public List<int> Guessed { get; } = [];

    /// <summary>A column that behaves like a clock, if the table names none.</summary>
    public int? Time { get; private set; }

    /// <summary>A column that behaves like the number of the demonstration, if the table names none.</summary>
    public int? Demo { get; private set; }

    /// <summary>The seconds from one row to another, if the table has a clock.</summary>
    public Func<int, int, double>? Seconds()
    {
        if (Time is not int column)
        {
            return body.Time is { } time ? time.Between : null;
        }

        (Samples clock, int perSecond) = (body.Numbers(column), source.Options.TimeUnit.PerSecond());
        return (from, to) => (clock.At(to, 0) - clock.At(from, 0)) / perSecond;
    }

    private bool IsUntold(int column) =>
        body.Has(column) && !NameRoles.IsCoordinate(plan.Names[column])
        && plan.Names[column].Key is not [not ('i' or 'k' or 'n')];

    private void Consider(int column)
    {
        Samples values = body.Numbers(column);
        bool leads = plan.IsChosen || column == State[0], isNamed = head.Names[column].Length > 0;
        bool canSpare = plan.IsChosen || State.Count > 2;
        bool lacksDemo = Demo is null && body.Demos is null && source.Options.DemoColumn.Length == 0;
        bool lacksTime = Time is null && body.Time is null && source.Options.TimeColumn.Length == 0;
        bool isLong = values.Count >= ManyRows;
        switch (Trends.Of(values, 0))
        {
            case Trend.Label when State.Count > (plan.IsChosen ? 0 : 1) && lacksDemo && SeparatesMotions(column, leads):
                Demo = column;
                Take(column, "numbers the demonstrations");
                break;
            case Trend.Counter when canSpare && (isNamed || ((leads || isLong) && values.At(0, 0) <= 1)):
                Counters.Add(column);
                Take(column, "counts the samples");
                break;
            case Trend.Clock or Trend.Counter when leads && lacksTime:
                ConsiderClock(column, values, canSpare);
                break;
            case Trend.UnevenClock when leads && lacksTime && !plan.IsChosen:
            case Trend.Clock or Trend.Counter when lacksTime && StandsOut(column, values):
                throw TimeOrCoordinate(column);
            case Trend.Clock or Trend.UnevenClock when !plan.IsChosen && State.Count > 1 && KeepsTime(values):
                Take(column, "is a second clock");
                break;
        }
    }

    private void ConsiderClock(int column, Samples values, bool canSpare)
    {
        bool restarts = Enumerable.Range(1, values.Count - 1).Any(row => values.At(row, 0) < values.At(row - 1, 0));
        if (!canSpare && !restarts && !StandsOut(column, values))
        {
            source.Note($"{head.Label(column)} is read as state, though it rises like a clock; see --time-column");
        }
        else if (plan.IsChosen || (canSpare && Trends.StartsAtZero(values, 0)))
        {
            Time = column;
            Take(column, $"is the time in {source.Options.TimeUnit.Word()}, since it rises steadily");
        }
        else
        {
            throw TimeOrCoordinate(column);
        }
    }

    private InputException TimeOrCoordinate(int column) => source.Refuse(
        $"line {head.FirstLine}, column {column + 1}",
        $"this column rises steadily, so it could be time (--time-column {column + 1}) or a coordinate "
        + "(name it with the others in --columns)");

    // Whether a steady column counts from zero while the others speed up and slow down.
    private bool StandsOut(int column, Samples values) =>
        values.Count >= ManyRows && Trends.StartsAtZero(values, 0)
        && !Trends.IsUniform(body.Numbers([.. State.Where(other => other != column)]));

    // Whether a column advances by the seconds or milliseconds that the table's clock does.
    private bool KeepsTime(Samples values)
    {
        if (values.Count < ManyRows || Seconds() is not { } seconds)
        {
            return false;
        }

        double ratio = (values.At(ManyRows - 1, 0) - values.At(0, 0)) / seconds(0, ManyRows - 1);
        return ratio is (> 0.99 and < 1.01) or (> 990 and < 1010) && !Trends.IsUniform(body.Numbers([.. State]));
    }

    // Unlike a gripper's 0 and 1, a demonstration's number changes only where the other columns leap.
    private bool SeparatesMotions(int column, bool leads)
    {
        Samples label = body.Numbers(column), others = body.Numbers([.. State.Where(other => other != column)]);
        int[] changes = [.. Enumerable.Range(1, label.Count - 1).Where(row => label.Distance(row - 1, row) > 0)];
        return changes.Length > 0
            ? changes.All(row => row > 1 && others.Distance(row - 1, row) > 2 * others.Distance(row - 2, row - 1))
                && Jumps.AreAt(others, changes)
            : leads && !plan.IsChosen && State.Count > 2 && Trends.Of(others, 0) is Trend.Clock or Trend.Counter;
    }

    private void Take(int column, string finding)
    {
        State.Remove(column);
        Guessed.Add(column);
        source.Note($"assumed that {head.Label(column)} {finding}; --columns can make it state");
    }

    // The shape of one column proves nothing, but its size against the clock does.
    private void DropLoneVelocity()
    {
        if (plan.IsChosen || State.Count is not (2 or 3) || NameRoles.IsCoordinate(plan.Names[State[1]])
            || Seconds() is not { } seconds
            || !State.Zip(State.Skip(1)).All(pair => Velocities.IsRate(body.Numbers(pair.First, pair.Second), seconds)))
        {
            return;
        }

        KeepPositions(1);
    }

    private void DropVelocities()
    {
        int positions = plan.IsChosen || State.Count == 0
            ? State.Count
            : Velocities.CountPositions([body.Numbers([.. State])], source);
        KeepPositions(positions);
    }

    private void KeepPositions(int positions)
    {
        if (positions < State.Count)
        {
            source.Note(
                $"ignored {head.Labels(State[positions..])}: velocities or accelerations of "
                + $"{head.Labels(State[..positions])}; --columns overrides");
            State.RemoveRange(positions, State.Count - positions);
        }
    }
}
