namespace StableGp;

/// <summary>A number that each moment of a run has.</summary>
internal sealed record RunColumn(string Name, Func<Moment, double> Value);

/// <summary>The columns of a simulated run: those that the tool prints, and that formulas read.</summary>
/// <param name="Data">The model's data, for its names.</param>
/// <param name="HasRate">Whether the rows are ticks, which have velocities.</param>
/// <param name="HasRobot">Whether the state is a robot's, and so differs from the setpoint.</param>
internal sealed record RunColumns(TrainingSet Data, bool HasRate, bool HasRobot)
{
    /// <summary>The arm whose joints are further columns; null for none.</summary>
    public Mounting? Mounting { get; init; }

    /// <summary>The columns that are printed, in their order.</summary>
    public RunColumn[] Printed => All[..^1];

    /// <summary>The printed columns, and the speed. A name that is already taken gets a number, as in V_2.</summary>
    public RunColumn[] All
    {
        get
        {
            RunColumn[] columns = [.. Listed()];
            HashSet<string> taken = [.. columns.Select(column => column.Name)], seen = [];
            string Free(string name) => Enumerable.Range(2, taken.Count).Select(n => $"{name}_{n}").First(taken.Add);
            return [.. columns.Select(one => seen.Add(one.Name) ? one : one with { Name = Free(one.Name) })];
        }
    }

    private IEnumerable<string> Names => All.Select(column => column.Name);

    /// <summary>The name and the axis of each velocity: the plain axes, and then each orientation's three.</summary>
    public static IEnumerable<(string Name, int Axis)> Velocities(TrainingSet data) =>
    [
        .. data.Space.Flat.Select(axis => ($"velocity_{data.Columns[axis]}", axis)),
        .. from hand in data.Space.Orientations.Index()
           from turn in "xyz".Zip([hand.Item.X, hand.Item.Y, hand.Item.Z])
           let number = hand.Index > 0 ? $"_{hand.Index + 1}" : ""
           select ($"angular_velocity{number}_{turn.First}", turn.Second),
    ];

    /// <summary>Keeps some columns of a run, and its last moment.</summary>
    public static Outcome<(RunTable Table, Moment Last)> Tabulate(IEnumerable<Moment> moments, RunColumn[] columns)
    {
        Series.Builder times = new();
        Series.Builder[] values = [.. columns.Select(_ => new Series.Builder())];
        Moment? last = null;
        foreach (Moment moment in moments)
        {
            if (times.Count == RunTable.MostRows)
            {
                return Trial.TooLong;
            }

            times.Add((last = moment).Time);
            for (int i = 0; i < columns.Length; i++)
            {
                values[i].Add(columns[i].Value(moment));
            }
        }

        RunTable table = RunTable.Of(times.Build(), columns.Zip(values, (column, kept) => (column.Name, kept.Build())));
        return (table.WithArrival(last!.HasArrived ? last.Time : double.PositiveInfinity), last);
    }

    /// <summary>The columns that a formula reads, but for the time, which every table has.</summary>
    public Outcome<RunColumn[]> ReadBy(Formula formula)
    {
        (RunColumn[] all, ValueList<string> needed) = (All, formula.Columns);
        string? missing = needed.Except(all.Select(column => column.Name)).FirstOrDefault();
        if (missing is null)
        {
            return Array.FindAll(all, column => column.Name != "t" && needed.Contains(column.Name));
        }

        Option? remedy = (this with { HasRate = true }).Names.Contains(missing) ? Option.Rate
            : (this with { HasRobot = true }).Names.Contains(missing) ? Option.Lag
            : null;
        return remedy is null
            ? formula.MissingFrom([.. Names])!
            : new Problem("", Message.Of($"'{missing}' needs {remedy}; the columns are {string.Join(", ", Names)}"));
    }

    private static IEnumerable<RunColumn> Coordinates(IEnumerable<string> names, Func<Moment, State> state) =>
        names.Select((name, axis) => new RunColumn(name, row => state(row)[axis]));

    /// <summary>The model's columns stand where they do without an arm, and those that an arm adds follow.</summary>
    private IEnumerable<RunColumn> Listed()
    {
        IEnumerable<RunColumn> velocities = (HasRate ? Velocities(Data) : [])
            .Select(velocity => new RunColumn(velocity.Name, row => row.RobotVelocity[velocity.Axis]));
        Group state = new(Coordinates(Data.Columns, row => row.Position), velocities);
        ValueList<string> names = Mounting?.Columns.Names ?? new([]);
        Group joints = new(
            Coordinates(names, row => row.Joints),
            Coordinates(names.Select(name => $"velocity_{name}"), row => row.JointVelocities));
        (Group own, Group added) = Mounting is { IsOfJoints: true } ? (joints, state) : (state, joints);
        IEnumerable<RunColumn> Setpoints(IEnumerable<string> of, Func<Moment, State> told) =>
            Coordinates(HasRobot ? of.Select(name => $"setpoint_{name}") : [], told);
        return
        [
            new("step", row => row.Setpoint.Step),
            new("t", row => row.Time),
            .. own.Values,
            new("V", row => row.Value),
            new("corrected", row => row.Setpoint.Corrected ? 1 : 0),
            .. Data.HasProgress ? [new("progress", row => row.Setpoint.Progress)] : Array.Empty<RunColumn>(),
            .. Coordinates(Data.CarriedColumns, row => row.Setpoint.Carried),
            .. own.Velocities,
            .. added.Values,
            .. added.Velocities,
            .. Setpoints(Data.Columns, row => row.Setpoint.Position),
            .. Setpoints(names, row => row.Setpoint.Joints),
            new("speed", row => row.RobotSpeed),
        ];
    }

    private sealed record Group(IEnumerable<RunColumn> Values, IEnumerable<RunColumn> Velocities);
}
