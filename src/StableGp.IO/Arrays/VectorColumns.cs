namespace StableGp.IO;

/// <summary>
/// Reads vectors of one length as the columns of a table: the fields of an array of records, or separate variables as
/// from <c>numpy.savez(file, **table)</c>.
/// </summary>
internal static class VectorColumns
{
    /// <summary>The table that a scope is; null if it holds matrices, lists or a vector a demonstration.</summary>
    public static StoredMatrix? Of(ValueScope[] scopes, string path, Source source)
    {
        ValueScope scope = scopes[0];
        int rows = scope.Fields.Select(LengthOf).DefaultIfEmpty().Max();
        Field[] columns = [.. scope.Fields.Where(field => LengthOf(field) == rows)];
        if (rows == 0 || !AreColumns(columns, rows, scope))
        {
            return null;
        }

        Limits.CheckWidth(columns.Length, source);
        Field[] coordinates = scope.AreRecords || source.Options.IsForSystem ? [] : Coordinates(columns);
        Channel ChannelOf(Field field) => ArrayChannels.Whole(field) with
        {
            // A lone coordinate is an array of one column, which is called x1 like that of any other array.
            Name = coordinates is [Field lone] && lone == field ? "" : field.Name,
            IsInMatrix = coordinates.Contains(field),
            IsStray = coordinates is not [] && !coordinates.Contains(field),
        };

        // Variables have no order of their own, so they are numbered from the coordinates and what goes with those.
        IEnumerable<Field> ordered = coordinates is [] ? columns : coordinates.Union(columns.OrderBy(
            field => VariableChoice.RoleOf(field) is not (Role.Time or Role.Demo or Role.Gripper)));
        Array.ForEach(columns, column => source.Inventory.Use(column.Value));
        string[] unread = [.. scope.Fields.Where(field => field.Value is OtherValue).Select(field => field.Name)];
        source.Note(unread is not [], $"ignored what cannot be read as a column: {Wording.List(unread)}");

        // Demonstrations must agree in their coordinates, but may differ in their other vectors.
        NumericArray first = columns.Select(column => column.Value).OfType<NumericArray>().First();
        Samples size = new(rows, Math.Max(1, coordinates.Length), (_, _) => double.NaN);
        return new(path, size, scopes, first, null, IsUpright: true) { Columns = [.. ordered.Select(ChannelOf)] };
    }

    private static int LengthOf(Field field) => field.Value switch
    {
        NumericArray { IsVector: true } numbers => numbers.Length,
        TextVector words => words.Length,
        _ => 0,
    };

    /// <summary>Beside columns there are only settings, and each column has a name that is its own.</summary>
    private static bool AreColumns(Field[] columns, int rows, ValueScope scope)
    {
        Field[] numbers = Array.FindAll(columns, column => column.Value is NumericArray { IsLogical: false });
        bool areNumberedDemos =
            VariableChoice.Coordinates(numbers) is [Field first, ..] && NameRoles.Of(first.Name) == Role.Demo;
        bool areNamed = !columns.Any(column => column.Name.StartsWith("arr_", StringComparison.Ordinal));
        return numbers is not [] && columns.Length >= 2 && areNamed && !areNumberedDemos
            && (scope.AreRecords || rows >= VariableChoice.FewSamples)
            && scope.Fields.Except(columns)
                .All(other => VariableChoice.SamplesIn(other.Value) < Math.Min(rows, VariableChoice.FewSamples));
    }

    /// <summary>The vectors that stand out as the motion: x, y, z, or q1, q2, …, or pos, or the only one.</summary>
    private static Field[] Coordinates(Field[] columns)
    {
        Role[] roles = NameRoles.Of([.. columns.Select(column => new ColumnName(column.Name))]);
        Field[] state = [.. columns.Where((column, i) => roles[i] == Role.State
            && column.Value is NumericArray { IsLogical: false, IsDate: false }
            && VariableChoice.RoleOf(column) != Role.Gripper)];
        if (VariableChoice.Coordinates(state) is [_, ..] family)
        {
            return family;
        }

        // T is named like the time, but is a second quantity unless it keeps time.
        bool hasT = columns.Any(column => column is { Name: "T", Value: NumericArray values }
            && Trends.Of(new(values.Length, 1, (row, _) => values[row]), 0) == Trend.Free);
        return Array.FindAll(state, VariableChoice.IsUsual) is [Field usual] ? [usual]
            : state is [Field only] && !hasT ? [only]
            : [];
    }
}
