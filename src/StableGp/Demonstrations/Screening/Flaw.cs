namespace StableGp;

/// <summary>Something that screening found, and what it did about it.</summary>
internal sealed record Flaw(string Place, string What, Message Action, bool IsWarning = false)
{
    /// <summary>A line for each kind of action, with the first place that it was taken at.</summary>
    public static IEnumerable<Message> Lines(IEnumerable<Flaw> flaws) =>
        flaws.GroupBy(flaw => flaw.Action, (_, alike) => alike.First().Line(alike.Count() - 1));

    private Message Line(int morePlaces)
    {
        string more = morePlaces > 0 ? $" and {Wording.Count(morePlaces, "more place")}" : "";
        return Message.Of($"{(IsWarning ? "warning: " : "")}{Place}{more}: {What}; {Action}");
    }
}
