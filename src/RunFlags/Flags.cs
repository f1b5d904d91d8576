using System.CommandLine;
using System.Globalization;

namespace StableGp.Cli;

/// <summary>
/// Makes options. Their values are parsed here, so that every complaint has one form and names its flag.
/// </summary>
internal static class Flags
{
    public static Argument<string> Model() =>
        new("MODEL") { Description = "A model file, as written by fit, or - for standard input" };

    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<string> Output(string value, string description) =>
        new("--output", "-o") { HelpName = value, Description = description };

    public static Option<string> Table() => Output("FILE", "Write the table here instead of to standard output");

    public static Option<bool> Json() => new("--json") { Description = "Print JSON instead of a table" };

    public static Option<string[]> Repeated(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<string[]> From(string description) => Repeated("--from", "X,Y", description);

    /// <summary>Applies an option to some settings if it was given.</summary>
    public static T If<T, TValue>(this T settings, TValue? value, Func<T, TValue, T> apply)
        where TValue : struct => value is { } given ? apply(settings, given) : settings;

    /// <summary>Applies an option to some settings if it was given.</summary>
    public static T If<T, TValue>(this T settings, TValue? value, Func<T, TValue, T> apply)
        where TValue : class => value is null ? settings : apply(settings, value);

    public static double? Positive(this ParseResult parsed, Option<string> option) =>
        parsed.Number(option, x => x > 0, "a number above 0");

    public static double? Number(
        this ParseResult parsed, Option<string> option, Func<double, bool> isValid, string expected)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        return Number(text) is double value && isValid(value) ? value : throw Complaint(option, expected, text);
    }

    public static int? Whole(this ParseResult parsed, Option<string> option, int least, int most = int.MaxValue) =>
        (int?)parsed.Number(
            option, x => double.IsInteger(x) && x >= least && x <= most, $"a whole number from {least} to {most}");

    /// <summary>Reads an option as a positive number that is far from overflow and underflow.</summary>
    public static double? Size(this ParseResult parsed, Option<string> option) =>
        parsed.Number(option, IsSize, "a number above 0");

    public static double[]? Sizes(this ParseResult parsed, Option<string> option)
    {
        State? sizes = parsed.State(option);
        if (sizes is not null && !sizes.All(IsSize))
        {
            throw Complaint(option, "numbers above 0", parsed.GetRequiredValue(option));
        }

        return sizes?.ToArray();
    }

    public static State? State(this ParseResult parsed, Option<string> option, params int[] dimensions) =>
        parsed.GetValue(option) is { } text ? State(option, text, dimensions) : null;

    public static State[] States(this ParseResult parsed, Option<string[]> option, int dimension) =>
        [.. (parsed.GetValue(option) ?? []).Select(text => State(option, text, dimension))];

    public static UsageException Complaint(Option option, string expected, string text) =>
        new($"{option.Name}: expected {expected}, but got '{text}'");

    public static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : null;

    /// <summary>
    /// Reads numbers that are separated by commas. If any dimensions are given, the count must be one of them.
    /// </summary>
    public static State State(Option option, string text, params int[] dimensions)
    {
        double?[] values = [.. text.Split(',').Select(Number)];
        if (values.Contains(null))
        {
            throw Complaint(option, "finite numbers separated by commas", text);
        }

        if (dimensions.Length > 0 && !dimensions.Contains(values.Length))
        {
            throw Complaint(option, $"a state of dimension {string.Join(" or ", dimensions.Distinct())}", text);
        }

        return StableGp.State.From(values.Select(value => value!.Value));
    }

    public static bool IsSize(double value) => value is >= 1e-30 and <= 1e30;
}

/// <summary>An option that takes one of a few words. The first is the default.</summary>
internal sealed class Choice<T> : Option<string>
{
    private readonly (string Word, T Value)[] choices;
    private readonly string[] words;

    public Choice(string name, string description, params (string Word, T Value)[] choices)
        : base(name)
    {
        // A loop, since LINQ over each enum would be compiled at every start.
        this.choices = choices;
        words = new string[choices.Length];
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = choices[i].Word;
        }

        HelpName = string.Join('|', words);
        Description = $"{description} [default: {choices[0].Word}]";
    }

    public T Of(ParseResult parsed)
    {
        string word = parsed.GetValue(this) ?? choices[0].Word;
        int index = Array.IndexOf(words, word.ToLowerInvariant());
        return index >= 0 ? choices[index].Value : throw Flags.Complaint(this, $"one of {HelpName}", word);
    }
}
