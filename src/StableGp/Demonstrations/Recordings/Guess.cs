namespace StableGp;

/// <summary>A decision that was taken from the numbers alone, and the option that would take it instead.</summary>
/// <param name="Finding">What was decided.</param>
/// <param name="Flag">The tool's name for the option.</param>
/// <param name="Value">What follows the flag.</param>
internal sealed record Guess(string Finding, string Flag, string Value)
{
    public const string LeapsFlag = "--leaps";

    /// <summary>That samples were dropped, changed or told apart, because the path leaps there.</summary>
    public static Guess OfLeap(string finding) => new(finding, LeapsFlag, "mend");

    /// <summary>The refusal of strict options.</summary>
    public static Problem Forbidden(IReadOnlyList<Guess> guesses)
    {
        IEnumerable<string> each = guesses.DistinctBy(guess => guess.Flag)
            .Select(guess => $"{guess.Finding} (give {guess.Flag} {guess.Value})");
        return new("", $"--strict allows no guess from the numbers: {string.Join("; ", each)}");
    }
}
