namespace StableGp.IO;

/// <summary>
/// Where name0, name1, … name the joints of position0, position1, …, gives each joint its own channel. The keys and
/// values of a map do the same.
/// </summary>
internal static class NamedJoints
{
    /// <summary>A joint that covers less than a milliradian or a millimetre stands still.</summary>
    private const double LeastMotion = 1e-3;

    private static readonly string[] Header = ["sec", "nanosec", "frame_id"];

    private static readonly string[] Lists = ["name", "position", "velocity", "effort"];

    public static Table Apart(Table table, Source source)
    {
        table = table with { Channels = WithMessageNames(table.Channels) };
        ILookup<string, Channel> lists = table.Channels.ToLookup(ListOf);
        bool isMap = lists.Contains("key") && !lists.Contains("name");
        Channel[] names = [.. lists[isMap ? "key" : "name"].Where(name => name.Text is not null)];
        Channel[] positions = [.. lists[!isMap && lists.Contains("position") ? "position" : "value"]];
        if (names.Length < 2 || names.Length != positions.Length)
        {
            return table;
        }

        Channel Of(string joint, string name)
        {
            Channel? Slot(int row) => positions.ElementAtOrDefault(Array.FindIndex(names, n => n.Text!(row) == joint));
            return new(name, row => Slot(row)?.At(row) ?? double.NaN)
            {
                Text = positions[0].Text is null ? null : row => Slot(row)?.Text?.Invoke(row) ?? "",
                Group = joint,
                IsKnownByGroup = true,
            };
        }

        string[] joints = [.. Range(0, table.Rows).SelectMany(row => names.Select(name => name.Text!(row)))
            .Where(joint => joint != "").Distinct().Take(Limits.Width)];
        IEnumerable<Channel> Replaced(Func<Channel, int, Channel> replace) => table.Channels.Select(channel =>
            Array.IndexOf(positions, channel) is >= 0 and int slot ? replace(channel, slot) : channel);
        if (joints.Length == names.Length)
        {
            // A slot keeps its name, unless that would hide a gripper.
            Channel InSlot(Channel old, int slot) =>
                Of(joints[slot], old.Name) with { TaskName = Grippers.IsNamed(joints[slot]) ? joints[slot] : null };
            return table with { Channels = [.. Replaced(InSlot)] };
        }

        Channel IfMoving(Channel joint) => new Samples(table.Rows, 1, (row, _) => joint.At(row)).Extent() > LeastMotion
            ? joint.Declared(Role.State, "a joint that the rows name")
            : joint.Declared(Role.Unused, "a joint that stands still") with { IsGuessed = true };
        source.Note("the rows name different joints, so those that move are read, joined by time");
        IEnumerable<Channel> others =
            Replaced((old, _) => new Channel("", old.At).Declared(Role.Unused, "sorted by joint"));
        return table with { Channels = [.. others, .. joints.Select(joint => IfMoving(Of(joint, joint)))] };
    }

    /// <summary>"position" for field.position3, and for points0.positions3.</summary>
    private static string ListOf(Channel channel) =>
        new ColumnName(channel.Name).Words is [.., string list, [>= '0' and <= '9', ..]] ? list.TrimEnd('s') : "";

    /// <summary>ros2 topic echo --csv has no header: a stamp, a frame, the joints' names, then lists as long.</summary>
    private static IReadOnlyList<Channel> WithMessageNames(IReadOnlyList<Channel> all)
    {
        static bool IsWord(Channel channel) =>
            channel.Text?.Invoke(0) is [_, ..] cell && !NumberText.IsNumberOrGap(cell);
        int joints = all.Skip(Header.Length).TakeWhile(IsWord).Count();
        if (joints < 2 || all.Any(channel => channel.Name != ""))
        {
            return all;
        }

        bool hasHeader = all[1].At(0) % 1 == 0 && !NumberText.IsNumber(all[2].Text!(0));
        bool hasLists = Math.DivRem(all.Count - Header.Length, joints) is (2 or 3 or 4, 0);
        IEnumerable<string> names = Header.Concat(Lists.SelectMany(list => Range(0, joints).Select(k => $"{list}{k}")));
        return hasHeader && hasLists ? [.. all.Zip(names, (channel, name) => channel with { Name = name })] : all;
    }
}
