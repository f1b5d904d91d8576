namespace StableGp.IO;

/// <summary>One file while it is read: its name, the options, and the decisions taken so far.</summary>
internal sealed class Source(string name, ReadOptions options)
{
    private readonly List<string> notes = [];

    public ReadOptions Options => options;

    /// <summary>Null for a stream.</summary>
    public string? Path { get; init; }

    /// <summary>What a decoder needs until the last value has been read. It is disposed of then.</summary>
    public Stack<IDisposable> Open { get; } = [];

    public ValueList<string> Notes => new(notes.Distinct().Select(OptionNames.ForLibrary));

    public void Note(string decision) => Note(true, decision);

    public void Note(bool isSo, string decision) => notes.AddRange(isSo ? [Wording.OneLine(decision)] : []);

    public void Require(bool isSo, string cause, string where = "") => _ = isSo ? 0 : throw Refuse(where, cause);

    public InputException Refuse(string cause) => new(name, cause);

    public InputException Refuse(string where, string cause) =>
        new(where.Length == 0 ? name : $"{name}, {where}", cause);
}
