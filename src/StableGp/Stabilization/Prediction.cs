namespace StableGp;

/// <summary>
/// One run of a recording, predicted from its first samples. Each later sample has a row in the lists.
/// </summary>
public sealed record PredictedRun
{
    internal PredictedRun(ValueList<double> times, StateList measured, StateList predicted, StateList deviations) =>
        (Times, Measured, Predicted, Deviations) = (times, measured, predicted, deviations);

    /// <summary>The times of the predicted samples, on the recording's own clock.</summary>
    public ValueList<double> Times { get; }

    /// <summary>What was measured. A missing cell is NaN.</summary>
    public StateList Measured { get; }

    /// <summary>What the model predicts.</summary>
    public StateList Predicted { get; }

    /// <summary>
    /// The standard deviation of a measurement about the prediction. The 95% band reaches 1.96 times as far to either
    /// side.
    /// </summary>
    public StateList Deviations { get; }

    /// <summary>The number of first samples from which the state was estimated.</summary>
    public int WarmUp { get; internal init; }

    /// <summary>
    /// The root mean square error over times and columns, each column in percent of its standard deviation in this run.
    /// </summary>
    public double Error { get; internal init; }

    /// <summary>The error of a linear system that was fitted to the same training data, in the same units.</summary>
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

    /// <summary>The error of a linear system that was fitted to the same training data, in percent.</summary>
    public double LinearError => Scoring.Percent(Runs.Select(run => Math.Pow(run.LinearError / 100, 2)));

    /// <summary>The share of the measured cells that are inside the 95% band, from 0 to 1.</summary>
    public double Coverage => Runs.SelectMany(Inside).Select(isInside => isInside ? 1.0 : 0).DefaultIfEmpty().Average();

    /// <summary>A summary, without the rows.</summary>
    public override string ToString() =>
        $"error {Scoring.Text(Error)} on {Wording.Count(Runs.Count, "run")}, "
        + $"where a linear fit has {Scoring.Text(LinearError)}; "
        + Invariant($"{100 * Coverage:0.#}% of the samples are inside the 95% band");

    private static IEnumerable<bool> Inside(PredictedRun run) => Enumerable.Range(0, run.Measured.Span.Length)
        .Where(cell => !double.IsNaN(run.Measured.Span[cell]))
        .Select(cell => Math.Abs(run.Measured.Span[cell] - run.Predicted.Span[cell])
            <= Scoring.BandWidth * run.Deviations.Span[cell]);
}

/// <summary>What the system preset found. The equilibrium is not listed here, since it is the model's goal.</summary>
public sealed record SystemReport
{
    internal SystemReport(LearnedSystem system, State scales)
    {
        Order = system.Posterior.Order;
        SensorNoise = system.SensorNoise(scales);
        (HeldOutError, LinearError) = system.HeldOut;
        (CorrectedShare, IsOverruled) = (system.CorrectedShare, system.IsOverruled());
    }

    /// <summary>1, or 2 if the state has the rates of the measured columns after them.</summary>
    public int Order { get; }

    /// <summary>The standard deviation of the noise on each measured column.</summary>
    public State SensorNoise { get; }

    /// <summary>The <see cref="Prediction.Error"/> on the parts of the recording that were left out in turn.</summary>
    public double HeldOutError { get; }

    /// <summary>The error of a linear system on the same left-out parts, in percent.</summary>
    public double LinearError { get; }

    /// <summary>The share of the steps along the recorded runs that stability corrects, from 0 to 1.</summary>
    public double CorrectedShare { get; }

    /// <summary>
    /// Whether <see cref="CorrectedShare"/> is 1% or more, as it is for a system that does not settle at one point.
    /// </summary>
    public bool IsOverruled { get; }

    /// <summary>The errors, in one line.</summary>
    public override string ToString() =>
        $"error {Scoring.Text(HeldOutError)} on the parts that were left out, "
        + $"where a linear fit has {Scoring.Text(LinearError)}";
}
