namespace StableGp;

/// <summary>One observed step.</summary>
/// <param name="From">The state.</param>
/// <param name="To">The state one time step later.</param>
public sealed record Pair(State From, State To);

/// <summary>The states as they will be learned, in the user's coordinates.</summary>
public sealed record TrainingSet
{
    /// <summary>The most training pairs that a model can have.</summary>
    public const int MaxPairs = 10_000;

    internal TrainingSet(ValueList<StateList> demonstrations, Chart chart, PairSet pairs, double diagonal)
    {
        (Demonstrations, Chart, Points, Diagonal) = (demonstrations, chart, pairs, diagonal);
        Columns = Recording.DefaultColumns(pairs.Dimension);
    }

    /// <summary>The prepared demonstrations, one state a time step. A loose pair is one of two states.</summary>
    public ValueList<StateList> Demonstrations { get; private init; }

    /// <summary>The state at which every run ends.</summary>
    public State Goal => Chart.Goal;

    /// <summary>The number of coordinates of a state.</summary>
    public int Dimension => Points.Dimension;

    /// <summary>A name for each coordinate.</summary>
    public ValueList<string> Columns { get; internal init; }

    /// <summary>The seconds from one state to the next; 1 if the recording has no time.</summary>
    public double TimeStep { get; internal init; } = 1;

    /// <summary>The diagonal of the bounding box of the recorded samples: the yardstick of every tolerance.</summary>
    public double Diagonal { get; }

    /// <summary>The number of distinct training pairs.</summary>
    public int PairCount => Points.Count;

    /// <summary>What preparation did, one line each. A line that needs attention starts with "warning:".</summary>
    public ValueList<string> Notes { get; internal init; } = new([]);

    internal Chart Chart { get; private init; }

    internal PairSet Points { get; }

    /// <summary>Every step of every demonstration.</summary>
    public IEnumerable<Pair> Pairs() => Steps(Demonstrations);

    /// <summary>Takes loose pairs as they are. Identical ones are merged; contradictory ones are refused.</summary>
    public static Outcome<TrainingSet> FromPairs(State goal, IEnumerable<Pair> pairs)
    {
        Pair[] all = [.. pairs];
        Problem? problem =
            Screening.CheckDimension(goal.Dimension) ?? Screening.CheckState("the goal", goal, goal.Dimension);
        for (int i = 0; i < all.Length; i++)
        {
            problem ??= Screening.CheckState($"pair {i + 1}", all[i].From, goal.Dimension)
                ?? Screening.CheckState($"pair {i + 1}", all[i].To, goal.Dimension);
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
            (Screening.CheckPairCount(pairs.Count) ?? Screening.CheckExtent(pairs.Extent)) is { } problem
                ? problem
                : new TrainingSet(new(chains), chart, pairs, diagonal);

        var steps = Steps(chains).Select(pair => (chart.ToModel(pair.From), chart.ToModel(pair.To)));
        return PairSet.From(steps).Then(Checked);
    }

    /// <summary>The same motion, translated. Nothing changes in model coordinates.</summary>
    internal TrainingSet MovedTo(State goal) => goal.Equals(Goal) ? this : this with
    {
        Chart = new(Chart.Axes with { Goal = goal }),
        Demonstrations = new(Demonstrations.Select(path => path.Map(state => goal.Plus(state.Minus(Goal))))),
    };

    private static IEnumerable<Pair> Steps(IEnumerable<StateList> chains) =>
        chains.SelectMany(path => path.Zip(path.Skip(1), (from, to) => new Pair(from, to)));
}
