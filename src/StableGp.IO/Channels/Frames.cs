namespace StableGp.IO;

/// <summary>Keeps positions in different frames of reference from being learned as one motion.</summary>
internal static class Frames
{
    /// <summary>The frame that the rows name for their positions, if they do. Several are refused.</summary>
    public static string? Of(ColumnPlan plan, Source source)
    {
        // A joint's angle is the same in any frame, and paths that are put side by side may each have their own.
        bool arePositions = plan.State.Any(column => column.Name.IsLength && column.Number > 0);
        if (!arePositions || plan.With(Role.Text).Find(NamesFrame) is not { Channel.Text: { } text } column)
        {
            return null;
        }

        string Frame(int row) => text(row).TrimStart('/');
        string[] frames = [.. Track.Spread(plan.Rows.Length).Select(i => Frame(plan.Rows[i])).Except([""]).Take(3)];

        // More than two names are as likely those of a film's frames or of the demonstrations.
        if (frames.Any(frame => NumberText.IsNumber(frame)) || (frames.Length > 2 && !column.Name.Has("header")))
        {
            return null;
        }

        if (frames is [string first, string second, ..])
        {
            source.Note(Conflict(first, second, source, Message.Of($"choose one with {Option.Rows} {first}")));
        }

        return frames.FirstOrDefault();
    }

    /// <summary>Refuses, unless the user has named the columns and so taken them as they are. Then it warns.</summary>
    public static string Conflict(string first, string second, Source source, Message remedy)
    {
        string finding = $"the positions are in two frames, {Wording.Quote(first)} and {Wording.Quote(second)}";
        source.Require(
            source.Options.Columns.Count > 0,
            Message.Of($"{finding}; {remedy}, or name the columns with {Option.Columns} if the frames coincide"));
        return $"warning: {finding}, which are taken to coincide";
    }

    private static bool NamesFrame(Column column) =>
        column.Name.Words is [.., "frame", "id"] && !column.Name.Has("child");
}
