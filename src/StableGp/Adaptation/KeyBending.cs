namespace StableGp;

/// <summary>A span of progress in which no other bend may move the motion.</summary>
internal sealed record Held(double From, double To)
{
    /// <summary>
    /// Whether the span holds a progress. A run's steps have a demonstration's progress only to round-off.
    /// </summary>
    public bool Contains(double progress) => progress >= From - 1e-9 && progress <= To + 1e-9;
}

/// <summary>
/// Bends one demonstration from a start through its key poses. Each anchor has a rigid move, by default none, and each
/// <see cref="Section"/> depends on its own two anchors alone.
/// </summary>
internal sealed class KeyBending
{
    private readonly TrainingSet data;
    private readonly Space space;
    private readonly int demo;
    private readonly IReadOnlyList<KeyPlace> places;
    private readonly KeyPath path;
    private readonly RigidMove[] moves;

    /// <param name="data">The training set, translated if the goal moves all of it.</param>
    /// <param name="demo">The demonstration.</param>
    /// <param name="start">The full state at which the run begins.</param>
    /// <param name="places">The key poses that move.</param>
    public KeyBending(TrainingSet data, int demo, State start, IReadOnlyList<KeyPlace> places)
    {
        (this.data, space, this.demo, this.places) = (data, data.Space, demo, places);
        path = new(data, demo, start.Progress(), places);
        State first = path.States[0];
        RigidMove toStart = RigidMove.By(space, space.Difference(space.Aligned(start, first), first));
        moves = [toStart, .. path.Anchors[1..].Select(MoveOf)];
    }

    /// <summary>
    /// The pose that a key pose's new place stands for. The pose is the same whichever demonstration is bent.
    /// </summary>
    public static State PoseOf(TrainingSet data, KeyPlace place) => RigidMove.PoseOf(
        data.Space, place, place.Key == KeyPose.End ? data.Chart.Goal : GripperKeys.Reference(data, place.Key).State);

    /// <summary>The span of the approach and retreat of each anchor at which the gripper switches.</summary>
    public IEnumerable<Held> Approaches() => Enumerable.Range(1, path.Sections - 1).Select(k => new Held(
        path.States[path.Rows(k - 1).First(i => path.Stretch(k - 1, i) >= 1)].Progress(),
        path.States[path.Rows(k).LastOrDefault(i => path.Stretch(k, i) <= 0, path.Anchors[k].Last)].Progress()));

    /// <summary>The bent training set.</summary>
    public TrainingSet Bent()
    {
        State[] states = path.States, shifts = [.. states.Select(moves[^1].At)];
        Lazy<KeyPath[]> others = new(Others);
        for (int k = path.Sections - 1; k >= 0; k--)
        {
            Section section = new(space, path, k, moves[k], moves[k + 1]);
            int[] rows = section.Rows;
            State[] along =
                Learns(section) ? SectionLearning.Shifts(data, section, Alike(others.Value, k)) : section.Shifts();
            for (int i = path.Anchors[k].First; i < path.Anchors[k + 1].First; i++)
            {
                shifts[i] = i < rows[0] ? moves[k].At(states[i]) : along[i - rows[0]];
            }
        }

        IEnumerable<State> table = shifts.Zip(states, (shift, state) => space.WithProgress(shift, state.Progress()));
        table = states.Length > 1 ? table : table.Prepend(space.WithProgress(shifts[0], 0));
        State goal = PlaceOf(path.Anchors[^1]) is { } end ? space.WithProgress(PoseOf(data, end), 1) : data.Chart.Goal;
        goal = space.Aligned(goal, space.Moved(states[^1], 1, shifts[^1]));
        return data.Placed(goal, new(space, StateList.From(table)), null);
    }

    private KeyPlace? PlaceOf(KeyPath.Anchor anchor) =>
        places.LastOrDefault(place => anchor.Key?.Is(place.Key) ?? (place.Key == KeyPose.End));

    private RigidMove MoveOf(KeyPath.Anchor anchor)
    {
        if (PlaceOf(anchor) is not { } place)
        {
            State translation = Space.Changed(State.Zero(space.Dimension), shift => data.Chart.Bend?.At(1, shift));
            return RigidMove.By(space, translation);
        }

        State present = anchor.Key?.State ?? data.Chart.Goal, pose = space.Aligned(PoseOf(data, place), present);
        return RigidMove.To(space, pose, place.Degrees, path.States[anchor.Row], present);
    }

    /// <summary>
    /// Whether the other demonstrations improve a section: only if it leads to or from a key pose that was given a
    /// place. Other sections are repeated as they were shown, and so is the rest of a section in which a run is
    /// resumed.
    /// </summary>
    private bool Learns(Section section)
    {
        bool isWhole = section.Index > 0 || path.States[0].Progress() == data.Learned[demo][0].Progress();
        KeyPath.Anchor[] ends = path.Anchors[section.Index..(section.Index + 2)];
        return isWhole && section.Rows.Length > 2
            && ends.Any(anchor => anchor.Key is not null && PlaceOf(anchor) is not null);
    }

    /// <summary>The other demonstrations, each from just before the event that this run meets first.</summary>
    private KeyPath[] Others()
    {
        KeyPath From(int other)
        {
            KeyPath whole = new(data, other, data.Learned[other][0].Progress(), places);
            int passed = whole.Sections - path.Sections;
            return passed > 0 ? new(data, other, whole.Anchors[passed].Key!.Progress, places) : whole;
        }

        return [.. data.Grasps.Usual.Where(other => other != demo).Select(From)];
    }

    /// <summary>The other paths that have the same events in the same order, and that move in this section.</summary>
    private IEnumerable<KeyPath> Alike(KeyPath[] others, int section)
    {
        static IEnumerable<string?> Events(KeyPath path) => path.Anchors.Select(anchor => anchor.Key?.Meaning.Event);
        return others.Where(other => Events(other).SequenceEqual(Events(path)) && other.Rows(section).Count() > 2);
    }
}
