namespace StableGp;

/// <summary>Predicts with a model of the system preset, and says how far to trust it.</summary>
public static class Predicting
{
    internal static Message NeedsSystem =>
        Message.Of($"only a model that was fitted with {Option.PresetSystem} predicts runs and has a band");

    /// <summary>The sensor's noise and the error to expect. It is a problem for a model of another preset.</summary>
    public static Outcome<SystemReport> Report(this StableModel model) =>
        Require.NotNull(model).Data.System is { } system
            ? new SystemReport(system, model.Data)
            : new Problem("", NeedsSystem);

    /// <summary>
    /// Estimates each run's state from its first sample, or for order 2 from its first few, and predicts the rest. The
    /// recording's columns are matched to the model's by name. Without times, its samples are as far apart as those
    /// that the model learned from.
    /// </summary>
    public static Outcome<Prediction> Predict(this StableModel model, Recording recording) =>
        Predict(Require.NotNull(model), Require.NotNull(recording), warmUp: null);

    /// <summary>The same from so many first samples, or from more if a column is missing in those.</summary>
    public static Outcome<Prediction> Predict(this StableModel model, Recording recording, int warmUp)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(warmUp, 1);
        return Predict(Require.NotNull(model), Require.NotNull(recording), (int?)warmUp);
    }

    /// <summary>
    /// The standard deviation of the true state about each state of a run, lazily. The run's start counts as known.
    /// </summary>
    /// <param name="model">A model of a system.</param>
    /// <param name="path">The run's states, one for each time step.</param>
    /// <exception cref="InvalidOperationException">The model is of another preset.</exception>
    public static IEnumerable<State> Band(this StableModel model, IEnumerable<State> path)
    {
        IEnumerable<State> points = Require.NotNull(path).Select(Require.NotNull(model).ToModel);
        FieldPosterior posterior =
            model.Data.System?.Posterior ?? throw new InvalidOperationException(NeedsSystem.ForLibrary());
        int size = posterior.Field.Dimension;
        return points.Take(1)
            .SelectMany(start => Forecast.Variances(
                posterior, start, new double[size * size], points.Select((x, step) => (step * model.Data.TimeStep, x))))
            .Select(variances => State.From(variances.Zip(
                model.Data.Chart.Axes.Scale, (variance, scale) => scale * variance.Deviation(posterior.Widening, 0))));
    }

    private static Outcome<Prediction> Predict(StableModel model, Recording recording, int? warmUp)
    {
        if (model.Data.System is not { } system)
        {
            return new Problem("", NeedsSystem);
        }

        ValueList<string> columns = new(model.Data.Columns.Take(system.Posterior.Width));
        int[] places = [.. columns.Select(name => recording.Columns.Span.IndexOf(name))];
        if (places.Contains(-1))
        {
            return new Problem("", $"the model needs the columns {string.Join(", ", columns)}, but the recording has "
                + string.Join(", ", recording.Columns));
        }

        bool isTimed = Clock.IsTimed(recording, PrepareOptions.System);
        PrepareOptions options =
            isTimed ? PrepareOptions.System : PrepareOptions.System.WithSampleInterval(system.Interval);
        return SystemPreparation.Runs(recording, options).Then<Prediction>(runs =>
        {
            List<PredictedRun> predicted = [];
            foreach ((int index, Readings run) in runs.Select(run => run.Columns(places)).Index())
            {
                if (Scoring.WarmUp(run, system.Posterior, warmUp) is not int count)
                {
                    return new Problem($"run {index + 1}", $"its {Wording.Count(run.Count, "sample")} leave none to "
                        + Message.Of($"predict once its state is known; see {Option.WarmUp}"));
                }

                ValueList<double> times = isTimed ? recording.Demonstrations[index].Times : run.Times;
                predicted.Add(Predict(model, run with { Times = times }, count));
            }

            return new Prediction(columns, new(predicted));
        });
    }

    private static PredictedRun Predict(StableModel model, Readings measured, int warmUp)
    {
        ScaledAxes axes = new(model.Data.Goal, model.Data.Chart.Axes.Scale);
        LearnedSystem system = model.Data.System!;
        (FieldPosterior posterior, int width) = (system.Posterior, measured.Width);
        Readings run = measured.In(axes), rest = run.Slice(warmUp, run.Count - warmUp);
        double[] times = [.. rest.Times.Select(time => time - run.Times[warmUp - 1])], units = Scoring.Units(run);
        (State start, double[] covariance) = posterior.StateAfter(run.Slice(0, warmUp));
        StateList path = Forecast.Path(model, start, times);

        State Deviation(PredictedVariance[] variances) => State.From(posterior.Noises.Sensor.Select(
            (sensor, axis) => axes.Scale[axis] * variances[axis].Deviation(posterior.Widening, sensor)));
        double Error(StateList predicted) => Scoring.Percent([Scoring.MeanSquare(rest, predicted, units)]);
        return new(
            rest.Times,
            measured.Slice(warmUp, rest.Count).Values,
            path.Map(x => State.From(model.Data.Chart.ToUser(x).Take(width))),
            StateList.From(Forecast.Variances(posterior, start, covariance, times.Zip(path)).Select(Deviation)))
        {
            WarmUp = warmUp,
            Error = Error(path),
            LinearError = Error(Scoring.Flow(system.Linear, start, 0, times)),
        };
    }
}
