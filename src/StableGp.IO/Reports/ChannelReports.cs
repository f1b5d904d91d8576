namespace StableGp.IO;

/// <summary>
/// Collects the channels of each file as it is read, and completes them with what preparation decides.
/// </summary>
internal sealed class ChannelReports
{
    private readonly List<(ChannelReport Report, string? StateName)> entries = [];

    public void Add(Source source)
    {
        ColumnPlan? plan = source.Inventory.Plan;
        bool hasClock = plan?.With(Role.Time).Count > 0;
        foreach (Column column in plan?.All.Where(IsWorthListing) ?? [])
        {
            string name = column.Name.Text == "" ? $"{column.Channel.Path} {column.Label}".TrimStart() : column.Label;
            ChannelRole role = RoleOf(column, hasClock, source.Options.KeepsPose);
            entries.Add((new(name, column.Number, role, ReasonFor(column, role), column.IsGuessed), column.StateName));
        }

        foreach ((string name, Message reason) in source.Inventory.Unread())
        {
            entries.Add((new(name, 0, ChannelRole.Unused, reason, isGuess: false), null));
        }

        if (source.Inventory.Starts is { } starts)
        {
            entries.Add(
                (new(starts, 0, ChannelRole.Demonstration, "named like their starts, ends or lengths", false), null));
        }
    }

    /// <param name="recording">Null if the files were refused.</param>
    /// <param name="roles">Null if preparation did not get so far.</param>
    public ValueList<ChannelReport> Finish(Recording? recording, ColumnRoles? roles)
    {
        List<string> names = [.. recording?.Columns ?? new([])];
        ChannelReport Final(ChannelReport report, string? stateName) =>
            roles is not null && stateName is not null && names.IndexOf(stateName) is >= 0 and int column
                ? InTask(report, column, roles)
                : report;
        return new(entries.Select(entry => Final(entry.Report, entry.StateName)).Distinct());
    }

    private static bool IsWorthListing(Column column) =>
        column.Role != Role.Unused || LeftOut.MayHold(() => LeftOut.IsMeant(column));

    private static ChannelRole RoleOf(Column column, bool hasClock, bool isTask) => column.Role switch
    {
        Role.State when column.Part == PosePart.Rotation => isTask ? ChannelRole.Orientation : ChannelRole.Unused,
        Role.State => ChannelRole.State,
        Role.Command => ChannelRole.Carried,
        Role.Time => ChannelRole.Time,
        Role.Interval when !hasClock => ChannelRole.Time,
        Role.Demo => ChannelRole.Demonstration,
        _ => ChannelRole.Unused,
    };

    private static Message ReasonFor(Column column, ChannelRole role)
    {
        bool suitsTask = column.Role is Role.Orientation or Role.Gripper || column.Part == PosePart.Rotation;
        Message reason = column.Decision.Reason;
        return suitsTask && role == ChannelRole.Unused ? Message.Of($"{reason}; for {Option.PresetTask}") : reason;
    }

    private static ChannelReport InTask(ChannelReport report, int column, ColumnRoles roles)
    {
        int axis = Array.IndexOf(roles.Order, column);
        ChannelRole role = axis >= roles.Space.Dimension ? ChannelRole.Carried
            : roles.Space.Flat.Contains(axis) ? ChannelRole.Angle
            : ChannelRole.Orientation;
        return roles.Reasons.GetValueOrDefault(column) is { } reason
            ? new(report.Name, report.Number, role, reason.Text, reason.IsGuess)
            : report;
    }
}
