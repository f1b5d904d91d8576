namespace StableGp.IO;

/// <summary>The notes that name what a file has and the recording lacks.</summary>
internal static class LeftOut
{
    /// <summary>A larger array is named without being read, whether it moves or not.</summary>
    private const int MostNumbersRead = 100_000;

    private static readonly (Role Role, string Finding, Message Advice)[] Kinds =
    [
        (Role.Counter, "ignored counters", ""),
        (Role.Text, "ignored text and labels", ""),
        (Role.Derivative, "ignored velocities and the like", ""),
        (Role.Unused, "ignored other columns", ""),
        (Role.Orientation, "orientation is left out", Message.Of($"; {Option.PresetTask} learns it")),
        (Role.Gripper, "the gripper is left out", Message.Of($"; {Option.PresetTask} carries it")),
    ];

    /// <param name="source">Has been read.</param>
    /// <param name="samples">The length of its first demonstration.</param>
    public static void Note(Source source, int samples)
    {
        ColumnPlan plan = source.Inventory.Plan!;
        foreach ((Role role, string finding, Message advice) in Kinds)
        {
            List<Column> columns = plan.With(role).FindAll(NeedsMention);
            source.Note(
                columns.Count > 0 && !(role == Role.Counter && plan.IsOwnOutput),
                $"{finding}: {Column.Labels(columns)}" + (source.Options.KeepsPose ? "" : advice));
        }

        string[] arrays = [.. source.Inventory.Unread()
            .Where(unread => !unread.Name.Split('/').Any(source.Inventory.Mentioned.Contains))
            .Where(unread => unread.Numbers is { } array && array.Shape.Contains(samples) && Moves(array, samples))
            .Select(unread => unread.Name)];
        source.Note(arrays.Length > 0, $"ignored arrays as long as the state: {Wording.List(arrays)}");

        bool lacksNumbers = plan.With(Role.Derivative, Role.Unused, Role.Orientation, Role.Gripper).Any(IsMeant);
        source.Note(
            lacksNumbers || arrays.Length > 0 || source.Inventory.Mentioned.Count > 0,
            "`stablegp inspect` lists all that the file holds, and why it is used or not");
    }

    /// <summary>A delimiter at the end of each line makes a column that nobody meant.</summary>
    public static bool IsMeant(Column column) =>
        column.Name.Text != "" || (column.Channel.Role is null && column.Channel.Text?.Invoke(0) != "");

    /// <summary>A test of values that may fail to decode, which then counts as passed.</summary>
    public static bool MayHold(Func<bool> test) =>
        InputException.Catch("", test) is not { IsSuccess: true, Value: false };

    /// <summary>A guess has a note of its own.</summary>
    private static bool NeedsMention(Column column) =>
        IsMeant(column) && (column.Channel.Role is not null || !column.IsSettled);

    private static bool Moves(NumericArray array, int samples)
    {
        int stride = array.Stride(Array.IndexOf(array.Shape, samples));
        bool Changes(int index) => index / stride % samples > 0 && !array[index].Equals(array[index - stride]);
        return array.Length > MostNumbersRead || MayHold(() => Range(0, array.Length).Any(Changes));
    }
}
