namespace StableGp.IO;

/// <summary>One demonstration's matrix as it is stored, before it is known which way its samples run.</summary>
/// <param name="Path">Where it is: demos{2}.pos.</param>
/// <param name="Values">Its rows, as samples.</param>
/// <param name="Scope">The struct or file that holds it, and perhaps its times.</param>
internal sealed record StoredMatrix(string Path, Samples Values, ScopeChain Scope)
{
    /// <summary>The names of its columns, if it was put together from vectors.</summary>
    public string[]? Names { get; init; }
}

/// <summary>A struct, and the structs around it up to the file.</summary>
internal sealed record ScopeChain(ValueScope Fields, ScopeChain? Outer);

/// <summary>Walks through cells, structs and stacks to the matrices of the demonstrations.</summary>
internal sealed class MatrixFinder(Source source, ArrayOrigin origin)
{
    private readonly List<StoredMatrix> found = [];

    public List<StoredMatrix> Find(ValueScope variables)
    {
        string wanted = source.Options.Variable;
        bool isNameless = variables.Fields is [{ Name: "" }];
        ScopeChain file = new(variables, null);
        Visit(variables, "", wanted.Length == 0 || isNameless ? [] : Steps(wanted, variables), file);
        return found.Count > 0 ? found : throw source.Refuse(wanted, "holds no demonstrations");
    }

    // The name of an .npz entry may itself hold a dot.
    private static string[] Steps(string wanted, ValueScope variables) =>
        variables.Fields.Any(field => field.Name == wanted) ? [wanted] : wanted.Split('.');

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
        Field[] chosen = wanted.Length > 0 ? [Named(scope, wanted[0], path)]
            : scope.Fields.Count == 1 ? [scope.Fields[0]]
            : VariableChoice.Choose(scope, path, source);
        string[] others = [.. scope.Fields.Select(field => field.Name).Except(chosen.Select(field => field.Name))
            .Where(name => name != "dt" && !VariableChoice.TimeNames.Contains(name))];
        if (wanted.Length == 0 && (others.Length > 0 || chosen.Length > 1))
        {
            string kind = path.Length == 0 ? "variable" : "field";
            string ignored = others.Length > 0 ? $" and ignored {Wording.List(others)}" : "";
            string form = path.Length == 0 ? "" : ", as in variable.field";
            source.Note(
                $"read {kind}{(chosen.Length > 1 ? "s" : "")} {Wording.List(chosen.Select(field => field.Name))}"
                + $"{ignored}; --variable chooses another{form}");
        }

        if (chosen is [{ Value: NumericArray { IsVector: true } }, _, ..])
        {
            AddVectors(chosen, path, chain);
            return;
        }

        foreach (Field field in chosen)
        {
            Visit(field.Value, Join(path, field.Name), wanted.Length > 0 ? wanted[1..] : [], chain);
        }
    }

    private Field Named(ValueScope scope, string name, string path) =>
        scope.Fields.FirstOrDefault(field => field.Name == name) ?? throw source.Refuse(
            path,
            $"--variable: there is no {Wording.Quote(name)}, only {Wording.List(scope.Fields.Select(f => f.Name))}");

    private void VisitSequence(ValueSequence sequence, string path, string[] wanted, ScopeChain outer)
    {
        if (sequence.Shape.Count(length => length > 1) > 1)
        {
            source.Note($"every item of the {string.Join('×', sequence.Shape)} grid {path} is a demonstration");
        }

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
        if (array.Axes.Length < 2 && array.Shape.Length != 2)
        {
            Add(new(path, new(array.Length, 1, (i, _) => array[i]), scope));
            return;
        }

        (int stack, int rows, int columns) = ArrayAxes.Assign(array, origin, path, source);
        int count = stack < 0 ? 1 : array.Shape[stack];
        Limits.CheckParts(count, "demonstrations", source);
        for (int i = 0; i < count; i++)
        {
            string place = stack < 0 ? path : $"{path} demonstration {i + 1}".TrimStart();
            Add(new(place, array.Matrix(rows, columns, stack < 0 ? 0 : i * array.Stride(stack)), scope));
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

        Add(new(path, new(vectors[0].Length, vectors.Length, (i, axis) => vectors[axis][i]), scope) { Names = names });
    }

    private void Add(StoredMatrix matrix)
    {
        Limits.CheckParts(found.Count + 1, "demonstrations", source);
        found.Add(matrix);
    }
}
