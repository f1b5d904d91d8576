namespace StableGp;

/// <summary>
/// A recording as the yardstick for a model's runs. Path distances are of positions, in % of the diagonal.
/// </summary>
internal sealed class Yardstick
{
    /// <summary>Runs that are compared with a recording stop this share of the diagonal from the goal.</summary>
    private const double StopShare = 0.02;

    private readonly TrainingSet data;
    private readonly StateList[] resampled;

    public Yardstick(Recording recording, FitOptions options, TrainingSet data)
    {
        this.data = data;
        Recording clean = Cleaning.Of(recording, options.Preparation with { Noise = Noise.None }, notes: [])
            .Value.Recording;
        Paths = [.. clean.Demonstrations.Select(demo => demo.States)];
        resampled = [.. Paths.Select(Resampled)];
        Stopped = Protocol.Stopping(StopShare * data.Diagonal)
            .WithMaxSteps(Math.Max(Protocol.MaxSteps, 5 * data.Paths.Max(path => path.Count)));
    }

    /// <summary>Every sample of every demonstration, without carried columns.</summary>
    public StateList[] Paths { get; }

    public RunOptions Stopped { get; }

    public static Recording Without(Recording recording, int index) =>
        recording with { Demonstrations = new(recording.Demonstrations.Where((_, i) => i != index)) };

    public double To(int demonstration, StateList run) =>
        100 / data.Diagonal * Measures.WarpedDistance(Resampled(run), resampled[demonstration]);

    public double ToNearest(StateList run)
    {
        StateList points = Resampled(run);
        return 100 / data.Diagonal * resampled.Min(path => Measures.WarpedDistance(points, path));
    }

    /// <summary>Without positions, turns stand in for them, as they do in the diagonal.</summary>
    private StateList Resampled(StateList path)
    {
        Space space = data.Space;
        State Seen(State state) => space.Position.Count > 0
            ? space.PositionOf(state)
            : State.From(state.Select((x, axis) => x * data.Chart.Units[axis] / data.Chart.Axes.Scale[axis]));
        return space.Turns ? Measures.Resampled(path.Map(Seen), Seen(data.Goal)) : Measures.Resampled(path, data.Goal);
    }
}
