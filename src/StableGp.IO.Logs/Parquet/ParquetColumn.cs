namespace StableGp.IO.Logs;

/// <summary>A column of single values or of lists.</summary>
/// <param name="Name">With dots into structs.</param>
/// <param name="Type">The type of its values.</param>
/// <param name="Width">The length of its lists; null for single values.</param>
internal sealed record ParquetColumn(string Name, Type Type, int? Width)
{
    public bool IsText => Type == typeof(string);

    /// <summary>How many columns of the same name come before it.</summary>
    public int Repeat { get; init; }

    /// <summary>Whether it holds the names of the numbers in another list, or the keys of a map.</summary>
    public bool IsListOfNames => IsText && Width is not null;

    /// <summary>What a date, a time of day or a duration counts; empty for anything else.</summary>
    public string Unit { get; init; } = "";

    /// <summary>Whether it holds dates or times of day. A duration may as well be a latency, so it is none.</summary>
    public bool IsTime => Type == typeof(DateTime);

    /// <summary>Whether a double could round its values.</summary>
    public bool IsLong => IsTime || Type == typeof(long) || Type == typeof(ulong);

    public bool IsNumber => Type.IsPrimitive || Type == typeof(decimal);
}
