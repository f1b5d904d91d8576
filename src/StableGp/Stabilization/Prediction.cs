namespace StableGp;

/// <summary>One run of a recording, predicted from its first samples. It has a row for each of the others.</summary>
public sealed record PredictedRun
{
    internal PredictedRun(ValueList<double> times, StateList measured, StateList predicted, StateList deviations) =>
        (Times, Measured, Predicted, Deviations) = (times, measured, predicted, deviations);

    /// <summary>The recording's own times.</summary>
    public ValueList<double> Times { get; }

    /// <summary>What was measured. A missing cell is NaN.</summary>
    public StateList Measured { get; }

    /// <summary>What the model predicts.</summary>
    public StateList Predicted { get; }

    /// <summary>
    /// The standard deviation of a measurement about that. The 95% band is 1.96 of them on either side.
    /// </summary>
    public StateList Deviations { get; }

    /// <summary>The number of first samples from which the state was estimated.</summary>
    public int WarmUp { get; internal init; }

    /// <summary>
    /// The root mean square error over times and columns, each column in percent of its standard deviation in this run.
    /// </summary>
    public double Error { get; internal init; }

    /// <summary>The same for a linear system that was fitted to the same training data.</summary>
    public double LinearError { get; internal init; }
}

/// <summary>How well a model predicts a recording. <see cref="Predicting"/> makes one.</summary>
public sealed record Prediction
{
    internal Prediction(ValueList<string> columns, ValueList<PredictedRun> runs) => (Columns, Runs) = (columns, runs);

    /// <summary>The names of the measured columns.</summary>
    public ValueList<string> Columns { get; }

    /// <summary>The recording's runs, in order.</summary>
    public ValueList<PredictedRun> Runs { get; }

    /// <summary>The root mean square of the runs' errors, in percent.</summary>
    public double Error => Scoring.Percent(Runs.Select(run => Math.Pow(run.Error / 100, 2)));

    /// <summary>The same for a linear system that was fitted to the same training data.</summary>
    public double LinearError => Scoring.Percent(Runs.Select(run => Math.Pow(run.LinearError / 100, 2)));

    /// <summary>The share of the measured cells that are inside the 95% band, from 0 to 1.</summary>
    public double Coverage => Runs.SelectMany(Inside).Select(isInside => isInside ? 1.0 : 0).DefaultIfEmpty().Average();

    /// <summary>A summary, without the rows.</summary>
    public override string ToString() =>
        Invariant($"error {Error:g3}% on {Wording.Count(Runs.Count, "run")}, ")
        + Invariant($"where a linear fit has {LinearError:g3}%; ")
        + Invariant($"{100 * Coverage:0.#}% of the samples are inside the 95% band");

    private static IEnumerable<bool> Inside(PredictedRun run) => Enumerable.Range(0, run.Measured.Span.Length)
        .Where(cell => !double.IsNaN(run.Measured.Span[cell]))
        .Select(cell => Math.Abs(run.Measured.Span[cell] - run.Predicted.Span[cell])
            <= Scoring.BandWidth * run.Deviations.Span[cell]);
}

/// <summary>What the system preset found, besides the equilibrium, which is the model's goal.</summary>
public sealed record SystemReport
{
    internal SystemReport(LearnedSystem system, TrainingSet data)
    {
        (State goal, State scales) = (data.Goal, data.Chart.Axes.Scale);
        State ToUser(State sample) => State.From(sample.Select((x, axis) => goal[axis] + (x * scales[axis])));
        Measurements = Recording
            .From(system.Measurements.Select(run => new Demonstration(run.Values.Map(ToUser), run.Times)))
            .WithColumns(data.Columns.Take(system.Posterior.Width));
        Order = system.Posterior.Order;
        SensorNoise = system.SensorNoise(scales);
        (HeldOutError, LinearError) = system.HeldOut;
        (CorrectedShare, IsOverruled) = (system.CorrectedShare, system.IsOverruled());
    }

    /// <summary>
    /// What the model has kept of its recording: at most 4,000 samples of 32 runs. A missing cell is NaN.
    /// </summary>
    public Recording Measurements { get; }

    /// <summary>1, or 2 if the state has the rates of the measured columns after them.</summary>
    public int Order { get; }

    /// <summary>The standard deviation of the noise on each measured column.</summary>
    public State SensorNoise { get; }

    /// <summary>The <see cref="Prediction.Error"/> on the parts of the recording that were left out in turn.</summary>
    public double HeldOutError { get; }

    /// <summary>The same for a linear system.</summary>
    public double LinearError { get; }

    /// <summary>The share of the steps along the recorded runs that stability corrects, from 0 to 1.</summary>
    public double CorrectedShare { get; }

    /// <summary>Whether that share is 1% or more, as it is for a system that does not settle at one point.</summary>
    public bool IsOverruled { get; }

    /// <summary>A summary, without the measurements.</summary>
    public override string ToString() =>
        Invariant($"error {HeldOutError:g3}% on the parts that were left out, ")
        + Invariant($"where a linear fit has {LinearError:g3}%");
}
