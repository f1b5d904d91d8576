using System.Globalization;

namespace StableGp.IO.Logs;

/// <summary>The episodes that the options ask for, such as 0-9,12.</summary>
internal sealed class Episodes(Source source)
{
    public static readonly Message Misuse =
        Message.Of($"{Option.Episodes} is for LeRobot and robomimic data, and this has no episodes");

    private readonly (long First, long Last)[] ranges = source.Options.Episodes.Length == 0
        ? []
        : [.. source.Options.Episodes.Split(',').Select(part => Range(part, source))];

    public bool AreAll => ranges.Length == 0;

    public bool Contains(double episode) =>
        AreAll || ranges.Any(range => episode >= range.First && episode <= range.Last);

    /// <summary>Refuses a number or range that meets none of the episodes that there are.</summary>
    public void CheckAmong(IReadOnlyCollection<double> present)
    {
        foreach ((long first, long last) in ranges)
        {
            if (!present.Any(episode => episode >= first && episode <= last))
            {
                string wanted = first == last ? $"{first}" : $"from {first} to {last}";
                string known = Wording.List(present.Order().Select(episode => $"{(long)episode}"));
                throw source.Refuse(Message.Of($"{Option.Episodes}: there is no episode {wanted}, only {known}"));
            }
        }
    }

    /// <summary>The number in a name such as demo_12, or null.</summary>
    public static long? NumberIn(string name, string prefix) =>
        name.StartsWith(prefix, StringComparison.Ordinal) ? Number(name[prefix.Length..]) : null;

    private static long? Number(string text) =>
        long.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : null;

    private static (long, long) Range(string text, Source source) => Array.ConvertAll(text.Split('-'), Number) switch
    {
        [long only] => (only, only),
        [long first, long last] when first <= last => (first, last),
        _ => throw source.Refuse(Message.Of(
            $"{Option.Episodes}: expected numbers and ranges such as 0-9,12, but found {Wording.Quote(text)}")),
    };
}
