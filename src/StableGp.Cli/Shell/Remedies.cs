using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>A command that reads recordings, so that a refusal may offer other options for it.</summary>
internal sealed class ReadingCommand(string name, string description) : Command(name, description)
{
    /// <summary>Reads and prepares a command line's recordings, writes nothing, and gives the columns.</summary>
    public Func<ParseResult, Outcome<ValueList<string>>>? Trial { get; set; }
}

/// <summary>Turns the options that a refusal offers into whole commands, and keeps those that work.</summary>
internal sealed class Remedies(ParseResult refused)
{
    private const int MostShown = 2;

    /// <summary>Each trial reads the files again.</summary>
    private const int MostTrials = 6;

    private int trials;

    /// <summary>Two lines for each command that was tried with success: what it reads, and the command.</summary>
    public static string[] For(ParseResult refused, OfferedFlags[] offers) =>
    [
        .. new Remedies(refused).Working([.. refused.Tokens.Select(token => token.Value)], offers, assumption: "")
            .Take(MostShown).SelectMany(lines => lines),
    ];

    /// <summary>Reads files once more. A pipe has nothing left to give, and opening a named one would wait.</summary>
    public static Outcome<Recording> ReadAgain(string[] paths, ReadOptions reading) =>
        paths.All(path => Directory.Exists(path) || FileIdentity.Of(path) is not null)
            ? Recordings.Read(paths, reading)
            : new Problem("", "the input can be read only once");

    /// <summary>The columns that some files give when they are read again and prepared.</summary>
    public static Outcome<ValueList<string>> Prepared(string[] paths, ReadOptions reading, PrepareOptions options) =>
        ReadAgain(paths, reading.For(options)).Then(recording => recording.Prepare(options))
            .Then<ValueList<string>>(data => new ValueList<string>(data.Columns.Concat(data.CarriedColumns)));

    /// <summary>The words of a command line with an option set, in place of any value that it had.</summary>
    private static string[] With(string[] words, (string Flag, string Value) setting)
    {
        string flag = setting.Flag;
        int end = Array.IndexOf(words, "--") is >= 0 and int at ? at : words.Length;
        IEnumerable<string> others = words[..end].Where((word, i) => word != flag && (i == 0 || words[i - 1] != flag));
        return [.. others, flag, setting.Value, .. words[end..]];
    }

    /// <summary>An offer that leads to another choice is followed up with that refusal's offers.</summary>
    private IEnumerable<string[]> Working(string[] given, OfferedFlags[] offers, string assumption)
    {
        foreach (OfferedFlags offer in offers.TakeWhile(_ => trials++ < MostTrials))
        {
            string[] words = offer.Settings.Aggregate(given, With);
            string assumed = string.Join(" and ", new[] { assumption, offer.Assumption }.Where(text => text != ""));
            Outcome<ValueList<string>> read = Try(words);
            if (read.IsSuccess)
            {
                string condition = assumed == "" ? "" : $"; it is right if {assumed}";
                yield return
                [
                    $"this was tried, and reads {string.Join(", ", read.Value)}{condition}:",
                    $"  stablegp {string.Join(' ', words.Select(Wording.ForShell))}",
                ];
            }
            else if (Working(words, read.Problem.OffersForTool(), assumed).FirstOrDefault() is { } further)
            {
                yield return further;
            }
        }
    }

    private Outcome<ValueList<string>> Try(string[] words)
    {
        ParseResult parsed = Root.Parse(refused.RootCommandResult.Command, words);
        try
        {
            return parsed is { Errors.Count: 0, CommandResult.Command: ReadingCommand { Trial: { } trial } }
                ? trial(parsed)
                : new Problem("", "the command does not take those options");
        }
        catch (UsageException misuse)
        {
            return new Problem("", misuse.Message);
        }
    }
}
