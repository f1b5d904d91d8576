namespace StableGp;

/// <summary>The guarantees. Each law has a measure that is small when it holds; distances are in diagonals.</summary>
/// <remarks>A law about something that the model lacks has no cases; see <see cref="LawResult.Applies"/>.</remarks>
public static class Laws
{
    /// <summary>The tolerance of a measure that must be below zero.</summary>
    private const double Negative = -double.Epsilon;

    private const double KeyPoseMiss = 0.01;

    /// <summary>μ(xₘ) = yₘ on every pair. The measure is the distance between them.</summary>
    public static Law Interpolation { get; } = new(
        "interpolation", "the nominal model maps each training state to the next", CheckedOn.Steps,
        DataMeasures.InterpolationTolerance, (model, _) => PromisedIf(model.Smoothed != Smoothed.Pairs),
        DataMeasures.Interpolation);

    /// <summary>
    /// The step from xₘ is yₘ, uncorrected. The measure is the distance, and at least 1 if corrected.
    /// </summary>
    public static Law Reproduction { get; } = new(
        "reproduction", "each training step is reproduced with no correction", CheckedOn.Steps, 1e-9,
        (model, _) => PromisedIf(model.IsExact), DataMeasures.Reproduction);

    /// <summary>
    /// Whole runs stay on their demonstrations. Round-off grows where a motion retraces itself, so it only warns.
    /// </summary>
    public static Law Replay { get; } = new(
        "replay", "whole runs stay on their demonstrations", CheckedOn.All("demonstration"), 1e-6,
        (model, _) => model.IsExact ? Verdict.Warning : Verdict.NotPromised, DataMeasures.Replay);

    /// <summary>V(xₘ) − V(yₘ) = l(xₘ). The measure is the error over the largest V on the data.</summary>
    public static Law Bellman { get; } = new(
        "bellman", "V falls by the stage cost along each training step", CheckedOn.Steps, 1e-9,
        IfNonparametric, DataMeasures.Bellman);

    /// <summary>V(yₘ) &lt; V(xₘ). The measure is the change of V over V(xₘ).</summary>
    public static Law Decrease { get; } = new(
        "decrease", "V falls along each training step", CheckedOn.Steps, Negative, IfNonparametric,
        DataMeasures.Decrease);

    /// <summary>V(goal) = 0 exactly. The measure is its magnitude.</summary>
    public static Law ZeroAtGoal { get; } = new(
        "zero-at-goal", "V is zero at the goal", CheckedOn.Goal, 0, Always, SpaceMeasures.ZeroAtGoal);

    /// <summary>V(x) &gt; 0 away from the goal. The measure is −V(x).</summary>
    public static Law Positivity { get; } = new(
        "positivity", "V is positive everywhere else", CheckedOn.States, Negative, Always, SpaceMeasures.Positivity);

    /// <summary>V grows without bound. The measure is V at 1e9 diagonals along a ray over V at 1e12.</summary>
    public static Law RadialGrowth { get; } = new(
        "radial-growth", "V grows without bound along each ray", CheckedOn.Sampled("ray"), 0.01, Always,
        SpaceMeasures.RadialGrowth);

    /// <summary>The goal maps to itself exactly. The measure is the length of its step.</summary>
    public static Law Equilibrium { get; } = new(
        "equilibrium", "the goal maps to itself", CheckedOn.Goal, 0, Always, SpaceMeasures.Equilibrium);

    /// <summary>Every step is finite and lowers V by its margin. The measure is the shortfall over V(x).</summary>
    public static Law Feasibility { get; } = new(
        "feasibility", "each step is finite and lowers V by its margin", CheckedOn.States, 0, Always,
        SpaceMeasures.Feasibility);

    /// <summary>
    /// A nominal step that qualifies is taken unchanged. The measure is as in <see cref="Reproduction"/>.
    /// </summary>
    public static Law NoNeedlessCorrection { get; } = new(
        "no-needless-correction", "a nominal step that qualifies is left alone", CheckedOn.States, 0, Always,
        SpaceMeasures.NeedlessCorrection);

    /// <summary>
    /// Runs from around the data come within 1% of the diagonal of the goal. The measure is the steps taken over the
    /// steps allowed: the step bound, or 2,000 and ten demonstrations' worth (a hundred for a system) if that is less.
    /// It is infinite, and the law fails, once a run stops gaining its margin. A run that keeps gaining but has not
    /// arrived is a warning.
    /// </summary>
    public static Law Convergence { get; } = new(
        "convergence", "runs from around the data arrive at the goal", CheckedOn.Sampled("run"), 1 + 1e-9,
        (_, worst) => double.IsFinite(worst) ? Verdict.Warning : Verdict.Fails, SpaceMeasures.Convergence);

    /// <summary>A state comes back as it was from the model's coordinates. The measure is the distance.</summary>
    public static Law RoundTrip { get; } = new(
        "round-trip", "a state comes back unchanged from the model's coordinates", CheckedOn.States,
        model => 1e-9 + (1e-14 * model.Data.Goal.Norm / model.Data.Diagonal), Always, ChartMeasures.RoundTrip);

    /// <summary>Every step ends on unit quaternions. The measure is the error of a norm.</summary>
    public static Law UnitNorm { get; } = new(
        "unit-norm", "each step ends on a unit quaternion", CheckedOn.States, 1e-12, Always, ChartMeasures.UnitNorm);

