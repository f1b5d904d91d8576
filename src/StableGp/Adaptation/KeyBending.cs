namespace StableGp;

/// <summary>A span of progress in which no other bend may move the motion.</summary>
internal sealed record Held(double From, double To)
{
    /// <summary>A run's steps have a demonstration's progress only to round-off.</summary>
    public bool Contains(double progress) => progress >= From - 1e-9 && progress <= To + 1e-9;
}

/// <summary>
/// Bends one demonstration from a start through its key poses. Each has a rigid move T, by default none. Between
/// neighbours a and b a state x goes to (1 − w) Tₐ x + w T_b x, where w eases from 0 to 1 with the arc length and is
/// flat near both. So the hand approaches and leaves each as it was shown to.
/// </summary>
internal sealed class KeyBending
{
    /// <summary>The share of the way between two key poses that moves rigidly with each.</summary>
    private const double Flat = 0.1;

    private readonly TrainingSet data;
    private readonly Space space;

    /// <summary>The demonstration's states from the start on, with one at each key pose.</summary>
    private readonly State[] path;

    private readonly double[] lengths;

    /// <summary>The start, each key pose that lies ahead, and the end.</summary>
    private readonly List<Anchor> anchors = [];

    private readonly State goal;

    /// <param name="data">The training set, translated if the goal moves all of it.</param>
    /// <param name="demo">The demonstration.</param>
    /// <param name="start">A full state.</param>
    /// <param name="places">The key poses that move.</param>
    public KeyBending(TrainingSet data, int demo, State start, IReadOnlyList<KeyPlace> places)
    {
        (this.data, space) = (data, data.Space);
        double begins = start.Progress();
        KeyPose[] keys = [.. GripperKeys.Of(data, demo).Where(key => key.Progress > begins)];
        double[] shown = [.. data.Learned[demo].Select(state => state.Progress())];
        double[] progress = [.. shown.Where(p => p > begins).Concat(keys.Select(key => key.Progress)).Append(begins)
            .Distinct().Order()];
        path = [.. progress.Select(p => GripperKeys.StateAt(data, demo, p))];
        lengths = new double[path.Length];
        for (int i = 1; i < path.Length; i++)
        {
            lengths[i] = lengths[i - 1] + data.Chart.Distance(path[i], path[i - 1]);
        }

        State translation = Space.Changed(State.Zero(space.Dimension), shift => data.Chart.Bend?.At(1, shift));
        RigidMove MoveOf(int number, int index, State present) => places.LastOrDefault(one => one.Key == number) is { } place
            ? RigidMove.To(space, place, path[index], present)
            : RigidMove.By(space, translation);

        anchors.Add(new(0, 0, RigidMove.By(space, space.Difference(space.Aligned(start, path[0]), path[0]))));
        foreach (KeyPose key in keys)
        {
            // The steps on both sides of a switch move with it, unless the start or another key pose needs them.
            int index = Array.IndexOf(progress, key.Progress);
            int first = Math.Min(index, Math.Max(index - 1, anchors[^1].Last + 1));
            anchors.Add(new(first, Math.Min(index + 1, path.Length - 1), MoveOf(key.Number, index, key.State)));
        }

        anchors.Add(new(path.Length - 1, path.Length - 1, MoveOf(KeyPose.End, path.Length - 1, data.Chart.Goal)));
        goal = places.LastOrDefault(one => one.Key == KeyPose.End) is { } end
            ? space.WithProgress(RigidMove.PoseOf(space, end, data.Chart.Goal), 1)
            : data.Chart.Goal;
    }

    /// <summary>The approach and retreat of each key pose of the gripper's.</summary>
    public IEnumerable<Held> Approaches() => Enumerable.Range(1, anchors.Count - 2).Select(k => new Held(
        path[Rows(k - 1).First(i => Weight(k - 1, i) == 1)].Progress(),
        path[Rows(k).LastOrDefault(i => Weight(k, i) == 0, anchors[k].Last)].Progress()));

    /// <summary>The bent training set.</summary>
    public TrainingSet Bent()
    {
        State[] shifts = [.. path.Select(anchors[^1].Move.At)];
        for (int k = anchors.Count - 2; k >= 0; k--)
        {
            Func<State, State> leaving = k == 0 ? LeadIn() : anchors[k].Move.At;
            for (int i = anchors[k].First; i < anchors[k + 1].First; i++)
            {
                double w = Weight(k, i);
                shifts[i] = leaving(path[i]).Times(1 - w).Plus(anchors[k + 1].Move.At(path[i]), w);
            }
        }

        IEnumerable<State> rows = shifts.Zip(path, (shift, state) => space.WithProgress(shift, state.Progress()));
        Bend bend = new(space, StateList.From(path.Length > 1 ? rows : rows.Prepend(space.WithProgress(shifts[0], 0))));
        return data.Placed(space.Aligned(goal, space.Moved(path[^1], 1, shifts[^1])), bend, null);
    }

    /// <summary>
    /// The move of the first states. Shifted whole to a low start, a descent would go through the table. So on each
    /// axis the motion is shrunk towards the start, until it stays in the box round the start and the demonstration.
    /// </summary>
    private Func<State, State> LeadIn()
    {
        (State offset, RigidMove next) = (anchors[0].Move.Shift, anchors[1].Move);
        int[] rows = [.. Rows(0).Where(i => i == 0 || Weight(0, i - 1) < 1)];
        State[] moved = [.. rows.Select(i => space.Moved(path[i], 1, next.At(path[i])))];
        double[] shrink = new double[space.Dimension];
        foreach (int axis in space.Position)
        {
            double start = path[0][axis] + offset[axis];
            double[] box = [start, .. rows.Select(i => path[i][axis]), .. moved.Select(state => state[axis])];
            (double low, double high) = (box.Min(), box.Max());
            foreach (int i in rows)
            {
                double w = Weight(0, i), own = (1 - w) * (path[i][axis] - path[0][axis]);
                double whole = double.Lerp(start, moved[i][axis], w) + own, beyond = whole - Math.Clamp(whole, low, high);
                shrink[axis] = own == 0 ? shrink[axis] : Math.Clamp(beyond / own, shrink[axis], 1);
            }
        }

        return state => State.From(offset.Select((shift, axis) => shift - (shrink[axis] * (state[axis] - path[0][axis]))));
    }

    /// <summary>The states from one anchor to the next.</summary>
    private IEnumerable<int> Rows(int k)
    {
        int first = Math.Min(anchors[k].Last, anchors[k + 1].First);
        return Enumerable.Range(first, anchors[k + 1].First - first + 1);
    }

    /// <summary>The weight of the anchor after this one. Where the hand stands still between them, it goes by time.</summary>
    private double Weight(int k, int row)
    {
        (int from, int to) = (anchors[k].Last, anchors[k + 1].First);
        if (row >= to || row <= from)
        {
            return row >= to ? 1 : 0;
        }

        double length = lengths[to] - lengths[from];
        double share = length > data.MeanStep ? (lengths[row] - lengths[from]) / length : (row - from) / (double)(to - from);
        return Ease.At((share - Flat) / (1 - (2 * Flat)));
    }

    /// <summary>A move, and the first and last state that it has to itself.</summary>
    private sealed record Anchor(int First, int Last, RigidMove Move);
}
