namespace StableGp;

/// <summary>How large a formula or a term is. The limits bound the time and the stack that a walk takes.</summary>
/// <param name="Depth">The longest chain of parts, each inside the one before.</param>
/// <param name="Parts">The number of operators, names and numbers.</param>
internal readonly record struct Extent(int Depth, int Parts)
{
    public const int MostDepth = 200, MostParts = 2000;

    public static string TooDeep => Invariant($"a formula may be nested at most {MostDepth} deep");

    /// <summary>The limit that this extent passes, or null.</summary>
    public string? Excess =>
        Depth > MostDepth ? TooDeep
        : Parts > MostParts ? Invariant($"a formula may have at most {MostParts:N0} operators, names and numbers")
        : null;

    /// <summary>The extent of one part with these operands.</summary>
    public static Extent Over(Extent first = default, Extent second = default) =>
        new(1 + Math.Max(first.Depth, second.Depth), 1 + first.Parts + second.Parts);

    /// <summary>Hands back the formula or term that has this extent, or throws if it is too large.</summary>
    public T Allow<T>(T value) => Excess is { } limit ? throw new ArgumentException($"Too large: {limit}.") : value;
}
