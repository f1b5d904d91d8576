namespace StableGp;

/// <summary>The key poses of a training set. They follow from what it stores, so every model file has them.</summary>
internal static class GripperKeys
{
    /// <summary>
    /// A path that begins later than this after the first is a piece of a demonstration that was cut.
    /// </summary>
    private const double LatestBeginning = 0.1;

    private const int MostListed = 8;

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
        return new(switches.Select((change, i) => new KeyPose(
            missing + i + 1,
            Space.Changed(StateAt(data, demo, change), data.Chart.Place),
            data.CarriedColumns[change.Column],
            change,
            path.Row(change.Onset)[^1],
            data.Grasps.Meanings[demo][i])));
    }

    /// <summary>The key pose from which a turn is measured. The key must be one that the model accepts.</summary>
    public static KeyPose Reference(TrainingSet data, int key)
    {
        string meant = Of(data, data.Grasps.Usual[0]).First(pose => pose.Is(key)).Meaning.Event;
        bool IsReference(Meaning meaning) => meaning.IsReference && meaning.Event == meant;
        int demo = data.Grasps.Usual.First(demo => data.Grasps.Meanings[demo].Any(IsReference));
        return Of(data, demo).First(pose => IsReference(pose.Meaning));
    }

    /// <summary>The full state of a demonstration at a progress, before any placement.</summary>
    public static State StateAt(TrainingSet data, int demo, double progress)
    {
        double[] state = new double[data.Space.FullDimension];
        data.Chart.Routes!.At(demo, progress, state);

        // Round-off must not take it past both ends of its step, which may lie on a bound.
        (StateList path, int step) = (data.Learned[demo], data.Chart.Routes.Find(demo, progress).Step);
        foreach (int axis in data.Space.Flat.Span)
        {
            (double from, double to) = (path.Row(step)[axis], path.Row(step + 1)[axis]);
            state[axis] = Math.Clamp(state[axis], Math.Min(from, to), Math.Max(from, to));
        }

        data.Space.Normalize(state);
        state[^1] = progress;
        return State.Own(state);
    }

    /// <summary>The same at a switch.</summary>
    public static State StateAt(TrainingSet data, int demo, Switch change)
    {
        StateList path = data.Learned[demo];
        return StateAt(data, demo, double.Lerp(path.Row(change.Row)[^1], path.Row(change.Row + 1)[^1], change.Share));
    }

    /// <summary>The demonstration that a run from a full state follows: the nearest at that progress.</summary>
    public static int Nearest(TrainingSet data, State start)
    {
        State own = Space.Changed(start, data.Chart.Unplace);
        return Enumerable.Range(0, data.Learned.Count)
            .Where(demo => data.Learned[demo].Row(0)[^1] <= own.Progress() || IsWhole(data, demo))
            .MinBy(demo => data.Chart.Distance(own, StateAt(data, demo, own.Progress())));
    }

    /// <summary>Those of one demonstration and the end, for a message.</summary>
    public static string List(TrainingSet data, int demo)
    {
        string At(State state) => string.Join(", ", (data.Positions.Count > 0 ? data.Space.PositionOf(state) : state)
            .Select(x => Invariant($"{Math.Round(x, 12) + 0.0:G4}")));
        ValueList<KeyPose> all = Of(data, demo);
        IEnumerable<string> places = Shortened([.. all.Select(key => $"{key.Number} at ({At(key.Pose)})")])
            .Append($"end at ({At(data.Goal)})");
        IEnumerable<string> names = all.Take(MostListed).Where(key => key.Name != "")
            .Select(key => $", {key.Number} is {key.Name}");
        return $"the key poses are {string.Join(", ", places)}{string.Concat(names)}";
    }

    /// <summary>The first few items of a list, and how many more there are.</summary>
    public static IEnumerable<string> Shortened(string[] items) =>
        items.Length > MostListed ? [.. items[..MostListed], $"{items.Length - MostListed} more"] : items;

    /// <summary>The demonstrations that are no later piece of another.</summary>
    public static IEnumerable<int> Whole(TrainingSet data)
    {
        double latest = data.Learned.Min(path => path.Row(0)[^1]) + LatestBeginning;
        return Enumerable.Range(0, data.Learned.Count).Where(demo => data.Learned[demo].Row(0)[^1] <= latest);
    }

    public static bool IsWhole(TrainingSet data, int demo) =>
        data.Learned[demo].Row(0)[^1] <= LatestBeginning || Whole(data).Contains(demo);
}
