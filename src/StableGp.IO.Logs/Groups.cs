namespace StableGp.IO.Logs;

/// <summary>Channels that a format stores together, such as the positions of a robot's joints.</summary>
internal static class Groups
{
    public static InputException Ambiguous(IEnumerable<(string Name, int Width)> groups, Source source) =>
        source.Refuse(
            $"any of {Wording.List(groups.Select(group => $"{group.Name} ({group.Width})"))} could be the state; "
            + "choose with --columns");

    /// <summary>Marks what the format calls the robot's state. A gripper's joints are told by their names.</summary>
    public static IEnumerable<Channel> AsJoints(IReadOnlyCollection<Channel> joints)
    {
        static bool IsGripper(Channel joint) => new ColumnName(joint.Name).Has("gripper", "finger");
        bool isHand = joints.All(IsGripper);
        return joints.Select(joint => joint with { Role = IsGripper(joint) && !isHand ? Role.Gripper : Role.State });
    }
}
