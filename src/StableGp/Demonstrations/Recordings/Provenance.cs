namespace StableGp;

/// <summary>What a reader found a column of the motion to be, from the file's format or from the names.</summary>
internal enum PoseRole
{
    /// <summary>The reader leaves that open.</summary>
    Open,
    Orientation,
    Gripper,
}

/// <summary>What a reader knows of one column of a recording.</summary>
/// <param name="Name">Its name as it was read.</param>
/// <param name="Number">Its number in the file, from 1; or 0 if it was computed from other columns.</param>
/// <param name="Words">The words by which an option means the file's columns that it was made of.</param>
/// <param name="Role">Its part in a pose.</param>
internal sealed record FileColumn(string Name, int Number, ValueList<string> Words, PoseRole Role);

/// <summary>What a reader knows of a recording, and preparation needs.</summary>
/// <param name="Columns">The recording's columns as they were read.</param>
/// <param name="Guesses">What the reader decided from the numbers.</param>
internal sealed record Provenance(ValueList<FileColumn> Columns, ValueList<Guess> Guesses)
{
    /// <summary>The columns of a task, if the files have an orientation or gripper that is not shown.</summary>
    public Outcome<TaskColumns>? Task { get; init; }

    /// <summary>The velocities and the like that were left out unasked, although a system has them as state.</summary>
    public ValueList<string> Rates { get; init; } = new([]);

    /// <summary>Whether preparation gets the same guesses and the same further columns from both.</summary>
    public static bool DecideAlike(Provenance? first, Provenance? second) =>
        first?.Task is null && second?.Task is null
            ? (first?.Guesses ?? new([])) == (second?.Guesses ?? new([]))
            : first == second;

    /// <summary>Whether these are still the names that were read. A caller may have given others.</summary>
    public bool Describes(ValueList<string> names) => Columns.Select(column => column.Name).SequenceEqual(names);
}
