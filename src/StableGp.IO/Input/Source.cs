namespace StableGp.IO;

/// <summary>One file while it is read: its name, the options, and the decisions taken so far.</summary>
internal sealed class Source(string name, ReadOptions options)
{
    private readonly List<string> notes = [];
    private readonly List<Guess> guesses = [];

    public string Name => name;

    public ReadOptions Options => options;

    /// <summary>Null for a stream.</summary>
    public string? Path { get; init; }

    /// <summary>What a decoder needs until the last value has been read. It is disposed of then.</summary>
    public Stack<IDisposable> Open { get; } = [];

    public Inventory Inventory { get; } = new();

    public ValueList<string> Notes => new(notes.Distinct().Select(OptionNames.ForLibrary));

    public ValueList<Guess> Guesses => new(guesses.Distinct());

    public void Note(string decision) => Note(true, decision);

    public void Note(bool isSo, string decision) => notes.AddRange(isSo ? [Wording.OneLine(decision)] : []);

    /// <summary>Every decision from the numbers goes through here, so that it can be shown and forbidden.</summary>
    public void Guess(Guess guess) => guesses.Add(guess with { Finding = Wording.OneLine(guess.Finding) });

    public void Guess(string finding, string flag, string value) => Guess(new(finding, flag, value));

    /// <summary>The same file with the decisions so far, to be interpreted once more for a task.</summary>
    public Source ForTask()
    {
        Source twin = new(name, options.For(PrepareOptions.Task)) { Path = Path };
        twin.notes.AddRange(notes);
        twin.guesses.AddRange(guesses);
        return twin;
    }

    public void Require(bool isSo, string cause, string where = "")
    {
        if (!isSo)
        {
            throw Refuse(where, cause);
        }
    }

    public InputException Refuse(string cause) => new(name, cause);

    public InputException Refuse(string where, string cause) =>
        new(where.Length == 0 ? name : $"{name}, {where}", cause);
}
