using System.CommandLine;
using System.CommandLine.Parsing;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>For the commands that take either a model or recordings.</summary>
internal static class InputKind
{
    /// <summary>A named pipe cannot be looked into first, and is taken for a model.</summary>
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

        if (FileIdentity.Of(path) is null)
        {
            return true;
        }

        return InputException.Catch(path, () =>
        {
            using Stream file = InputBytes.Open(path);
            return ModelInput.IsModel(file, path, out _);
        }).OrExit();
    }

    /// <summary>The options that are on the command line.</summary>
    public static IEnumerable<OptionResult> Given(ParseResult parsed) =>
        parsed.CommandResult.Children.OfType<OptionResult>().Where(given => !given.Implicit);
}
