namespace StableGp.IO;

/// <summary>Finds clocks, counters, demonstration numbers and velocities in columns whose names say nothing.</summary>
internal sealed class ColumnGuesses
{
    // Shorter runs of 0, 1, 2 are as likely coordinates that someone typed.
    private const int FewRows = 5;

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
        switch (Trends.Of(values, 0))
        {
            case Trend.Label when canSpare && lacksDemo && SeparatesMotions(column, leads):
                Demo = column;
                Take(column, "numbers the demonstrations");
                break;
            case Trend.Counter when canSpare && (leads || isNamed) && (isNamed || values.At(0, 0) <= 1):
                Counters.Add(column);
                Take(column, "counts the samples");
                break;
            case Trend.Clock or Trend.Counter when leads && lacksTime:
                ConsiderClock(column, values, canSpare);
                break;
        }
    }

    private void ConsiderClock(int column, Samples values, bool canSpare)
    {
        bool restarts = Enumerable.Range(1, values.Count - 1).Any(row => values.At(row, 0) < values.At(row - 1, 0));
        if (!canSpare && !restarts)
        {
            source.Note($"{head.Label(column)} is read as state, though it rises like a clock; see --time-column");
        }
        else if (plan.IsChosen || (canSpare && values.At(0, 0) <= 1.5 * (values.At(1, 0) - values.At(0, 0))))
        {
            Time = column;
            Take(column, $"is the time in {source.Options.TimeUnit.Word()}, since it rises steadily");
        }
        else
        {
            throw source.Refuse(
                $"line {head.FirstLine}, column {column + 1}",
                $"this column rises steadily, so it could be time (--time-column {column + 1}) or a coordinate "
                + "(name it with the others in --columns)");
        }
    }

    // Unlike a gripper's 0 and 1, a demonstration's number changes only where the other columns leap.
    private bool SeparatesMotions(int column, bool leads)
    {
        Samples label = body.Numbers(column), others = body.Numbers([.. State.Where(other => other != column)]);
        int[] changes = [.. Enumerable.Range(1, label.Count - 1).Where(row => label.Distance(row - 1, row) > 0)];
        return changes.Length > 0
            ? changes.All(row => row > 1 && others.Distance(row - 1, row) > 2 * others.Distance(row - 2, row - 1))
            : leads && !plan.IsChosen && State.Count > 3 && Trends.Of(others, 0) is Trend.Clock or Trend.Counter;
    }

    private void Take(int column, string finding)
    {
        State.Remove(column);
        Guessed.Add(column);
        source.Note($"assumed that {head.Label(column)} {finding}; --columns can make it state");
    }

    private void DropVelocities()
    {
        int positions = plan.IsChosen || State.Count == 0
            ? State.Count
            : Velocities.CountPositions([body.Numbers([.. State])], source);
        if (positions < State.Count)
        {
            source.Note(
                $"ignored {head.Labels(State[positions..])}: velocities or accelerations of "
                + $"{head.Labels(State[..positions])}; --columns overrides");
            State.RemoveRange(positions, State.Count - positions);
        }
    }
}
