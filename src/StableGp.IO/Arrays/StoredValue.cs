namespace StableGp.IO;

/// <summary>Whose conventions an array follows where its shape leaves a choice.</summary>
internal enum ArrayOrigin
{
    NumPy,
    Matlab,
}

/// <summary>A variable of a MAT or NumPy file, or a part of one.</summary>
internal abstract record StoredValue
{
    /// <summary>What it is, for messages: "a cell array".</summary>
    public abstract string Description { get; }
}

/// <summary>Something that cannot hold demonstrations, such as text or a function handle.</summary>
internal sealed record OtherValue(string Kind) : StoredValue
{
    public override string Description => Kind;
}

/// <summary>Delimited text, yet to be decoded.</summary>
internal sealed record TextValue(ArraySegment<byte> Bytes) : StoredValue
{
    public override string Description => "text";
}

/// <summary>A cell array, or the elements of a struct array.</summary>
internal sealed record ValueSequence(IReadOnlyList<StoredValue> Items, int[] Shape) : StoredValue
{
    public override string Description => $"a list of {Wording.Count(Items.Count, "item")}";
}

internal sealed record Field(string Name, StoredValue Value);

/// <summary>A struct, or all the variables of a file.</summary>
internal sealed record ValueScope(IReadOnlyList<Field> Fields) : StoredValue
{
    /// <summary>Matters for a file's own scope only.</summary>
    public ArrayOrigin Origin { get; init; }

    public override string Description => "a struct";

    /// <summary>The first field with one of these lower-case names, in any letter case.</summary>
    public Field? Find(params string[] names) => Fields.FirstOrDefault(f => names.Contains(f.Name.ToLowerInvariant()));
}
