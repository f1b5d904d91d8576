namespace StableGp;

/// <summary>One column of a task: either a column that the recording shows, or values of its own.</summary>
/// <param name="Column">What the reader knows of it.</param>
/// <param name="Shown">Its place among the recording's columns; null if it is none of them.</param>
/// <param name="Values">If it is not shown, its value at each sample of each demonstration.</param>
internal sealed record TaskColumn(FileColumn Column, int? Shown, ValueList<ValueList<double>> Values)
{
    /// <summary>One coordinate of each of a demonstration's samples.</summary>
    public static ValueList<double> ValuesOf(Demonstration demo, int axis) =>
        new(Enumerable.Range(0, demo.States.Count).Select(row => demo.States.Row(row)[axis]));
}

/// <summary>
/// A recording that was read with the default options shows no orientation, since only a task can learn one. Its caller
/// may still choose the task preset, so the reader keeps the orientation and the gripper here.
/// </summary>
/// <param name="Columns">All columns of the task, in order.</param>
/// <param name="Times">The times of each demonstration's samples in those columns.</param>
/// <param name="Samples">The samples that the recording showed, by which its demonstrations are recognised.</param>
/// <param name="Notes">What the reader decided about the further columns.</param>
/// <param name="Guesses">Those of the decisions that it took from the numbers.</param>
internal sealed record TaskColumns(
    ValueList<TaskColumn> Columns,
    ValueList<ValueList<double>> Times,
    ValueList<StateList> Samples,
    ValueList<Message> Notes,
    ValueList<Guess> Guesses)
{
    /// <summary>
    /// The recording with the columns that it does not show. The caller may have chosen among its demonstrations, and
    /// given them other times. If the samples or the names are no longer those that were read, there is a warning.
    /// </summary>
    public static Recording AddTo(Recording recording, List<Message> notes)
    {
        if (recording.Provenance is not { Task: { } task } read)
        {
            return recording;
        }

        Outcome<Recording> whole = task.Then(columns => columns.AddTo(recording, read));
        if (!whole.IsSuccess)
        {
            notes.Add(Message.Of($"warning: the task lacks the file's orientation or gripper: {whole.Problem.Line}"));
            return recording;
        }

        notes.Add($"the task also has what was left out in reading: {string.Join(", ", whole.Value.Columns)}");
        notes.AddRange(task.Value.Notes.Except(recording.NoteMessages));
        return whole.Value;
    }

    private Outcome<Recording> AddTo(Recording recording, Provenance read)
    {
        // Two demonstrations may differ only in what is not shown, so of several with equal samples, the one in the
        // same place is meant.
        int Source(Demonstration demo, int place) => place < Samples.Count && Samples[place] == demo.States
            ? place
            : Enumerable.Range(0, Samples.Count).FirstOrDefault(other => Samples[other] == demo.States, -1);
        int[] sources = [.. recording.Demonstrations.Select(Source)];
        if (!read.Describes(recording.Columns) || sources.Contains(-1))
        {
            return new Problem("", "the recording is no longer as it was read, so read it with ReadOptions.Task");
        }

        return recording with
        {
            Demonstrations = new(recording.Demonstrations.Zip(sources, Widened)),
            Columns = new(Columns.Select(column => column.Column.Name)),
            Provenance = new(new(Columns.Select(column => column.Column)), new(read.Guesses.Union(Guesses))),
        };
    }

    /// <summary>The caller's times apply unless the further columns have brought another number of samples.</summary>
    private Demonstration Widened(Demonstration demo, int source)
    {
        State Sample(int row) => State.From(Columns.Select(column =>
            column.Shown is int axis ? demo.States.Row(row)[axis] : column.Values[source][row]));
        int count = Columns.FirstOrDefault(column => column.Shown is null)?.Values[source].Count ?? demo.States.Count;
        StateList states = StateList.From(Enumerable.Range(0, count).Select(Sample));
        return new(states, count == demo.States.Count ? demo.Times : Times[source]);
    }
}
