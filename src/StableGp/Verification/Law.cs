namespace StableGp;

/// <summary>A guarantee that can be checked on any model. <see cref="Laws"/> lists them.</summary>
public sealed class Law
{
    private readonly Coverage coverage;
    private readonly Func<StableModel, double> toleranceOf;
    private readonly Func<StableModel, Verdict> whenBroken;
    private readonly Func<Subject, Finding> measure;

    internal Law(
        string name, string statement, Coverage coverage, double tolerance, Func<StableModel, Verdict> whenBroken,
        Func<Subject, Finding> measure)
        : this(name, statement, coverage, _ => tolerance, whenBroken, measure)
    {
    }

    internal Law(
        string name, string statement, Coverage coverage, Func<StableModel, double> toleranceOf,
        Func<StableModel, Verdict> whenBroken, Func<Subject, Finding> measure)
    {
        (Name, Statement, this.coverage, this.toleranceOf) = (name, statement, coverage, toleranceOf);
        (this.whenBroken, this.measure) = (whenBroken, measure);
    }

    /// <summary>A short name that does not change.</summary>
    public string Name { get; }

    /// <summary>What it says, in one line.</summary>
    public string Statement { get; }

    /// <summary>Recomputes the law's measure on a model and returns the worst case.</summary>
    public LawResult Check(StableModel model, VerifyOptions options) => Check(Subject.Of(model, options));

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal LawResult Check(Subject subject)
    {
        (double worst, State witness, int cases) = measure(subject);
        double tolerance = toleranceOf(subject.Model);
        Verdict verdict = worst <= tolerance ? Verdict.Holds : whenBroken(subject.Model);
        return new(Name, verdict, worst, tolerance, witness, coverage, cases);
    }
}
