namespace StableGp;

/// <summary>How a law came out.</summary>
public enum Verdict
{
    /// <summary>No case is beyond the tolerance. <see cref="LawResult.Applies"/> says if there was one.</summary>
    Holds,

    /// <summary>
    /// A case is beyond the tolerance, and this kind of model promises the law; or the law's runs show nothing.
    /// </summary>
    Fails,

    /// <summary>
    /// A case is beyond the tolerance, but the law is a measurement that deserves a look rather than a promise.
    /// </summary>
    Warning,

    /// <summary>A case is beyond the tolerance, and this kind of model does not claim the law.</summary>
    NotPromised,
}

/// <summary>What a law was checked on.</summary>
public enum Coverage
{
    /// <summary>Every case that the law speaks of.</summary>
    AllCases,

    /// <summary>Seeded samples of infinitely many cases.</summary>
    Samples,
}

/// <summary>The worst case that a check of one law found.</summary>
/// <param name="Law">The name of the law.</param>
/// <param name="Verdict">How it came out.</param>
/// <param name="Worst">The largest value of the law's measure. NaN counts as the largest.</param>
/// <param name="Tolerance">The law holds when the worst is at most this.</param>
/// <param name="Witness">The state at which the measure is worst; for a law about runs, the start.</param>
/// <param name="Coverage">What it was checked on.</param>
/// <param name="Cases">How many cases that was.</param>
public sealed record LawResult(
    string Law, Verdict Verdict, double Worst, double Tolerance, State Witness, Coverage Coverage, int Cases)
{
    /// <summary>
    /// Whether there was a case to check. A law about something that the model lacks, such as obstacles, has no case,
    /// so its verdict shows nothing. An implication whose premise held in no run has no case either, and fails.
    /// </summary>
    public bool Applies => Cases > 0 && Runs?.Status != RequirementStatus.NeverApplied;

    /// <summary>The tolerance less the worst measure: the least room that was left, or negative.</summary>
    public double Margin => Tolerance - Worst;

    /// <summary>What the runs showed; null unless the law is about runs.</summary>
    public RunEvidence? Runs { get; internal init; }

    /// <summary>The finding in one line, with the witness as an expression that has every digit.</summary>
    public string Describe() => ResultText.Of(this);
}
