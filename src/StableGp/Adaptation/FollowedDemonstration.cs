namespace StableGp;

/// <summary>Which demonstration a run through key poses follows, and where on it the run begins.</summary>
internal static class FollowedDemonstration
{
    /// <summary>A start cannot tell apart two demonstrations that are within this share of the diagonal.</summary>
    private const double Coincident = 1e-6;

    /// <summary>
    /// The demonstration whose own key poses are nearest the places that are given for them, whatever the start. If no
    /// place is given, it is the demonstration with the nearest start.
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

        // A run that waits at a key pose reports exactly that pose's progress, which identifies the demonstration.
        return candidates.Prepend(nearest)
            .FirstOrDefault(demo => full.Progress() > 0 && KeyAt(data, demo, full.Progress()) is not null, nearest);
    }

    /// <summary>
    /// The full state at which the run begins, which is the demonstration's own start if no start is given. A start at
    /// a key pose's progress still has that key pose ahead.
    /// </summary>
    public static State Start(TrainingSet data, int demo, State? start)
    {
        State full = Full(data.Space, start ?? data.Paths[demo][0]);
        double progress = KeyAt(data, demo, full.Progress())?.Onset ?? full.Progress();
        return data.Space.WithProgress(full, Math.Max(progress, data.Learned[demo][0].Progress()));
    }

    /// <summary>
    /// The demonstration that a bend has moved onto a start. Where several coincide, a resumed run follows the
    /// demonstration whose gripper begins to move there.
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

    /// <summary>The demonstration through whose key poses a model is bent; null if runs may follow any.</summary>
    public static int? Of(StableModel model) => HasKeyPoses(model) ? model.BentDemonstration() : null;

    /// <summary>
    /// Where a run from a full state joins the demonstration whose key poses it must meet; null if there are no key
    /// poses. The model's own steps would join a demonstration only gradually, and so miss them.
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
    /// The demonstration whose key poses are nearest the given places. A path depends more on where an object lies than
    /// on how it is turned, so turns only break ties.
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
