using System.CommandLine;
using System.CommandLine.Parsing;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>Expands * and ? in the names of inputs, which the shells of Windows leave to the program.</summary>
internal static class Wildcards
{
    /// <summary>The same words if there is nothing to expand. A pattern that matches nothing stays.</summary>
    public static string[] Expand(string[] words, ParseResult parsed)
    {
        if (!words.Any(IsPattern))
        {
            return words;
        }

        HashSet<string> inputs = [.. parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens).Select(token => token.Value)];
        List<string> expanded = [];
        for (int i = 0; i < words.Length; i++)
        {
            // The value of an option may be a pattern of another kind, as in --variable 'Trial*'.
            bool isInput = inputs.Contains(words[i]) && !(i > 0 && TakesValue(words[i - 1], parsed));
            string[] matches = isInput && IsPattern(words[i]) && !Path.Exists(words[i]) ? [.. Matches(words[i])] : [];
            expanded.AddRange(matches.Length > 0 ? matches : [words[i]]);
        }

        return [.. expanded];
    }

    // A long path on Windows begins with \\?\.
    private static bool IsPattern(string path) => path.AsSpan(Path.GetPathRoot(path.AsSpan()).Length).ContainsAny("*?");

    private static bool TakesValue(string word, ParseResult parsed) => parsed.CommandResult.Command.Options
        .Where(option => option.Arity.MinimumNumberOfValues > 0)
        .Any(option => option.Name == word || option.Aliases.Contains(word));

    // In the order of a folder's files, and without hidden ones.
    private static IEnumerable<string> Matches(string pattern)
    {
        if (!IsPattern(pattern))
        {
            return pattern.Length == 0 || Path.Exists(pattern) ? [pattern] : [];
        }

        string path = Path.TrimEndingDirectorySeparator(pattern), name = Path.GetFileName(path);
        return Matches(Path.GetDirectoryName(path) ?? "").SelectMany(folder =>
            Names(folder.Length == 0 ? "." : folder, name).Select(found => Path.Join(folder, found)));
    }

    private static IEnumerable<string> Names(string folder, string pattern)
    {
        if (!Directory.Exists(folder))
        {
            return [];
        }

        if (!IsPattern(pattern))
        {
            return Path.Exists(Path.Join(folder, pattern)) ? [pattern] : [];
        }

        return Directory.EnumerateFileSystemEntries(folder, pattern, new EnumerationOptions())
            .Select(entry => Path.GetFileName(entry))
            .Where(name => !name.StartsWith('.'))
            .Order(Comparer<string>.Create(RecordingFolder.CompareNaturally));
    }
}