    /// <summary>The steps from q and from −q end at one pose. The measure is the distance between them.</summary>
    public static Law SignFree { get; } = new(
        "sign-free", "q and -q take the same step", CheckedOn.States, 1e-12, Always, ChartMeasures.SignFree);

    /// <summary>The run from the start of a placement hits each via-point. The measure is the miss.</summary>
    public static Law ViaPoints { get; } = new(
        "via-points", "the run passes through each via-point", CheckedOn.All("via-point"), 1e-6, Always,
        ChartMeasures.ViaPoints);

    /// <summary>
    /// Runs from around the data, each placed for its start, are at each key pose when its gripper switches. The
    /// measure is the miss. A model file keeps the bend that it was saved with. If that bend misses a key pose and
    /// placing the model again would mend it, the result is only a warning.
    /// </summary>
    public static Law KeyPoses { get; } = new(
        "key-poses", "runs from any start meet each key pose", CheckedOn.Sampled("run"), KeyPoseMiss,
        IfKeyPoseIsMissed, ChartMeasures.KeyPoses);

    /// <summary>No step ends inside an obstacle. The measure is its depth in one, in radii.</summary>
    public static Law Obstacles { get; } = new(
        "obstacles", "no step ends inside an obstacle", CheckedOn.States, 0, Always, ChartMeasures.Obstacles);

    /// <summary>μ agrees with a plain evaluation. The measure is the difference over the size of the terms.</summary>
    public static Law NominalFormula { get; } = new(
        "nominal-formula", "the nominal model agrees with a plain evaluation of its formula", CheckedOn.States, 1e-12,
        Always, FormulaMeasures.Nominal);

    /// <summary>V agrees with a plain evaluation, at each state and at the state that it steps to.</summary>
    public static Law ValueFormula { get; } = new(
        "value-formula", "V agrees with a plain evaluation of its formula", CheckedOn.States, 1e-12, Always,
        FormulaMeasures.Value);

    /// <summary>Every law of the library's.</summary>
    public static ValueList<Law> All { get; } = ValueList.Of(
        Interpolation, Reproduction, Replay, Bellman, Decrease, ZeroAtGoal, Positivity, RadialGrowth, Equilibrium,
        Feasibility, NoNeedlessCorrection, Convergence, RoundTrip, UnitNorm, SignFree, ViaPoints, Obstacles,
        NominalFormula, ValueFormula, KeyPoses);

    /// <summary>Checks every law of the library's, and then those of the options.</summary>
    /// <exception cref="MeasureException">Your own measure threw.</exception>
    public static VerificationReport Verify(this StableModel model, VerifyOptions options) =>
        Report(Subject.Of(model, options), FitContext.Silent);

    /// <summary>Checks every law, and reports progress from 0 to 1.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static VerificationReport Verify(
        this StableModel model, VerifyOptions options, IProgress<double> progress, CancellationToken cancellation) =>
        Report(Subject.Of(model, options), new(Require.NotNull(progress), 0, 1, cancellation));

    private static VerificationReport Report(Subject subject, FitContext context)
    {
        Law[] laws = [.. All, .. subject.Options.OwnLaws];

        // A run costs about as much as a hundred sampled states.
        double Cost(Law law) => law.Claim is null ? subject.Options.Samples : 100.0 * subject.Options.Runs;
        double Share(int count) => laws.Take(count).Sum(Cost) / laws.Sum(Cost);
        LawResult Check(Law law, int i) => law.Check(subject with { Context = context.Part(Share(i), Share(i + 1)) });

        double radius = SpaceMeasures.NearGoal * subject.Data.Diagonal;
        double bound = subject.Data.Paths.Max(path => subject.Model.StepBound(path[0], radius));
        return new(new(laws.Select(Check)), radius, bound);
    }

    private static Verdict PromisedIf(bool promised) => promised ? Verdict.Fails : Verdict.NotPromised;

    private static Verdict Always(StableModel model, double worst) => Verdict.Fails;

    private static Verdict IfKeyPoseIsMissed(StableModel model, double worst)
    {
        bool IsMendedBy(Outcome<StableModel> again) => !again.IsSuccess
            || ChartMeasures.KeyPoses(Subject.Of(again.Value, VerifyOptions.Default)).Worst <= KeyPoseMiss;
        bool hasOldBend = model.Start is not null && IsMendedBy(model.PlaceAgain(model.Placement, null));
        return hasOldBend ? Verdict.Warning : IfNonparametric(model, worst);
    }

    private static Verdict IfNonparametric(StableModel model, double worst) =>
        PromisedIf(model.Lyapunov == LyapunovFamily.Nonparametric);
}

/// <summary>How every law came out on one model.</summary>
/// <param name="Results">One for each of <see cref="Laws.All"/>, then for each law of your own.</param>
/// <param name="Radius">1% of the diagonal.</param>
/// <param name="StepBound">
/// The most steps that a run from a demonstration's start can need to get that near the goal.
/// </param>
public sealed record VerificationReport(ValueList<LawResult> Results, double Radius, double StepBound)
{
    /// <summary>Whether everything that this kind of model promises holds.</summary>
    public bool Passed => Results.All(result => result.Verdict != Verdict.Fails);
}
