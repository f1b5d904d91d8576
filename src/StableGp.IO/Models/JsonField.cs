using System.Text.Json;

namespace StableGp.IO;

/// <summary>A value in a model file that knows where it is, so that every refusal names its place.</summary>
internal readonly struct JsonField(JsonElement element, string file, string path)
{
    /// <summary>No model has a larger number, and products of a few such numbers are still finite.</summary>
    private const double Largest = 1e100;

    public JsonField this[string name] =>
        Of(JsonValueKind.Object, "an object").TryGetProperty(name, out JsonElement child)
            ? new(child, file, path.Length == 0 ? name : $"{path}.{name}")
            : throw Refuse($"'{name}' is missing");

    public JsonField? Optional(string name) =>
        Of(JsonValueKind.Object, "an object").TryGetProperty(name, out _) ? this[name] : null;

    public InputException Refuse(Message cause) => new(path.Length == 0 ? file : $"{file}, {path}", cause);

    public string Text() => Of(JsonValueKind.String, "text").GetString() ?? "";

    public bool Flag() =>
        element.ValueKind == JsonValueKind.True || Of(JsonValueKind.False, "true or false").GetBoolean();

    public double Number() =>
        Of(JsonValueKind.Number, "a finite number").TryGetDouble(out double value) && Math.Abs(value) <= Largest
            ? value
            : throw Refuse("expected a finite number, at most 1e100 in size");

    /// <summary>A number, or NaN for null, which stands for a cell that was not measured.</summary>
    public double NumberOrMissing() => element.ValueKind == JsonValueKind.Null ? double.NaN : Number();

    public double AtLeast(double least) =>
        Number() >= least
            ? Number()
            : throw Refuse(FormattableString.Invariant($"expected a number of at least {least}"));

    public double Positive() => AtLeast(1 / Largest);

    /// <summary>The choice whose name this text is.</summary>
    public T OneOf<T>(Func<T, string> name, params T[] choices)
    {
        string text = Text();
        int index = Array.FindIndex(choices, choice => name(choice) == text);
        return index >= 0
            ? choices[index]
            : throw Refuse($"expected one of {string.Join(", ", choices.Select(name))}, but got {Wording.Quote(text)}");
    }

    /// <summary>The items of a list, of which there must be <paramref name="count"/> if that is given.</summary>
    public IEnumerable<JsonField> Items(int? count = null)
    {
        int length = Of(JsonValueKind.Array, "a list").GetArrayLength();
        (string name, string list) = (file, path);
        return count is null || count == length
            ? element.EnumerateArray().Select((item, i) => new JsonField(item, name, $"{list}[{i}]"))
            : throw Refuse($"expected {count} items, but got {length}");
    }

    public State Vector(int length) => State.From(Items(length).Select(item => item.Number()));

    public State PositiveVector(int length) => State.From(Items(length).Select(item => item.Positive()));

    public StateList Rows(int width, int? count = null) =>
        Items(count).Any()
            ? StateList.From(Items().Select(row => row.Vector(width)))
            : throw Refuse("the list is empty");

    /// <summary>A symmetric matrix with no eigenvalue below the floor, which is what keeps V positive.</summary>
    public StateList PositiveDefinite(int size)
    {
        StateList matrix = Rows(size, size);
        double[] lowered = matrix.Span.ToArray();
        for (int i = 0; i < size; i++)
        {
            lowered[i * (size + 1)] -= 0.999 * Square.EigenvalueFloor;
        }

        return Square.Factorise(new(size, lowered)) is not null
            ? matrix
            : throw Refuse("expected a symmetric matrix with eigenvalues of at least 0.01");
    }

    private JsonElement Of(JsonValueKind kind, string expected) =>
        element.ValueKind == kind ? element : throw Refuse($"expected {expected}");
}
