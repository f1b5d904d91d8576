using System.Text;

namespace StableGp.IO;

/// <summary>Whose conventions an array follows where its shape leaves a choice.</summary>
internal enum ArrayOrigin
{
    NumPy,
    Matlab,
}

/// <summary>A variable of a MAT or NumPy file, or a part of one.</summary>
internal abstract record StoredValue(string Kind)
{
    /// <summary>What it is, for messages: "a list of 3 items".</summary>
    public virtual string Description => Kind;
}

/// <summary>Something that cannot hold demonstrations, such as text or a function handle.</summary>
internal sealed record OtherValue(string Kind) : StoredValue(Kind);

/// <summary>A word for each sample, such as a demonstration's label. It can only be a column among others.</summary>
internal sealed record TextVector(int Length, Func<int, string> At) : StoredValue("text")
{
    /// <summary>Words of so many bytes each, filled up with zeros.</summary>
    public static TextVector Padded(int length, int size, Encoding encoding, Lazy<ArraySegment<byte>> bytes) =>
        new(length, row => encoding.GetString(bytes.Value.AsSpan(row * size, size)).Split('\0')[0].Trim());
}

/// <summary>Delimited text, yet to be decoded.</summary>
internal sealed record TextValue(ArraySegment<byte> Bytes) : StoredValue("text");

/// <summary>A cell array, or the elements of a struct array.</summary>
internal sealed record ValueSequence(IReadOnlyList<StoredValue> Items, int[] Shape) : StoredValue("a list")
{
    public override string Description => $"{Kind} of {Wording.Count(Items.Count, "item")}";
}

internal sealed record Field(string Name, StoredValue Value);

/// <summary>A struct, or all the variables of a file.</summary>
internal sealed record ValueScope(IReadOnlyList<Field> Fields) : StoredValue("a struct")
{
    /// <summary>Matters for a file's own scope only.</summary>
    public ArrayOrigin Origin { get; init; }

    /// <summary>Whether its fields are the columns of one table, and never a program's loose variables.</summary>
    public bool AreRecords { get; init; }

    /// <summary>The first field with one of these lower-case names, in any letter case.</summary>
    public Field? Find(params string[] names) => Fields.FirstOrDefault(f => names.Contains(f.Name.ToLowerInvariant()));
}
