using System.CommandLine;
using System.CommandLine.Parsing;
using StableGp.Cli;

WarmUp.Begin(args);
Command root = Root.Create(args);

ParseResult parsed = Root.Parse(root, args.Length == 0 ? ["--help"] : args);
try
{
    string[] words = Wildcards.Expand(args, parsed);
    if (words != args)
    {
        parsed = Root.Parse(root, words);
    }

    if (Misuse() is { } cause)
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
    if (error is UsageException { Offers: [_, ..] offers })
    {
        Notices.Say(Remedies.For(parsed, offers));
    }

    return Exit.BadInput;
}

// A mistyped word explains the errors that follow from it.
string? Misuse()
{
    if (Mistyped() is { } word)
    {
        return $"unknown option '{word}'";
    }

    if (parsed.Errors.Count == 0)
    {
        return null;
    }

    return parsed.UnmatchedTokens is [string unknown, ..] ? $"unknown argument '{unknown}'" : parsed.Errors[0].Message;
}

// The parser takes an unknown option for a file, and -output=a.csv for -o with the file utput=a.csv.
string? Mistyped() => args.TakeWhile(word => word != "--").FirstOrDefault(word => IsTakenForFile(word)
    || (word is ['-', 'o', not '=', _, ..] && parsed.CommandResult.Command.Options
        .Any(option => option.Name.StartsWith($"-{word.Split('=')[0]}", StringComparison.Ordinal))));

bool IsTakenForFile(string word) => word is ['-', _, ..] && !Path.Exists(word)
    && parsed.CommandResult.Children.OfType<ArgumentResult>().Any(files => files.Tokens.Any(t => t.Value == word));
