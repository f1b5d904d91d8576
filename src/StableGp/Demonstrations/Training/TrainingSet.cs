namespace StableGp;

/// <summary>One observed step.</summary>
/// <param name="From">The state.</param>
/// <param name="To">The state one time step later.</param>
public sealed record Pair(State From, State To)
{
    /// <summary>The state.</summary>
    public State From { get; init; } = Require.NotNull(From);

    /// <summary>The next one.</summary>
    public State To { get; init; } = Require.NotNull(To);
}

/// <summary>The states as they will be learned, in the user's coordinates.</summary>
public sealed record TrainingSet
{
    /// <summary>The most training pairs that a model can have.</summary>
    public const int MaxPairs = 100_000;

    /// <param name="paths">The prepared demonstrations, as full states.</param>
    /// <param name="chart">The way to the pairs' coordinates. It gets its routes here.</param>
    /// <param name="pairs">The steps of the paths.</param>
    /// <param name="diagonal">Of the recording.</param>
    internal TrainingSet(ValueList<StateList> paths, Chart chart, PairSet pairs, double diagonal)
    {
        (Learned, Paths, Diagonal) = (paths, paths, diagonal);
        Chart = WithRoutes(chart, paths);
        Points = HasProgress ? pairs with { Extent = Charting.Size(pairs.WithEquilibrium().Inputs) } : pairs;
        Columns = Recording.DefaultColumns(Dimension);
        double[] steps = [.. Steps(paths).Select(step => Chart.Distance(step.To, step.From))];
        (LongestStep, MeanStep) = (steps.Max(), steps.Average());
    }

    /// <summary>The prepared demonstrations, one state a time step. A loose pair is one of two states.</summary>
    public ValueList<StateList> Demonstrations =>
        HasProgress ? new(Paths.Select(path => path.Map(Space.WithoutProgress))) : Paths;

    /// <summary>The state at which every run ends.</summary>
    public State Goal => Space.WithoutProgress(Chart.Goal);

    /// <summary>The number of coordinates of a state, without its progress.</summary>
    public int Dimension => Space.Dimension;

    /// <summary>Whether a run has a progress from 0 to 1 besides its state, as with the task preset.</summary>
    public bool HasProgress => Space.HasProgress;

    /// <summary>The progress at each state of each demonstration; empty without progress.</summary>
    public ValueList<ValueList<double>> Progress =>
        new(Paths.Where(_ => HasProgress).Select(path => path.Select(state => state.Progress()).ToValueList()));

    /// <summary>The names of the columns that are replayed by progress and never fed back.</summary>
    public ValueList<string> CarriedColumns => Signals.Columns;

    /// <summary>Their values at each state of each demonstration; empty if there are none.</summary>
    public ValueList<StateList> Carried => Signals.Values;

    /// <summary>For each orientation, the places of its quaternion's w, x, y and z in a state.</summary>
    public ValueList<ValueList<int>> Orientations => new(Space.Orientations.Select(q => q.Axes().ToValueList()));

    /// <summary>The places in a state of the position coordinates: all but orientations and angles.</summary>
    public ValueList<int> Positions => Space.Position;

    /// <summary>A name for each coordinate.</summary>
    public ValueList<string> Columns { get; internal init; }

    /// <summary>The seconds from one state to the next; 1 if the recording has no time.</summary>
    public double TimeStep { get; internal init; } = 1;

    /// <summary>The diagonal of the bounding box of the recorded positions: the yardstick of every tolerance.</summary>
    public double Diagonal { get; }

    /// <summary>The number of distinct training pairs.</summary>
    public int PairCount => Points.Count;

    /// <summary>What preparation did, one line each. A line that needs attention starts with "warning:".</summary>
    public ValueList<string> Notes => Message.ForLibrary(NoteMessages);

    internal ValueList<Message> NoteMessages { get; init; } = new([]);

    internal Chart Chart { get; private init; }

    internal Space Space => Chart.Space;

    internal PairSet Points { get; }

    /// <summary>The demonstrations as full states, before any bend or obstacle.</summary>
    internal ValueList<StateList> Learned { get; }

    /// <summary>The same where the chart puts them.</summary>
    internal ValueList<StateList> Paths { get; private init; }

