namespace StableGp;

/// <summary>How a law came out.</summary>
public enum Verdict
{
    /// <summary>The worst case is within the tolerance.</summary>
    Holds,

    /// <summary>It is not, and this kind of model promises the law.</summary>
    Fails,

    /// <summary>It is not, but the law is a measurement that deserves a look rather than a promise.</summary>
    Warning,

    /// <summary>It is not, and this kind of model does not claim the law.</summary>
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
/// <param name="Witness">The state at which the measure is worst.</param>
/// <param name="Coverage">What it was checked on.</param>
/// <param name="Cases">How many cases that was.</param>
public sealed record LawResult(
    string Law, Verdict Verdict, double Worst, double Tolerance, State Witness, Coverage Coverage, int Cases);
