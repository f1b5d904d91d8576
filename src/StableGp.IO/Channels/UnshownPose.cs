namespace StableGp.IO;

/// <summary>
/// Gathers the orientation and the gripper that a recording does not show, in case it is prepared as a task. The roles,
/// the clock and the demonstrations are settled by then, and stay as they are.
/// </summary>
/// <param name="plan">The table's roles.</param>
/// <param name="clock">Null if the table has none.</param>
/// <param name="shown">The recording's demonstrations.</param>
/// <param name="stateless">The rows that hold none of the state, but may hold an orientation or a gripper.</param>
internal sealed class UnshownPose(ColumnPlan plan, Clock? clock, List<Gathered> shown, int[] stateless)
{
    /// <summary>The columns of a task; null if they are just the recording's.</summary>
    public Outcome<TaskColumns>? Gather(Source file)
    {
        // What is said about these columns is shown only if they are used.
        Source source = new(file.Name, file.Options.For(PrepareOptions.Task));
        List<Channel> before = plan.State.ConvertAll(column => column.Channel);
        Outcome<bool> hasMore = InputException.Catch(file.Name, () =>
        {
            plan.AdmitPose();
            new Poses(plan, source).ConvertRecognised();
            GripperCommands.Take(plan, source);
            return !plan.State.Select(column => column.Channel).SequenceEqual(before);
        });
        return hasMore is { IsSuccess: true, Value: false }
            ? null
            : hasMore.Then(_ => InputException.Catch(file.Name, () => Columns(before, source)));
    }

    private TaskColumns Columns(List<Channel> before, Source source)
    {
        StateColumns.CheckSize(plan, source);
        plan.Rows = [.. plan.Rows.Concat(stateless).Order()];
        MissingValues values = new(plan, clock, source);
        int[] further = [.. stateless.Except(values.Check())];
        List<Gathered> whole = RowsWith(further).ConvertAll(values.Gather);

        // A channel that is logged more often than the position, or that has long gaps, makes other rows the samples.
        bool areSameSamples = whole.Zip(shown).All(demo => demo.First.Samples.SequenceEqual(demo.Second.Samples));
        TaskColumn Of(FileColumn known, int axis)
        {
            int place = before.FindIndex(channel => ReferenceEquals(channel.At, plan.State[axis].Channel.At));
            return areSameSamples && place >= 0
                ? new(known, place, new([]))
                : new(known, null, new(whole.Select(each => TaskColumn.ValuesOf(each.Demo, axis))));
        }

        return new(
            new(StateColumns.Describe(plan, source).Select(Of)),
            new(whole.Select(each => each.Demo.Times)),
            new(shown.Select(each => each.Demo.States)),
            source.Notes,
            source.Guesses);
    }

    /// <summary>The rows of each demonstration. A further row goes to the one that is nearest in time.</summary>
    private List<int[]> RowsWith(int[] further)
    {
        if (further is [] || clock is null)
        {
            return shown.ConvertAll(demo => demo.Rows);
        }

        (int Row, int Demo)[] owned = [.. shown.SelectMany((demo, n) => demo.Rows.Select(row => (row, n))).Order()];
        int Owner(int row)
        {
            int next = ~Array.BinarySearch(owned, (row, 0));
            (int Row, int Demo) before = owned[Math.Max(next - 1, 0)], after = owned[Math.Min(next, owned.Length - 1)];
            bool isAfterNearer = Math.Abs(clock.Between(row, after.Row)) < Math.Abs(clock.Between(before.Row, row));
            return isAfterNearer ? after.Demo : before.Demo;
        }

        ILookup<int, int> owners = further.ToLookup(Owner);
        return [.. shown.Select((demo, n) => demo.Rows.Concat(owners[n]).Order().ToArray())];
    }
}
