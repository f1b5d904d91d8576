using System.IO.Enumeration;

namespace StableGp.IO;

/// <summary>One demonstration's matrix as it is stored, before it is known which way its samples run.</summary>
/// <param name="Path">Where it is: demos{2}.pos.</param>
/// <param name="Values">Its rows, as samples.</param>
/// <param name="Scope">The struct or file that holds it, and perhaps its times.</param>
/// <param name="Whole">The array that it is part of.</param>
internal sealed record StoredMatrix(string Path, Samples Values, ScopeChain Scope, NumericArray Whole)
{
    /// <summary>The names of its columns, if it has any.</summary>
    public string[]? Names { get; init; }

    /// <summary>Whether its rows are known to be the samples.</summary>
    public bool IsUpright { get; init; }
}

/// <summary>A struct, and the structs around it up to the file.</summary>
internal sealed record ScopeChain(ValueScope Fields, ScopeChain? Outer)
{
    public bool Holds(ValueScope scope) => ReferenceEquals(Fields, scope) || Outer?.Holds(scope) == true;
}

/// <summary>Walks through cells, structs and stacks to the matrices of the demonstrations.</summary>
internal sealed class MatrixFinder(Source source, ValueScope variables)
{
    private readonly List<StoredMatrix> found = [];

    /// <summary>Follows a path, whose steps may be patterns, and chooses for itself from where that ends.</summary>
    public List<StoredMatrix> Find(string wanted)
    {
        // The name of an .npz entry may itself hold a dot.
        string[] steps = wanted == "" || variables.Fields is [{ Name: "" }] ? []
            : variables.Fields.Any(field => field.Name == wanted) ? [wanted]
            : wanted.Split(wanted.Contains('/', StringComparison.Ordinal) ? '/' : '.', StringSplitOptions.RemoveEmptyEntries);
        Visit(variables, "", steps, new(variables, null));
        return found.Count > 0 ? found : throw source.Refuse(wanted, "holds no demonstrations");
    }

    private static string Join(string path, string name) => path.Length == 0 ? name : $"{path}.{name}";

    private void Visit(StoredValue value, string path, string[] wanted, ScopeChain outer)
    {
        switch (value)
        {
            case ValueScope scope:
                VisitScope(scope, path, wanted, path.Length == 0 ? outer : new(scope, outer));
                break;
            case ValueSequence sequence:
                VisitSequence(sequence, path, wanted, outer);
                break;
            case NumericArray { Length: > 0 } array when wanted.Length == 0:
                VisitArray(array, path, outer);
                break;
            default:
                string expected = wanted.Length > 0 ? "a struct" : "a matrix of samples";
                throw source.Refuse(path, $"expected {expected}, but found {value.Description}");
        }
    }

    private void VisitScope(ValueScope scope, string path, string[] wanted, ScopeChain chain)
    {
        Field[] chosen = wanted.Length > 0 ? Named(scope, wanted[0], path)
            : scope.Fields.Count == 1 ? [scope.Fields[0]]
            : VariableChoice.Choose(scope, path, source);
        string[] others = [.. scope.Fields.Select(field => field.Name).Except(chosen.Select(field => field.Name)).Take(wanted.Length > 0 ? 0 : Limits.Variables)
            .Where(name => name != "dt" && NameRoles.Of(name) != Role.Time)];
        if (wanted.Length == 0 && (others.Length > 0 || chosen.Length > 1))
        {
            string kind = path.Length == 0 ? "variable" : "field";
            string ignored = others.Length > 0 ? $", not {Wording.List(others)}" : "";
            string form = path.Length == 0 ? "" : ", as in variable.field";
            source.Note(
                $"read {kind}{(chosen.Length > 1 ? "s" : "")} {Wording.List(chosen.Select(field => field.Name))}"
                + $"{ignored}; --variable chooses another{form}");
        }

        if (chosen.Length > 1 && wanted.Length < 2 && chosen.All(field => field.Value is NumericArray { IsVector: true }) && NameRoles.Of(chosen[0].Name) != Role.Demo)
        {
            AddVectors(chosen, path, chain);
            return;
        }

        foreach (Field field in chosen)
        {
            Visit(field.Value, Join(path, field.Name), wanted.Length > 0 ? wanted[1..] : [], chain);
        }
    }

    private Field[] Named(ValueScope scope, string name, string path) =>
        scope.Fields.Where(field => FileSystemName.MatchesSimpleExpression(name, field.Name, ignoreCase: false))
            .OrderBy(field => field.Name, Comparer<string>.Create(RecordingFolder.CompareNaturally)).ToArray() is [_, ..] all
            ? all
            : throw source.Refuse(path, $"--variable: there is no {Wording.Quote(name)}, only {Wording.List(scope.Fields.Select(f => f.Name))}");

    private void VisitSequence(ValueSequence sequence, string path, string[] wanted, ScopeChain outer)
    {
        source.Note(
            sequence.Shape.Count(length => length > 1) > 1,
            $"every item of the {string.Join('×', sequence.Shape)} grid {path} is a demonstration");
        for (int i = 0; i < sequence.Items.Count; i++)
        {
            if (sequence.Items[i] is NumericArray { Length: 0 })
            {
                source.Note($"skipped the empty cells of {path}");
                continue;
            }

            Visit(sequence.Items[i], $"{path}{{{i + 1}}}", wanted, outer);
        }
    }

    private void VisitArray(NumericArray array, string path, ScopeChain scope)
    {
        int[] shape = array.Shape, axes = shape.Length == 2 ? [0, 1] : array.Axes;
        StoredMatrix vector = new(path, new(array.Length, 1, (i, _) => array[i]), scope, array);
        if (axes.Length > 2 || (axes.Length == 2 && source.Options.Axes != ""))
        {
            ArrayAxes.Unstack(array, vector, ArrayAxes.Order(array, path, variables.Origin, source), source).ForEach(Add);
        }
        else if (shape is [> 1, _, 1] && (shape[1] > shape[0] || shape[1] > State.MaxDimension)
            && source.Options.SamplesIn != SampleLayout.Columns)
        {
            source.Note($"{array.Description} is read as {shape[0]} demonstrations of one coordinate");
            ArrayAxes.Unstack(array, vector, "nt", source).ForEach(Add);
        }
        else
        {
            Add(axes is [int rows, int columns] ? vector with { Values = array.Matrix(rows, [columns], 0) } : vector);
        }
    }

    private void AddVectors(Field[] fields, string path, ScopeChain scope)
    {
        NumericArray[] vectors = [.. fields.Select(field => (NumericArray)field.Value)];
        string[] names = [.. fields.Select(field => field.Name)];
        if (vectors.Any(vector => vector.Length != vectors[0].Length))
        {
            throw source.Refuse(path, $"the vectors {Wording.List(names)} differ in length");
        }

        Samples values = new(vectors[0].Length, vectors.Length, (i, axis) => vectors[axis][i]);
        Add(new(path, values, scope, vectors[0]) { Names = names, IsUpright = true });
    }

    private void Add(StoredMatrix matrix)
    {
        Limits.CheckParts(found.Count + 1, "demonstrations", source);
        found.Add(matrix);
    }
}
