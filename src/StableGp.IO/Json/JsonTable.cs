using System.Runtime.InteropServices;
using System.Text.Json;

namespace StableGp.IO;

/// <summary>
/// Decodes JSON and JSON Lines. A table is a list of records, a record of lists or a list of rows, and a list of tables
/// is a demonstration each.
/// </summary>
internal sealed class JsonTable(Source source)
{
    /// <summary>The value of every model file's format field.</summary>
    private static ReadOnlySpan<byte> ModelMark => "\"stablegp-model\""u8;

    /// <summary>
    /// Whether text begins as a record, or as a list of records or rows, and not as a header such as [s],[m].
    /// </summary>
    public static bool Begins(ReadOnlySpan<byte> text) => JsonText.Trimmed(text) switch
    {
        [(byte)'{', .. var rest] => JsonText.Trimmed(rest) is [] or [(byte)'"' or (byte)'}', ..],
        [(byte)'[', .. var rest] => JsonText.Trimmed(rest) is [(byte)'{' or (byte)'[', ..],
        _ => false,
    };

    /// <summary>Whether text is JSON, but no model file.</summary>
    public static bool IsRecording(ReadOnlySpan<byte> text) => Begins(text) && text.IndexOf(ModelMark) < 0;

    public static bool IsRecording(string path)
    {
        using Stream file = InputBytes.Open(path);
        return IsRecording(InputBytes.Read(file, new(path, ReadOptions.Default)));
    }

    public static ValueSequence Read(ArraySegment<byte> text, Source source)
    {
        source.Require(IsRecording(text), "is a model file, and no recording");
        JsonElement[] values = JsonText.Parse(text, source);
        JsonTable reader = new(source);
        Table[] tables = [.. values is [JsonElement only] ? reader.Tables(only, "") : reader.OfList(values, "")];
        return new(tables, [tables.Length]);
    }

    private static bool IsList(JsonElement value) => value.ValueKind == JsonValueKind.Array;

    private static bool IsRecord(JsonElement value) => value.ValueKind == JsonValueKind.Object;

    private static bool IsNested(JsonElement value) => IsList(value) || IsRecord(value);

    private static string Within(string path, string name) => path == "" ? name : $"{path}.{name}";

    /// <summary>
    /// The fields of a record that are no records themselves. pandas writes a list as {"0": …, "1": …}.
    /// </summary>
    private static IEnumerable<Member> Members(JsonElement record, string path) => record.EnumerateObject()
        .SelectMany(field => IsRecord(field.Value) && !IsIndexed(field.Value)
            ? Members(field.Value, Within(path, field.Name))
            : [new Member(Within(path, field.Name), field.Value)]);

    private static bool IsIndexed(JsonElement record) =>
        record.GetPropertyCount() > 0 && record.EnumerateObject().All(field => NumberText.IsNumber(field.Name));

    /// <summary>The names of the columns, which are a list or else keys with their places.</summary>
    private static string[] Names(JsonElement header)
    {
        static double Place(JsonProperty key) =>
            key.Value.ValueKind == JsonValueKind.Number && key.Value.TryGetDouble(out double place) ? place : -1;
        return IsRecord(header) && !IsIndexed(header) && header.EnumerateObject().All(key => Place(key) >= 0)
            ? [.. header.EnumerateObject().OrderBy(Place).Select(key => key.Name)]
            : [.. new Member("", header).Items.Select(name => name.ToString())];
    }

    /// <summary>Whether a record in a list holds a whole demonstration, rather than one sample of it.</summary>
    private static bool IsDemonstration(JsonElement record)
    {
        Member[] members = [.. Members(record, "")];
        Member? time = Array.Find(members, member => NameRoles.Of(member.Name) == Role.Time);
        bool HoldsSamples(Member list) =>
            list.Count > State.MaxDimension && (time is null || IsNested(list.Items.First()));

        // A time of two items is seconds and nanoseconds.
        return time is { Count: > 2 } || members.Any(HoldsSamples);
    }

