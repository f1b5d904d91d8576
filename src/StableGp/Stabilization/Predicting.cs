namespace StableGp;

/// <summary>Predicts runs with a model of the system preset, and says how far to trust the prediction.</summary>
public static class Predicting
{
    internal static Message NeedsSystem =>
        Message.Of($"only a model that was fitted with {Option.PresetSystem} predicts runs and has a band");

    /// <summary>The sensor's noise and the error to expect. A model of another preset gives a problem.</summary>
    public static Outcome<SystemReport> Report(this StableModel model) =>
        Require.NotNull(model).Data.System is { } system
            ? new SystemReport(system, model.Data.Chart.Axes.Scale)
            : new Problem("", NeedsSystem);

    /// <summary>
    /// Estimates each run's state from its first sample, or for order 2 from its first few, and predicts the rest. The
    /// recording's columns are matched to the model's by name. Without times, its samples are as far apart as those
    /// that the model learned from.
    /// </summary>
    public static Outcome<Prediction> Predict(this StableModel model, Recording recording) =>
        Predict(Require.NotNull(model), Require.NotNull(recording), warmUp: null);

    /// <summary>
    /// Estimates each run's state from its first <paramref name="warmUp"/> samples, or from more if a column is missing
    /// in those, and predicts the rest.
    /// </summary>
    public static Outcome<Prediction> Predict(this StableModel model, Recording recording, int warmUp)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(warmUp, 1);
        return Predict(Require.NotNull(model), Require.NotNull(recording), (int?)warmUp);
    }

    /// <summary>
    /// The standard deviation of the true state about each state of a run, without the sensor's noise. The run's start
    /// counts as known exactly. The result is lazy, and reads the path once.
    /// </summary>
    /// <param name="model">A model of a system.</param>
    /// <param name="path">The run's states, one for each time step.</param>
    /// <exception cref="InvalidOperationException">The model is of another preset.</exception>
    public static IEnumerable<State> Band(this StableModel model, IEnumerable<State> path)
    {
        IEnumerable<State> points = Require.NotNull(path).Select(Require.NotNull(model).ToModel);
        FieldPosterior posterior =
            model.Data.System?.Posterior ?? throw new InvalidOperationException(NeedsSystem.ForLibrary());
        return BandAlong(points, posterior, model.Data);
    }

    /// <summary>The samples that a model of a system has kept of its recording. A missing cell is NaN.</summary>
    internal static Recording Measurements(StableModel model)
    {
        (State goal, State scales) = (model.Data.Goal, model.Data.Chart.Axes.Scale);
        State ToUser(State sample) => State.From(sample.Select((x, axis) => goal[axis] + (x * scales[axis])));
        return Recording
            .From(model.Data.System!.Measurements.Select(run => new Demonstration(run.Values.Map(ToUser), run.Times)))
            .WithColumns(MeasuredColumns(model));
    }

    /// <summary>The columns of a system's state without the rates that order 2 adds.</summary>
    internal static ValueList<string> MeasuredColumns(StableModel model) =>
        new(model.Data.Columns.Take(model.Data.System!.Posterior.Width));

    private static IEnumerable<State> BandAlong(IEnumerable<State> points, FieldPosterior posterior, TrainingSet data)
    {
        int size = posterior.Field.Dimension;
        Deviations? deviations = null;
        foreach ((int step, State point) in points.Index())
        {
            deviations ??= new(posterior, point, startCovariance: new double[size * size]);
            deviations.AdvanceTo(step * data.TimeStep, point);
            yield return State.From(data.Chart.Axes.Scale.Select(
                (scale, axis) => scale * deviations.Variance(axis).Deviation(posterior.Widening, sensor: 0)));
        }
    }

    private static Outcome<Prediction> Predict(StableModel model, Recording recording, int? warmUp)
    {
        if (model.Data.System is not { } system)
        {
            return new Problem("", NeedsSystem);
        }

        ValueList<string> columns = MeasuredColumns(model);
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
                ValueList<double> times = isTimed ? recording.Demonstrations[index].Times : run.Times;
                if (Predict(model, run with { Times = times }, warmUp) is not { } one)
                {
                    return new Problem($"run {index + 1}", $"its {Wording.Count(run.Count, "sample")} leave none to "
                        + Message.Of($"predict once its state is known; see {Option.WarmUp}"));
                }

                predicted.Add(one);
            }

            return new Prediction(columns, new(predicted));
        });
    }

    /// <summary>Predicts one run. The result is null if the warm-up leaves no sample to predict.</summary>
    private static PredictedRun? Predict(StableModel model, Readings measured, int? warmUp)
    {
        ScaledAxes axes = new(model.Data.Goal, model.Data.Chart.Axes.Scale);
        LearnedSystem system = model.Data.System!;
        (FieldPosterior posterior, Readings run) = (system.Posterior, measured.In(axes));
        if (SplitRun.Of(run, posterior, warmUp) is not { } split)
        {
            return null;
        }

        StateList path = Forecast.Path(model, split.Start, split.Later.Times);
        Deviations deviations = new(posterior, split.Start, split.StartCovariance);
        List<State> band = [];
        foreach ((double time, State state) in split.Later.Times.Zip(path))
        {
            deviations.AdvanceTo(time, state);
            band.Add(State.From(posterior.Noises.Sensor.Select(
                (sensor, axis) => axes.Scale[axis] * deviations.Variance(axis).Deviation(posterior.Widening, sensor))));
        }

        double[] units = Scoring.Units(run);
        double Error(StateList predicted) => Scoring.Percent([Scoring.MeanSquare(split.Later, predicted, units)]);
        Readings later = measured.Slice(split.WarmUp, split.Later.Count);
        StateList inUserUnits = path.Map(x => State.From(model.Data.Chart.ToUser(x).Take(measured.Width)));
        return new(later.Times, later.Values, inUserUnits, StateList.From(band))
        {
            WarmUp = split.WarmUp,
            Error = Error(path),
            LinearError = Error(Scoring.Flow(system.Linear, split.Start, split.Later.Times)),
        };
    }
}
