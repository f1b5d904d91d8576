using System.CommandLine;
using System.Text;
using System.Text.RegularExpressions;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>Reads a file of requirements: options of verify and named formulas, one a line, with # comments.</summary>
internal sealed partial class RequirementsFile
{
    private const int MostBytes = 1 << 20, MostRequirements = 1000;

    private readonly string name, folder;
    private readonly Command allowed;

    /// <param name="path">A file, or - for standard input.</param>
    /// <param name="allowed">A command with the options that the file may give.</param>
    public RequirementsFile(string path, Command allowed)
    {
        (name, folder) = path == "-" ? ("standard input", "") : (path, Path.GetDirectoryName(path) ?? "");
        this.allowed = allowed;
        foreach ((int index, string line) in Text(path).ReplaceLineEndings("\n").Split('\n').Index())
        {
            Read(line, index + 1);
        }

        if (Requirements.Count == 0 && Options.Count == 0)
        {
            throw new UsageException($"{name}: holds no requirement");
        }
    }

    public List<GivenOption> Options { get; } = [];

    public List<Requirement> Requirements { get; } = [];

    /// <summary>Words as a shell cuts them: at blanks outside quotes, up to a comment or a lone quote.</summary>
    [GeneratedRegex("""\G\s*(?<word>(?!#)(?:"(?<part>[^"]*)"|'(?<part>[^']*)'|(?<part>[^\s"']))+)""")]
    private static partial Regex Word { get; }

    /// <summary>
    /// The offset of the first mark outside double quotes. A colon in square brackets is an interval's, and a # in the
    /// middle of a word begins no comment.
    /// </summary>
    private static int Find(string line, char mark)
    {
        (bool isQuoted, bool isInterval) = (false, false);
        for (int at = 0; at < line.Length; at++)
        {
            bool counts = mark == ':' ? !isInterval : at == 0 || char.IsWhiteSpace(line[at - 1]);
            if (line[at] == mark && counts && !isQuoted)
            {
                return at;
            }

            isQuoted ^= line[at] == '"';
            isInterval = isQuoted ? isInterval : line[at] == '[' || (isInterval && line[at] != ']');
        }

        return -1;
    }

    private string Text(string path) => InputException.Catch(name, () =>
    {
        using Stream stream = StateInput.Open(path);
        byte[] bytes = new byte[MostBytes + 1];
        int count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        using StreamReader reader = new(new MemoryStream(bytes, 0, count), Encoding.UTF8);
        return count > MostBytes
            ? throw new UsageException($"{name}: is larger than the limit of 1 MB")
            : reader.ReadToEnd();
    }).OrExit();

    private void Read(string line, int number)
    {
        string place = $"{name}, line {number}";
        if (line.TrimStart() is ['-', '-', ..])
        {
            ReadOptions(line, place);
            return;
        }

        line = Find(line, '#') is >= 0 and int comment ? line[..comment] : line;
        if (string.IsNullOrWhiteSpace(line))
        {
            return;
        }

        int colon = Find(line, ':');
        string text = line[(colon + 1)..].TrimEnd();
        Formula formula = Requirement.Placed(ToolRuns.ParseFormula(text, number, column: colon + 2), name);
        bool isNamed = colon > 0 && !string.IsNullOrWhiteSpace(line[..colon]);
        string title = Wording.OneLine(isNamed ? line[..colon] : text).Trim();
        if (Requirements.Find(other => other.Name == title) is { } earlier)
        {
            throw new UsageException($"{place}: the name '{title}' is taken by {earlier.Place}");
        }

        Requirements.Add(Requirements.Count < MostRequirements
            ? new(title, formula, place)
            : throw new UsageException($"{place}: a file may have at most {MostRequirements:N0} requirements"));
    }

    private void ReadOptions(string line, string place)
    {
        MatchCollection words = Word.Matches(line);
        string rest = line[(words[^1].Index + words[^1].Length)..].TrimStart();
        if (rest is not ("" or ['#', ..]))
        {
            throw new UsageException($"{place}, column {line.Length - rest.Length + 1}: expected a closing quote");
        }

        IEnumerable<string> texts = words.Select(word => string.Concat(word.Groups["part"].Captures));
        foreach (GivenOption given in GivenOption.Of(GivenOption.Parse(allowed, texts, place), place))
        {
            if (Options.Find(given.SetsSameAs) is { } earlier)
            {
                throw new UsageException($"{place}: {given.Option.Name} is given already, by {earlier.Place}");
            }

            // A file names others from its own folder, so that it can be run from anywhere.
            bool isPath = given.NamesFile && given.Value is not (null or "-");
            Options.Add(isPath ? given with { Value = Path.Combine(folder, given.Value!) } : given);
        }
    }
}
