using System.CommandLine;
using System.CommandLine.Parsing;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>For the commands that take either a model or recordings.</summary>
internal static class InputKind
{
    /// <summary>A model file is JSON, which no recording is. A named pipe cannot be looked into first.</summary>
    public static bool IsModel(string path)
    {
        if (path == "-")
        {
            return ModelInput.IsOnStandardInput();
        }

        if (Directory.Exists(path))
        {
            return false;
        }

        if (Path.GetExtension(path) == ".json" || FileIdentity.Of(path) is null)
        {
            return true;
        }

        using StreamReader text = new(InputException.Catch(path, () => InputBytes.Open(path)).OrExit());
        char[] start = new char[256];
        return start.AsSpan(0, text.Read(start)).TrimStart() is ['{', ..];
    }

    /// <summary>The options that are on the command line.</summary>
    public static IEnumerable<OptionResult> Given(ParseResult parsed) =>
        parsed.CommandResult.Children.OfType<OptionResult>().Where(given => !given.Implicit);
}
