namespace StableGp.IO;

/// <summary>Makes a table of each demonstration's matrix and the arrays that go with it, such as its times.</summary>
internal sealed class ArrayTables(ValueScope variables, Source source)
{
    private static readonly string[] Marks = ["index", "indices", "idx", "ends", "starts", "lengths", "offsets"];

    private static readonly string[] Rates = ["fs", "fps", "samplerate", "samplingrate", "framerate"];

    private readonly Dictionary<ValueScope, (Field, Role)[]> companions = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, Role?> roles = [];
    private List<StoredMatrix> matrices = [];

    public List<Table> Make()
    {
        string wanted = source.Options.Variable;
        string[] names = variables.Fields.Any(field => field.Name == wanted) ? [wanted] : wanted.Split(',');
        List<StoredMatrix>[] lists = [.. names.Select(name => new MatrixFinder(source, variables).Find(name.Trim()))];
        bool inRows = ArrayAxes.AreSamplesInRows(matrices = lists[0], variables.Origin, source);
        return [.. matrices.Select((matrix, i) =>
        {
            int count = inRows ? matrix.Values.Count : matrix.Values.Width;
            List<Channel> channels = [.. names.Zip(lists).SelectMany(pair =>
            {
                Samples values = pair.Second.ElementAtOrDefault(i)?.Values ?? new(0, 0, (_, _) => 0);
                values = values.Count == count && (inRows || values.Width != count) ? values : values.Transpose();
                string name = names.Length == 1 ? "" : pair.First.Trim().Split('/', '.')[^1];

                // An array that is asked for is state, even if its name says that it is a force.
                Role? role = NameRoles.Of(name) is Role.Derivative or Role.Unused ? Role.State : null;
                return values.Count == count && pair.Second.Count == matrices.Count
                    ? Channels(name, values, role, pair.Second[i].Names)
                    : throw source.Refuse($"--variable: {pair.First} and {names[0]} differ in length");
            })];
            AddCompanions(channels, i, count);
            string Place(int row) => $"{matrix.Path}, {(inRows ? "row" : "sample")} {row + 1}".TrimStart(',', ' ');

            // Three angles beside a quaternion only repeat it.
            Channel[] fours = [.. channels.Where(c => c.Role == Role.Orientation && c.Name[^1] == '3')];
            channels.RemoveAll(c => c.Role == Role.Orientation && fours is not []
                && !fours.Any(four => four.Name[..^1] == c.Name[..^1]));
            int[] starts = matrices.Count == 1 ? Starts(matrix.Scopes[0], count) : [];
            return new Table(count, channels, Place) { Starts = starts };
        })];
    }

    private Channel[] Channels(string name, Samples values, Role? role, string[]? names = null)
    {
        Limits.CheckParts(values.Width * (long)Math.Max(1, matrices.Count / 8), "coordinates", source);
        string Name(int axis) => names?[axis] ?? (name == "" || values.Width == 1 ? name : $"{name}_{axis}");
        return [.. Range(0, values.Width).Select(k => new Channel(Name(k), row => values.At(row, k)) { Role = role })];
    }

    // What an array beside the matrix is for, if it is wanted. The others are never read.
    private Role? RoleOf(string text)
    {
        (ColumnName name, ReadOptions told, Role role) = (new(text), source.Options, NameRoles.Of(text));
        return roles[text] = name.Key is "dt" or "timestep" || text == "Ts" || Rates.Contains(name.Key) ? Role.Interval
            : role is Role.Time or Role.Demo ? role
            : told.Kept.Append(told.TimeColumn).Append(told.DemoColumn).Any(x => name.Includes(new(x))) ? Role.Unused
            : VariableChoice.RoleOf(text) is Role.Orientation or Role.Gripper ? VariableChoice.RoleOf(text)
            : null;
    }

