namespace StableGp.IO.Logs;

/// <summary>Channels that a format stores together, such as the positions of a robot's joints.</summary>
internal static class Groups
{
    public static InputException Ambiguous(IEnumerable<(string Name, int Width)> groups, Source source) =>
        source.Refuse(
            $"any of {Wording.List(groups.Select(group => $"{group.Name} ({group.Width})"))} could be the state; "
            + "choose with --columns");

    /// <summary>Marks what the format calls the state, except the parts that their names give another role.</summary>
    public static IEnumerable<Channel> AsState(IReadOnlyList<Channel> channels)
    {
        static bool Grips(ColumnName name) => name.Has("finger") || NameRoles.IsGripper(name);
        ColumnName[] names = [.. channels.Select(channel => new ColumnName(channel.Name))];
        Role[] roles = NameRoles.Of(names);
        bool isHand = names.All(Grips);
        return channels.Select((channel, i) => channel with
        {
            Role = roles[i] is Role.Orientation or Role.Derivative ? roles[i]
                : !isHand && Grips(names[i]) ? Role.Gripper
                : Role.State,
        });
    }
}
