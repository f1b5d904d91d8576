namespace StableGp;

/// <summary>The measures of the laws about the training data. <see cref="Laws"/> defines each.</summary>
internal static class DataMeasures
{
    /// <summary>
    /// The tolerance is 1e-9, or less where the prior mean leaves only tiny weights, so that a wrong weight still shows
    /// above round-off.
    /// </summary>
    public static double InterpolationTolerance(StableModel model)
    {
        (TrainingSet data, double scale) = (model.Data, model.Data.Chart.Units.Max());
        double roundOff = 1e-14 * ((scale * data.Points.Extent) + Math.Max(data.Goal.Norm, data.Chart.Axes.Goal.Norm));

        // A field's terms are large and cancel, so another processor rounds them differently.
        roundOff += model.Nominal.Prior is FlowMean mean ? 1e-15 * scale * new PlainFlow(mean).Size : 0;
        return Math.Min(1e-9, (roundOff + (1e-3 * scale * model.Nominal.LargestWeight())) / data.Diagonal);
    }

    public static Finding Interpolation(Subject subject)
    {
        Chart chart = subject.Data.Chart;
        if (chart is { Bend: null, Obstacles: null })
        {
            return subject.WorstPair(pair => subject.Error(subject.Nominal(pair.From), pair.To));
        }

        // Placing does not change μ, and its round-off would hide a wrong weight.
        TrainingSet learned = subject.Data.Placed(chart.Axes.Goal, null, null);
        StableModel unplaced = subject.Model.Placed(Placement.Default, null, learned);
        Finding found = Interpolation(Subject.Of(unplaced, subject.Options));
        return found with { Witness = Space.Changed(found.Witness, chart.Place) };
    }

    public static Finding Reproduction(Subject subject) =>
        subject.WorstPair(pair => subject.Departure(subject.Step(pair.From), pair.To));

    public static Finding Replay(Subject subject) => subject.Worst(subject.Data.Paths, path =>
    {
        State state = path[0];
        (double Error, State Witness) worst = (0, state);
        foreach (State expected in path.Skip(1))
        {
            state = subject.Step(state).Next;
            double error = subject.Error(state, expected);
            worst = error <= worst.Error ? worst : (error, expected);
        }

        return worst;
    });

    public static Finding Bellman(Subject subject)
    {
        Dictionary<State, double> values = subject.ValuesOnData;
        double largest = values.Values.Max();
        return subject.WorstPair(pair =>
        {
            double fall = values[pair.From] - values[pair.To];
            return Math.Abs(fall - subject.Plain.StageCost(subject.Point(pair.From)).Value) / largest;
        });
    }

    public static Finding Decrease(Subject subject)
    {
        Dictionary<State, double> values = subject.ValuesOnData;
        return subject.WorstPair(pair => (values[pair.To] / values[pair.From]) - 1);
    }
}
