namespace StableGp;

/// <summary>
/// A claim that can be checked on any model, by a measure that is small where it holds. <see cref="Laws"/> lists the
/// guarantees. The static methods here make your own, about states, training pairs or whole runs.
/// </summary>
public sealed class Law
{
    private readonly CheckedOn cases;
    private readonly Func<StableModel, double> toleranceOf;
    private readonly Func<StableModel, double, Verdict> whenBroken;
    private readonly Func<Subject, Finding> measure;

    internal Law(
        string name, string statement, CheckedOn cases, double tolerance,
        Func<StableModel, double, Verdict> whenBroken, Func<Subject, Finding> measure)
        : this(name, statement, cases, _ => tolerance, whenBroken, measure)
    {
    }

    internal Law(
        string name, string statement, CheckedOn cases, Func<StableModel, double> toleranceOf,
        Func<StableModel, double, Verdict> whenBroken, Func<Subject, Finding> measure)
    {
        (Name, Statement, this.cases, this.toleranceOf) = (name, statement, cases, toleranceOf);
        (this.whenBroken, this.measure) = (whenBroken, measure);
    }

    /// <summary>A short name that does not change.</summary>
    public string Name { get; }

    /// <summary>What the law says, in one line.</summary>
    public string Statement { get; }

    /// <summary>What a report calls one of its cases, such as "training step" or "run".</summary>
    public string CaseName => cases.Noun;

    internal Coverage Coverage => cases.Coverage;

    /// <summary>The runs that the law speaks of, and their measure; null unless the law is about runs.</summary>
    internal RunClaim? Claim { get; private init; }

    /// <summary>A law of your own about every state but the goal. It is checked on samples.</summary>
    /// <param name="name">What reports call it.</param>
    /// <param name="statement">What it says, in one line.</param>
    /// <param name="tolerance">It holds where the measure is at most this. NaN breaks it.</param>
    /// <param name="measure">
    /// The measure of a model at a state. If the model has progress, that is the state's last coordinate.
    /// </param>
    public static Law ForStates(
        string name, string statement, double tolerance, Func<StableModel, State, double> measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        RequireValid(name, statement, tolerance);
        return new(name, statement, CheckedOn.States, tolerance, Fails, subject => subject.Serial()
            .WorstSample(state => MeasureException.Guard(name, state, () => measure(subject.Model, state))));
    }

    /// <summary>
    /// A law of your own about every training pair. The witness is the first state of the worst pair.
    /// </summary>
    public static Law ForPairs(string name, string statement, double tolerance, Func<StableModel, Pair, double> measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        RequireValid(name, statement, tolerance);
        return new(name, statement, CheckedOn.Steps, tolerance, Fails, subject => subject.Serial()
            .WorstPair(pair => MeasureException.Guard(name, pair.From, () => measure(subject.Model, pair))));
    }

    /// <summary>
    /// A law of your own about every run under some conditions. It is checked by a search for the worst run, whose
    /// start is the witness. A run that does not arrive breaks the law. Several threads call the measure at once.
    /// </summary>
    public static Law ForRuns(
        string name, string statement, double tolerance, RunConditions conditions, Func<Trial, double> measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        RequireValid(name, statement, tolerance);
        Reading Measure(StableModel model, RunCase run) =>
            MeasureException.Guard(name, run, () => RunMeasures.OfTrial(model, run, tolerance, measure));
        return AboutRuns(name, statement, _ => tolerance, new(Require.NotNull(conditions), Measure));
    }

    /// <summary>
    /// A law about runs: each keeps the formula, and arrives. It also fails if the premise of an implication holds in
    /// no run. Checking it throws <see cref="ArgumentException"/> if the runs lack one of the formula's columns.
    /// </summary>
    public static Law ForFormula(string name, RunConditions conditions, Formula formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        return AboutRows(name, $"{formula}", conditions, formula, (model, run) =>
        {
            Outcome<RunColumn[]> columns = run.Conditions.Columns(model).ReadBy(formula);
            return columns.IsSuccess
                ? columns.Value
                : throw new ArgumentException($"'{name}': {columns.Problem.Cause}.");
        });
    }