    private void AddCompanions(List<Channel> channels, int index, int count)
    {
        foreach (ValueScope scope in matrices[index].Scopes)
        {
            (Field, Role)[] fields = companions[scope] = companions.GetValueOrDefault(scope) ?? [.. scope.Fields
                .Where(field => (roles.TryGetValue(field.Name, out Role? role) ? role : RoleOf(field.Name)) is not null)
                .Select(field => (field, roles[field.Name]!.Value))
                .Concat(scope.Fields.Where(VariableChoice.IsUnnamedClock).Select(field => (field, Role.Time)))];
            bool isShared = matrices.Count > 1
                && matrices[0].Scopes.Contains(scope) && matrices[^1].Scopes.Contains(scope);
            foreach (((string name, StoredValue value), Role role) in fields)
            {
                bool isHere = ReferenceEquals(value, matrices[index].Whole)
                    || channels.Any(old => old.Name == name || old.Name == $"{name}_0");
                Channel[] found = isHere ? [] : value is ValueSequence each && each.Items.Count == matrices.Count
                    ? Fit(name, each.Items[index] as NumericArray, role, -1, count)
                    : Fit(name, value as NumericArray, role, isShared ? index : -1, count);
                source.Note(!isHere && found is [] && role is Role.Time or Role.Interval,
                    $"ignored {name}, which is neither a time for each sample nor a time step");
                channels.AddRange(found);
            }
        }
    }

    // The part of an array that has a value for each sample of one demonstration, or is its time step.
    private Channel[] Fit(string name, NumericArray? array, Role role, int index, int count)
    {
        List<int> axes = [.. array?.Axes ?? []];
        int Take(int length) =>
            axes.FirstOrDefault(k => array!.Shape[k] == length, -1) is int axis && axes.Remove(axis) ? axis : -1;
        int demo = index >= 0 && (axes.Count > 1 || role == Role.Interval) ? Take(matrices.Count) : -1;
        (int start, int time) = (demo < 0 ? 0 : index * array!.Stride(demo), Take(count));
        if (array is null || axes.Count > 1 || time < 0 || (role == Role.Interval && name is not ("Ts" or "timestep")))
        {
            double step = role == Role.Interval && time < 0 && axes is [] ? array?[start] ?? 0 : 0;
            ColumnName said = new(name);
            step = Rates.Contains(said.Key) ? 1 / step : step / (double)(Clock.PerSecond(said.Unit) ?? 1);
            return step is > 0 and < 1e100 ? [new(name, row => row * step) { Role = role }] : [];
        }

        (Samples values, int stride) = (array.Matrix(time, [.. axes], start), array.Stride(time));
        Func<int, decimal>? exact = array.Type is ('i' or 'u', 8, _) ? i => array.Whole(start + (i * stride)) : null;
        bool isTold = role == Role.Unused || name.StartsWith("arr_", StringComparison.Ordinal);
        return (role, values.Width) switch
        {
            (Role.Unused, > 1) or (Role.Orientation, 3 or 4) or (Role.Gripper, <= 2) => Channels(name, values, role),
            (not Role.Orientation, 1) => [new(name, row => values.At(row, 0))
                { Unit = array.Unit, Exact = exact, Role = isTold ? role : null }],
            _ => [],
        };
    }

    // Demonstrations end to end come with their lengths, or with their starts or ends counted from 0 or 1.
    private int[] Starts(ValueScope scope, int count)
    {
        foreach ((string name, StoredValue value) in scope.Fields.Where(f => new ColumnName(f.Name).Has(Marks)))
        {
            double[] marks = value is NumericArray { IsVector: true, Length: > 0 } array && array.Length <= count / 2
                ? [.. Range(0, array.Length).Select(i => array[i])]
                : [0];
            double total = 0, first = marks[0] == 1 ? 1 : marks[0] > 1 && marks[^1] == count - 1 ? -1 : 0;
            bool areLengths = marks.Sum() == count && marks[0] > 1;
            double[] starts = [.. marks.Select(x => areLengths ? total += x : x - first).Except([0, count])];
            if (starts.Length > 0 && (areLengths || marks[0] <= 1 || marks[^1] - first == count)
                && starts.Prepend(0).Zip(starts.Append(count), (a, b) => b % 1 == 0 && b > a + 1).All(isSo => isSo))
            {
                source.Note($"the demonstrations are stored end to end, and are cut where {name} says");
                return [.. starts.Select(row => (int)row)];
            }
        }

        return [];
    }
}
