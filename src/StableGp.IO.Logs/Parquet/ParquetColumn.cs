namespace StableGp.IO.Logs;

/// <summary>A column of single values or of lists.</summary>
/// <param name="Name">With dots into structs.</param>
/// <param name="Type">The type of its values.</param>
/// <param name="Width">The length of its lists; null for single values.</param>
internal sealed record ParquetColumn(string Name, Type Type, int? Width)
{
    public bool IsText => Type == typeof(ReadOnlyMemory<char>);

    /// <summary>What a date or a time of day counts; empty for anything else.</summary>
    public string Unit { get; init; } = "";

    public bool IsTime => Unit.Length > 0;

    /// <summary>Whether a double could round its values.</summary>
    public bool IsLong => IsTime || Type == typeof(long) || Type == typeof(ulong);

    public bool IsNumber => Type.IsPrimitive || Type == typeof(decimal);
}
