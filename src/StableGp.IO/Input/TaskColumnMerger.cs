namespace StableGp.IO;

/// <summary>Joins the orientations and grippers that the recordings of several files do not show.</summary>
internal static class TaskColumnMerger
{
    /// <summary>Null if no file has any.</summary>
    /// <param name="files">All files.</param>
    /// <param name="reference">The file whose columns set the order.</param>
    public static Outcome<TaskColumns>? Merge(List<MergedFile> files, MergedFile reference) =>
        files.TrueForAll(file => file.Reading.Provenance.Task is null) ? null : InputException.Catch("", () =>
        {
            ValueList<TaskColumn> model = ColumnsOf(reference);
            if (files.Find(file => ColumnsOf(file).Count != model.Count) is { } odd)
            {
                throw Mismatch(odd, reference);
            }

            TaskColumns[] all = [.. files.Select(file => file.Reading.Provenance.Task?.Value).OfType<TaskColumns>()];
            return new TaskColumns(
                new(model.Select(column => Joined(column, files, reference))),
                new(files.SelectMany(TimesOf)),
                new(files.SelectMany(file => file.Aligned.Demonstrations).Select(demo => demo.States)),
                new(all.SelectMany(task => task.Notes).Distinct()),
                new(all.SelectMany(task => task.Guesses).Distinct()));
        });

    private static ValueList<TaskColumn> ColumnsOf(MergedFile file) => file.Reading.Provenance.Task?.OrThrow().Columns
        ?? new(file.Reading.Provenance.Columns.Select((column, axis) => new TaskColumn(column, axis, new([]))));

    private static IEnumerable<ValueList<double>> TimesOf(MergedFile file) =>
        file.Reading.Provenance.Task?.Value.Times ?? file.Aligned.Demonstrations.Select(demo => demo.Times);

    /// <summary>What a column is known by in other files: its joint if the file names that, or else its name.</summary>
    private static ColumnName Key(TaskColumn column, MergedFile file)
    {
        int axis = file.Reading.Recording.Columns.ToList().IndexOf(column.Column.Name);
        return new(file.Reading.Joints?.ElementAtOrDefault(axis) ?? column.Column.Name);
    }

    /// <summary>A gripper may be shown as it is in one file, and have the values of its command in another.</summary>
    private static TaskColumn Joined(TaskColumn model, List<MergedFile> files, MergedFile reference)
    {
        ColumnName name = Key(model, reference);
        TaskColumn? Unshown(MergedFile file) =>
            ColumnsOf(file).FirstOrDefault(column => column.Shown is null && name.Means(Key(column, file)));
        if (model.Shown is not null && files.TrueForAll(file => Unshown(file) is null))
        {
            return model;
        }

        IEnumerable<ValueList<double>> Shown(MergedFile file)
        {
            int axis = model.Shown ?? file.Aligned.Columns.ToList().FindIndex(other => name.Means(new(other)));
            return axis < 0
                ? throw Mismatch(file, reference)
                : file.Aligned.Demonstrations.Select(demo => TaskColumn.ValuesOf(demo, axis));
        }

        return new(model.Column, null, new(files.SelectMany(file => Unshown(file)?.Values ?? Shown(file))));
    }

    private static InputException Mismatch(MergedFile file, MergedFile reference)
    {
        static string Names(MergedFile each) => Wording.List(ColumnsOf(each).Select(column => column.Column.Name));
        return new(file.File, $"it has {Names(file)}, but {reference.File} has {Names(reference)}");
    }
}
