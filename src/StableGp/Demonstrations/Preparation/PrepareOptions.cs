namespace StableGp;

/// <summary>What to do with a demonstration that ends beside the goal.</summary>
public enum Alignment
{
    /// <summary>Go on to the goal in a straight line, with steps of ordinary length.</summary>
    Bridge,

    /// <summary>Translate the whole demonstration so that it ends at the goal.</summary>
    Shift,
}

/// <summary>How distances weigh the axes.</summary>
public enum Scaling
{
    /// <summary>All axes are in the same unit.</summary>
    None,

    /// <summary>Each axis is measured against its own range: for states of mixed units.</summary>
    Axes,
}

/// <summary>The unit of the columns that are angles.</summary>
public enum AngleUnit
{
    /// <summary>Decide from each column's name; failing that, degrees if a value is beyond 8π.</summary>
    Detect,

    /// <summary>A full turn is 2π.</summary>
    Radians,

    /// <summary>A full turn is 360.</summary>
    Degrees,
}

/// <summary>How a recording becomes a <see cref="TrainingSet"/>.</summary>
public sealed record PrepareOptions
{
    private PrepareOptions()
    {
    }

    /// <summary>About 50 steps a demonstration, bridged to the mean of the ends.</summary>
    public static PrepareOptions Default { get; } = new();

    /// <summary>Adds progress, keeps pauses, finds orientations and grippers, and thins as the shape needs.</summary>
    public static PrepareOptions Task { get; } = new() { HasProgress = true };

    /// <summary>
    /// Takes the recording as measurements of a system, and estimates its true states, its noise and its equilibrium.
    /// Times may be uneven, and a missing cell is NaN.
    /// </summary>
    public static PrepareOptions System { get; } = new() { IsSystem = true, Noise = Noise.Learned };

    /// <summary>Whether the recording is taken as in <see cref="System"/>.</summary>
    public bool IsSystem { get; internal init; }

    /// <summary>
    /// For a system: 1 if the columns are its state, and 2 if they are positions without their rates.
    /// </summary>
    public int Order { get; private init; } = 1;

    /// <summary>Whether the states get a progress coordinate, as in <see cref="Task"/>.</summary>
    public bool HasProgress { get; internal init; }

    /// <summary>Every so many samples are kept; null to thin by time.</summary>
    public int? Stride { get; private init; }

    /// <summary>The goal; null for the mean of the ends.</summary>
    public State? Goal { get; private init; }

    /// <summary>The seconds between recorded samples; null for the recording's own times.</summary>
    public double? SampleInterval { get; private init; }

    /// <summary>What happens to a demonstration that ends beside the goal.</summary>
    public Alignment Alignment { get; private init; }

    /// <summary>How distances weigh the axes.</summary>
    public Scaling Scaling { get; private init; }

    /// <summary>What a leap in a path is, where the data does not tell.</summary>
    public Leaps Leaps { get; private init; }

    /// <summary>The noise that is smoothed away. <c>FitOptions.WithNoise</c> sets it.</summary>
    public Noise Noise { get; internal init; } = Noise.None;

    /// <summary>The columns of the quaternions; empty to find them.</summary>
    public ValueList<string> Orientation { get; private init; } = new([]);

    /// <summary>The columns that are angles.</summary>
    public ValueList<string> Angles { get; private init; } = new([]);

    /// <summary>Their unit.</summary>
    public AngleUnit AngleUnit { get; private init; }

    /// <summary>The columns that are carried along, besides those named like a gripper.</summary>
    public ValueList<string> Carried { get; private init; } = new([]);

    /// <summary>The columns of the gripper; empty to find them by their names.</summary>
    public ValueList<string> Gripper { get; private init; } = new([]);

    /// <summary>The end of their range at which it is closed.</summary>
    public ClosedEnd ClosedEnd { get; private init; }

    /// <summary>The distance that weighs as much as a turn of one radian; null to balance the two.</summary>
    public double? TurnWeight { get; private init; }

