using StableGp.IO;

namespace StableGp.Cli;

/// <summary>The exit codes.</summary>
internal static class Exit
{
    public const int Done = 0, CheckFailed = 1, BadInput = 2, Interrupted = 130;

    /// <summary>The value, or else the end of the command with the problem as its one line, naming flags.</summary>
    public static T OrExit<T>(this Outcome<T> outcome)
        where T : notnull =>
        outcome.IsSuccess
            ? outcome.Value
            : throw new UsageException(outcome.Problem.ForTool()) { Offers = outcome.Problem.OffersForTool() };
}

/// <summary>Bad input or usage: ends the command with its message and <see cref="Exit.BadInput"/>.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    /// <summary>Options that may get past the refusal.</summary>
    public OfferedFlags[] Offers { get; init; } = [];
}
