using System.IO.Enumeration;

namespace StableGp.IO;

/// <summary>One demonstration's matrix as it is stored, before it is known which way its samples run.</summary>
/// <param name="Path">Where it is: demos{2}.pos.</param>
/// <param name="Values">Its rows, as samples.</param>
/// <param name="Scopes">The struct that holds it, and those around that up to the file.</param>
/// <param name="Whole">The array that it is part of.</param>
/// <param name="Names">The names of its columns, if it has any.</param>
/// <param name="IsUpright">Whether its rows are known to be the samples.</param>
internal sealed record StoredMatrix(
    string Path, Samples Values, ValueScope[] Scopes, NumericArray Whole, string[]? Names, bool IsUpright)
{
    /// <summary>Its columns, if it is a table of vectors. Only the size of the values counts then.</summary>
    public Channel[]? Columns { get; init; }
}

/// <summary>Walks through cells, structs and stacks to the matrices of the demonstrations.</summary>
internal sealed class MatrixFinder(Source source, ValueScope variables)
{
    /// <summary>Follows a path, whose steps may be patterns, and chooses for itself from where that ends.</summary>
    public List<StoredMatrix> Find(string wanted)
    {
        List<StoredMatrix> found = [.. Visit(variables, "", Steps(wanted), []).Take(Limits.Parts + 1)];
        Limits.CheckParts(found.Count, "demonstrations", source);
        return found.Count > 0 ? found : throw source.Refuse(wanted, "holds no demonstrations");
    }

    private string[] Steps(string path)
    {
        if (path == "" || variables.Fields is [{ Name: "" }])
        {
            return [];
        }

        // The name of an .npz entry may itself hold a dot.
        if (variables.Fields.Any(field => field.Name == path))
        {
            return [path];
        }

        return path.Trim('/').Split(path.Contains('/', StringComparison.Ordinal) ? '/' : '.');
    }

    private static bool IsTransform(StoredValue value) =>
        value is NumericArray { Shape: [4, 4] } array && Rotations.IsRotation(array.Matrix(0, [1], 0).At);

    private static StoredMatrix Transforms(ValueSequence list, NumericArray first, string path, ValueScope[] outer) =>
        new(path, new(list.Items.Count, 16, (i, k) => ((NumericArray)list.Items[i])[k]), outer, first, null, true);

    /// <summary>Truth values are no motion, but may be put beside one.</summary>
    private bool CanRead(NumericArray array) => !array.IsLogical || source.Options.Variable.Contains(',');

    private StoredValue Used(StoredValue value)
    {
        source.Inventory.Use(value);
        return value;
    }

    private IEnumerable<StoredMatrix> Visit(StoredValue value, string path, string[] wanted, ValueScope[] outer) =>
        Used(value) switch
        {
            ValueScope scope => VisitScope(scope, path, wanted, [scope, .. outer]),
            ValueSequence { Items: [NumericArray first, _, ..] } list when list.Items.All(IsTransform) =>
                [Transforms(list, (NumericArray)Used(first), path, outer)],
            ValueSequence sequence => VisitList(sequence, path, wanted, outer),
            NumericArray { Length: > 0 } array when wanted.Length == 0 && CanRead(array) => ArrayAxes.Matrices(
                new(path, new(array.Length, 1, (i, _) => array[i]), outer, array, null, false), source),
            _ => throw source.Refuse(
                path, $"expected {(wanted is [] ? "a matrix of samples" : "a struct")}, but found {value.Description}"),
        };

    private IEnumerable<StoredMatrix> VisitScope(ValueScope scope, string path, string[] wanted, ValueScope[] scopes)
    {
        if (wanted is [] && VectorColumns.Of(scopes, path, source) is { } table)
        {
            return [table];
        }

        Field[] chosen = wanted is [] ? Choose(scope, path) : Matching(scope, wanted[0], path);
        string[] names = [.. chosen.Select(field => field.Name)];
        NumericArray[] vectors = [.. chosen.Select(field => field.Value).OfType<NumericArray>().Where(x => x.IsVector)];
        bool areCoordinates = names.Length > 1 && vectors.Length == names.Length && wanted.Length <= 1
            && NameRoles.Of(names[0]) != Role.Demo;
        if (!areCoordinates)
        {
            return chosen.SelectMany(f => Visit(f.Value, $"{path}.{f.Name}".Trim('.'), [.. wanted.Skip(1)], scopes));
        }

        Array.ForEach(vectors, source.Inventory.Use);
        Samples values = new(vectors[0].Length, vectors.Length, (i, axis) => vectors[axis][i]);
        source.Require(vectors.All(x => x.Length == values.Count), $"{Wording.List(names)} differ in length", path);
        return [new(path, values, scopes, vectors[0], names, IsUpright: true)];
    }

    private Field[] Matching(ValueScope scope, string pattern, string path)
    {
        bool Matches(Field field) => FileSystemName.MatchesSimpleExpression(pattern, field.Name, ignoreCase: false);
        Field[] found = VariableChoice.Sorted(scope.Fields.Where(Matches));
        if (found is [])
        {
            string all = Wording.List(scope.Fields.Select(field => field.Name));
            throw source.Refuse(path, Message.Of($"{Option.Variable}: there is no '{pattern}', only {all}"));
        }

        return found;
    }

    private Field[] Choose(ValueScope scope, string path)
    {
        Field[] chosen = scope.Fields.Count == 1 ? [scope.Fields[0]] : VariableChoice.Choose(scope, path, source);
        string[] names = [.. chosen.Select(field => field.Name)];
        string[] others =
            [.. scope.Fields.Where(field => !names.Contains(field.Name) && !IsCompanion(field)).Select(f => f.Name)];
        source.Inventory.Mentioned.UnionWith(others);
        if (names.Length + others.Length > 1)
        {
            (string kind, string example) = path == "" ? ("variable", "") : ("field", ", as in variable.field");
            string read = $"read {kind}{(names.Length > 1 ? "s" : "")} {Wording.List(names)}";
            string unread = others is [] ? "" : $", not {Wording.List(others)}";
            source.Note(Message.Of($"{read}{unread}; {Option.Variable} chooses another{example}"));
        }

        return chosen;
    }

    /// <summary>Whether a field goes with the chosen one, and so is no alternative to it.</summary>
    private static bool IsCompanion(Field field) =>
        field.Name == "dt" || VariableChoice.RoleOf(field) is Role.Time or Role.Orientation or Role.Gripper;

    private IEnumerable<StoredMatrix> VisitList(ValueSequence list, string path, string[] wanted, ValueScope[] outer)
    {
        source.Note(list.Shape.Count(length => length > 1) > 1,
            $"every item of the {string.Join('×', list.Shape)} grid {path} is a demonstration");
        source.Note(list.Items.Any(item => item is NumericArray { Length: 0 }), $"skipped the empty cells of {path}");
        return list.Items.SelectMany((item, i) =>
            item is NumericArray { Length: 0 } ? [] : Visit(item, $"{path}{{{i + 1}}}", wanted, outer));
    }
}