    internal CarriedSignals Signals
    {
        get;
        init => (field, Grasps) = (value, Grasps.Of(this, value));
    } = CarriedSignals.None;

    /// <summary>What the gripper's switches mean.</summary>
    internal Grasps Grasps { get; private init; } = Grasps.None;

    /// <summary>Null unless the states are those of an identified system.</summary>
    internal LearnedSystem? System { get; init; }

    /// <summary>Whether noise was smoothed away before the samples were picked.</summary>
    internal bool IsSmoothed { get; init; }

    /// <summary>Of the demonstrated steps, without progress.</summary>
    internal double LongestStep { get; }

    internal double MeanStep { get; }

    /// <summary>Every step of every demonstration. With progress, that is each state's last coordinate.</summary>
    public IEnumerable<Pair> Pairs() => Steps(Paths);

    /// <summary>Takes loose pairs as they are. Identical ones are merged; contradictory ones are refused.</summary>
    public static Outcome<TrainingSet> FromPairs(State goal, IEnumerable<Pair> pairs)
    {
        ArgumentNullException.ThrowIfNull(goal);
        Pair[] all = [.. Require.NotNull(pairs)];
        Problem? problem =
            DataChecks.CheckDimension(goal.Dimension) ?? DataChecks.CheckState("the goal", goal, goal.Dimension);
        for (int i = 0; i < all.Length; i++)
        {
            problem ??= DataChecks.CheckState($"pair {i + 1}", all[i].From, goal.Dimension)
                ?? DataChecks.CheckState($"pair {i + 1}", all[i].To, goal.Dimension);
        }

        if (problem is not null)
        {
            return problem;
        }

        StateList[] chains = [.. all.Select(pair => StateList.From([pair.From, pair.To]))];
        return Of(chains, Chart.Plain(goal), chains.Length == 0 ? 0 : Box.Around(chains).Diagonal);
    }

    /// <summary>A summary, without the states.</summary>
    public override string ToString() =>
        Invariant($"{PairCount} pairs of ({string.Join(", ", Columns)}), time step {TimeStep:G4}, goal {Goal}");

    internal static Outcome<TrainingSet> Of(IReadOnlyList<StateList> chains, Chart chart, double diagonal)
    {
        Outcome<TrainingSet> Checked(PairSet pairs) =>
            (DataChecks.CheckPairCount(pairs.Count) ?? DataChecks.CheckExtent(pairs.Extent)) is { } problem
                ? problem
                : new TrainingSet(new(chains), chart, pairs, diagonal);

        Chart whole = WithRoutes(chart, new(chains));
        return PairSet.From(Steps([.. chains.Select(whole.ToModel)]).Select(pair => (pair.From, pair.To)))
            .Then(Checked);
    }

    /// <summary>The same motion, translated. Nothing changes in model coordinates.</summary>
    internal TrainingSet MovedTo(State goal)
    {
        ValueList<StateList> moved = new(Learned.Select(path => path.Map(state => goal.Plus(state.Minus(Goal)))));
        return goal.Equals(Goal) ? this : new(moved, new(Space, Chart.Axes with { Goal = goal }), Points, Diagonal)
        {
            Columns = Columns,
            TimeStep = TimeStep,
            NoteMessages = NoteMessages,
            IsSmoothed = IsSmoothed,
            System = System,
        };
    }

    /// <summary>The same motion with other outer stages, and the full state at which those put its goal.</summary>
    internal TrainingSet Placed(State goal, Bend? bend, Obstacles? obstacles)
    {
        Chart chart = Chart with { Goal = goal, Bend = bend, Obstacles = obstacles };
        return this with
        {
            Chart = chart,
            Paths = new(Learned.Select(path => path.Map(state => Space.Changed(state, chart.Place)))),
        };
    }

    private static Chart WithRoutes(Chart chart, ValueList<StateList> paths) =>
        chart.Space.HasProgress ? chart with { Routes = new(chart.Space, paths, chart.Axes.Scale) } : chart;

    private static IEnumerable<Pair> Steps(IEnumerable<StateList> chains) =>
        chains.SelectMany(path => path.Zip(path.Skip(1), (from, to) => new Pair(from, to)));
}
