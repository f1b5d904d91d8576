namespace StableGp.IO;

/// <summary>Makes a table of each demonstration's matrix and the arrays that go with it, such as its times.</summary>
internal sealed class ArrayTables(ValueScope variables, Source source)
{
    private static readonly Message NamedByOption = Message.Of($"{Option.Variable} names it");

    private readonly Dictionary<ValueScope, (Field, Role)[]> companions = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, Role?> roles = [];
    private readonly string[] paths = DistantArrays.PathsIn(source.Options);
    private List<StoredMatrix> matrices = [];

    private ArrayChannels Maker => new(matrices.Count, source);

    public List<Table> Make()
    {
        source.Inventory.Tree ??= variables;
        string wanted = source.Options.Variable;
        string[] names = variables.Fields.Any(field => field.Name == wanted) ? [wanted] : wanted.Split(',');
        List<StoredMatrix>[] lists = [.. names.Select(name => new MatrixFinder(source, variables).Find(name.Trim()))];
        matrices = lists[0];
        bool inRows = MatrixLayout.AreSamplesInRows(matrices, variables.Origin, source);
        return [.. Range(0, matrices.Count).Select(index => TableOf(index, names, lists, inRows))];
    }

    /// <summary>One demonstration, with its matrix of each of the named variables side by side.</summary>
    private Table TableOf(int index, string[] names, List<StoredMatrix>[] lists, bool inRows)
    {
        StoredMatrix matrix = matrices[index];
        int count = inRows ? matrix.Values.Count : matrix.Values.Width;
        List<Channel> channels = [];
        foreach ((string name, List<StoredMatrix> list) in names.Zip(lists))
        {
            if (list.Count != matrices.Count || Upright(list[index].Values, count, inRows) is not { } values)
            {
                throw source.Refuse(Message.Of($"{Option.Variable}: {name} and {names[0]} differ in length"));
            }

            string prefix = names.Length == 1 ? "" : name.Trim().Split('/', '.')[^1];
            channels.AddRange(list[index].Columns ?? Chosen(prefix, values, list[index]));
        }

        AddCompanions(channels, index, count);
        channels.AddRange(new DistantArrays(matrix, count, Maker, source).Channels(channels));
        string Place(int row) => $"{matrix.Path}, {(inRows ? "row" : "sample")} {row + 1}".TrimStart(',', ' ');
        int[] starts = matrices.Count == 1 ? DemoMarks.Starts(matrix.Scopes[0], count, source) : [];
        return new(count, WithoutRepeatedTurns(channels), Place) { Starts = starts };
    }

    /// <summary>The matrix with so many rows, if it has such a side. A square one lies as the first does.</summary>
    private static Samples? Upright(Samples values, int count, bool inRows)
    {
        if (values.Count == count && (inRows || values.Width != count))
        {
            return values;
        }

        return values.Width == count ? values.Transpose() : null;
    }

    private static bool IsAloha(StoredMatrix matrix, int width) =>
        matrix.Path == "observations.qpos" && width == DistantArrays.AlohaWidth;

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
        string? Gripper(int axis) => IsAloha(matrix, values.Width) ? DistantArrays.AlohaGripper(axis) : null;

        // An array that is asked for is state, even if its name says that it is a force.
        bool isOverruled = name != "" && NameRoles.Of(name) is Role.Derivative or Role.Unused;
        return Maker.Channels(name, values, isOverruled ? Role.State : null, matrix.Names).Select((channel, axis) =>
            channel with { Reason = NamedByOption, Path = matrix.Path, TaskName = Gripper(axis) });
    }

    // What an array beside the matrix is for, if it is wanted. The others are never read.
    private Role? RoleOf(Field field)
    {
        if (!roles.TryGetValue(field.Name, out Role? role))
        {
            role = DecideRole(field);
            roles[field.Name] = role;
        }

        return role;
    }

    private Role? DecideRole(Field field)
    {
        (ColumnName name, Role own) = (new(field.Name), VariableChoice.RoleOf(field));
        if (name.Key is "dt" or "timestep" || field.Name == "Ts" || ArrayChannels.Rates.Contains(name.Key))
        {
            return Role.Interval;
        }

        if (own is Role.Time or Role.Demo)
        {
            return own;
        }

        // A number means a column of the table, and not the end of an array's name.
        bool IsName(string word) => !word.All(char.IsAsciiDigit)
            && (name.Includes(new(word)) || word.StartsWith($"{field.Name}_", StringComparison.Ordinal));
        string[] named = [.. source.Options.Kept, source.Options.TimeColumn, source.Options.DemoColumn];
        if (named.Any(IsName))
        {
            return Role.Unused;
        }

        return own is Role.Orientation or Role.Gripper ? own : null;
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
                bool isNamedByPath = paths.Any(path => ReferenceEquals(value, DistantArrays.At(path, matrices[index])));
                if (isAmongChosen || isNamedByPath || ReferenceEquals(value, matrices[index].Whole))
                {
                    continue;
                }

                bool isList = value is ValueSequence each && each.Items.Count == matrices.Count;
                StoredValue own = isList ? ((ValueSequence)value).Items[index] : value;
                int demo = isShared && !isList ? index : ArrayChannels.NotShared;
                Channel[] found = own is NumericArray array ? Maker.Fit(name, array, role, demo, count) : [];
                if (found is not [])
                {
                    // Only a clock without a telling name has its role declared here.
                    channels.AddRange(found.Select(
                        channel => channel with { Path = name, Reason = Why(role), IsGuessed = role == Role.Time }));
                    source.Inventory.Use(own);
                }
                else if (role is Role.Time or Role.Interval)
                {
                    source.Note($"ignored {name}, which is neither a time for each sample nor a time step");
                }
            }
        }
    }
}
