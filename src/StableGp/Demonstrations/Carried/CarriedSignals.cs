namespace StableGp;

/// <summary>
/// Columns that are replayed by progress and never fed back, such as a gripper's width or a stiffness.
/// </summary>
internal sealed record CarriedSignals
{
    /// <summary>A column with no more distinct values than this only ever takes those.</summary>
    private const int FewValues = 8;

    /// <summary>For each state, the share of each column's whole up and down that lies behind it.</summary>
    private readonly ValueList<StateList> phases;

    /// <param name="columns">Their names.</param>
    /// <param name="isDiscrete">For each, whether it switches between a few values.</param>
    /// <param name="values">For each demonstration, a row for each of its states.</param>
    /// <param name="given">The gripper, if the options name it.</param>
    public CarriedSignals(
        ValueList<string> columns, ValueList<bool> isDiscrete, ValueList<StateList> values, GivenGripper? given)
    {
        (Columns, IsDiscrete, Values, phases) = (columns, isDiscrete, values, new(values.Select(Phases)));
        Switches = StableGp.Switches.Of(columns, isDiscrete, values, given);
        int[] switching = [.. Switches.SelectMany(all => all).Select(change => change.Column).Distinct().Order()];
        Gripper = switching.Length == 0 ? null : Gripper.Of(given?.Columns.ToArray() ?? switching, values);
        Given = given;
    }

    public static CarriedSignals None { get; } = new(new([]), new([]), new([]), null);

    public ValueList<string> Columns { get; }

    public ValueList<bool> IsDiscrete { get; }

    public ValueList<StateList> Values { get; }

    /// <summary>For each demonstration, where its gripper opens or closes.</summary>
    public ValueList<ValueList<Switch>> Switches { get; }

    public bool HasSwitches => Gripper is not null;

    public GivenGripper? Given { get; }

    /// <summary>Null if none switches.</summary>
    public Gripper? Gripper { get; }

    /// <summary>
    /// For each demonstration, the poses at its switches before it was thinned. A model file may lack them.
    /// </summary>
    public ValueList<ValueList<State>> RecordedPoses { get; init; } = new([]);

    /// <summary>What a run remembers: each column's value, then each one's phase, then the demonstration.</summary>
    public int MemoryLength => (2 * Columns.Count) + 1;

    public static ValueList<bool> Discrete(IReadOnlyList<StateList> recorded) =>
        new(Enumerable.Range(0, recorded[0].Dimension).Select(column =>
            !recorded.SelectMany(rows => rows).Select(row => row[column]).Distinct().Skip(FewValues).Any()));

    /// <summary>The memory of a run that has not begun.</summary>
    public State Forgotten() => State.Own([.. Enumerable.Repeat(-1.0, MemoryLength - 1), 0]);

    /// <summary>
    /// Takes the values of a demonstration at a progress. A value is only replaced by one of a later phase, so a
    /// gripper cannot open again because noise set progress back, or made a later demonstration the nearest.
    /// </summary>
    public void Recall(Routes routes, int demo, double progress, Span<double> memory)
    {
        memory[^1] = demo;
        (int step, double share) = Columns.Count > 0 ? routes.Find(demo, progress) : default;
        for (int column = 0; column < Columns.Count; column++)
        {
            double along = IsDiscrete[column] ? Math.Round(share) : share;
            double phase = Between(phases[demo], step, along, column);
            if (phase > memory[Columns.Count + column])
            {
                (memory[column], memory[Columns.Count + column]) = (Between(Values[demo], step, along, column), phase);
            }
        }
    }

    private static double Between(StateList rows, int step, double share, int column)
    {
        (double from, double to) = (rows.Row(step)[column], rows.Row(step + 1)[column]);
        return share == 1 ? to : from + (share * (to - from));
    }

    private static StateList Phases(StateList values)
    {
        int width = values.Dimension;
        double[] sums = new double[values.Span.Length];
        for (int i = width; i < sums.Length; i++)
        {
            sums[i] = sums[i - width] + Math.Abs(values.Span[i] - values.Span[i - width]);
        }

        return new(width, [.. sums.Select((sum, i) => sum > 0 ? sum / sums[sums.Length - width + (i % width)] : 0)]);
    }
}
