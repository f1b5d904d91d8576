namespace StableGp.IO;

/// <summary>One named series, with a value for each row. It is read only if the interpreter asks for a value.</summary>
/// <param name="Name">As the file has it; may be empty.</param>
/// <param name="At">The number in a row, or NaN.</param>
internal sealed record Channel(string Name, Func<int, double> At)
{
    /// <summary>A finite number with all its digits, where a double would round it, as it does nanoseconds.</summary>
    public Func<int, decimal>? Exact { get; init; }

    /// <summary>The words in a row, if the format has any.</summary>
    public Func<int, string>? Text { get; init; }

    /// <summary>What the format says it is for. The options override this, and this overrides the name.</summary>
    public Role? Role { get; init; }

    /// <summary>The unit, if it is stated apart from the name.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The marker, joint or array that it belongs to, by which the options can name it too.</summary>
    public string Group { get; init; } = "";
}

/// <summary>Channels of one length: what every format is decoded to.</summary>
/// <param name="Rows">Their length.</param>
/// <param name="Channels">In the file's order.</param>
/// <param name="Place">What messages call a row: "line 7".</param>
internal sealed record Table(int Rows, IReadOnlyList<Channel> Channels, Func<int, string> Place) : StoredValue
{
    public override string Description => "a table";
}
