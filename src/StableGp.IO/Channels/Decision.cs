namespace StableGp.IO;

/// <summary>What a column of a table is for.</summary>
internal enum Role
{
    State,
    Demo,
    Time,
    Counter,
    Derivative,
    Orientation,

    /// <summary>Kept only with the orientation, for a task.</summary>
    Gripper,

    /// <summary>A gripper's command, whose values stand in for the measured ones.</summary>
    Command,

    /// <summary>Seconds from a stated time step, which count only if there is no clock.</summary>
    Interval,
    Text,

    /// <summary>Numbers that are none of the above, or nothing at all.</summary>
    Unused,
}

/// <summary>The order of evidence. The first of these that speaks decides.</summary>
internal enum Basis
{
    Option,

    /// <summary>Types, units, a message's fields, a data set's layout.</summary>
    File,
    Name,

    /// <summary>A guess.</summary>
    Numbers,

    /// <summary>Nothing spoke.</summary>
    Default,
}

/// <summary>A column's role, and why it has it.</summary>
internal sealed record Decision(Role Role, Basis Basis, Message Reason)
{
    public static Decision Plain { get; } = new(Role.State, Basis.Default, "numbers with no other role");

    public static Decision ByName(Role role, string kind) => new(role, Basis.Name, $"named like {kind}");
}
