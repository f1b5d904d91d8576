namespace StableGp.IO.Logs;

/// <summary>A column as it is stored: a leaf of the schema's tree.</summary>
/// <param name="Index">Its place among the leaves, and so among the chunks of each row group.</param>
/// <param name="Path">The names from the root down, without those that only wrap a list.</param>
/// <param name="Element">Its SchemaElement.</param>
/// <param name="MaxDefinition">The definition level of an entry that has a value.</param>
/// <param name="MaxRepetition">How many lists it lies in.</param>
internal sealed record ParquetLeaf(int Index, string[] Path, ThriftStruct Element, int MaxDefinition, int MaxRepetition)
{
    public string Name { get; } = string.Join('.', Path);
}

/// <summary>The end of a Parquet file, which has its schema and says where each column of each row group is.</summary>
internal sealed class ParquetFooter
{
    public const string Rewrite = "read it with pyarrow and write it again with the default options, or as CSV";

    // The fields of FileMetaData, KeyValue, RowGroup and SchemaElement.
    private const int SchemaField = 2, RowGroupsField = 4, MetadataField = 5;
    private const int KeyField = 1, ValueField = 2;
    private const int ChunksField = 1, RowsField = 3;
    private const int TypeField = 1, RepetitionField = 3, NameField = 4, ChildrenField = 5;

    private const int Required = 0, Repeated = 2;

    private readonly Stream file;
    private readonly ThriftStruct[] groups;
    private readonly Lazy<ArrowSchema?> arrow;

    public ParquetFooter(Stream file)
    {
        this.file = file;
        ThriftStruct footer = new(new(FooterBytes(file)));
        groups = [.. footer.List(RowGroupsField)];
        Rows = Array.ConvertAll(groups, group => group.Count(RowsField));
        arrow = new(() => footer.List(MetadataField)
            .Where(pair => pair.Text(KeyField) == "ARROW:schema")
            .Select(pair => new ArrowSchema(Convert.FromBase64String(pair.Text(ValueField))))
            .FirstOrDefault());

        // The schema is its tree's nodes, each before its children.
        Queue<ThriftStruct> nodes = new(footer.List(SchemaField));
        AddChildren(Next(nodes), nodes, new([], Definition: 0, Repetition: 0, Depth: 0), NameIs.Own);
    }

    // A list takes up to three nodes: its own, one that repeats, and the element. Only the first name is the user's.
    private enum NameIs { Own, OfRepeatedNode, OfElement }

    public List<ParquetLeaf> Leaves { get; } = [];

    /// <summary>Of each row group.</summary>
    public long[] Rows { get; }

    /// <summary>Null if the leaf holds neither numbers, times nor text.</summary>
    public ParquetType? TypeOf(ParquetLeaf leaf) => ParquetType.Of(leaf.Element, () => arrow.Value?.TimeOf(leaf.Path));

    public ParquetChunk Chunk(int group, ParquetLeaf leaf, ParquetType type) => new(
        groups[group].List(ChunksField, from: leaf.Index).FirstOrDefault() ?? throw ThriftStruct.Incomplete(),
        leaf, type, file);

    // The file ends with the footer, its length and the magic.
    private static byte[] FooterBytes(Stream file)
    {
        byte[] end = file.Length < 12 ? [] : Section.From(file, file.Length - 8).Take(8);
        if (end.AsSpan().EndsWith("PARE"u8))
        {
            throw new UnsupportedException("is encrypted", "save it without encryption");
        }

        if (!end.AsSpan().EndsWith("PAR1"u8))
        {
            throw new InvalidDataException("it has no footer, as when its writer was never closed");
        }

        long length = new ByteCursor(end).Integer(4);
        return Section.From(file, file.Length - 8 - length).Take(length);
    }

    private static ThriftStruct Next(Queue<ThriftStruct> nodes) =>
        nodes.TryDequeue(out ThriftStruct? node) ? node : throw ThriftStruct.Incomplete();

    // In older files the node that repeats is itself the element. The format tells those by their shape and name.
    private static bool WrapsElement(ThriftStruct repeated, string list) =>
        repeated.OptionalInteger(ChildrenField) == 1
        && repeated.Text(NameField) != "array" && repeated.Text(NameField) != $"{list}_tuple";

    private void AddChildren(ThriftStruct parent, Queue<ThriftStruct> nodes, Place place, NameIs name)
    {
        if (place.Depth > 3 * Limits.Nesting)
        {
            throw new UnsupportedException($"has a schema more than {place.Depth - 1} levels deep", "flatten it");
        }

        for (long left = parent.OptionalInteger(ChildrenField) ?? 0; left > 0; left--)
        {
            Add(Next(nodes), nodes, place, name);
        }
    }

    private void Add(ThriftStruct node, Queue<ThriftStruct> nodes, Place outer, NameIs name)
    {
        long repetition = node.OptionalInteger(RepetitionField) ?? Required;
        Place place = new(
            name == NameIs.Own ? [.. outer.Path, node.Text(NameField)] : outer.Path,
            outer.Definition + (repetition == Required ? 0 : 1),
            outer.Repetition + (repetition == Repeated ? 1 : 0),
            outer.Depth + 1);
        if (node.Has(TypeField) && node.OptionalInteger(ChildrenField) is null or 0)
        {
            Leaves.Add(new(Leaves.Count, place.Path, node, place.Definition, place.Repetition));
        }
        else if (ParquetType.IsList(node))
        {
            AddChildren(node, nodes, place, NameIs.OfRepeatedNode);
        }
        else
        {
            bool wraps = name == NameIs.OfRepeatedNode && WrapsElement(node, place.Path[^1]);
            AddChildren(node, nodes, place, wraps ? NameIs.OfElement : NameIs.Own);
        }
    }

    private sealed record Place(string[] Path, int Definition, int Repetition, int Depth);
}
