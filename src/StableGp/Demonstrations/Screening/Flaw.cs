namespace StableGp;

/// <summary>Something that screening found, and what it did about it.</summary>
internal sealed record Flaw(string Place, string What, string Action, bool IsWarning = false)
{
    /// <summary>A line for each kind of action, with the first place that it was taken at.</summary>
    public static IEnumerable<string> Lines(IEnumerable<Flaw> flaws) => flaws
        .GroupBy(flaw => flaw.Action, (_, all) => (First: all.First(), More: all.Count() - 1))
        .Select(kind => $"{(kind.First.IsWarning ? "warning: " : "")}{kind.First.Place}"
            + (kind.More > 0 ? $" and {Wording.Count(kind.More, "more place")}" : "")
            + $": {kind.First.What}; {kind.First.Action}");
}
