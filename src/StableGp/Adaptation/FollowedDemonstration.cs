namespace StableGp;

/// <summary>Which demonstration a run through key poses follows, and where on it the run begins.</summary>
internal static class FollowedDemonstration
{
    /// <summary>Two demonstrations that are this share of the diagonal apart cannot be told by a start.</summary>
    private const double Coincident = 1e-6;

    /// <summary>
    /// The one whose own key poses are nearest the places that are given for them, whatever the start. With none
    /// given, the one with the nearest start.
    /// </summary>
    public static int Choose(TrainingSet data, State? start, KeyPlace[] places)
    {
        KeyPlace[] ofGripper = Array.FindAll(places, place => place.Key != KeyPose.End);
        if (start is null)
        {
            return ofGripper.Length > 0 ? WithNearestKeys(data, ofGripper) : 0;
        }

        State full = Full(data.Space, start);
        (int nearest, IEnumerable<int> candidates) = ofGripper.Length > 0
            ? (WithNearestKeys(data, ofGripper), data.Grasps.Usual.AsEnumerable())
            : (GripperKeys.Nearest(data, full), GripperKeys.Whole(data));

        // A run that waits at a key pose reports just its progress, which tells the demonstration.
        return candidates.Prepend(nearest)
            .FirstOrDefault(demo => full.Progress() > 0 && KeyAt(data, demo, full.Progress()) is not null, nearest);
    }

    /// <summary>
    /// The full state at which the run begins: the demonstration's own if none is given. A start at a key pose's
    /// progress still has that key pose ahead.
    /// </summary>
    public static State Start(TrainingSet data, int demo, State? start)
    {
        State full = Full(data.Space, start ?? data.Paths[demo][0]);
        double progress = KeyAt(data, demo, full.Progress())?.Onset ?? full.Progress();
        return data.Space.WithProgress(full, Math.Max(progress, data.Learned[demo][0].Progress()));
    }

    /// <summary>
    /// The one that a bend has put under a start. Where several coincide, a resumed run is on the one whose gripper
    /// begins to move there.
    /// </summary>
    public static int Under(TrainingSet data, State start)
    {
        (int nearest, double progress) = (GripperKeys.Nearest(data, start), start.Progress());
        if (!data.Signals.HasSwitches || progress == 0)
        {
            return nearest;
        }

        State shown = GripperKeys.StateAt(data, nearest, progress);
        bool IsResumed(int demo) => GripperKeys.Of(data, demo).Any(key => key.Onset == progress)
            && data.Chart.Distance(GripperKeys.StateAt(data, demo, progress), shown) <= Coincident * data.Diagonal;
        return GripperKeys.Whole(data).Prepend(nearest).FirstOrDefault(IsResumed, nearest);
    }

    /// <summary>The demonstration that a model is bent through the key poses of; null if runs may follow any.</summary>
    public static int? Of(StableModel model) => HasKeyPoses(model) ? model.BentDemonstration() : null;

    /// <summary>
    /// Where a run from a full state joins the demonstration whose key poses it must meet; null if it has none. The
    /// model's own steps would join one only by and by, and miss them.
    /// </summary>
    public static (int Demonstration, State State)? Entry(StableModel model, State start)
    {
        if (!HasKeyPoses(model))
        {
            return null;
        }

        TrainingSet data = model.Data;
        int demo = Of(model) ?? Choose(data, start, []);
        double begins = Math.Max(Start(data, demo, start).Progress(), model.Start?.Progress() ?? 0);
        return (demo, Space.Changed(GripperKeys.StateAt(data, demo, begins), data.Chart.Place));
    }

    /// <summary>A full state, set back to where the gripper begins to move if it has a key pose's progress.</summary>
    public static State Resumed(StableModel model, State start)
    {
        if (!model.Data.Signals.HasSwitches || start.Progress() == 0)
        {
            return start;
        }

        KeyPose? awaited = KeyAt(model.Data, Of(model) ?? Choose(model.Data, start, []), start.Progress());
        return awaited is null ? start : model.Data.Space.WithProgress(start, awaited.Onset);
    }

    private static bool HasKeyPoses(StableModel model) =>
        model.Data.Signals.HasSwitches || model.Placement.KeyPlaces.Count > 0;

    private static State Full(Space space, State start) =>
        space.Normalized(start.Dimension > space.Dimension ? start : space.WithProgress(start, 0));

    private static KeyPose? KeyAt(TrainingSet data, int demo, double progress) =>
        GripperKeys.Of(data, demo).FirstOrDefault(key => key.Progress == progress);

    /// <summary>
    /// The path depends on where an object lies more than on how it is turned, so turns only break ties.
    /// </summary>
    private static int WithNearestKeys(TrainingSet data, KeyPlace[] places)
    {
        Space space = data.Space;
        State[] wanted = Array.ConvertAll(places, place => KeyBending.PoseOf(data, place));
        (double, double) Distances(int demo)
        {
            ValueList<KeyPose> keys = GripperKeys.Of(data, demo);
            State[] own = Array.ConvertAll(places, place => keys.First(key => key.Is(place.Key)).Pose);
            double Sum(Func<State, State, double> distance) => own.Zip(wanted, distance).Sum(d => d * d);
            return (Sum((a, b) => space.PositionOf(a).DistanceTo(space.PositionOf(b))), Sum(data.Chart.Distance));
        }

        return data.Grasps.Usual.MinBy(Distances);
    }
}
