namespace StableGp.IO.Logs;

/// <summary>Makes a table of one topic: a row a message, and a channel for each field.</summary>
internal sealed class TopicTable
{
    // An arm with its gripper has up to this many joints, and a controller needs them all, moving or not.
    private const int FewJoints = 10;

    // A joint moves if it covers this share of the widest range; a sensor's noise is less.
    private const double Moving = 0.02;

    // A gripper's stroke is in metres, and so always small beside an arm's radians.
    private const double LeastStroke = 0.002;

    private readonly Source source;
    private readonly Func<Predicate<TopicColumn>, TopicColumns> collect;
    private readonly TopicColumns first;
    private readonly Dictionary<string, TopicColumns> later = [];
    private readonly TopicClock clock;

    private TopicTable(Func<Predicate<TopicColumn>, TopicColumns> collect, Source source)
    {
        (this.collect, this.source) = (collect, source);
        first = collect(IsUsual);
        clock = new(first, source);
    }

    public static Table Read(Topic topic, long expected, Action<MessageHandler> readMessages, Source source)
    {
        MessageType type;
        try
        {
            type = MessageType.Of(topic);
        }
        catch (NotSupportedException unusable)
        {
            throw source.Refuse(topic.Name, unusable.Message);
        }

        TopicColumns Collect(Predicate<TopicColumn> isWanted) => Damage.Guard(source, "", () =>
        {
            TopicColumns columns = new(isWanted, source);
            int count = 0;
            readMessages((received, bytes) => columns.Add(received, Decode(bytes, ++count), type));
            return count >= expected
                ? columns
                : throw new InvalidDataException($"{topic.Name} has {count} of the {expected} messages in the index");
        });

        object?[] Decode(byte[] message, int number)
        {
            try
            {
                return MessageReader.Read(message, type, topic.Encoding);
            }
            catch (InvalidDataException error)
            {
                throw source.Refuse(
                    $"{topic.Name}, message {number}", $"is damaged or not of its type: {error.Message}");
            }
        }

        return new TopicTable(Collect, source).Build(topic);
    }

    // What the first pass keeps. Any other group takes a pass of its own, if the options ask for it.
    private static bool IsUsual(TopicColumn column) =>
        column.Role is not null || column.Type.Kind == 't' || IsFrame(column);

    private static bool IsFrame(TopicColumn column) => column.Name is "header.frame_id" or "child_frame_id";

    private static string Parent(string path) => path[..Math.Max(0, path.LastIndexOf('.'))];

    private static bool Grips(TopicColumn joint) => NameRoles.IsGripper(joint.Name);

    private static double Range(TopicColumn joint) =>
        joint.Numbers.Where(double.IsFinite).ToArray() is { Length: > 0 } values ? values.Max() - values.Min() : 0;

    private Table Build(Topic topic)
    {
        TopicColumn[] state = ChooseState(topic);
        TopicColumn[] used =
            state is [{ Label: not null }, ..] && state.Length > FewJoints ? ThoseThatMove(state) : state;
        List<Channel> channels = [.. clock.Channels];

        // The joints go by their own names.
        Channel Named(TopicColumn column) =>
            ChannelOf(column) with { Name = state.Contains(column) ? column.Label ?? column.Name : column.Name };

        // A gripper with messages of its own is joined to the arm by time, which only a task needs.
        bool IsApart(TopicColumn joint) =>
            Grips(joint) && !used.All(Grips) && joint.Numbers.Count(double.IsFinite) < clock.Order.Length;

        // What the message calls a position is one, whatever the joint's name.
        IEnumerable<Channel> own = used.All(column => column.Role == Role.State)
            ? used.Select(column => Named(column).Declared(Role.State, "a position in the message"))
            : NameRoles.WithinState([.. used.Select(Named)], "the message's only real numbers");
        channels.AddRange(own.Zip(used, (channel, joint) =>
            IsApart(joint) ? channel.Declared(Role.Gripper, "a gripper with messages of its own") : channel));
        foreach (TopicColumn column in first.Columns.Except(used).Where(column => column != clock.Stamps))
        {
            bool isBesideState = state.Length > 0 && Parent(column.Group) == Parent(state[0].Group);
            channels.Add(column switch
            {
                { Role: Role.Orientation } when isBesideState =>
                    Named(column).Declared(Role.Orientation, "the pose's quaternion"),
                _ when IsFrame(column) => Named(column).Declared(Role.Text, "names a frame"),
                _ when state.Contains(column) =>
                    Named(column).Declared(Role.Unused, "a joint that hardly moves") with { IsGuessed = true },
                _ => Named(column).Declared(Role.Unused, "another field of the message"),
            });
        }

        return new(clock.Order.Length, channels, row => $"{topic.Name}, row {clock.Order[row] + 1}");
    }

    // The one position or, failing that, the one group of real numbers.
    private TopicColumn[] ChooseState(Topic topic)
    {
        List<TopicColumn> positions =
            first.Columns.FindAll(column => column.Role == Role.State && column.Type.Kind == 'f');
        IGrouping<string, TopicColumn>[] groups =
            [.. (positions.Count > 0 ? positions : first.Columns.Where(column => column.Type.Kind == 'f'))
                .GroupBy(column => column.Group)];
        return groups switch
        {
            [var only] => [.. only],
            _ when source.Options.Columns.Count > 0 => [],
            [] => throw source.Refuse(
                topic.Name,
                Message.Of(
                    $"its {Wording.Quote(topic.Type)} messages hold no real numbers; {Option.Columns} chooses among ")
                + Wording.List(first.Columns.Select(column => column.Name).Append(TopicClock.Receipt))),
            _ => throw Groups.Ambiguous(groups.Select(group => (group.Key, group.Count())), source),
        };
    }

    private TopicColumn[] ThoseThatMove(TopicColumn[] joints)
    {
        double least = Moving * joints.Max(Range);
        TopicColumn[] moving = Array.FindAll(
            joints, joint => Range(joint) >= (Grips(joint) ? Math.Min(least, LeastStroke) : least));
        if (moving.Length < joints.Length && source.Options.Columns.Count == 0)
        {
            source.Note(Message.Of(
                $"of {joints.Length} joints, read the {moving.Length} that move; {Option.Columns} chooses others"));
        }

        return moving;
    }

    private Channel ChannelOf(TopicColumn column)
    {
        Lazy<TopicColumn> kept = new(() => IsUsual(column) ? column : Reread(column));
        T At<T>(List<T> values, int row, T missing) =>
            clock.Order[row] < values.Count ? values[clock.Order[row]] : missing;
        return new(column.Name, row => At(kept.Value.Numbers, row, double.NaN))
        {
            Exact = column.Type is { Kind: 't' } or { Kind: not 'f', Size: 8 }
                ? row => At(kept.Value.Integers, row, 0)
                : null,
            Text = column.Type.Kind == 's' ? row => At(kept.Value.Texts, row, "") : null,
            Unit = column.Type.Kind == 't' ? "ns" : "",
            Group = column.Group == column.Name ? "" : column.Group,
        };
    }

    private TopicColumn Reread(TopicColumn column)
    {
        if (!later.TryGetValue(column.Group, out TopicColumns? again))
        {
            later[column.Group] = again = collect(other => other.Group == column.Group);
        }

        return again.Columns.Find(other => other.Name == column.Name)
            ?? throw source.Refuse("changed while it was read");
    }
}
