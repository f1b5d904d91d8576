namespace StableGp;

/// <summary>One demonstrated motion, as it was recorded.</summary>
/// <param name="States">The samples, in order.</param>
/// <param name="Times">The time of each sample in seconds from any origin, or empty if unknown.</param>
public sealed record Demonstration(StateList States, ValueList<double> Times)
{
    /// <summary>The samples, in order.</summary>
    public StateList States { get; init; } = Require.NotNull(States);

    /// <summary>The time of each sample, or empty.</summary>
    public ValueList<double> Times { get; init; } = Require.NotNull(Times);

    /// <summary>A demonstration whose samples have no times.</summary>
    public static Demonstration From(IEnumerable<State> states) => new(StateList.From(states), new([]));

    /// <summary>The same samples with these times, in seconds.</summary>
    public Demonstration WithTimes(IEnumerable<double> times) => this with { Times = new(times) };

    /// <summary>The same samples, evenly spaced in time.</summary>
    public Demonstration WithSampleInterval(double seconds) =>
        WithTimes(Enumerable.Range(0, States.Count).Select(i => i * seconds));
}

/// <summary>Demonstrations of one motion.</summary>
/// <param name="Demonstrations">The demonstrations, all of one dimension.</param>
/// <param name="Columns">A name for each coordinate.</param>
/// <param name="Notes">What the reader decided on the way, one line each.</param>
public sealed record Recording(
    ValueList<Demonstration> Demonstrations, ValueList<string> Columns, ValueList<string> Notes)
{
    internal Recording(ValueList<Demonstration> demonstrations, ValueList<string> columns, IEnumerable<Message> notes)
        : this(demonstrations, columns, ValueList.Of<string>()) => NoteMessages = new(notes);

    /// <summary>The demonstrations.</summary>
    public ValueList<Demonstration> Demonstrations { get; init; } = Require.NotNull(Demonstrations);

    /// <summary>A name for each coordinate.</summary>
    public ValueList<string> Columns { get; init; } = Require.NotNull(Columns);

    /// <summary>What the reader decided.</summary>
    public ValueList<string> Notes
    {
        get => Message.ForLibrary(NoteMessages);
        init => NoteMessages = Message.FromTexts(Require.NotNull(value));
    }

    internal ValueList<Message> NoteMessages { get; init; } = Message.FromTexts(Require.NotNull(Notes));

    /// <summary>Null unless it was read from files.</summary>
    internal Provenance? Provenance { get; init; }

    /// <summary>A recording whose coordinates are named x1, x2, ….</summary>
    public static Recording From(IEnumerable<Demonstration> demonstrations)
    {
        ValueList<Demonstration> all = new(demonstrations);
        return new(all, DefaultColumns(all.Count == 0 ? 0 : all[0].States.Dimension), ValueList.Of<string>());
    }

    /// <summary>The same recording with these names for its coordinates.</summary>
    public Recording WithColumns(IEnumerable<string> columns) => this with { Columns = new(columns) };

    /// <summary>
    /// Whether everything that can decide a fit is equal. Beside the demonstrations, columns and notes, that is what a
    /// file gave: its columns' numbers and roles, the reader's guesses, and an orientation or gripper kept for a task.
    /// </summary>
    public bool Equals(Recording? other) =>
        other is not null && Demonstrations == other.Demonstrations && Columns == other.Columns && Notes == other.Notes
        && Enumerable.Range(0, Columns.Count).All(column => DecideAlike(InFile(column), other.InFile(column)))
        && Provenance.DecideAlike(Provenance, other.Provenance);

    /// <inheritdoc />
    public override int GetHashCode() => HashCode.Combine(Demonstrations, Columns, Notes);

    /// <summary>What the reader knew of a column. One that was built or renamed in memory counts from 1.</summary>
    internal FileColumn InFile(int column) => Provenance is { } read && read.Describes(Columns)
        ? read.Columns[column]
        : new(Columns[column], column + 1, new([Columns[column]]), PoseRole.Open);

    internal int FileNumber(int column) => InFile(column).Number;

    internal Box Bounds() => Box.Around([.. Demonstrations.Select(demo => demo.States)]);

    internal static ValueList<string> DefaultColumns(int dimension) =>
        new(Enumerable.Range(1, dimension).Select(axis => $"x{axis}"));

    private static bool DecideAlike(FileColumn first, FileColumn second) =>
        (first.Number, first.Role) == (second.Number, second.Role);
}
