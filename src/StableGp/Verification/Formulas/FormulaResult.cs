namespace StableGp;

/// <summary>How a requirement came out. Only <see cref="Holds"/> is a pass.</summary>
public enum RequirementStatus
{
    /// <summary>Every run kept the requirement.</summary>
    Holds,

    /// <summary>A run broke the requirement, or did not arrive.</summary>
    Broken,

    /// <summary>
    /// No run broke the requirement, but the premise of an implication held in no run, so the runs show nothing.
    /// </summary>
    NeverApplied,

    /// <summary>
    /// No run broke the requirement, but most starts were inside a ball or outside the bounds, and were not run.
    /// </summary>
    MostlySkipped,

    /// <summary>A run had more than 4,000,000 rows, and was not checked.</summary>
    TooLong,
}

/// <summary>The value of a term at one row.</summary>
/// <param name="Term">The term, as it is written.</param>
/// <param name="Value">Its value.</param>
public sealed record TermValue(string Term, double Value);

/// <summary>What a formula gave on some recorded runs. Every member but the status describes the worst run.</summary>
public sealed record FormulaResult
{
    internal FormulaResult(double margin, int row, double time) => (Margin, Row, Time) = (margin, row, time);

    /// <summary>Whether the runs keep the formula.</summary>
    public RequirementStatus Status =>
        !Margins.Hold(Margin) ? RequirementStatus.Broken
        : Premises.All(Margins.Hold) ? RequirementStatus.Holds
        : RequirementStatus.NeverApplied;

    /// <summary>The least room that is left, in the unit of a comparison; infinite if <c>done</c> decides.</summary>
    public double Margin { get; }

    /// <summary>The index of the worst run.</summary>
    public int Run { get; private init; }

    /// <summary>The time of the row that decides the worst run.</summary>
    public double Time { get; }

    /// <summary>
    /// The value at that row of each column of the formula, and of each calculated term that the formula compares.
    /// </summary>
    public ValueList<TermValue> Values { get; internal init; } = new([]);

    /// <summary>The premise of an implication that held in no run; empty if there is none.</summary>
    public string UnmetPremise { get; private init; } = "";

    /// <summary>The first and last row of each stretch that breaks the formula.</summary>
    internal ValueList<(int First, int Last)> Failures { get; init; } = new([]);

    internal int Row { get; }

    /// <summary>The greatest margin of each premise. See <see cref="Evaluator.Premises"/>.</summary>
    internal ValueList<double> Premises { get; init; } = new([]);

    internal static Outcome<FormulaResult> Of(Formula formula, IEnumerable<RunTable> runs)
    {
        FormulaResult? all = null;
        foreach ((int index, RunTable run) in runs.Index())
        {
            if (Lacking(formula, Require.NotNull(run, nameof(runs))) is { } problem)
            {
                return problem;
            }

            FormulaResult next = RequirementCheck.Of(formula, run) with { Run = index };
            all = all is null ? next : Worse(all, next) with { Premises = Margins.Best(all.Premises, next.Premises) };
        }

        return all is null
            ? throw new ArgumentException("Expected at least one run.", nameof(runs))
            : all with { UnmetPremise = formula.UnmetPremise(all.Premises) };
    }

    private static FormulaResult Worse(FormulaResult first, FormulaResult second) =>
        Margins.IsWorse(second.Margin, first.Margin) ? second : first;

    private static Problem? Lacking(Formula formula, RunTable run) =>
        run.Arrival is null && formula.UsesDone
            ? new("", "done needs to know when the run arrived, and the table does not say")
            : formula.MissingFrom(run.Names);
}
