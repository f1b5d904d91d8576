namespace StableGp.IO;

/// <summary>One of several files: as it was read, and with its columns in the order of the others'.</summary>
internal sealed record MergedFile(string File, Reading Reading, Recording Aligned);

/// <summary>Joins the recordings of several files, whose columns must be the same but may differ in order.</summary>
internal sealed class RecordingMerger(ReadOptions options)
{
    private readonly List<MergedFile> parts = [];
    private readonly List<Message> notes = [];

    // The first file that names its columns, or else the first file.
    private int reference;

    public void Note(Message decision) => notes.Add(decision.OneLine());

    public void Add(string file, Reading reading)
    {
        Recording recording = parts.Count > 0 ? Align(file, reading) : reading.Recording;
        CheckFrame(file, reading);
        if (parts.Count > 0 && IsNamed(recording) && !IsNamed(parts[reference].Aligned))
        {
            reference = parts.Count;
        }

        parts.Add(new(file, reading, recording));
        if (recording.Demonstrations.Sum(demo => demo.States.Span.Length) > Limits.Numbers / 4)
        {
            // The file's bytes are as large as its numbers, and nothing else would free them in time.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    public Recording Merge()
    {
        new Source("", options).Require(parts.Count > 0, "no input was given");

        // What holds for every file is said once.
        IEnumerable<(Message Note, string File)> said =
            parts.SelectMany(p => p.Aligned.NoteMessages.Select(note => (note, p.File)));
        foreach (IGrouping<Message, string> files in said.GroupBy(pair => pair.Note, pair => pair.File))
        {
            string names = Wording.List(files.Select(file => Path.GetFileName(file)));
            Note(files.Count() == parts.Count ? files.Key : $"{names}: " + files.Key);
        }

        ValueList<Demonstration> all = new(parts.SelectMany(part => part.Aligned.Demonstrations));
        string[] owners = [.. parts.SelectMany(part => part.Aligned.Demonstrations.Select(_ => part.File))];

        // The runs of a system may differ in size by any factor.
        if (parts.Count > 1 && !options.IsForSystem && MixedUnits.Check(all, i => owners[i]) is { } problem)
        {
            throw new InputException(problem.Place, problem.CauseMessage);
        }

        ValueList<string> columns = parts[reference].Aligned.Columns;
        ValueList<Guess> guesses = new(parts.SelectMany(part => part.Reading.Provenance.Guesses).Distinct());
        IEnumerable<FileColumn> known = parts[reference].Reading.Provenance.Columns
            .Zip(columns, (column, name) => column with { Name = name });
        Provenance provenance = parts[reference].Reading.Provenance with
        {
            Columns = new(known),
            Guesses = guesses,
            Task = TaskColumnMerger.Merge(parts, parts[reference]),
        };
        return new(all, columns, notes) { Provenance = provenance };
    }

    private static bool IsNamed(Recording recording) =>
        !recording.Columns.Equals(Recording.DefaultColumns(recording.Columns.Count));

    private void CheckFrame(string file, Reading reading)
    {
        MergedFile? other = reading.Frame is null ? null : parts.Find(part => part.Reading.Frame is not null);
        if (reading.Frame is { } frame && other?.Reading.Frame is { } first && first != frame)
        {
            Note(Frames.Conflict(first, frame, new(file, options), $"transform them to that of {other.File}"));
        }
    }

    private Recording Align(string file, Reading reading)
    {
        (string firstFile, Reading model, Recording first) = parts[reference];
        Recording recording = reading.Recording;
        bool byJoint = model.Joints is not null && reading.Joints is not null;
        if (byJoint)
        {
            (first, recording) = (first.WithColumns(model.Joints!), recording.WithColumns(reading.Joints!));
        }

        Source source = new(file, options);
        string contrast = $"{Wording.List(recording.Columns)}, but {firstFile} has";
        source.Require(recording.Columns.Count == first.Columns.Count,
            Message.Of($"mixed dimensions: it has the {recording.Columns.Count} state columns {contrast} the "
                + $"{first.Columns.Count} columns {Wording.List(first.Columns)}; choose with {Option.Columns}"));
        if (recording.Columns.Equals(first.Columns))
        {
            return recording;
        }

        // Columns that are chosen by their numbers are matched by those.
        bool isChosen = options.Columns.Count > 0 && !byJoint;
        bool byNumber = isChosen && options.Columns.All(word => word.All(char.IsAsciiDigit));
        ColumnName[] names = [.. recording.Columns.Select(name => new ColumnName(name))];
        int[] order = [.. first.Columns.Select(name => Array.FindIndex(names, new ColumnName(name).Means))];
        if (!byNumber && !order.Contains(-1) && order.Distinct().Count() == order.Length)
        {
            return order.SequenceEqual(order.Order()) ? recording : Reorder(file, recording, order);
        }

        source.Require(!IsNamed(first) || !IsNamed(recording) || isChosen,
            Message.Of($"its state columns are {contrast} {Wording.List(first.Columns)}; if they are the same in the "
                + $"same units, give their {(byJoint ? "names" : "numbers")} with {Option.Columns}"));
        Note($"{file}: columns matched by position: it has {contrast} {Wording.List(first.Columns)}");
        return recording;
    }

    private Recording Reorder(string file, Recording recording, int[] order)
    {
        Note($"{file}: columns put in the order of {parts[reference].File}");
        State Pick(State state) => State.From(order.Select(axis => state[axis]));
        Demonstration[] demos = [.. recording.Demonstrations.Select(x => x with { States = x.States.Map(Pick) })];
        return new(new(demos), new(order.Select(axis => recording.Columns[axis])), recording.NoteMessages);
    }
}
