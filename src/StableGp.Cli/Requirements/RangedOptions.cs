using System.Text.RegularExpressions;

namespace StableGp.Cli;

/// <summary>
/// Options in which any number may be a range, LO..HI. Putting a number into each gives words that simulate takes, so
/// every option of a run has ranges, and a witness is the very words that were run.
/// </summary>
internal sealed partial class RangedOptions
{
    private const string Number = @"[-+]?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?";

    private readonly GivenOption[] options;

    public RangedOptions(IEnumerable<GivenOption> given)
    {
        options = [.. given];
        (double Low, double High)[] ranges =
            [.. from option in options from range in RangesOf(option) select Ends(option, range)];
        (Low, High) = (State.From(ranges.Select(ends => ends.Low)), State.From(ranges.Select(ends => ends.High)));
    }

    public State Low { get; }

    public State High { get; }

    public State Middle => Low + ((High - Low) / 2);

    /// <summary>The options that have a range, as they were given.</summary>
    public string Text => string.Join(' ', options.Where(one => RangesOf(one).Length > 0).SelectMany(one => one.Words));

    [GeneratedRegex($@"(?<=^|[,:=@\s])(?<low>{Number})\.\.(?<high>{Number})(?=$|[,:@\s])")]
    private static partial Regex Range { get; }

    /// <summary>The options with a number, in all its digits, in place of each range.</summary>
    public GivenOption[] At(State point)
    {
        int next = 0;
        GivenOption Fixed(GivenOption option) => option.NamesFile || option.Value is null
            ? option
            : option with { Value = Range.Replace(option.Value, _ => $"{point[next++] + 0.0}") };
        return Array.ConvertAll(options, Fixed);
    }

    private static Match[] RangesOf(GivenOption option) =>
        option.NamesFile || option.Value is null ? [] : Range.Matches(option.Value).ToArray();

    private static (double Low, double High) Ends(GivenOption option, Match range) =>
        (Flags.Number(range.Groups["low"].Value), Flags.Number(range.Groups["high"].Value)) is (double low, double high)
        && low <= high && double.IsFinite(high - low)
            ? (low, high)
            : throw Flags.Complaint(option.Option, "a finite range LO..HI with LO at most HI", range.Value);
}
