namespace StableGp.Cli;

/// <summary>A bound on one column of simulate's table, which every row of every run must keep.</summary>
/// <param name="Text">What reports call it.</param>
/// <param name="Column">The name of the column.</param>
/// <param name="Value">The column's value in a row.</param>
/// <param name="IsUpper">Whether the column must be at most the bound, or else at least.</param>
/// <param name="Bound">The number.</param>
internal sealed record Requirement(string Text, string Column, Func<Moment, double> Value, bool IsUpper, double Bound)
{
    /// <summary>Longer than any run, and small enough that a margin to it keeps the digits of a time.</summary>
    private const double Never = 1e9;

    /// <summary>Only what every requirement asks. Its search looks for the longest run.</summary>
    public static Requirement Arrival { get; } = new("every run arrives", "t", row => row.Time, IsUpper: true, Never);

    /// <summary>Reads COLUMN &lt;= NUMBER or COLUMN &gt;= NUMBER.</summary>
    public static Requirement Parse(string text, TrainingSet data, bool hasRate)
    {
        List<(string Name, Func<Moment, double> Value)> columns = ColumnsOf(data, hasRate);
        UsageException Refusal(string cause) =>
            new($"--require: {cause}; the columns are {string.Join(", ", columns.Select(column => column.Name))}");

        int at = Math.Max(
            text.LastIndexOf("<=", StringComparison.Ordinal), text.LastIndexOf(">=", StringComparison.Ordinal));
        if (at <= 0 || Flags.Number(text[(at + 2)..]) is not double bound)
        {
            throw Refusal($"expected 'COLUMN <= NUMBER' or 'COLUMN >= NUMBER', but got '{text}'");
        }

        string name = text[..at].Trim();
        int index = columns.FindIndex(column => column.Name == name);
        if (index < 0)
        {
            bool needsRate = Columns.Velocities(data).Contains(name);
            throw Refusal(needsRate ? $"'{name}' needs --rate" : $"there is no column '{name}'");
        }

        string relation = text.Substring(at, 2);
        return new($"{name} {relation} {text[(at + 2)..].Trim()}", name, columns[index].Value, relation == "<=", bound);
    }

    public Law ToLaw(RunConditions conditions) =>
        Law.Always(Text, conditions, row => IsUpper ? Bound - Value(row) : Value(row) - Bound);

    /// <summary>In the order of simulate's table, and then the speed. Of two with one name, the first counts.</summary>
    private static List<(string Name, Func<Moment, double> Value)> ColumnsOf(TrainingSet data, bool hasRate)
    {
        List<(string, Func<Moment, double>)> columns = [];
        void Add(string name, Func<Moment, double> value) => columns.Add((name, value));

        Add("step", row => row.Setpoint.Step);
        Add("t", row => row.Time);
        foreach ((int axis, string name) in data.Columns.Index())
        {
            Add(name, row => row.Position[axis]);
        }

        Add("V", row => row.Value);
        Add("corrected", row => row.Setpoint.Corrected ? 1 : 0);
        if (data.HasProgress)
        {
            Add("progress", row => row.Setpoint.Progress);
        }

        foreach ((int index, string name) in data.CarriedColumns.Index())
        {
            Add(name, row => row.Setpoint.Carried[index]);
        }

        if (hasRate)
        {
            foreach ((string name, int axis) in Columns.Velocities(data).Zip(Columns.VelocityAxes(data)))
            {
                Add(name, row => row.Setpoint.Velocity[axis]);
            }
        }

        Add("speed", row => row.Speed);
        return columns;
    }
}
