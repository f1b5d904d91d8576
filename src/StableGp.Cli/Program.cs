using System.CommandLine;
using System.CommandLine.Parsing;
using StableGp.Cli;

WarmUp.Begin(args);
Command root = Root.Create(args);

// A file or a column may begin with @, so that does not name a file of arguments.
ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
try
{
    // A mistyped word explains the errors that follow from it.
    if ((Mistyped() is { } word ? $"unknown option '{word}'"
        : parsed.Errors.Count == 0 ? null
        : parsed.UnmatchedTokens.Count > 0 ? $"unknown argument '{parsed.UnmatchedTokens[0]}'"
        : parsed.Errors[0].Message) is { } cause)
    {
        string command = parsed.CommandResult.Command == root ? "" : $"{parsed.CommandResult.Command.Name} ";
        throw new UsageException($"{cause.TrimEnd('.')}; see `stablegp {command}--help`");
    }

    int code = parsed.Invoke(new() { EnableDefaultExceptionHandler = false });
    return args.Length == 0 ? Exit.BadInput : code;
}
catch (OperationCanceledException)
{
    return Exit.Interrupted;
}
catch (IOException error) when (Output.IsClosedPipe(error))
{
    return Exit.Done;
}
catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
{
    Notices.Say("stablegp: there is not enough memory for this much data; use fewer samples or demonstrations");
    return Exit.BadInput;
}
catch (Exception error)
{
    bool isExpected = error is UsageException or IOException or UnauthorizedAccessException;
    Notices.Say($"stablegp: {(isExpected ? "" : $"unexpected {error.GetType().Name}: ")}{error.Message}");
    return Exit.BadInput;
}

// The parser takes an unknown option for a file, and -output=a.csv for -o with the file utput=a.csv.
string? Mistyped() => args.TakeWhile(word => word != "--").FirstOrDefault(word => IsTakenForFile(word)
    || (word is ['-', 'o', not '=', _, ..] && parsed.CommandResult.Command.Options
        .Any(option => option.Name.StartsWith($"-{word.Split('=')[0]}", StringComparison.Ordinal))));

bool IsTakenForFile(string word) => word is ['-', _, ..] && !Path.Exists(word)
    && parsed.CommandResult.Children.OfType<ArgumentResult>().Any(files => files.Tokens.Any(t => t.Value == word));
