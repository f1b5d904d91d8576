using System.CommandLine;
using System.CommandLine.Parsing;

namespace StableGp.Cli;

/// <summary>One use of an option, kept as text so that it can be merged, changed and parsed again.</summary>
/// <param name="Option">The option.</param>
/// <param name="Value">The option's argument; null for a switch.</param>
/// <param name="Place">The file and line that gave it; empty for the command line.</param>
internal sealed record GivenOption(Option Option, string? Value, string Place)
{
    public string[] Words => Value is null ? [Option.Name]
        : Option.ValueType == typeof(bool) ? [$"{Option.Name}={Value}"]
        : [Option.Name, Value];

    public bool NamesFile =>
        Option.HelpName is { } kind && (kind.StartsWith("FILE", StringComparison.Ordinal) || kind == "TABLE");

    public static IEnumerable<GivenOption> Of(ParseResult parsed, string place) =>
        from result in parsed.CommandResult.Children.OfType<OptionResult>()
        where !result.Implicit
        from value in result.Tokens.Select(token => token.Value).DefaultIfEmpty()
        select new GivenOption(result.Option, value, place);

    /// <summary>Parses words that may be nothing but the options of a command.</summary>
    public static ParseResult Parse(Command command, IEnumerable<string> words, string place)
    {
        ParseResult parsed = command.Parse([.. words], new() { ResponseFileTokenReplacer = null });
        string? cause = parsed.UnmatchedTokens is [string word, ..]
            ? $"unknown option '{word}'"
            : parsed.Errors.Select(error => error.Message.TrimEnd('.')).FirstOrDefault();
        return cause is null ? parsed : throw new UsageException(place == "" ? cause : $"{place}: {cause}");
    }

    /// <summary>
    /// Whether two uses set the same thing: an option that cannot be repeated, the same key pose, or the starts.
    /// </summary>
    public bool SetsSameAs(GivenOption other) => Option == other.Option
        ? Option.ValueType != typeof(string[]) || (Option.Name == "--key" && Key(Value) == Key(other.Value))
        : StartFlags.AreAlternatives(Option, other.Option);

    private static string? Key(string? value) => value?.Split('=')[0].Trim().ToUpperInvariant();
}
