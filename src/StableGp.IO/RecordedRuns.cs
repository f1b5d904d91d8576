namespace StableGp.IO;

/// <summary>
/// A table of runs that a robot recorded, for formulas to read. Unlike a recording it is taken as it stands: no row is
/// dropped or mended, and a column is known only by its own name. The clock is read as a recording's is.
/// </summary>
internal sealed class RecordedRuns
{
    private readonly Source source;
    private readonly ColumnPlan plan;
    private readonly Clock clock;
    private readonly TrainingSet data;
    private readonly Mounting? mounting;

    /// <summary>The rows of each run. A new one begins wherever a column such as run or demo changes.</summary>
    private readonly List<int[]> runs = [];

    private RecordedRuns(ArraySegment<byte> bytes, Source source, RunSpecification run)
    {
        (this.source, data, mounting) = (source, run.Model.Data, run.Mounting);
        source.Require(FileFormats.Detect(bytes, source) == FileFormat.Text, "expected delimited text, such as CSV");
        plan = new(TextTable.Read(bytes, source), source);
        source.Require(plan.Rows.Length > 0, "holds no rows");
        source.Require(plan.Rows.Length <= RunTable.MostRows, Trial.TooLong.Cause);
        clock = Clock.Choose(plan, source) ?? throw source.Refuse($"has no column of times among {Listed}; name it t");

        List<Column> labels = plan.With(Role.Demo);
        bool Begins(int row) => row == 0 || labels.Any(label => label.Word(row) != label.Word(row - 1));
        int[] firsts = [.. plan.Rows.Where(Begins), plan.Rows.Length];
        runs.AddRange(firsts.Zip(firsts.Skip(1), (first, next) => plan.Rows[first..next]));
    }

    public int Count => runs.Count;

    /// <summary>What was decided in reading, such as the unit of the times.</summary>
    public IEnumerable<string> Notes =>
        source.Notes.Concat(source.Guesses.Select(guess => guess.Finding)).Select(note => note.ForTool());

    public IEnumerable<string> Names => plan.All.Select(column => column.Channel.Name);

    private string Listed => string.Join(", ", Names);

    /// <summary>The axes of the model in which speed and arrival are measured.</summary>
    private ValueList<int> Axes => data.Space.Position.Count > 0 ? data.Space.Position : data.Space.Flat;

    /// <param name="name">What messages call the input.</param>
    /// <param name="open">Opens it.</param>
    /// <param name="run">Its model says what columns are positions, and its arm where joints put the hand.</param>
    public static Outcome<RecordedRuns> Read(string name, Func<Stream> open, RunSpecification run) =>
        InputException.Catch(name, () =>
        {
            Source source = new(name, ReadOptions.Default.WithSamplesIn(SampleLayout.Rows));
            using Stream stream = open();
            return new RecordedRuns(InputBytes.Read(stream, source), source, run);
        });

    /// <param name="formula">The requirement.</param>
    /// <param name="goal">Where a run has arrived, for a table without a column done; null if unknown.</param>
    public Outcome<FormulaResult> Check(Formula formula, State? goal) =>
        InputException.Catch(source.Name, () => formula.Check(runs.Select(run => Table(run, formula, goal))).OrThrow());

    private RunTable Table(int[] rows, Formula formula, State? goal)
    {
        double[] times = [.. rows.Select(row => clock.Between(rows[0], row))];
        if (Range(1, rows.Length - 1).FirstOrDefault(i => times[i] < times[i - 1]) is > 0 and int back)
        {
            throw plan.Refuse(clock.Column, rows[back], "the time goes back; number several runs in a column run");
        }

        RunTable table = RunTable.At(times);
        foreach (string name in formula.Columns.Where(name => name != "t"))
        {
            table = table.WithColumn(name, name == "speed" && !Has(name) ? Speeds(rows, times) : Values(name, rows));
        }

        if (!formula.UsesDone)
        {
            return table;
        }

        int arrival = Has("done") ? Array.FindIndex(Values("done", rows), flag => flag != 0) : Arrival(rows, goal);
        return table.WithArrival(arrival >= 0 && arrival < rows.Length ? times[arrival] : double.PositiveInfinity);
    }

    private bool Has(string name) => Names.Contains(name);

    private double[] Values(string name, int[] rows)
    {
        int axis = data.Columns.ToList().IndexOf(name);
        if (axis < 0 || Has(name) || mounting?.Columns.Names.All(Has) != true)
        {
            return Given(name, rows);
        }

        // A log of an arm's joints gives its hand.
        double[][] joints = [.. mounting.Columns.Names.Select(joint => Given(joint, rows))];
        State ChainAt(int row) => State.From(mounting.Columns.ToChain(State.From(joints.Select(joint => joint[row]))));
        return [.. rows.Select((_, row) => mounting.HandAt(data.Space, ChainAt(row))[axis])];
    }

    private double[] Given(string name, int[] rows)
    {
        Column column = Array.FindAll(plan.All, one => one.Channel.Name == name) switch
        {
            [Column only] => only,
            [] => throw source.Refuse($"there is no column '{name}'; the columns are {Listed}"),
            _ => throw source.Refuse($"several columns are named '{name}'"),
        };
        double Value(int row) => double.IsFinite(column[row]) ? column[row] : throw plan.Refuse(
            column, row, $"expected a number for {name}, but found {Wording.Quote(column.Word(row))}");
        return Array.ConvertAll(rows, Value);
    }

    /// <summary>
    /// From the differences of the positions, since a log's velocities may be those that were commanded. The tool's own
    /// velocities are those of the state beside them.
    /// </summary>
    private double[] Speeds(int[] rows, double[] times)
    {
        string[] velocities = [.. Axes.Select(axis => $"velocity_{data.Columns[axis]}")];
        if (plan.IsOwnOutput && velocities.All(Has))
        {
            double[][] given = Array.ConvertAll(velocities, name => Values(name, rows));
            return [.. rows.Select((_, i) => Math.Sqrt(given.Sum(velocity => velocity[i] * velocity[i])))];
        }

        State[] states = States(rows, data.Goal);
        double[] speeds = new double[rows.Length];

        // Rows may share a time. Each is then compared with the last row of an earlier one.
        for (int i = 1, earlier = -1; i < rows.Length; i++)
        {
            earlier = times[i - 1] < times[i] ? i - 1 : earlier;
            speeds[i] = earlier < 0 ? 0 : Apart(states[i], states[earlier]) / (times[i] - times[earlier]);
        }

        return speeds;
    }

    /// <summary>The row from which a run stays near the goal. The tool's own runs end as they arrive.</summary>
    private int Arrival(int[] rows, State? goal)
    {
        source.Require(goal is not null, "has no column done, and the goal is a range, so its arrival is not known");
        double near = SpaceMeasures.NearGoal * data.Diagonal;
        int first = 1 + Array.FindLastIndex(States(rows, goal!), state => Apart(state, goal!) > near);
        return plan.IsOwnOutput ? Math.Max(first, rows.Length - 1) : first;
    }

    /// <summary>The positions in each row, with the other coordinates of a given state.</summary>
    private State[] States(int[] rows, State rest)
    {
        double[][] columns = [.. Axes.Select(axis => Values(data.Columns[axis], rows))];
        return [.. rows.Select((_, row) => Space.Changed(rest, state =>
        {
            for (int i = 0; i < columns.Length; i++)
            {
                state[Axes[i]] = columns[i][row];
            }
        }))];
    }

    private double Apart(State first, State second) =>
        data.Space.Difference(data.Space.Aligned(first, second), second).Norm;
}
