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
        source.Inventory.Tree ??= variables;
        string wanted = source.Options.Variable;
        string[] names = variables.Fields.Any(field => field.Name == wanted) ? [wanted] : wanted.Split(',');
        List<StoredMatrix>[] lists = [.. names.Select(name => new MatrixFinder(source, variables).Find(name.Trim()))];
        matrices = lists[0];
        bool inRows = ArrayAxes.AreSamplesInRows(matrices, variables.Origin, source);
        return [.. matrices.Select((matrix, i) =>
        {
            int count = inRows ? matrix.Values.Count : matrix.Values.Width;
            List<Channel> channels = [];
            foreach ((string name, List<StoredMatrix> list) in names.Zip(lists))
            {
                Samples values = list.ElementAtOrDefault(i)?.Values ?? new(0, 0, (_, _) => 0);
                values = values.Count == count && (inRows || values.Width != count) ? values : values.Transpose();
                source.Require(
                    values.Count == count && list.Count == matrices.Count,
                    Message.Of($"{Option.Variable}: {name} and {names[0]} differ in length"));
                channels.AddRange(Chosen(names.Length == 1 ? "" : name.Trim().Split('/', '.')[^1], values, list[i]));
            }

            AddCompanions(channels, i, count);
            string Place(int row) => $"{matrix.Path}, {(inRows ? "row" : "sample")} {row + 1}".TrimStart(',', ' ');
            int[] starts = matrices.Count == 1 ? Starts(matrix.Scopes[0], count) : [];
            return new Table(count, WithoutRepeatedTurns(channels), Place) { Starts = starts };
        })];
    }

    private static string Why(Role role) => role switch
    {
        Role.Interval => "named like a time step or a rate",
        Role.Orientation => "named like an orientation",
        Role.Gripper => "named like a gripper",
        Role.Time => "rises steadily",
        _ => "an array beside the chosen one",
    };

    /// <summary>Three angles beside a quaternion only repeat it.</summary>
    private List<Channel> WithoutRepeatedTurns(List<Channel> channels)
    {
        ILookup<string, Channel> turns = channels.Where(c => c.Role == Role.Orientation).ToLookup(c => c.Path);
        foreach (IGrouping<string, Channel> angles in turns.Where(t => t.Count() == 3 && turns.Any(q => q.Count() > 3)))
        {
            source.Inventory.PassOver(angles.Key, "three angles beside a quaternion");
            channels.RemoveAll(angles.Contains);
        }

        return channels;
    }

    private IEnumerable<Channel> Chosen(string name, Samples values, StoredMatrix matrix)
    {
        // ALOHA's joints are six of each arm and then its gripper.
        bool isAloha = matrix.Path == "observations.qpos" && values.Width == 14;
        string? Gripper(int axis) => (isAloha, axis) switch
        {
            (true, 6) => "left_gripper",
            (true, 13) => "right_gripper",
            _ => null,
        };

        // An array that is asked for is state, even if its name says that it is a force.
        bool isOverruled = name != "" && NameRoles.Of(name) is Role.Derivative or Role.Unused;
        return Channels(name, values, isOverruled ? Role.State : null, matrix.Names).Select((channel, axis) =>
            channel with { Reason = Message.Of(
                $"{Option.Variable} names it"), Path = matrix.Path, TaskName = Gripper(axis) });
    }

    private Channel[] Channels(string name, Samples values, Role? role, string[]? names = null)
    {
        Limits.CheckParts(values.Width * (long)Math.Max(1, matrices.Count / 8), "coordinates", source);
        string Name(int axis) => names?[axis] ?? (name == "" || values.Width == 1 ? name : $"{name}_{axis}");
        return [.. Range(0, values.Width).Select(k => new Channel(Name(k), row => values.At(row, k)) { Role = role })];
    }

    // What an array beside the matrix is for, if it is wanted. The others are never read.
    private Role? RoleOf(Field field)
    {
        if (!roles.TryGetValue(field.Name, out Role? role))
        {
            (ColumnName name, ReadOptions options) = (new(field.Name), source.Options);
            string[] named = [.. options.Kept, options.TimeColumn, options.DemoColumn];
            roles[field.Name] = role = VariableChoice.RoleOf(field) switch
            {
                _ when name.Key is "dt" or "timestep" || field.Name == "Ts" || Rates.Contains(name.Key) =>
                    Role.Interval,
                (Role.Time or Role.Demo) and var own => own,
                (Role.Orientation or Role.Gripper) and var own when !named.Any(IsName) => own,
                _ => named.Any(IsName) ? Role.Unused : null,
            };

            // A number means a column of the table, and not the end of an array's name.
            bool IsName(string word) => !word.All(char.IsAsciiDigit)
                && (name.Includes(new(word)) || word.StartsWith($"{field.Name}_", StringComparison.Ordinal));
        }

        return role;
    }

    private (Field, Role)[] Companions(ValueScope scope)
    {
        if (!companions.TryGetValue(scope, out (Field, Role)[]? found))
        {
            Field[] clocks = [.. scope.Fields.Where(VariableChoice.IsUnnamedClock)];
            companions[scope] = found =
            [
                .. scope.Fields.Where(field => RoleOf(field) is not null)
                    .Select(field => (field, RoleOf(field)!.Value)),
                .. clocks.Select(field => (field, Role.Time)),
            ];
        }

        return found;
    }

    private void AddCompanions(List<Channel> channels, int index, int count)
    {
        foreach (ValueScope scope in matrices[index].Scopes)
        {
            bool isShared = matrices.Count > 1
                && matrices[0].Scopes.Contains(scope) && matrices[^1].Scopes.Contains(scope);
            foreach (((string name, StoredValue value), Role role) in Companions(scope))
            {
                bool isAmongChosen = channels.Any(old => old.Name == name || old.Name == $"{name}_0");
                if (isAmongChosen || ReferenceEquals(value, matrices[index].Whole))
                {
                    continue;
                }

                bool isList = value is ValueSequence each && each.Items.Count == matrices.Count;
                StoredValue own = isList ? ((ValueSequence)value).Items[index] : value;
                Channel[] found = Fit(name, own as NumericArray, role, isShared && !isList ? index : -1, count);
                source.Note(found is [] && role is Role.Time or Role.Interval,
                    $"ignored {name}, which is neither a time for each sample nor a time step");

                // Only a clock without a telling name has its role declared here.
                channels.AddRange(found.Select(
                    channel => channel with { Path = name, Reason = Why(role), IsGuessed = role == Role.Time }));
                if (found is not [])
                {
                    source.Inventory.Use(own);
                }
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
            decimal perSecond = TimeUnits.PerSecond(array?.Unit ?? "") ?? TimeUnits.PerSecond(said.Unit) ?? 1;
            step = Rates.Contains(said.Key) ? 1 / step : step / (double)perSecond;
            return step is > 0 and < 1e100 ? [new(name, row => row * step) { Role = role }] : [];
        }

        (Samples values, int stride) = (array.Matrix(time, [.. axes], start), array.Stride(time));
        Func<int, decimal>? exact = array.Type is ('i' or 'u', 8, _) ? i => array.Whole(start + (i * stride)) : null;
        bool isDeclared = role == Role.Unused || name.StartsWith("arr_", StringComparison.Ordinal);
        return (role, values.Width) switch
        {
            (Role.Unused, > 1) or (Role.Orientation, 3 or 4 or 8) or (Role.Gripper, <= 2) =>
                Channels(name, values, role),
            (Role.Time, 1) when Vocabulary.MayBeTime(new(name)) && Trends.Of(values, 0) == Trend.Free => [],
            (not Role.Orientation, 1) => [new(name, row => values.At(row, 0))
                { Unit = array.Unit, Exact = exact, Role = isDeclared ? role : null }],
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
                source.Inventory.Use(value);
                source.Inventory.Starts = name;
                return [.. starts.Select(row => (int)row)];
            }
        }

        return [];
    }
}
