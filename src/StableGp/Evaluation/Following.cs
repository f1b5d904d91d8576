namespace StableGp;

/// <summary>How well a model follows its recording from starts beside it. Distances are in % of the diagonal.</summary>
/// <param name="RawArea">
/// Δraw: the summed area between runs and full recordings. Null unless the states are 2-D.
/// </param>
/// <param name="StrayNear">The mean path distance to the nearest recording, from starts 2% of the diagonal off.</param>
/// <param name="StrayFar">The same from starts 10% off.</param>
/// <param name="HeldOutError">
/// The path distance to the first demonstration when fitted without it. Null if it is alone.
/// </param>
/// <param name="LongestStepRatio">The longest step of the stray runs over the longest training step.</param>
/// <param name="Runs">The number of stray runs.</param>
/// <param name="RunsAtGoal">
/// Those that came within 1e-6 diagonals of the goal in at most 5 times the steps of the longest demonstration.
/// </param>
public sealed record FollowingScore(
    double? RawArea, double StrayNear, double StrayFar, double? HeldOutError, double LongestStepRatio, int Runs,
    int RunsAtGoal);

/// <summary>Measures a recipe away from its demonstrations.</summary>
public static class Following
{
    /// <summary>Runs that are compared with a recording stop this share of the diagonal from the goal.</summary>
    private const double StopShare = 0.02;

    /// <summary>Fits the recording, with and without its first demonstration, and scores the runs.</summary>
    public static Outcome<FollowingScore> Score(Recording recording, FitOptions options) =>
        recording.Fit(options).Then<FollowingScore>(model =>
        {
            TrainingSet data = model.Data;
            StateList[] recorded = [.. recording.Demonstrations.Select(demo => demo.States)];
            StateList[] resampled = [.. recorded.Select(path => Measures.Resampled(path, data.Goal))];
            RunOptions stopped = Protocol.Stopping(StopShare * data.Diagonal);
            StateList[] Runs(double share) =>
                [.. StrayStarts(recorded, share * data.Diagonal)
                    .Select(start => model.Simulate(start, stopped).Path())];
            double Stray(StateList[] runs) => 100 / data.Diagonal * runs
                .Select(run => Measures.Resampled(run, data.Goal))
                .Average(run => resampled.Min(path => Measures.WarpedDistance(run, path)));

            StateList[] near = Runs(0.02), far = Runs(0.1), all = [.. near, .. far];
            RunOptions patient = RunOptions.Default.WithStopRadius(1e-6 * data.Diagonal)
                .WithMaxSteps(5 * data.Demonstrations.Max(path => path.Count - 1));
            return new FollowingScore(
                Protocol.Area(recorded, data, start => model.Simulate(start, Protocol.Paper(data)).Path()),
                Stray(near),
                Stray(far),
                HeldOut(recording, options, data, stopped),
                all.Max(LongestStep) / data.Demonstrations.Max(LongestStep),
                all.Length,
                all.Count(run => model.Simulate(run[0], patient).End == RunEnd.ReachedGoal));
        });

    /// <summary>Each start, moved both ways along each axis.</summary>
    internal static IEnumerable<State> StrayStarts(IEnumerable<StateList> paths, double offset) =>
        from path in paths
        from axis in Enumerable.Range(0, path.Dimension)
        from sign in new[] { -1, 1 }
        select State.From(path[0].Select((x, i) => i == axis ? x + (sign * offset) : x));

    internal static double LongestStep(StateList path) =>
        path.Zip(path.Skip(1), (from, to) => from.DistanceTo(to)).DefaultIfEmpty().Max();

    private static double? HeldOut(Recording recording, FitOptions options, TrainingSet data, RunOptions stopped)
    {
        StateList first = recording.Demonstrations[0].States;
        Outcome<StableModel> others =
            (recording with { Demonstrations = new(recording.Demonstrations.Skip(1)) }).Fit(options);
        StateList? run = others.IsSuccess ? others.Value.Simulate(first[0], stopped).Path() : null;
        return run is null ? null : 100 / data.Diagonal * Measures.PathDistance(run, first, data.Goal);
    }
}
