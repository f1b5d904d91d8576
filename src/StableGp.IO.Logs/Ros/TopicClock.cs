namespace StableGp.IO.Logs;

/// <summary>Chooses between the headers' stamps and the times of receipt, and puts the rows in that order.</summary>
internal sealed class TopicClock
{
    public const string Receipt = "receive_time";

    // Stamps whose delays differ by less than this many nanoseconds come from one clock.
    private const double Jitter = 1e9;

    public TopicClock(TopicColumns topic, Source source)
    {
        List<long> received = topic.Received;
        Order = [.. Enumerable.Range(0, received.Count).OrderBy(row => received[row])];
        Stamps = topic.Columns.Find(column => column is { Name: "header.stamp" or "stamp", Type.Kind: 't' });
        List<long> stamps = Stamps?.Integers ?? [];

        string? fault = Fault(stamps, received, Order);
        if (fault is null && source.Options.TimeColumn != Receipt && !AreInOrder(stamps, Order))
        {
            Order = [.. Order.OrderBy(row => stamps[row])];
        }

        if (fault is not null && source.Options.TimeColumn.Length == 0)
        {
            string finding = $"the times are those of receipt, since {fault}";
            source.Note(finding);
            if (stamps.Count > 0)
            {
                source.Guess(finding, Option.TimeColumn, Receipt);
            }
        }

        Channel Times(string name, List<long> times, bool isChosen) => new(name, row => times[Order[row]])
        {
            Exact = row => times[Order[row]],
            Unit = "ns",
            Role = isChosen ? Role.Time : Role.Unused,
            Reason = name == Receipt ? "when the message was recorded" : "the message's stamp",
        };
        Channel receipt = Times(Receipt, received, fault is not null);
        Channels = Stamps is null ? [receipt] : [Times(Stamps.Name, stamps, fault is null), receipt];
    }

    /// <summary>For each row of the table, its place among the topic's rows as stored.</summary>
    public int[] Order { get; }

    public TopicColumn? Stamps { get; }

    public Channel[] Channels { get; }

    /// <summary>Why the stamps cannot be the times, or null.</summary>
    private static string? Fault(List<long> stamps, List<long> received, int[] order)
    {
        if (stamps.Count == 0)
        {
            return "the messages have no stamps";
        }

        if (AreUnset(stamps, received))
        {
            return "the stamps are not set";
        }

        if (AreInOrder(stamps, order))
        {
            return null;
        }

        // Messages overtake each other on the way; but a second clock, or one that is reset, gives no order.
        double[] delays = [.. order.Select(row => (double)received[row] - stamps[row])];
        return delays.Max() - delays.Min() < Jitter ? null : "the stamps do not come from one steady clock";
    }

    private static bool AreUnset(List<long> stamps, List<long> received)
    {
        if (stamps.Min() == stamps.Max() || stamps.Skip(1).Contains(0))
        {
            return true;
        }

        // Only a simulation's first stamp is truly zero.
        return stamps[0] == 0 && stamps[1] > Jitter + received[1] - received[0];
    }

    private static bool AreInOrder(List<long> stamps, int[] order) =>
        order.Zip(order.Skip(1)).All(pair => stamps[pair.First] <= stamps[pair.Second]);
}
