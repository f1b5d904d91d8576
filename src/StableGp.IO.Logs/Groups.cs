namespace StableGp.IO.Logs;

/// <summary>Channels that a format stores together, such as the positions of a robot's joints.</summary>
internal static class Groups
{
    private const int MostListed = 40, LongestName = 120;

    public static InputException Ambiguous(IEnumerable<(string Name, int Width)> groups, Source source)
    {
        Candidate[] candidates = [.. groups.Select(group => Candidate.Named(group.Name, group.Width))];
        (string Name, string Width)[] all = [.. candidates.Select(group => (group.Word, $"{group.Width}"))];

        // A tree of arrays lists its unused members itself.
        if (source.Inventory.Tree is null)
        {
            foreach ((string name, string width) in all)
            {
                source.Inventory.PassOver(name, $"{width} numbers a row, which could be the state");
            }
        }

        return source.Refuse(Message.Of($"any of {Listed(all)} could be the state; choose with {Option.Columns}")
            .Offering(Suggestion.Among(candidates, Option.Columns, source)));
    }

    /// <summary>Candidates with their shapes. The user must choose among them, so the list may be long.</summary>
    public static string Listed(IEnumerable<(string Name, string Shape)> candidates)
    {
        string[] all = [.. candidates.Select(each => $"{Clip(each.Name)} ({Clip(each.Shape)})")];
        return string.Join(", ", all.Take(MostListed))
            + (all.Length > MostListed ? $" and {all.Length - MostListed} more" : "");

        static string Clip(string text) => text.Length > LongestName ? $"{text[..LongestName]}…" : text;
    }
}
