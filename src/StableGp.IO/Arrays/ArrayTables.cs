namespace StableGp.IO;

/// <summary>Makes a table of each demonstration's matrix and of the arrays that belong beside it, such as its times.</summary>
internal sealed class ArrayTables(ValueScope variables, Source source)
{
    private readonly Dictionary<ValueScope, Field[]> companions = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, Role?> roles = [];
    private List<StoredMatrix> matrices = [];

    public List<Table> Make()
    {
        string wanted = source.Options.Variable;
        string[] names = variables.Fields.Any(field => field.Name == wanted) ? [wanted] : wanted.Split(',', StringSplitOptions.TrimEntries);
        List<StoredMatrix>[] lists = [.. names.Select(name => new MatrixFinder(source, variables).Find(name))];
        matrices = lists[0];
        bool inRows = ArrayAxes.AreSamplesInRows(matrices, variables.Origin, source);
        List<Table> tables = [];
        foreach ((int i, StoredMatrix matrix) in matrices.Index())
        {
            int count = inRows ? matrix.Values.Count : matrix.Values.Width;
            List<Channel> channels = [];
            foreach ((string name, List<StoredMatrix> list) in names.Zip(lists))
            {
                Samples values = list.Count == matrices.Count ? list[i].Values : new(0, 0, (_, _) => 0);
                values = values.Count == count && (inRows || values.Width != count) ? values : values.Transpose();
                channels.AddRange(values.Count != count ? throw source.Refuse($"--variable: {name} and {names[0]} differ in length")
                    : names.Length == 1 ? Channels("", values, matrix.Names, null)
                    : Channels(name.Split('/', '.')[^1], values, null, NameRoles.Of(name) is Role.Derivative or Role.Unused or Role.State ? Role.State : null));
            }

            AddCompanions(channels, i, count);
            tables.Add(new(count, channels, row => $"{matrix.Path}, {(inRows ? "row" : "sample")} {row + 1}".TrimStart(',', ' '))
            {
                Starts = matrices.Count == 1 ? Starts(matrix.Scope.Fields, count) : [],
            });
        }

        return tables;
    }

    private IEnumerable<Channel> Channels(string name, Samples values, string[]? names, Role? role)
    {
        Limits.CheckParts(values.Width * (long)Math.Max(1, matrices.Count / 8), "coordinates", source);
        return Enumerable.Range(0, values.Width).Select(axis =>
            new Channel(names?[axis] ?? (name == "" || values.Width == 1 ? name : $"{name}_{axis}"), row => values.At(row, axis)) { Role = role });
    }

    // What an array beside the matrix is for, if it is wanted. The others are never read.
    private Role? RoleOf(string text)
    {
        (ColumnName name, ReadOptions options) = (new(text), source.Options);
        return options.Kept.Append(options.TimeColumn).Append(options.DemoColumn).Any(told => name.Includes(new(told))) && NameRoles.Of(text) is not (Role.Time or Role.Demo) ? Role.Unused
            : text is "dt" or "DT" or "Dt" or "dT" or "Ts" ? Role.Interval
            : NameRoles.Of(text) is (Role.Time or Role.Demo) and var role ? role
            : name.Has("quat", "quats", "quaternion", "quaternions", "orientation", "orientations", "ori") ? Role.Orientation
            : NameRoles.IsGripper(name) && NameRoles.Of(text) == Role.State ? Role.Gripper
            : null;
    }

    private void AddCompanions(List<Channel> channels, int index, int count)
    {
        for (ScopeChain? scope = matrices[index].Scope; scope is not null; scope = scope.Outer)
        {
            Field[] fields = companions.GetValueOrDefault(scope.Fields) ?? (companions[scope.Fields] = [.. scope.Fields.Fields
                .Where(field => (roles.TryGetValue(field.Name, out Role? known) ? known : roles[field.Name] = RoleOf(field.Name)) is not null)]);
            bool isShared = matrices.Count > 1 && matrices[0].Scope.Holds(scope.Fields) && matrices[^1].Scope.Holds(scope.Fields);
            foreach (Field field in fields.Where(field => !channels.Any(old => old.Name == field.Name || old.Name == $"{field.Name}_0") && !ReferenceEquals(field.Value, matrices[index].Whole)))
            {
                StoredValue value = isShared && field.Value is ValueSequence each && each.Items.Count == matrices.Count ? each.Items[index] : field.Value;
                Role role = roles[field.Name]!.Value;
                Channel[] found = value is NumericArray array ? Fit(field.Name, array, role, isShared && ReferenceEquals(value, field.Value) ? index : -1, count) : [];
                source.Note(found.Length == 0 && role is Role.Time or Role.Interval, $"ignored {field.Name}, which is neither a time for each sample nor a time step");
                channels.AddRange(found);
            }
        }
    }

    // The part of an array that has a value for each sample of one demonstration.
    private Channel[] Fit(string name, NumericArray array, Role role, int index, int count)
    {
        List<int> axes = [.. array.Axes];
        int demo = index >= 0 && (axes.Count > 1 || role == Role.Interval) ? axes.FindIndex(axis => array.Shape[axis] == matrices.Count) : -1;
        int start = demo < 0 ? 0 : index * array.Stride(axes[demo]);
        axes.RemoveRange(Math.Max(0, demo), demo < 0 ? 0 : 1);
        if (role == Role.Interval && axes.Count == 0)
        {
            return array[start] is > 0 and < 1e100 and double step ? [new(name, row => row * step) { Role = role }] : [];
        }

        int time = axes.Find(axis => array.Shape[axis] == count);
        if (!axes.Remove(time) || array.Shape[time] != count || axes.Count > 1 || (role == Role.Interval && name != "Ts"))
        {
            return [];
        }

        Samples values = array.Matrix(time, [.. axes], start);
        int stride = array.Stride(time);
        return role is Role.Time or Role.Demo or Role.Interval
            ? values.Width > 1 ? [] : [new(name, row => values.At(row, 0)) { Unit = array.Unit, Exact = array.Type is { Kind: not 'f', Size: 8 } ? row => array.Whole(start + (row * stride)) : null }]
            : role == Role.Unused || (role == Role.Orientation ? values.Width == 4 : values.Width <= 2) ? [.. Channels(name, values, null, role)] : [];
    }

    // Demonstrations end to end come with their ends or lengths, or with their starts counted from 0 or 1.
    private int[] Starts(ValueScope scope, int count)
    {
        foreach (Field field in scope.Fields.Where(field => new ColumnName(field.Name).Has("index", "indices", "idx", "ends", "starts", "lengths", "lens", "offsets")))
        {
            double[] marks = field.Value is NumericArray { IsVector: true } array && array.Length <= count / 2 ? [.. Enumerable.Range(0, array.Length).Select(i => array[i])] : [0];
            double total = 0, first = marks[0] == 1 ? 1 : marks[0] > 1 && marks[^1] == count - 1 ? -1 : 0;
            bool areLengths = marks.Sum() == count && !field.Name.Contains("start", StringComparison.OrdinalIgnoreCase) && marks[0] > 1;
            double[] starts = [.. marks.Select(mark => areLengths ? total += mark : mark - first).Where(row => row != 0 && row != count)];
            if (starts.Length > 0 && (areLengths || marks[0] <= 1 || marks[^1] - first == count)
                && starts.Prepend(0).Zip(starts.Append(count)).All(pair => pair.Second % 1 == 0 && pair.Second > pair.First + 1))
            {
                source.Note($"the demonstrations are stored end to end, and are cut where {field.Name} says");
                return [.. starts.Select(row => (int)row)];
            }
        }

        return [];
    }
}