    private IEnumerable<Table> Tables(JsonElement value, string path) => value.ValueKind switch
    {
        JsonValueKind.Array => OfList([.. value.EnumerateArray()], path),
        JsonValueKind.Object => OfRecord(value, path),
        _ => throw source.Refuse(path, "expected a list or a record of samples"),
    };

    private IEnumerable<Table> OfList(JsonElement[] items, string path)
    {
        source.Require(items.Length > 0, "holds no samples", path);
        bool areTables = IsRecord(items[0])
            ? IsDemonstration(items[0])
            : IsList(items[0]) && IsNested(items[0].EnumerateArray().FirstOrDefault());
        if (!areTables)
        {
            return [new JsonCells(items.Length, path, source).With("", items).Table()];
        }

        Limits.CheckParts(items.Length, "demonstrations", source);
        return items.SelectMany((item, i) => Tables(item, $"{path}[{i}]"));
    }

    /// <summary>
    /// The longest lists are the samples. What else the record holds, such as settings, is passed over.
    /// </summary>
    private IEnumerable<Table> OfRecord(JsonElement record, string path)
    {
        Member[] all = [.. Members(record, "")], lists = Chosen(all, path);
        foreach (Member other in all.Except(lists))
        {
            source.Inventory.PassOver(other.Name, "no list as long as the samples");
        }

        JsonCells cells = new(lists[0].Count, path, source);
        if (record.TryGetProperty("columns", out JsonElement header) && Names(header) is [_, ..] names
            && Array.Find(lists, member => member.Name == "data") is { } rows)
        {
            return [cells.With("", rows.Items).Named(names).Table()];
        }

        return lists is [Member only] && only.Items.All(IsNested)
            ? OfList([.. only.Items], Within(path, only.Name))
            : [lists.Aggregate(cells, (table, list) => table.With(list.Name, list.Items)).Table()];
    }

    private Member[] Chosen(Member[] members, string path)
    {
        string wanted = source.Options.Variable;
        if (wanted != "" && path == "")
        {
            Member Find(string name) => Array.Find(members, member => member.Name == name && member.Count > 0)
                ?? throw source.Refuse(Message.Of($"{Option.Variable}: there is no list {Wording.Quote(name)}"));
            members = [.. wanted.Split(',', StringSplitOptions.TrimEntries).Select(Find)];
        }

        Member? longest = members.MaxBy(member => member.Size);
        source.Require(longest is { Count: > 0 }, "is JSON, but holds no list of samples", path);
        Member[] lists = Array.FindAll(members, member => member.Count == longest!.Count);
        if (members.FirstOrDefault(member => member.Count > State.MaxDimension && !lists.Contains(member)) is { } other)
        {
            Offer AsLong(Member list) => Offer.Of(Option.Variable,
                string.Join(',', members.Where(member => member.Count == list.Count).Select(member => member.Name)));
            throw source.Refuse(path, Message.Of($"{longest!.Name} has {longest.Count} items, but {other.Name} has "
                + $"{other.Count}; choose lists of one length with {Option.Variable}")
                .Offering([AsLong(longest), AsLong(other)]));
        }

        return lists;
    }

    private sealed record Member(string Name, JsonElement Value)
    {
        /// <summary>The number of its items; 0 if it is no list.</summary>
        public int Count => IsList(Value) ? Value.GetArrayLength() : IsRecord(Value) ? Value.GetPropertyCount() : 0;

        /// <summary>
        /// The length of its text if it is a list, in which a few long demonstrations outweigh many settings.
        /// </summary>
        public int Size => Count > 0 ? JsonMarshal.GetRawUtf8Value(Value).Length : 0;

        public IEnumerable<JsonElement> Items =>
            IsList(Value) ? Value.EnumerateArray()
            : IsRecord(Value) ? Value.EnumerateObject().Select(item => item.Value)
            : [];
    }
}
