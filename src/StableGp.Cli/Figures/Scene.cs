namespace StableGp.Cli;

/// <summary>The quantity that a figure shows behind or beside the paths.</summary>
internal enum Backdrop
{
    Lyapunov,
    Variance,
}

/// <summary>What there is to draw of one model.</summary>
internal sealed class Scene
{
    private const int LongestRun = 2000, MostReplays = 30;

    private readonly PredictiveVariance? variance;

    public Scene(string title, StableModel model, State[] starts, Backdrop backdrop)
    {
        (Title, Model) = ($"{title}: {model.Lyapunov}", model);
        variance = backdrop == Backdrop.Variance ? PredictiveVariance.Of(model) : null;
        int longest = Math.Max(LongestRun, 2 * Data.Demonstrations.Max(path => path.Count));
        RunOptions whole = RunOptions.Default.WithMaxSteps(longest);
        Replays = [.. Data.Demonstrations.Take(MostReplays).Select(path => model.Simulate(path[0], whole))];

        // The last steps of these would only heap markers on the goal.
        RunOptions visible = whole.WithStopRadius(2e-3 * Data.Diagonal);
        Strays = [.. (starts.Length > 0 ? starts : StartsBeside(Data)).Select(start => model.Simulate(start, visible))];
    }

    public string Title { get; }

    public StableModel Model { get; }

    public TrainingSet Data => Model.Data;

    /// <summary>Runs from the demonstrations' starts.</summary>
    public Run[] Replays { get; }

    /// <summary>Runs from elsewhere.</summary>
    public Run[] Strays { get; }

    public bool ShowsVariance => variance is not null;

    public string FieldName => ShowsVariance ? "predictive std. deviation" : "√V";

    public double Field(State state) => Math.Sqrt(variance?.At(state).Sum() ?? Model.Value(state));

    /// <summary>The range of one coordinate: the data, the starts, and as much of the runs as stays near.</summary>
    public (double Low, double High) Range(int axis)
    {
        double[] values = [.. Data.Demonstrations.SelectMany(path => path).Append(Data.Goal)
            .Concat(Strays.Select(run => run.Waypoints[0].State)).Select(state => state[axis])];
        (double low, double high) = (values.Min(), values.Max());
        double[] runs = [low, high, .. Strays.SelectMany(run => run.Waypoints).Select(point => point.State[axis])];
        return (Math.Max(runs.Min(), low - (high - low)), Math.Min(runs.Max(), high + (high - low)));
    }

    /// <summary>Three starts: a demonstration's, moved by a sixth of the data's range along one axis.</summary>
    private static IEnumerable<State> StartsBeside(TrainingSet data) => Enumerable.Range(0, 3).Select(k =>
    {
        int axis = k % data.Dimension;
        double[] values = [.. data.Demonstrations.SelectMany(path => path).Select(state => state[axis])];
        double offset = (k == 2 ? -1 : 1) * (values.Max() - values.Min()) / 6;
        return State.From(
            data.Demonstrations[k * data.Demonstrations.Count / 3][0].Select((x, i) => i == axis ? x + offset : x));
    });
}
