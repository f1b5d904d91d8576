namespace StableGp.IO.Logs;

/// <summary>Picks the topic that the options name, or else the only series of poses or joint states.</summary>
internal static class TopicChoice
{
    public static Topic Choose(Dictionary<Topic, long> counts, Source source)
    {
        Topic[] all = [.. counts.Keys.OrderBy(topic => topic.Name, StringComparer.Ordinal)];
        if (all.Length == 0)
        {
            throw source.Refuse("the bag holds no messages");
        }

        Limits.CheckParts(all.Length, "topics", source);
        string wanted = source.Options.Topic;
        string Listed(Topic[] topics) => string.Join(", ", topics.Take(40).Select(topic =>
            $"{Wording.List([topic.Name])} ({counts[topic]} × {Wording.List([topic.Type.Split('/')[^1]])})"))
            + (topics.Length > 40 ? $" and {topics.Length - 40} more" : "");
        if (wanted.Length > 0)
        {
            return Array.FindAll(all, topic => topic.Name.TrimStart('/') == wanted.TrimStart('/')) switch
            {
                [Topic named] => named,
                [] => throw source.Refuse($"--topic: there is no {Wording.Quote(wanted)}, only {Listed(all)}"),
                Topic[] several =>
                    throw source.Refuse($"one topic has several types or definitions: {Listed(several)}"),
            };
        }

        // Nearly every bag has the transforms of all its frames beside the topic that it was recorded for.
        Topic[] series =
            Array.FindAll(all, topic => counts[topic] > 1 && topic.Name != "/tf_static" && HoldsMotion(topic));
        Topic[] own = Array.FindAll(series, topic => !topic.Type.EndsWith("Message", StringComparison.Ordinal));
        switch (own.Length > 0 ? own : series)
        {
            case [Topic only]:
                source.Note($"read topic {only.Name}{(all.Length > 1 ? "; --topic chooses another" : "")}");
                return only;
            case [] when all.Length == 1:
                return all[0];
            case []:
                throw source.Refuse(
                    $"no topic is a series of poses or joint states; --topic chooses among {Listed(all)}");
            default:
                throw source.Refuse($"any of {Listed(series)} could hold the demonstration; choose one with --topic");
        }
    }

    private static bool HoldsMotion(Topic topic)
    {
        try
        {
            return RosConventions.HoldsMotion(MessageType.Of(topic));
        }
        catch (NotSupportedException)
        {
            return false;
        }
    }
}
