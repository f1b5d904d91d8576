namespace StableGp;

/// <summary>A decision that was taken from the numbers alone, and the option that would take it instead.</summary>
/// <param name="Finding">What was decided.</param>
/// <param name="Option">The option.</param>
/// <param name="Value">What follows its flag.</param>
internal sealed record Guess(Message Finding, Option Option, string Value)
{
    /// <summary>For an option that includes its choice.</summary>
    public Guess(Message finding, Option choice)
        : this(finding, choice, choice.Choice)
    {
    }

    private Message Remedy => Option.Choice == "" ? Message.Of($"{Option} {Value}") : Message.Of($"{Option}");

    /// <summary>That samples were dropped, changed or told apart, because the path leaps there.</summary>
    public static Guess OfLeap(Message finding) => new(finding, Option.LeapsMend);

    /// <summary>The refusal of strict options.</summary>
    public static Problem Forbidden(IReadOnlyList<Guess> guesses)
    {
        Message each = guesses.DistinctBy(guess => guess.Option.Flag)
            .Select(guess => Message.Of($"{guess.Finding} (give {guess.Remedy})"))
            .Aggregate((earlier, next) => Message.Of($"{earlier}; {next}"));
        return new("", Message.Of($"{Option.Strict} allows no guess from the numbers: {each}"));
    }
}
