namespace StableGp;

/// <summary>What a fit says of its key poses, and why a key cannot be moved.</summary>
internal static class KeyMessages
{
    /// <summary>Key poses of one name that lie this many diagonals apart are at objects in different places.</summary>
    private const double Apart = 0.05;

    /// <summary>The spread of a key pose is taken over so many demonstrations.</summary>
    private const int MostCompared = 200;

    public static IEnumerable<Message> Notes(TrainingSet data)
    {
        if (data.Signals.Gripper is not { } gripper)
        {
            Message idle = Message.Of($"warning: the gripper that {Option.Gripper} names never switches");
            return data.Signals.Given is null ? [] : [idle];
        }

        if (data.Grasps.ClosedEnd == ClosedEnd.Detect)
        {
            Message unnamed = Message.Of($"the key poses have only numbers: {WhyUnnamed(data)}");
            return Disagreement(data) is { } counts
                ? [unnamed, $"warning: {counts}, so a key pose cannot be moved by its number"]
                : [unnamed];
        }

        string end = data.Grasps.ClosedEnd == ClosedEnd.Low ? "low" : "high";
        Message?[] notes =
        [
            Message.Of($"{data.CarriedColumns[gripper.Lead]} is closed at its {end} end, {data.Grasps.Reason}")
                + $"; key poses: {Names(data)}",
            Disagreement(data) is { } differing ? (Message)$"{differing}, so move key poses by their names" : null,
            Unusual(data),
            Spread(data),
        ];
        return notes.OfType<Message>();
    }

    /// <summary>Why a key means no key pose, or not the same one in every demonstration; null if it does.</summary>
    public static Message? Refusal(TrainingSet data, int key)
    {
        if (key == KeyPose.End)
        {
            return null;
        }

        if (!data.Signals.HasSwitches)
        {
            string columns = data.CarriedColumns.Count > 0 ? string.Join(',', data.CarriedColumns) : "COLUMNS";
            return Message.Of($"the model has no gripper that switches, so {GripperKeys.List(data, 0)}; to name the "
                + $"gripper, fit with {Option.Gripper} {columns}");
        }

        int usual = data.Grasps.Usual[0];
        if (key < 0 && data.Grasps.ClosedEnd == ClosedEnd.Detect)
        {
            return Message.Of($"grasps cannot be told from releases: {WhyUnnamed(data)}");
        }

        if (key > 0 && Ambiguity(data, key) is { } ambiguity)
        {
            return ambiguity;
        }

        return GripperKeys.Of(data, usual).Any(pose => pose.Is(key))
            ? null
            : (Message)$"the model has none with that {(key < 0 ? "name" : "number")}; {GripperKeys.List(data, usual)}";
    }

    private static Message? Ambiguity(TrainingSet data, int number)
    {
        string EventIn(int demo) => data.Grasps.Meanings[demo].ElementAtOrDefault(number - 1)?.Event ?? "nothing";
        if (Differences(data, EventIn) is not { } events)
        {
            return null;
        }

        return data.Grasps.ClosedEnd == ClosedEnd.Detect
            ? Message.Of($"a number is ambiguous, since {Disagreement(data) ?? $"it is {events}"}; for the names grasp "
                + $"and release, {Advice(data)}")
            : $"a number is ambiguous, since it is {events}; give a name instead: {Names(data)}";
    }

    private static Message WhyUnnamed(TrainingSet data) => Message.Of($"{data.Grasps.Reason}; {Advice(data)}");

    private static Message Advice(TrainingSet data)
    {
        Gripper gripper = data.Signals.Gripper!;
        bool IsMeant(int column) =>
            data.Signals.Given is null && !gripper.IsOne ? column == gripper.Lead : gripper.Signs[column] != 0;
        string columns = string.Join(',', data.CarriedColumns.Where((_, column) => IsMeant(column)));
        return Message.Of($"fit with {Option.Gripper} {columns}:low or :high, for the end at which it is closed");
    }

    private static string Names(TrainingSet data) => string.Join(", ", GripperKeys.Shortened(
        [.. GripperKeys.Of(data, data.Grasps.Usual[0]).Select(key => key.Name).Where(name => name != "")]));

    private static string? Disagreement(TrainingSet data) =>
        Differences(data, demo => Wording.Count(data.Signals.Switches[demo].Count, "time")) is { } counts
            ? $"the gripper switches {counts}"
            : null;

    /// <summary>"A in demonstrations 1, 3, but B in demonstration 2"; null if all have the same words.</summary>
    private static string? Differences(TrainingSet data, Func<int, string> words)
    {
        string[] groups = [.. GripperKeys.Whole(data).GroupBy(words).Select(same => $"{same.Key} in {Listed(same)}")];
        return groups.Length < 2 ? null : string.Join(", but ", groups);
    }

    private static string Listed(IEnumerable<int> demos) => $"demonstration{(demos.Count() > 1 ? "s" : "")} "
        + string.Join(", ", GripperKeys.Shortened([.. demos.Select(demo => $"{demo + 1}")]));

    private static Message? Unusual(TrainingSet data) =>
        GripperKeys.Whole(data).Except(data.Grasps.Usual).ToArray() is [_, ..] odd
            ? Message.Of($"warning: the grasps and releases of {Listed(odd)} are not those, so a run with "
                + $"{Option.Key} follows one of the others")
            : null;

    /// <summary>Says which named key pose differs most between the demonstrations.</summary>
    private static Message? Spread(TrainingSet data)
    {
        double Distance(State a, State b) => data.Space.PositionOf(a).DistanceTo(data.Space.PositionOf(b));
        (string Name, double Width)[] spreads =
        [
            .. from demo in data.Grasps.Usual.Take(MostCompared)
               from key in GripperKeys.Of(data, demo)
               where key.Name != ""
               group key.Pose by key.Name into poses
               let width = poses.Max(first => poses.Max(second => Distance(first, second)))
               where width > Apart * data.Diagonal
               orderby width descending
               select (poses.Key, width),
        ];
        return spreads is [var (name, widest), ..]
            ? Message.Of($"warning: the demonstrations' places of {name} lie up to {widest:G3} apart; say where it is "
                + $"with {Option.Key} {name}=PLACE, or a run takes that of the demonstration with the nearest start")
            : null;
    }
}
