namespace StableGp;

/// <summary>How far poses are from a path: in % of the diagonal, and in degrees.</summary>
public sealed record PoseError
{
    internal PoseError(double distance, double degrees) => (Distance, Degrees) = (distance, degrees);

    /// <summary>Between the positions.</summary>
    public double Distance { get; }

    /// <summary>Between the orientations or angles.</summary>
    public double Degrees { get; }
}

/// <summary>How well a model does when it is shaken, and when it is bent to a start that it has not seen.</summary>
public sealed record RobustnessScore
{
    internal RobustnessScore()
    {
    }

    /// <summary>The mean path distance to the nearest recording, with noise of 0.5% of the diagonal a step.</summary>
    public double ShakenError { get; internal init; }

    /// <summary>The number of shaken runs.</summary>
    public int Runs { get; internal init; }

    /// <summary>Those with a path distance over 3, which have left out a loop or the like.</summary>
    public int LostRuns { get; internal init; }

    /// <summary>
    /// The mean error of the shaken states from the nearest recorded pose. Null unless the model turns.
    /// </summary>
    public PoseError? ShakenPose { get; internal init; }

    /// <summary>The held-out error with the shape kept. Null without progress or a second demonstration.</summary>
    public double? KeptShapeError { get; internal init; }

    /// <summary>
    /// Each demonstration is left out in turn, and the motion is bent to its first and last pose. This is the mean of
    /// the root mean square errors of its samples from the nearest point of that run. Null unless the model turns.
    /// </summary>
    public PoseError? KeptShapePose { get; internal init; }
}

/// <summary>Measures a recipe under disturbance and in new places.</summary>
public static class Robustness
{
    private const double Deviation = 0.005, Lost = 3;
    private const int Runs = 100, MostLeftOut = 12;

    /// <summary>Fits the recording, shakes 100 runs from its starts, and refits without demonstrations.</summary>
    public static Outcome<RobustnessScore> Score(Recording recording, FitOptions options) =>
        recording.Fit(options).Then<RobustnessScore>(model =>
        {
            Yardstick recorded = new(recording, options, model.Data);
            (TrainingSet data, StateList[] paths) = (model.Data, recorded.Paths);
            StateList[] runs = Work.Map(Runs, double.MaxValue, seed => model.Simulate(
                paths[seed % paths.Length][0],
                recorded.Stopped.WithDisturbance(Deviation * data.Diagonal, seed)).Path(), default);
            double[] errors = Work.Map(Runs, double.MaxValue, i => recorded.ToNearest(runs[i]), default);

            StateList? Bent(int leftOut, Placement placement) => Yardstick.Without(recording, leftOut).Fit(options)
                .Then(others => others.Place(placement.WithKeptShape(), paths[leftOut][0])) is { IsSuccess: true } bent
                ? bent.Value.Simulate(paths[leftOut][0], RunOptions.Default.WithMaxSteps(data.PairCount * 5)).Path()
                : null;
            PoseError? LeftOut(StateList path, int index) =>
                Bent(index, Placement.Default.WithGoal(path[^1])) is { } run
                    ? Mean(path.Select(pose => Nearest(data, pose, [run], byPosition: true)), power: 2)
                    : null;
            bool canBend = data.HasProgress && paths.Length > 1;
            return new RobustnessScore
            {
                ShakenError = errors.Average(),
                Runs = Runs,
                LostRuns = errors.Count(error => error > Lost),
                ShakenPose = !data.Space.Turns ? null : Mean(
                    runs.Take(paths.Length).SelectMany(run => run).Select(pose => Nearest(data, pose, paths, false)),
                    power: 1),
                KeptShapeError = canBend && Bent(0, Placement.Default) is { } first ? recorded.To(0, first) : null,
                KeptShapePose = canBend && data.Space.Turns
                    ? Mean(paths.Take(MostLeftOut).Select(LeftOut).OfType<PoseError>(), power: 1)
                    : null,
            };
        });

    private static PoseError? Mean(IEnumerable<PoseError> errors, int power)
    {
        PoseError[] all = [.. errors];
        double Of(Func<PoseError, double> part) =>
            Math.Pow(all.Average(error => Math.Pow(part(error), power)), 1.0 / power);
        return all.Length == 0 ? null : new(Of(error => error.Distance), Of(error => error.Degrees));
    }

    /// <summary>
    /// The error of a pose from the nearest point of some paths, by the whole pose or by its position.
    /// </summary>
    private static PoseError Nearest(TrainingSet data, State pose, StateList[] paths, bool byPosition)
    {
        Space space = data.Space;
        Chart chart = byPosition && space.Position.Count > 0 ? Chart.Plain(space.PositionOf(pose)) : data.Chart;
        State Seen(State state) => chart == data.Chart ? state : space.PositionOf(state);
        (double Distance, State Point) best = (double.PositiveInfinity, pose);
        State seen = Seen(pose);
        foreach (StateList path in paths)
        {
            StateList view = byPosition ? path.Map(Seen) : path;
            for (int i = 1; i < path.Count; i++)
            {
                (double distance, double share) = Locating.Beside(chart, seen.Span, view.Row(i - 1), view.Row(i));
                best = distance < best.Distance
                    ? (distance, space.Moved(path[i - 1], share, space.Difference(path[i], path[i - 1])))
                    : best;
            }
        }

        State error = space.Difference(space.Aligned(pose, best.Point), best.Point);
        double degrees = space.Orientations
            .Select(q => double.RadiansToDegrees(q.Norm(error.Span)))
            .Concat(space.Angles.Select(angle => Math.Abs(error[angle.Axis]) * 360 / angle.Period))
            .Max();
        return new(100 * space.PositionOf(error).Norm / data.Diagonal, degrees);
    }
}
