namespace StableGp.IO.Logs;

/// <summary>One field of a topic's messages, or one element of it, from row to row.</summary>
/// <param name="Name">Its path: pose.position.x, position.elbow or data_0.</param>
/// <param name="Group">The path of its array or message; its own name if it stands alone.</param>
/// <param name="Type">A number, string or time.</param>
/// <param name="Role">What <see cref="RosConventions"/> say of it.</param>
internal sealed record TopicColumn(string Name, string Group, MessageType Type, Role? Role)
{
    /// <summary>The name that the message gives the element, if it is one.</summary>
    public string? Label { get; init; }

    /// <summary>NaN in a row that lacks it. Each list may end early, and is empty if it was not wanted.</summary>
    public List<double> Numbers { get; } = [];

    /// <summary>Times and 64-bit integers again, with all their digits.</summary>
    public List<long> Integers { get; } = [];

    public List<string> Texts { get; } = [];
}

/// <summary>Spreads messages over columns. It finds every column, but keeps only the wanted values.</summary>
internal sealed class TopicColumns(Predicate<TopicColumn> isWanted, Source source)
{
    private const int MostColumns = 10 * Limits.Width;

    private readonly Node root = new("");
    private long nodes, cells;

    public List<TopicColumn> Columns { get; } = [];

    /// <summary>When each row was received, in nanoseconds.</summary>
    public List<long> Received { get; } = [];

    public void Add(long received, object?[] message, MessageType type)
    {
        MessageType rowType = RosConventions.RowType(type);
        MessageField whole = RosConventions.AsField(rowType);
        foreach (object? row in rowType == type ? [message] : (object?[])message[0]!)
        {
            Visit(root, row, rowType, new("", RosConventions.RoleOf(whole), null, null));
            Received.Add(received);
            Limits.CheckNumbers(++cells, source);
        }
    }

    private void Visit(Node node, object? value, MessageType type, Context context)
    {
        if (value is not object?[] values)
        {
            Store(node, value, type, context);
            return;
        }

        int names = Array.FindIndex(type.Fields, RosConventions.IsNames);
        object?[]? labels = names < 0 ? context.Labels : (object?[]?)values[names];
        for (int i = 0; i < values.Length; i++)
        {
            MessageField field = type.Fields[i];
            Node child = Child(node, field.Name, '.');
            Role? role = RosConventions.RoleOf(field) ?? context.Role;
            if (field.Length is null)
            {
                string group = node == root && role is null ? child.Path : node.Path;
                Visit(child, values[i], field.Type, new(group, role, labels, null));
            }
            else if (values[i] is object?[] items && field.Type.Kind != 's')
            {
                VisitArray(child, items, field.Type, new(child.Path, role, labels, null));
            }
        }
    }

    private void VisitArray(Node node, object?[] items, MessageType type, Context context)
    {
        // The points of a trajectory are no joints, but hand the joints' names on to their own arrays.
        bool handsOn = type.Fields.Any(field => field.Length is not null);
        object?[]? labels = !handsOn && context.Labels is { } all && all.Length == items.Length ? Usable(all) : null;
        for (int i = 0; i < items.Length && items.Length <= MessageReader.LongestArray; i++)
        {
            string? label = (string?)labels?[i];
            Node child = label is null ? Child(node, i, '_') : Child(node, label, '.');
            Visit(child, items[i], type, context with { Labels = handsOn ? context.Labels : null, Label = label });
        }
    }

    /// <summary>Empty names tell nothing apart. Those that repeat are numbered.</summary>
    private static object?[]? Usable(object?[] names)
    {
        if (names.Contains(""))
        {
            return null;
        }

        return names.Distinct().Count() == names.Length ? names : [.. NameRoles.Distinct([.. names.Cast<string>()])];
    }

    private void Store(Node node, object? value, MessageType type, Context context)
    {
        if (node.Column is null)
        {
            Columns.Add(node.Column = new(node.Path, context.Group, type, context.Role) { Label = context.Label });
            node.IsWanted = isWanted(node.Column);
        }

        switch (node.IsWanted ? value : null)
        {
            case string text:
                Put(node.Column.Texts, node.Column.Texts is [.., string last] && last == text ? last : text, "");
                break;
            case long integer:
                Put(node.Column.Integers, integer, 0);
                Put(node.Column.Numbers, type.Kind == 'u' ? (double)(ulong)integer : integer, double.NaN);
                break;
            case double number:
                Put(node.Column.Numbers, number, double.NaN);
                break;
        }
    }

    private void Put<T>(List<T> column, T value, T missing)
    {
        cells += Received.Count + 1 - column.Count;
        Limits.CheckNumbers(cells, source);
        while (column.Count < Received.Count)
        {
            column.Add(missing);
        }

        if (column.Count > Received.Count)
        {
            throw new InvalidDataException("two fields have one name");
        }

        column.Add(value);
    }

    private Node Child(Node parent, object key, char separator)
    {
        if (parent.Children.TryGetValue(key, out Node? known))
        {
            return known;
        }

        nodes++;
        if (nodes > MostColumns)
        {
            throw source.Refuse($"the topic has more than the limit of {MostColumns} fields");
        }

        Node child = new(parent == root ? $"{key}" : $"{parent.Path}{separator}{key}");
        parent.Children[key] = child;
        return child;
    }

    private readonly record struct Context(string Group, Role? Role, object?[]? Labels, string? Label);

    // The paths are put together once, not for each message.
    private sealed class Node(string path)
    {
        public string Path => path;

        public Dictionary<object, Node> Children { get; } = [];

        public TopicColumn? Column { get; set; }

        public bool IsWanted { get; set; }
    }
}
