namespace StableGp;

/// <summary>
/// Where a demonstration's gripper switches. There the hand meets the world, so only the user moves it.
/// </summary>
public sealed record KeyPose
{
    /// <summary>The number that stands for the goal, wherever a key pose is moved.</summary>
    public const int End = int.MaxValue;

    internal KeyPose(int number, State state, string column, Switch change, double onset) =>
        (Number, State, Column, Switch, Onset) = (number, state, column, change, onset);

    /// <summary>Its place among those of its demonstration, from 1.</summary>
    public int Number { get; }

    /// <summary>The hand's state there.</summary>
    public State Pose => State.Copy(State.Span[..^1]);

    /// <summary>The progress at which the gripper passes the middle of its swing.</summary>
    public double Progress => State.Progress();

    /// <summary>The name of the gripper's column.</summary>
    public string Column { get; }

    /// <summary>The gripper's value before the switch.</summary>
    public double Before => Switch.Before;

    /// <summary>Its value afterwards.</summary>
    public double After => Switch.After;

    /// <summary>The pose with its progress.</summary>
    internal State State { get; }

    internal Switch Switch { get; }

    /// <summary>The progress at which the gripper begins to move.</summary>
    internal double Onset { get; }
}

/// <summary>The key poses of a training set. They follow from what it stores, so every model file has them.</summary>
internal static class GripperKeys
{
    /// <summary>
    /// A path that begins later than this after the first is a piece of a demonstration that was cut.
    /// </summary>
    private const double LatestBeginning = 0.1;

    /// <summary>Those of each demonstration, where the chart puts them.</summary>
    public static ValueList<ValueList<KeyPose>> Of(TrainingSet data) =>
        new(Enumerable.Range(0, data.Learned.Count).Select(demo => Of(data, demo)));

    public static ValueList<KeyPose> Of(TrainingSet data, int demo)
    {
        if (!data.Signals.HasSwitches)
        {
            return new([]);
        }

        // A piece lacks the earliest ones.
        (StateList path, ValueList<Switch> switches) = (data.Learned[demo], data.Signals.Switches[demo]);
        int missing = IsWhole(data, demo) ? 0 : data.Signals.Switches.Max(all => all.Count) - switches.Count;
        return new(switches.Select((change, i) =>
        {
            double progress = double.Lerp(path.Row(change.Row)[^1], path.Row(change.Row + 1)[^1], change.Share);
            State state = Space.Changed(StateAt(data, demo, progress), data.Chart.Place);
            string column = data.CarriedColumns[change.Column];
            return new KeyPose(missing + i + 1, state, column, change, path.Row(change.Onset)[^1]);
        }));
    }

    /// <summary>The full state of a demonstration at a progress, before any placement.</summary>
    public static State StateAt(TrainingSet data, int demo, double progress)
    {
        double[] state = new double[data.Space.FullDimension];
        data.Chart.Routes!.At(demo, progress, state);
        data.Space.Normalize(state);
        state[^1] = progress;
        return State.Own(state);
    }

    /// <summary>The demonstration that a run from a full state follows: the nearest at that progress.</summary>
    public static int Nearest(TrainingSet data, State start)
    {
        State own = Space.Changed(start, data.Chart.Unplace);
        return Enumerable.Range(0, data.Learned.Count)
            .Where(demo => IsWhole(data, demo) || data.Learned[demo].Row(0)[^1] <= own.Progress())
            .MinBy(demo => data.Chart.Distance(own, StateAt(data, demo, own.Progress())));
    }

    /// <summary>Names the demonstrations by their counts of switches; null if all have the same count.</summary>
    public static string? Disagreement(TrainingSet data)
    {
        var groups = Enumerable.Range(0, data.Signals.Switches.Count).Where(demo => IsWhole(data, demo))
            .GroupBy(demo => data.Signals.Switches[demo].Count, demo => demo + 1).ToArray();
        return groups.Length < 2 ? null : "the gripper switches " + string.Join(", but ", groups.Select(group =>
            $"{Wording.Count(group.Key, "time")} in demonstration{(group.Count() > 1 ? "s" : "")} "
            + string.Join(", ", group)));
    }

    /// <summary>Those of one demonstration and the end, for a message.</summary>
    public static string List(TrainingSet data, int demo)
    {
        string At(State state) => string.Join(", ", (data.Positions.Count > 0 ? data.Space.PositionOf(state) : state)
            .Select(x => Invariant($"{Math.Round(x, 12) + 0.0:G4}")));
        IEnumerable<string> keys = Of(data, demo).Select(key => $"{key.Number} at ({At(key.Pose)})");
        return $"the key poses are {string.Join(", ", keys.Append($"end at ({At(data.Goal)})"))}";
    }

    public static bool IsWhole(TrainingSet data, int demo) =>
        data.Learned[demo].Row(0)[^1] <= data.Learned.Min(path => path.Row(0)[^1]) + LatestBeginning;
}
