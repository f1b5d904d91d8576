namespace StableGp;

/// <summary>
/// One demonstration from some progress on, cut at its anchors: the start, each key pose that keeps its place or is
/// given one, and the end. A <i>section</i> is the way from one anchor to the next. Its first part belongs to the
/// anchor behind and its last to the one ahead, and only between them can the path be stretched.
/// </summary>
internal sealed class KeyPath
{
    /// <summary>The least and the greatest share of a section that belongs to each of its anchors.</summary>
    private const double LeastRigid = 0.1, MostRigid = 0.4;

    /// <summary>Within those shares, the approach and the retreat reach this many diagonals from a key pose.</summary>
    private const double Approach = 0.125;

    private readonly TrainingSet data;
    private readonly double[] lengths;
    private readonly (double Leaving, double Arriving)[] rigid;

    /// <param name="data">The training set, translated if the goal moves all of it.</param>
    /// <param name="demo">The demonstration.</param>
    /// <param name="begins">The progress of the start.</param>
    /// <param name="places">The key poses that move.</param>
    public KeyPath(TrainingSet data, int demo, double begins, IReadOnlyList<KeyPlace> places)
    {
        this.data = data;
        KeyPose[] keys = [.. GripperKeys.Of(data, demo).Where(key => key.Progress > begins)];
        IEnumerable<double> shown = data.Learned[demo].Select(state => state.Progress()).Where(p => p > begins);
        double[] progress = [.. shown.Concat(keys.Select(key => key.Progress)).Append(begins).Distinct().Order()];
        States = [.. progress.Select(p => GripperKeys.StateAt(data, demo, p))];
        lengths = PathMatching.Lengths(data.Chart, States);

        List<Anchor> anchors = [new(0, 0, 0, null)];
        int? firstTry = null;
        foreach (KeyPose key in keys)
        {
            int row = Array.BinarySearch(progress, key.Progress);
            if (key.IsAnchor || places.Any(place => key.Is(place.Key)))
            {
                // The steps on both sides of a switch move with it, unless the start or another key pose needs them.
                int first = Math.Min(row, Math.Max((firstTry ?? row) - 1, anchors[^1].Last + 1));
                anchors.Add(new(first, row, Math.Min(row + 1, States.Length - 1), key));
                firstTry = null;
            }
            else if (key.Meaning.Kind == SwitchKind.Try)
            {
                firstTry ??= row;
            }
        }

        Anchors = [.. anchors, new(States.Length - 1, States.Length - 1, States.Length - 1, null)];
        rigid = [.. Enumerable.Range(0, Sections)
            .Select(k => (RigidShare(k, Anchors[k], Rows(k)), RigidShare(k, Anchors[k + 1], Rows(k).Reverse())))];
    }

    /// <summary>The demonstration's states, with one at each key pose.</summary>
    public State[] States { get; }

    public Anchor[] Anchors { get; }

    public int Sections => Anchors.Length - 1;

    /// <summary>
    /// The rows of a section, including the last row of the anchor behind and the first row of the anchor ahead.
    /// </summary>
    public IEnumerable<int> Rows(int section)
    {
        int first = Math.Min(Anchors[section].Last, Anchors[section + 1].First);
        return Enumerable.Range(first, Anchors[section + 1].First - first + 1);
    }

    /// <summary>
    /// How far a state is along the part of a section that can be stretched: 0 or less while it belongs to the anchor
    /// behind, and 1 or more once it belongs to the one ahead.
    /// </summary>
    public double Stretch(int section, int row)
    {
        (double leaving, double arriving) = rigid[section];
        return (Share(section, row) - leaving) / (1 - leaving - arriving);
    }

    /// <summary>
    /// The share of a section's length that lies behind a state. Where the hand stands still, time replaces length.
    /// </summary>
    private double Share(int section, int row)
    {
        (int from, int to) = (Anchors[section].Last, Anchors[section + 1].First);
        if (row >= to || row <= from)
        {
            return row >= to ? 1 : 0;
        }

        double length = lengths[to] - lengths[from];
        return length > data.MeanStep ? (lengths[row] - lengths[from]) / length : (row - from) / (double)(to - from);
    }

    /// <summary>
    /// The share of a section that belongs to one of its anchors, given its rows from that anchor on.
    /// </summary>
    private double RigidShare(int section, Anchor anchor, IEnumerable<int> rows)
    {
        if (anchor.Key is null)
        {
            return LeastRigid;
        }

        Space space = data.Space;
        State place = space.PositionOf(States[anchor.Row]);
        int[] outwards = [.. rows];
        int edge = outwards.FirstOrDefault(
            row => space.PositionOf(States[row]).DistanceTo(place) >= Approach * data.Diagonal, outwards[^1]);
        return Math.Clamp(Math.Abs(Share(section, edge) - Share(section, outwards[0])), LeastRigid, MostRigid);
    }

    /// <summary>A place that a bend keeps or moves rigidly, as a range of rows.</summary>
    /// <param name="First">The first row that moves with the anchor. A grasp includes its earlier tries.</param>
    /// <param name="Row">The row of the anchor itself.</param>
    /// <param name="Last">The last row that moves with the anchor.</param>
    /// <param name="Key">The anchor's key pose; null for the start and the end.</param>
    internal sealed record Anchor(int First, int Row, int Last, KeyPose? Key);
}
