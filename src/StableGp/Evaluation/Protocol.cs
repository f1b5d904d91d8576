namespace StableGp;

/// <summary>The paper's way of running a model against its demonstrations.</summary>
internal static class Protocol
{
    public const int MaxSteps = 1000;

    /// <summary>
    /// The paper stops 10 units from the goal, which is up to a ninth of the diagonal on its shapes. Data in larger
    /// units would never start, so a ninth is also the most.
    /// </summary>
    public static RunOptions Paper(TrainingSet data) => Stopping(Math.Min(10, data.Diagonal / 9));

    public static RunOptions Stopping(double radius) =>
        RunOptions.Default.WithStopRadius(radius).WithMaxSteps(MaxSteps);

    /// <summary>The summed area between each path and the run from its start. Null unless the states are 2-D.</summary>
    public static double? Area(IEnumerable<StateList> paths, TrainingSet data, Func<State, StateList> run) =>
        data.Dimension == 2 ? paths.Sum(path => Measures.AreaBetween(run(path[0]), path, data.Goal)) : null;
}
