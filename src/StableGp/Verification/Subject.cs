namespace StableGp;

/// <summary>
/// What the laws see of a model: its functions, in the user's coordinates. The laws trust nothing else, so a test can
/// swap one function for a broken one and watch the matching law fail.
/// </summary>
internal sealed record Subject(
    StableModel Model, VerifyOptions Options, Func<State, Transition> Step, Func<State, State> Nominal,
    Func<State, double> Value)
{
    public TrainingSet Data => Model.Data;

    /// <summary>The goal as a full state. So are all states here.</summary>
    public State Goal => Data.Chart.Goal;

    public static Subject Of(StableModel model, VerifyOptions options) =>
        new(model, options, model.Step, model.NominalStep, model.Value);

    public double StageCost(State state) => Model.Function.StageCost(Model.ToModel(state).Span);

    /// <summary>The highest V that a step from this state may reach.</summary>
    public double Level(State state) => Model.Margin.Level(Value(state), StageCost(state));

    /// <summary>The distance between two states, as a share of the diagonal.</summary>
    public double Error(State actual, State expected) =>
        Data.Chart.Length(Data.Chart.ToModel(actual).Minus(Data.Chart.ToModel(expected))) / Data.Diagonal;

    /// <summary>The error of a step that should have needed no correction: at least 1 if it got one.</summary>
    public double Departure(Transition step, State expected) =>
        Math.Max(Error(step.Next, expected), step.Corrected ? 1 : 0);

    /// <summary>
    /// States other than the goal. Half fill the data's box, widened by half its size on each side; a quarter lie
    /// beside training states; a quarter lie 1e-9 to 1e9 diagonals from the goal.
    /// </summary>
    public State[] Samples(int count)
    {
        Random random = new(Options.Seed);
        StateList inputs = Data.Points.Inputs;
        Box box = Box.Around(inputs, Data.Points.Outputs);
        State Away(double lowest, double highest) =>
            random.Direction(Goal.Dimension).Times(Data.Points.Extent * Math.Pow(10, random.Between(lowest, highest)));
        State Draw(int i) => Data.Chart.ToUser((i % 4) switch
        {
            1 => inputs[random.Next(inputs.Count)].Plus(Away(-8, -1)),
            3 => Away(-9, 9),
            _ => State.From(box.Low.Zip(box.Ranges, (low, range) => low + (range * random.Between(-0.5, 1.5))))
                .Plus(Away(-3, -1)),
        });

        return [.. Enumerable.Range(0, 8 * count).Select(Draw).Where(state => !state.Equals(Goal)).Take(count)];
    }

    public Finding WorstSample(Func<State, double> measure) => WorstSample(applies: true, measure);

    /// <summary>A law that does not apply to the model has no cases, and holds.</summary>
    public Finding WorstSample(bool applies, Func<State, double> measure) =>
        Worst(applies ? Samples(Options.Samples) : [], state => (measure(state), state));

    public Finding WorstPair(Func<Pair, double> measure) =>
        Worst([.. Data.Pairs().Where(pair => !pair.From.Equals(Goal))], pair => (measure(pair), pair.From));

    /// <summary>Measures every case and keeps the first worst one.</summary>
    public Finding Worst<T>(IReadOnlyList<T> cases, Func<T, (double Measure, State Witness)> measure)
    {
        var all =
            Work.Map(cases.Count, 10 * Work.KernelSums(cases.Count, Data.PairCount), i => measure(cases[i]), default);
        (double worst, State witness) = all.DefaultIfEmpty((-double.Epsilon, Goal))
            .MaxBy(found => double.IsNaN(found.Item1) ? double.PositiveInfinity : found.Item1);
        return new(worst, witness, cases.Count);
    }
}

internal sealed record Finding(double Worst, State Witness, int Cases);
