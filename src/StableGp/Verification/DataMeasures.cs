namespace StableGp;

/// <summary>The measures of the laws about the training data. <see cref="Laws"/> defines each.</summary>
internal static class DataMeasures
{
    public static Finding Interpolation(Subject subject) =>
        subject.Worst(subject.Pairs(), pair => (subject.Error(subject.Nominal(pair.From), pair.To), pair.From));

    public static Finding Reproduction(Subject subject) =>
        subject.Worst(subject.Pairs(), pair => (subject.Departure(subject.Step(pair.From), pair.To), pair.From));

    public static Finding Replay(Subject subject) => subject.Worst(subject.Data.Demonstrations, path =>
    {
        State state = path[0];
        (double Error, State Witness) worst = (0, state);
        foreach (State expected in path.Skip(1))
        {
            state = subject.Step(state).Next;
            worst = subject.Error(state, expected) is var error && !(error <= worst.Error) ? (error, expected) : worst;
        }

        return worst;
    });

    public static Finding Bellman(Subject subject)
    {
        Pair[] pairs = subject.Pairs();
        double largest = subject.Worst(pairs, pair => (subject.Value(pair.From), pair.From)).Worst;
        return subject.Worst(pairs, pair =>
            (Math.Abs(subject.Value(pair.From) - subject.Value(pair.To) - subject.StageCost(pair.From)) / largest, pair.From));
    }

    public static Finding Decrease(Subject subject) =>
        subject.Worst(subject.Pairs(), pair => ((subject.Value(pair.To) / subject.Value(pair.From)) - 1, pair.From));
}
