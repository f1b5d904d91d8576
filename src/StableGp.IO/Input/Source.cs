namespace StableGp.IO;

/// <summary>One file while it is read: its name, the options, and the decisions taken so far.</summary>
internal sealed class Source(string name, ReadOptions options)
{
    private readonly List<Message> notes = [];
    private readonly List<Guess> guesses = [];

    public string Name => name;

    public ReadOptions Options => options;

    /// <summary>Null for a stream.</summary>
    public string? Path { get; init; }

    /// <summary>What a decoder needs until the last value has been read. It is disposed of then.</summary>
    public Stack<IDisposable> Open { get; } = [];

    public Inventory Inventory { get; } = new();

    public ValueList<Message> Notes => new(notes.Distinct());

    public ValueList<Guess> Guesses => new(guesses.Distinct());

    public void Note(Message decision) => notes.Add(decision.OneLine());

    public void Note(bool isSo, Message decision)
    {
        if (isSo)
        {
            Note(decision);
        }
    }

    /// <summary>Every decision from the numbers goes through here, so that it can be shown and forbidden.</summary>
    public void Guess(Guess guess) => guesses.Add(guess with { Finding = guess.Finding.OneLine() });

    public void Guess(Message finding, Option option, string value) => Guess(new(finding, option, value));

    public void Require(bool isSo, Message cause, string where = "")
    {
        if (!isSo)
        {
            throw Refuse(where, cause);
        }
    }

    public InputException Refuse(Message cause) => new(name, cause);

    public InputException Refuse(string where, Message cause) =>
        new(where.Length == 0 ? name : $"{name}, {where}", cause);
}
