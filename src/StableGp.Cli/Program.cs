using System.CommandLine;
using StableGp.Cli;

WarmUp.Begin(args);
Command root = Root.Create();

// A file or a column may begin with @, so that does not name a file of arguments.
ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
try
{
    if (parsed.Errors.Count > 0)
    {
        // A mistyped word explains the errors that follow from it.
        string cause = parsed.UnmatchedTokens.Count > 0
            ? $"unknown argument '{parsed.UnmatchedTokens[0]}'"
            : parsed.Errors[0].Message;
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
catch (Exception error)
{
    bool isExpected = error is UsageException or IOException or UnauthorizedAccessException;
    Notices.Say($"stablegp: {(isExpected ? "" : $"unexpected {error.GetType().Name}: ")}{error.Message}");
    return Exit.BadInput;
}
