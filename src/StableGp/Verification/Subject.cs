namespace StableGp;

/// <summary>
/// What the laws see of a model: its functions, in the user's coordinates. The laws trust nothing else, so a test can
/// swap one function for a broken one and watch the matching law fail.
/// </summary>
internal sealed record Subject(
    StableModel Model, VerifyOptions Options, Func<State, Transition> Step, Func<State, State> Nominal,
    Func<State, double> Value)
{
    private readonly Lazy<PlainModel> plain = new(() => new(Model));
    private readonly Lazy<Dictionary<State, double>> valuesOnData = new(() => Tabulate(Model.Data, Value));

    public TrainingSet Data => Model.Data;

    public PlainModel Plain => plain.Value;

    /// <summary>V at each training state, evaluated once for all laws.</summary>
    public Dictionary<State, double> ValuesOnData => valuesOnData.Value;

    /// <summary>The goal as a full state. So are all states here.</summary>
    public State Goal => Data.Chart.Goal;

    /// <summary>What a measure returns for a model that lacks what its law is about.</summary>
    public Finding DoesNotApply => new(-double.Epsilon, Goal, Cases: 0);

    /// <summary>Where the law in hand reports its progress, and how it is stopped.</summary>
    public FitContext Context { get; init; } = FitContext.Silent;

    private bool IsSerial { get; init; }

    public static Subject Of(StableModel model, VerifyOptions options) =>
        new(Require.NotNull(model), Require.NotNull(options), model.Step, model.NominalStep, model.Value);

    /// <summary>A user's measure of states need not be safe to call from several threads.</summary>
    public Subject Serial() => this with { IsSerial = true };

    /// <summary>A state in model coordinates.</summary>
    public double[] Point(State state) => [.. Data.Chart.ToModel(state)];

    /// <summary>
    /// The highest V that a step may reach by the manual's margin. Its round-off counts for the step if
    /// <paramref name="doubt"/> is −1, and against it if 1.
    /// </summary>
    public double Level(State state, double value, int doubt)
    {
        (double cost, double size) = Plain.StageCost(Point(state));
        return Below(value, (1 + (doubt * 1e-9)) * Plain.Margin(value, cost + (doubt * 1e-13 * size)));
    }

    /// <summary>V less a margin. One that is too small to show in V's digits still has to lower it.</summary>
    public static double Below(double value, double margin) =>
        value - margin < value ? value - margin : Math.BitDecrement(value);

    /// <summary>The distance between two states, as a share of the diagonal.</summary>
    public double Error(State actual, State expected) =>
        Data.Chart.Length(Data.Chart.ToModel(actual).Minus(Data.Chart.ToModel(expected))) / Data.Diagonal;

    /// <summary>The error of a step that should have needed no correction: at least 1 if it got one.</summary>
    public double Departure(Transition step, State expected) =>
        Math.Max(Error(step.Next, expected), step.Corrected ? 1 : 0);

    /// <summary>
    /// The options' own states, or else so many drawn ones, without the goal. Half fill the data's box, widened by half
    /// its size on each side; a quarter lie beside training states; a quarter lie 1e-9 to 1e9 diagonals from the goal.
    /// </summary>
    public State[] Samples(int count) => Samples(count, decades: 9);

    /// <summary>The same, with the last quarter at most 10 to this power diagonals from the goal.</summary>
    public State[] Samples(int count, int decades)
    {
        bool IsAway(State state) => Point(state).Any(x => x != 0);
        if (Options.States.Count > 0)
        {
            return [.. Options.States.Select(Model.Full).Where(IsAway)];
        }

        Random random = new(Options.Seed);
        StateList inputs = Data.Points.Inputs;
        Box box = Box.Around(inputs, Data.Points.Outputs);
        State Away(double lowest, double highest) =>
            random.Direction(Goal.Dimension).Times(Data.Points.Extent * Math.Pow(10, random.Between(lowest, highest)));
        State Draw(int i) => Data.Chart.ToUser((i % 4) switch
        {
            1 => inputs[random.Next(inputs.Count)].Plus(Away(-8, -1)),
            3 => Away(-9, decades),
            _ => State.From(box.Low.Zip(box.Ranges, (low, range) => low + (range * random.Between(-0.5, 1.5))))
                .Plus(Away(-3, -1)),
        });

        return [.. Enumerable.Range(0, 8 * count).Select(Draw).Select(Unwound).Where(IsAway).Take(count)];
    }

    public Finding WorstSample(Func<State, double> measure) => WorstOf(Samples(Options.Samples), measure);

    public Finding WorstOf(State[] states, Func<State, double> measure) =>
        Worst(states, state => (measure(state), state));

    public Finding WorstPair(Func<Pair, double> measure) =>
        Worst([.. Data.Pairs().Where(pair => !pair.From.Equals(Goal))], pair => (measure(pair), pair.From));

    /// <summary>Measures every case and keeps the first worst one. Without a case, the law does not apply.</summary>
    public Finding Worst<T>(IReadOnlyList<T> cases, Func<T, (double Measure, State Witness)> measure)
    {
        if (cases.Count == 0)
        {
            return DoesNotApply;
        }

        double work = IsSerial ? 0 : 10 * Work.KernelSums(cases.Count, Data.PairCount);
        (double worst, State witness) = Work.Map(cases.Count, work, i => measure(cases[i]), Context.Cancellation)
            .MaxBy(found => Finding.Rank(found.Measure));
        return new(worst, witness, cases.Count);
    }

    private static Dictionary<State, double> Tabulate(TrainingSet data, Func<State, double> value)
    {
        State[] states = [.. data.Paths.SelectMany(path => path).Distinct()];
        double work = Work.KernelSums(states.Length, data.PairCount);
        return states.Zip(Work.Map(states.Length, work, i => value(states[i]), default)).ToDictionary();
    }

    /// <summary>Only positions go far: an angle of a billion turns would have no digits left for the pose.</summary>
    private State Unwound(State state) => Space.Changed(state, span =>
    {
        foreach ((int axis, double period) in Data.Space.Angles)
        {
            span[axis] %= 100 * period;
        }
    });
}
