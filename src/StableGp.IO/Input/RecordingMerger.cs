namespace StableGp.IO;

/// <summary>Joins the recordings of several files, whose columns must be the same but may differ in order.</summary>
internal sealed class RecordingMerger(ReadOptions options)
{
    private readonly List<Part> parts = [];
    private readonly List<string> notes = [];

    // The first file that names its columns, or else the first file.
    private int reference;

    public void Note(string decision) => notes.AddRange(decision == "" ? [] : [Wording.OneLine(decision)]);

    public void Add(string file, Reading reading)
    {
        Recording recording = parts.Count > 0 ? Align(file, reading) : reading.Recording;
        reference = parts is [] || IsNamed(parts[reference].Recording) || !IsNamed(recording) ? reference : parts.Count;
        parts.Add(new(file, recording, reading.Joints));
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
        IEnumerable<string[]> said = parts.SelectMany(p => p.Recording.Notes.Select(note => new[] { note, p.File }));
        foreach (IGrouping<string, string> files in said.GroupBy(pair => pair[0], pair => pair[1]))
        {
            string names = Wording.List(files.Select(file => Path.GetFileName(file)));
            Note(files.Count() == parts.Count ? files.Key : $"{names}: {files.Key}");
        }

        ValueList<Demonstration> all = new(parts.SelectMany(part => part.Recording.Demonstrations));
        string[] owners = [.. parts.SelectMany(part => part.Recording.Demonstrations.Select(_ => part.File))];
        return parts.Count > 1 && MixedUnits.Check(all, i => owners[i]) is { } problem
            ? throw new InputException(problem.Place, problem.Cause)
            : new(all, parts[reference].Recording.Columns, new(notes));
    }

    private static bool IsNamed(Recording recording) =>
        !recording.Columns.Equals(Recording.DefaultColumns(recording.Columns.Count));

    private Recording Align(string file, Reading reading)
    {
        (string firstFile, Recording first, string[]? joints) = parts[reference];
        bool byJoint = joints != null && reading.Joints != null, isChosen = options.Columns.Count > 0 && !byJoint;
        Recording recording = byJoint ? reading.Recording.WithColumns(reading.Joints!) : reading.Recording;
        (first, Source source) = (byJoint ? first.WithColumns(joints!) : first, new Source(file, options));
        string contrast = $"{Wording.List(recording.Columns)}, but {firstFile} has";
        source.Require(recording.Columns.Count == first.Columns.Count,
            $"mixed dimensions: it has the {recording.Columns.Count} state columns {contrast} "
            + $"the {first.Columns.Count} columns {Wording.List(first.Columns)}; choose with --columns");
        if (recording.Columns.Equals(first.Columns))
        {
            return recording;
        }

        ColumnName[] names = [.. recording.Columns.Select(name => new ColumnName(name))];
        int[] order = [.. first.Columns.Select(name => Array.FindIndex(names, new ColumnName(name).Means))];
        if (!isChosen && !order.Contains(-1) && order.Distinct().Count() == order.Length)
        {
            return order.SequenceEqual(order.Order()) ? recording : Reorder(file, recording, order);
        }

        source.Require(!IsNamed(first) || !IsNamed(recording) || isChosen,
            $"its state columns are {contrast} {Wording.List(first.Columns)}; if they are the same in the same units, "
            + $"give their {(byJoint ? "names" : "numbers")} with --columns");
        Note($"{file}: columns matched by position: it has {contrast} {Wording.List(first.Columns)}");
        return recording;
    }

    private Recording Reorder(string file, Recording recording, int[] order)
    {
        Note($"{file}: columns put in the order of {parts[reference].File}");
        State Pick(State state) => State.From(order.Select(axis => state[axis]));
        Demonstration[] demos = [.. recording.Demonstrations.Select(x => x with { States = x.States.Map(Pick) })];
        return new(new(demos), new(order.Select(axis => recording.Columns[axis])), recording.Notes);
    }

    private sealed record Part(string File, Recording Recording, string[]? Joints);
}
