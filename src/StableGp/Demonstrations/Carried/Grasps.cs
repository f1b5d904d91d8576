namespace StableGp;

/// <summary>What one switch of a demonstration means.</summary>
/// <param name="Kind">What it is for.</param>
/// <param name="Name">The key that stands for its name, such as <see cref="KeyPose.Grasp"/>; 0 if it has none.</param>
/// <param name="Event">Words for it, which are equal for the same event in any demonstration.</param>
/// <param name="Reason">Why it is taken for that.</param>
internal sealed record Meaning(SwitchKind Kind, int Name, string Event, string Reason)
{
    /// <summary>Whether a turn of this event is measured from its pose, rather than another demonstration's.</summary>
    public bool IsReference { get; init; }
}

/// <summary>The meaning of every switch of a training set. It follows from what a model file stores.</summary>
/// <param name="ClosedEnd">Of the gripper's leading column; Detect if it cannot be told.</param>
/// <param name="Reason">Why, or why not.</param>
/// <param name="Meanings">For each demonstration, one for each switch.</param>
/// <param name="Usual">The demonstrations with the commonest order of grasps and releases.</param>
internal sealed record Grasps(
    ClosedEnd ClosedEnd, Message Reason, ValueList<ValueList<Meaning>> Meanings, ValueList<int> Usual)
{
    /// <summary>The reference of an event is chosen among so many demonstrations.</summary>
    private const int MostCompared = 200;

    public static Grasps None { get; } = new(ClosedEnd.Detect, "no gripper switches", new([]), new([]));

    public bool IsEndGuessed => Reason == ClosedEnds.Guessed;

    public static Grasps Of(TrainingSet data, CarriedSignals signals)
    {
        if (signals.Gripper is not { } gripper)
        {
            return None;
        }

        Handling[] hands = [.. data.Learned.Zip(signals.Switches, (path, all) => new Handling(data.Chart, path, all))];
        (ClosedEnd end, Message reason) = ClosedEnds.Of(signals, gripper, hands);
        Meaning[] MeaningsOf(Handling hand, ValueList<Switch> switches) => end == ClosedEnd.Detect
            ? [.. switches.Select((change, i) => Unnamed(gripper.Rises(change), i, switches.Count))]
            : [.. Named(hand, [.. switches.Select(change => gripper.Rises(change) == (end == ClosedEnd.High))])];
        Meaning[][] meanings = [.. hands.Zip(signals.Switches, MeaningsOf)];

        int[] usual = UsualOf(meanings, [.. GripperKeys.Whole(data)]);
        var events =
            from demo in usual
            from index in Enumerable.Range(0, meanings[demo].Length)
            group (Demo: demo, Index: index) by meanings[demo][index].Event;
        foreach ((int Demo, int Index)[] same in events.Select(same => same.Take(MostCompared).ToArray()))
        {
            State[] poses =
                [.. same.Select(at => GripperKeys.StateAt(data, at.Demo, signals.Switches[at.Demo][at.Index]))];
            (int demo, int index) = same[Central(data, poses)];
            meanings[demo][index] = meanings[demo][index] with { IsReference = true };
        }

        return new(end, reason, new(meanings.Select(all => all.ToValueList())), new(usual));
    }

    private static Meaning Unnamed(bool rises, int index, int count) =>
        new(SwitchKind.Unknown, 0, $"a {(rises ? "rise" : "fall")} (switch {index + 1} of {count})", "not known");

    private static IEnumerable<Meaning> Named(Handling hand, bool[] closes)
    {
        (int grasps, int releases, int others, string last) = (0, 0, 0, "the start");
        foreach ((SwitchKind kind, bool isClosing) in Holds.Kinds(hand, closes).Zip(closes))
        {
            if (kind is SwitchKind.Grasp or SwitchKind.Release)
            {
                int name = isClosing ? KeyPose.NthGrasp(++grasps) : KeyPose.NthRelease(++releases);
                (others, last) = (0, KeyPose.NameOf(name));
                yield return new(kind, name, last, isClosing ? "closes on an object" : "lets go of it");
                continue;
            }

            string verb = isClosing ? "closes" : "opens", noun = isClosing ? "a closing" : "an opening";
            string reason = kind == SwitchKind.Try ? $"{verb} in a try that is made again" : $"{verb} on no object";
            yield return new(kind, 0, $"{noun} (switch {++others} after {last})", reason);
        }
    }

    /// <summary>Of orders that are equally common, one that ends with a release wins, and then the shortest.</summary>
    private static int[] UsualOf(Meaning[][] meanings, int[] whole) =>
    [
        .. whole.GroupBy(demo => meanings[demo].Where(one => one.Name != 0).Select(one => one.Kind).ToValueList())
            .MaxBy(order =>
                (order.Key.Count > 0, order.Count(), order.Key is [.., SwitchKind.Release], -order.Key.Count))!,
    ];

    /// <summary>The index of the pose nearest the mean of all. Rounding lets the first of two win.</summary>
    private static int Central(TrainingSet data, State[] poses)
    {
        State mean = Unwinding.Mean(poses, data.Space);
        return poses.Index().MinBy(pose => Math.Round(data.Chart.Distance(pose.Item, mean) / data.Diagonal, 9)).Index;
    }
}
