namespace StableGp.IO.Logs;

/// <summary>What the standard types and field names of ROS mean, in a robot's own types too.</summary>
internal static class RosConventions
{
    /// <summary>The type of a row: the message's own, or its elements' if it is only a batch, as in tf.</summary>
    public static MessageType RowType(MessageType type) =>
        type.Fields is [{ Length: not null, Type.Fields: [{ Type.Name: "std_msgs/Header" }, ..] } batch]
            ? batch.Type
            : type;

    /// <summary>Whether a field names the elements of the arrays beside it and below it.</summary>
    public static bool IsNames(MessageField field) =>
        field is { Type.Kind: 's', Length: not null, Name: "name" or "names" or "joint_names" };

    /// <summary>State for a position or joint positions, Orientation for a pose's quaternion, and else null.</summary>
    public static Role? RoleOf(MessageField field) => field switch
    {
        { Name: "position" or "positions", Type.Kind: 'f', Length: not null } => Role.State,
        { Name: "position" or "translation" or "point", Length: null } when IsPoint(field.Type) => Role.State,
        { Type.Name: "geometry_msgs/Pose2D", Length: null } => Role.State,
        { Type.Name: "geometry_msgs/Quaternion", Length: null } => Role.Orientation,
        _ => null,
    };

    /// <summary>The message as a field without a name, so that a bare point has a role too.</summary>
    public static MessageField AsField(MessageType type) =>
        new(type.Name is "geometry_msgs/Point" or "geometry_msgs/Point32" ? "point" : "", type, null);

    /// <summary>Whether a row has a position outside any array.</summary>
    public static bool HoldsMotion(MessageType type) => Holds(AsField(RowType(type)), []);

    /// <summary>Whether a message has any real number, as an image or a text has not.</summary>
    public static bool HoldsReals(MessageType type) => HoldsReals(type, []);

    private static bool HoldsReals(MessageType type, HashSet<MessageType> seen) =>
        type.Kind == 'f' || (seen.Add(type) && type.Fields.Any(field => HoldsReals(field.Type, seen)));

    private static bool IsPoint(MessageType type) => type.Fields is [{ Name: "x" }, { Name: "y" }, ..];

    private static bool Holds(MessageField field, HashSet<MessageType> seen) => RoleOf(field) == Role.State
        || (field.Length is null && seen.Add(field.Type) && field.Type.Fields.Any(inner => Holds(inner, seen)));
}
