namespace StableGp;

/// <summary>What a reader knows of a recording, and preparation needs.</summary>
/// <param name="Columns">The names as they were read.</param>
/// <param name="Numbers">The number of each in its file, from 1; or 0 for one that was computed from others.</param>
/// <param name="Guesses">What the reader decided from the numbers.</param>
internal sealed record Provenance(ValueList<string> Columns, ValueList<int> Numbers, ValueList<Guess> Guesses)
{
    /// <summary>For each column, the words by which an option means the file's columns that it was made of.</summary>
    public ValueList<ValueList<string>> Words { get; init; } = new([]);

    /// <summary>The same files as a task needs them, if they were read without their orientation or gripper.</summary>
    public Outcome<Recording>? Whole { get; init; }

    /// <summary>The samples as they were read, one entry for each demonstration of <see cref="Whole"/>.</summary>
    public ValueList<StateList> Samples { get; init; } = new([]);

    /// <summary>Whether preparation gets the same guesses and the same whole recording from both.</summary>
    public static bool DecideAlike(Provenance? first, Provenance? second) =>
        first?.Whole is null && second?.Whole is null
            ? (first?.Guesses ?? new([])) == (second?.Guesses ?? new([]))
            : first == second;

    /// <summary>
    /// The recording that these options should see. A task gets the orientation and gripper of each demonstration that
    /// is still as it was read, so the caller may choose among demonstrations and give them other times.
    /// </summary>
    public static Recording Complete(Recording recording, PrepareOptions options, List<Message> notes)
    {
        if (!options.HasProgress || recording.Provenance is not { Whole: { } whole } read)
        {
            return recording;
        }

        Outcome<Recording> completed = whole.Then(all => read.Matching(recording, all));
        if (completed.IsSuccess)
        {
            notes.Add($"the task also has what was left out in reading: {string.Join(", ", completed.Value.Columns)}");
            notes.AddRange(completed.Value.NoteMessages.Except(recording.NoteMessages));
            return completed.Value;
        }

        notes.Add(Message.Of($"warning: the task lacks the file's orientation or gripper: {completed.Problem.Line}"));
        return recording with { Provenance = read with { Whole = null } };
    }

    private Outcome<Recording> Matching(Recording recording, Recording whole)
    {
        // Samples are matched by value. Two demonstrations may differ only in what was left out, so of several with
        // equal samples, the one in the same place is meant.
        int Source(Demonstration demo, int place) => place < Samples.Count && Samples[place] == demo.States
            ? place
            : Enumerable.Range(0, Samples.Count).FirstOrDefault(other => Samples[other] == demo.States, -1);
        int[] sources = [.. recording.Demonstrations.Select(Source)];
        bool isAsRead =
            recording.Columns == Columns && Samples.Count == whole.Demonstrations.Count && !sources.Contains(-1);
        if (!isAsRead)
        {
            return new Problem("", "the recording is no longer as it was read, so read it with ReadOptions.Task");
        }

        static Demonstration Timed(Demonstration twin, Demonstration demo) =>
            twin.States.Count == demo.States.Count ? twin with { Times = demo.Times } : twin;
        IEnumerable<Demonstration> twins = sources.Select(source => whole.Demonstrations[source]);
        return whole with { Demonstrations = new(twins.Zip(recording.Demonstrations, Timed)) };
    }
}
