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
    /// <summary>Fits the recording, with and without its first demonstration, and scores the runs.</summary>
    public static Outcome<FollowingScore> Score(Recording recording, FitOptions options) =>
        Score(recording, options, data => data.Fit(options));

    /// <summary>The same with another way to fit what the options prepare.</summary>
    internal static Outcome<FollowingScore> Score(
        Recording recording, FitOptions options, Func<Recording, Outcome<StableModel>> fit) =>
        fit(recording).Then<FollowingScore>(model =>
        {
            TrainingSet data = model.Data;
            Yardstick recorded = new(recording, options, data);
            StateList[] Runs(double share) => [.. StrayStarts(recorded.Paths, share * data.Diagonal, data.Space)
                .Select(start => model.Simulate(start, recorded.Stopped).Path())];
            double Longest(StateList path) => path.Zip(path.Skip(1), data.Chart.Distance).DefaultIfEmpty().Max();

            StateList[] near = Runs(0.02), far = Runs(0.1), all = [.. near, .. far];
            RunOptions patient = RunOptions.Default.WithStopRadius(1e-6 * data.Diagonal)
                .WithMaxSteps(5 * data.Paths.Max(path => path.Count - 1));
            return new FollowingScore(
                Protocol.Area(recorded.Paths, data, start => model.Simulate(start, Protocol.Paper(data)).Path()),
                near.Average(recorded.ToNearest),
                far.Average(recorded.ToNearest),
                fit(Yardstick.Without(recording, 0)) is { IsSuccess: true } others
                    ? recorded.To(0, others.Value.Simulate(recorded.Paths[0][0], recorded.Stopped).Path())
                    : null,
                all.Max(Longest) / data.LongestStep,
                all.Length,
                all.Count(run => model.Simulate(run[0], patient).End == RunEnd.ReachedGoal));
        });

    /// <summary>Each start, moved both ways along each position axis; without any, turned about each axis.</summary>
    internal static IEnumerable<State> StrayStarts(IEnumerable<StateList> paths, double offset, Space? space = null) =>
        from path in paths
        let known = space ?? Space.Plain(path.Dimension)
        from axis in known.Position.Count > 0
            ? known.Position
            : Enumerable.Range(0, path.Dimension).Except(known.Orientations.Select(q => q.W))
        from sign in new[] { -1, 1 }
        select known.Moved(path[0], sign * offset, State.From(path[0].Select((_, i) => i == axis ? 1.0 : 0)));

    internal static double LongestStep(StateList path) =>
        path.Zip(path.Skip(1), (from, to) => from.DistanceTo(to)).DefaultIfEmpty().Max();
}
