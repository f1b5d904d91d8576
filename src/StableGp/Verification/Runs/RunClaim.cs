namespace StableGp;

/// <summary>What a law about runs is made of.</summary>
/// <param name="Conditions">The runs that it speaks of.</param>
/// <param name="Read">Makes the run of one case, and measures it.</param>
internal sealed record RunClaim(RunConditions Conditions, Func<StableModel, RunCase, Reading> Read)
{
    /// <summary>The law's formula; null if the law is a function of the whole run.</summary>
    public Formula? Formula { get; init; }
}