    /// <summary>A law about runs: the margin is at least 0 at every moment.</summary>
    /// <param name="statement">What it says, in one line. It is also the name.</param>
    /// <param name="conditions">The runs that it speaks of.</param>
    /// <param name="margin">The room that is left, such as the height above a table. NaN breaks the law.</param>
    public static Law Always(string statement, RunConditions conditions, Func<Moment, double> margin) =>
        AboutMoments(statement, conditions, margin, Formula.Always);

    /// <summary>A law about runs: the margin is at least 0 at some moment.</summary>
    public static Law Eventually(string statement, RunConditions conditions, Func<Moment, double> margin) =>
        By(statement, double.MaxValue, conditions, margin);

    /// <summary>
    /// A law about runs: the margin is at least 0 at some moment up to a deadline, in seconds after the start.
    /// </summary>
    public static Law By(string statement, double deadline, RunConditions conditions, Func<Moment, double> margin)
    {
        Require.NotNegative(deadline);
        return AboutMoments(statement, conditions, margin, kept => Formula.Eventually(0, deadline, kept));
    }

    /// <summary>
    /// The same law, which fails wherever it does not hold: also if the model does not promise it, or if it would only
    /// give a warning.
    /// </summary>
    public Law Demanded() => new(Name, Statement, cases, toleranceOf, Fails, measure) { Claim = Claim };

    /// <summary>Recomputes the law's measure on a model and returns the worst case.</summary>
    /// <exception cref="MeasureException">Your own measure threw.</exception>
    public LawResult Check(StableModel model, VerifyOptions options) => Check(Subject.Of(model, options));

    /// <summary>Checks the law, and reports progress from 0 to 1.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public LawResult Check(
        StableModel model, VerifyOptions options, IProgress<double> progress, CancellationToken cancellation) =>
        Check(Subject.Of(model, options) with { Context = new(Require.NotNull(progress), 0, 1, cancellation) });

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal LawResult Check(Subject subject)
    {
        Finding found = measure(subject);
        subject.Context.Report(1);
        double tolerance = toleranceOf(subject.Model);

        // A law about what the model lacks is not broken. A law about runs is broken if it has no run to show.
        bool holds = found.Runs is { } runs
            ? runs.Status == RequirementStatus.Holds
            : found.Worst <= tolerance || found.Cases == 0;
        Verdict verdict = holds ? Verdict.Holds : whenBroken(subject.Model, found.Worst);
        return new(Name, verdict, found.Worst, tolerance, found.Witness, Coverage, found.Cases) { Runs = found.Runs };
    }

    /// <summary>The same law about other runs. A law that is not about runs stays as it is.</summary>
    internal Law Under(Func<RunConditions, RunConditions> change) => Claim is null
        ? this
        : AboutRuns(Name, Statement, toleranceOf, Claim with { Conditions = change(Claim.Conditions) });

    /// <summary>A law about a margin of the user's, which becomes the one column of a formula.</summary>
    private static Law AboutMoments(
        string statement, RunConditions conditions, Func<Moment, double> margin, Func<Formula, Formula> overTime)
    {
        const string Name = "margin";
        ArgumentException.ThrowIfNullOrWhiteSpace(statement);
        ArgumentNullException.ThrowIfNull(margin);
        return AboutRows(statement, statement, conditions, overTime(Term.Column(Name) >= 0), (_, run) =>
            [new(Name, moment => MeasureException.Guard(statement, run, moment, margin))]);
    }

    private static Law AboutRows(
        string name, string statement, RunConditions conditions, Formula formula,
        Func<StableModel, RunCase, RunColumn[]> columns)
    {
        Reading Measure(StableModel model, RunCase run)
        {
            RunColumn[] needed = columns(model, run);
            return MeasureException.Guard(name, run, () => RunMeasures.OfFormula(model, run, formula, needed));
        }

        RequireValid(name, statement, 0);
        return AboutRuns(name, statement, _ => 0, new(Require.NotNull(conditions), Measure) { Formula = formula });
    }

    private static Law AboutRuns(string name, string statement, Func<StableModel, double> tolerance, RunClaim claim)
    {
        Finding Search(Subject subject) => new RunSearch(subject, claim).Worst();
        return new(name, statement, CheckedOn.Sampled("run"), tolerance, Fails, Search) { Claim = claim };
    }

    private static Verdict Fails(StableModel model, double worst) => Verdict.Fails;

    private static void RequireValid(string name, string statement, double tolerance)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(statement);
        Require.That(tolerance, double.IsFinite(tolerance), "a finite tolerance", nameof(tolerance));
    }
}
