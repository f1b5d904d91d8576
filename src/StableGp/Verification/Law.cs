namespace StableGp;

/// <summary>
/// A claim that can be checked on any model, by a measure that is small where it holds. <see cref="Laws"/> lists the
/// guarantees; <see cref="ForStates"/> and <see cref="ForPairs"/> make your own.
/// </summary>
public sealed class Law
{
    private readonly Func<StableModel, double> toleranceOf;
    private readonly Func<StableModel, double, Verdict> whenBroken;
    private readonly Func<Subject, Finding> measure;

    internal Law(
        string name, string statement, Coverage coverage, double tolerance,
        Func<StableModel, double, Verdict> whenBroken, Func<Subject, Finding> measure)
        : this(name, statement, coverage, _ => tolerance, whenBroken, measure)
    {
    }

    internal Law(
        string name, string statement, Coverage coverage, Func<StableModel, double> toleranceOf,
        Func<StableModel, double, Verdict> whenBroken, Func<Subject, Finding> measure)
    {
        (Name, Statement, Coverage, this.toleranceOf) = (name, statement, coverage, toleranceOf);
        (this.whenBroken, this.measure) = (whenBroken, measure);
    }

    /// <summary>A short name that does not change.</summary>
    public string Name { get; }

    /// <summary>What it says, in one line.</summary>
    public string Statement { get; }

    internal Coverage Coverage { get; }

    /// <summary>A law of your own about every state but the goal. It is checked on samples.</summary>
    /// <param name="name">What reports call it.</param>
    /// <param name="statement">What it says, in one line.</param>
    /// <param name="tolerance">It holds where the measure is at most this. NaN breaks it.</param>
    /// <param name="measure">Of a model at a state. If the model has progress, that is the last coordinate.</param>
    public static Law ForStates(
        string name, string statement, double tolerance, Func<StableModel, State, double> measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        return Own(name, statement, Coverage.Samples, tolerance, it => it.WorstSample(x => measure(it.Model, x)));
    }

    /// <summary>The same about every training pair. The witness is the first state of the worst one.</summary>
    public static Law ForPairs(string name, string statement, double tolerance, Func<StableModel, Pair, double> measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        return Own(name, statement, Coverage.AllCases, tolerance, it => it.WorstPair(pair => measure(it.Model, pair)));
    }

    /// <summary>Recomputes the law's measure on a model and returns the worst case.</summary>
    public LawResult Check(StableModel model, VerifyOptions options) => Check(Subject.Of(model, options));

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal LawResult Check(Subject subject)
    {
        (double worst, State witness, int cases) = measure(subject);
        double tolerance = toleranceOf(subject.Model);
        Verdict verdict = cases == 0 || worst <= tolerance ? Verdict.Holds : whenBroken(subject.Model, worst);
        return new(Name, verdict, worst, tolerance, witness, Coverage, cases);
    }

    private static Law Own(
        string name, string statement, Coverage coverage, double tolerance, Func<Subject, Finding> measure)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Require.That(tolerance, double.IsFinite(tolerance), "a finite tolerance", nameof(tolerance));
        return new(
            name, Require.NotNull(statement), coverage, tolerance, (_, _) => Verdict.Fails,
            subject => measure(subject with { IsSerial = true }));
    }
}