    /// <summary>Whether a guess from the numbers is refused.</summary>
    public bool IsStrict { get; internal init; }

    /// <summary>
    /// Refuses every guess from the numbers, the reader's too. The problem names the options to give.
    /// </summary>
    public PrepareOptions WithStrict() => this with { IsStrict = true };

    /// <summary>Keeps every <paramref name="stride"/>-th sample and the last, instead of thinning by time.</summary>
    public PrepareOptions WithStride(int stride)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(stride, 1);
        return this with { Stride = stride };
    }

    /// <summary>
    /// Sets the order of a system. With 2, the state is the columns and, after them, <c>NAME_rate</c> for each.
    /// </summary>
    public PrepareOptions WithOrder(int order) =>
        this with { Order = Require.That(order, order is 1 or 2, "1 or 2", nameof(order)) };

    /// <summary>Sets the goal, instead of taking the mean of the ends.</summary>
    public PrepareOptions WithGoal(State goal) => this with { Goal = Require.NotNull(goal) };

    /// <summary>Sets the seconds between recorded samples, in place of any times that the recording has.</summary>
    public PrepareOptions WithSampleInterval(double seconds) =>
        this with { SampleInterval = Require.Positive(seconds) };

    /// <summary>Sets what happens to a demonstration that ends beside the goal.</summary>
    public PrepareOptions WithAlignment(Alignment alignment) => this with { Alignment = Require.Defined(alignment) };

    /// <summary>Sets how distances weigh the axes.</summary>
    public PrepareOptions WithScaling(Scaling scaling) => this with { Scaling = Require.Defined(scaling) };

    /// <summary>Says what a leap in a path is, where the data does not tell.</summary>
    public PrepareOptions WithLeaps(Leaps leaps) => this with { Leaps = Require.Defined(leaps) };

    /// <summary>
    /// Names four columns for each unit quaternion, or <c>none</c>. Unless their names tell, they are w, x, y and z.
    /// Here and below a column is a name, a pattern with <c>*</c>, or its number in the file from 1.
    /// </summary>
    public PrepareOptions WithOrientation(IEnumerable<string> columns) => this with { Orientation = Names(columns) };

    /// <summary>
    /// Names the columns that repeat after a full turn, such as a heading or a continuous joint. A turn that is neither
    /// 2π nor 360 follows a colon: <c>wrist:4096</c>.
    /// </summary>
    public PrepareOptions WithAngles(IEnumerable<string> columns) => this with { Angles = Names(columns) };

    /// <summary>Sets the unit of those columns.</summary>
    public PrepareOptions WithAngleUnit(AngleUnit unit) => this with { AngleUnit = Require.Defined(unit) };

    /// <summary>
    /// Names columns that are replayed by progress and never fed back. With <c>none</c>, not even a gripper is.
    /// </summary>
    public PrepareOptions WithCarried(IEnumerable<string> columns) => this with { Carried = Names(columns) };

    /// <summary>
    /// Names the columns of the gripper, which are carried: one, such as a digital output, or all joints of a hand. Of
    /// several, the closed end is that of the first that moves at least half as far as any.
    /// </summary>
    public PrepareOptions WithGripper(IEnumerable<string> columns, ClosedEnd closedEnd) =>
        this with { Gripper = Names(columns), ClosedEnd = Require.Defined(closedEnd) };

    /// <summary>Sets the distance, in the unit of the positions, that weighs as much as a turn of one radian.</summary>
    public PrepareOptions WithTurnWeight(double distance) => this with
    {
        TurnWeight = Require.That(distance, distance is >= 1e-30 and <= 1e30, "1e-30 to 1e30", nameof(distance)),
    };

    private static ValueList<string> Names(IEnumerable<string> columns) =>
        new(Require.NotNull(columns).Select(column => Require.NotNull(column, nameof(columns)).Trim()));
}
