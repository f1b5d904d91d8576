namespace StableGp.IO;

/// <summary>An array, topic or sheet that gives no column of the table.</summary>
/// <param name="Name">Its path in the file.</param>
/// <param name="Reason">What it is, and why it is not used.</param>
internal sealed record Unread(string Name, Message Reason)
{
    public NumericArray? Numbers { get; init; }
}

/// <summary>Everything that a file holds, as far as reading got.</summary>
internal sealed class Inventory
{
    /// <summary>Links can make a small file's tree endless.</summary>
    private const int MostEntries = 2000;

    private readonly List<Unread> passed = [];
    private readonly HashSet<StoredValue> used = new(ReferenceEqualityComparer.Instance);

    /// <summary>The table's columns.</summary>
    public ColumnPlan? Plan { get; set; }

    /// <summary>The file's arrays, if it has any.</summary>
    public ValueScope? Tree { get; set; }

    /// <summary>The array that says where demonstrations begin, if one does.</summary>
    public string? Starts { get; set; }

    /// <summary>The names of the arrays or topics that a note has already said are not read.</summary>
    public HashSet<string> Mentioned { get; } = [];

    /// <summary>Marks an array that gives columns, or a group or list on the way to one.</summary>
    public void Use(StoredValue value) => used.Add(value);

    public bool IsUsed(StoredValue value) => used.Contains(value);

    public void PassOver(string name, string reason) => passed.Add(new(name, reason));

    /// <summary>
    /// Of numbered groups and of a list's items, one stands for all, so that a data set is not walked whole.
    /// </summary>
    public List<Unread> Unread()
    {
        List<Unread> found = [.. passed];
        int budget = MostEntries;
        void Visit(StoredValue value, string path)
        {
            if ((value is NumericArray or TextVector && used.Contains(value)) || budget-- <= 0)
            {
                return;
            }

            Outcome<Field[]> members = InputException.Catch(path, () => Members(value, path, found));
            if (!members.IsSuccess)
            {
                found.Add(new(path, members.Problem.CauseMessage));
            }
            else if (members.Value is [] && path != "")
            {
                found.Add(new(path, Describe(value)) { Numbers = value as NumericArray });
            }
            else
            {
                Array.ForEach(members.Value, member => Visit(member.Value, member.Name));
            }
        }

        Visit(Tree ?? new([]), "");
        return found;
    }

    /// <summary>The members to look at, named by their paths.</summary>
    private Field[] Members(StoredValue value, string path, List<Unread> found)
    {
        if (value is ValueSequence { Items: [StoredValue first, ..] })
        {
            return [new($"{path}{{*}}", first)];
        }

        string PathOf(Field field) => $"{path}/{field.Name}".TrimStart('/');
        List<Field> members = [];
        foreach (IGrouping<string, Field> series in (value as ValueScope)?.Fields.GroupBy(Series) ?? [])
        {
            Field shown = series.FirstOrDefault(field => used.Contains(field.Value)) ?? series.First();
            members.Add(shown with { Name = PathOf(shown) });
            Field[] rest = [.. series.Where(field => !ReferenceEquals(field, shown) && !used.Contains(field.Value))];
            if (rest is not [])
            {
                string name = PathOf(rest[0]) + (rest.Length > 1 ? $" and {rest.Length - 1} more" : "");
                found.Add(new(name, $"numbered like {shown.Name}, and not chosen"));
            }
        }

        return [.. members];
    }

    private static string Describe(StoredValue value) => value switch
    {
        NumericArray { Shape: [> 1], IsLogical: false } vector => $"a vector of {vector.Length} that is not chosen",
        NumericArray => $"{value.Description} that is not chosen",
        _ => value.Description,
    };

    private static string Series(Field field) =>
        field.Value is ValueScope ? RecordingFolder.Numbers.Replace(field.Name, "*") : field.Name;
}
