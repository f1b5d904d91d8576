namespace StableGp.IO.Logs;

/// <summary>Picks the topic that the options name, or else the only series of poses or joint states.</summary>
internal static class TopicChoice
{
    public static Topic Choose(Dictionary<Topic, long> counts, Source source)
    {
        var byName = counts.OrderBy(entry => entry.Key.Name, StringComparer.Ordinal);
        Topic? chosen = null;
        try
        {
            chosen = Pick(counts, source);
        }
        finally
        {
            foreach ((Topic topic, long count) in byName.Where(entry => entry.Key != chosen))
            {
                source.Inventory.PassOver(topic.Name, $"a topic of {count} × {topic.Type} that is not chosen");
            }
        }

        // Whether another topic moves would take a pass over the bag to tell.
        string[] others = [.. byName.Where(entry => entry.Key != chosen && 2 * entry.Value >= counts[chosen])
            .Where(entry => Has(entry.Key, RosConventions.HoldsReals)).Select(entry => entry.Key.Name)];
        source.Note(others.Length > 0, $"ignored topics about as long: {Wording.List(others)}");
        source.Inventory.Mentioned.UnionWith(others);
        return chosen;
    }

    private static Topic Pick(Dictionary<Topic, long> counts, Source source)
    {
        Topic[] all = [.. counts.Keys.OrderBy(topic => topic.Name, StringComparer.Ordinal)];
        if (all.Length == 0)
        {
            throw source.Refuse("the bag holds no messages");
        }

        Limits.CheckParts(all.Length, "topics", source);
        string wanted = source.Options.Topic;
        string Listed(Topic[] topics) =>
            Groups.Listed(topics.Select(topic => (topic.Name, $"{counts[topic]} × {topic.Type.Split('/')[^1]}")));
        if (wanted.Length > 0)
        {
            return Array.FindAll(all, topic => topic.Name.TrimStart('/') == wanted.TrimStart('/')) switch
            {
                [Topic named] => named,
                [] => throw source.Refuse(
                    Message.Of($"{Option.Topic}: there is no {Wording.Quote(wanted)}, only {Listed(all)}")),
                Topic[] several =>
                    throw source.Refuse($"one topic has several types or definitions: {Listed(several)}"),
            };
        }

        Topic[] series =
            Array.FindAll(all, topic => counts[topic] > 1 && topic.Name != "/tf_static" && HoldsMotion(topic));
        Topic[] own = Array.FindAll(series, topic => !IsIncidental(topic));
        switch (own.Length > 0 ? own : series)
        {
            case [Topic only]:
                Message advice = all.Length > 1 ? Message.Of($"; {Option.Topic} chooses another") : "";
                source.Note($"read topic {only.Name}" + advice);
                return only;
            case [] when all.Length == 1:
                return all[0];
            case []:
                throw source.Refuse(Message.Of(
                    $"no topic is a series of poses or joint states; {Option.Topic} chooses among {Listed(all)}"));
            default:
                Candidate[] topics = [.. series.Select(topic => new Candidate(topic.Name, Role.State, Width: 0))];
                throw source.Refuse(
                    Message.Of($"any of {Listed(series)} could hold the demonstration; choose one with {Option.Topic}")
                        .Offering(Suggestion.Likeliest(topics).Select(topic => Offer.Of(Option.Topic, topic.Word))));
        }
    }

    // Many bags have the transforms of all frames, and markers to draw, beside the topic that they were recorded for.
    private static bool IsIncidental(Topic topic) =>
        topic.Type.Split('/')[0] is "tf" or "tf2_msgs" or "visualization_msgs";

    private static bool HoldsMotion(Topic topic) => Has(topic, RosConventions.HoldsMotion);

    private static bool Has(Topic topic, Predicate<MessageType> isSo)
    {
        try
        {
            return isSo(MessageType.Of(topic));
        }
        catch (NotSupportedException)
        {
            return false;
        }
    }
}
