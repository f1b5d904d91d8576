namespace StableGp.IO;

/// <summary>Carries a problem from deep inside a reader to its entry point, which returns it as a value.</summary>
internal sealed class InputException(Problem problem) : Exception(problem.ToString())
{
    public InputException(string place, Message cause)
        : this(new Problem(Wording.OneLine(place), cause.OneLine()))
    {
    }

    public Problem Problem => problem;

    /// <summary>Runs a reader of the named input, turning its refusals and the system's into a problem.</summary>
    public static Outcome<T> Catch<T>(string name, Func<T> read)
        where T : notnull
    {
        try
        {
            return read();
        }
        catch (Exception error) when (Explain(error, name) is { } explained)
        {
            return explained;
        }
    }

    /// <summary>The problem behind an exception, or null if the input is not to blame.</summary>
    public static Problem? Explain(Exception error, string name) => error switch
    {
        InputException refusal => refusal.Problem,
        FileNotFoundException or DirectoryNotFoundException => new(Wording.OneLine(name), "no such file or folder"),
        UnauthorizedAccessException => new(Wording.OneLine(name), "cannot be read: permission denied"),
        OutOfMemoryException => new(Wording.OneLine(name), "is too large for the memory that is available"),
        IOException => new(Wording.OneLine(name), $"cannot be read: {Wording.OneLine(error.Message)}"),
        _ => null,
    };
}

internal static class InputOutcome
{
    public static T OrThrow<T>(this Outcome<T> outcome)
        where T : notnull => outcome.IsSuccess ? outcome.Value : throw new InputException(outcome.Problem);
}
