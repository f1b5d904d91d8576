namespace StableGp;

/// <summary>
/// The demonstrated joints as smooth functions of progress, near which a run of a model of joints stays.
/// </summary>
internal sealed record Postures
{
    /// <summary>
    /// For each demonstration, the control points of a cubic B-spline, each followed by its progress.
    /// </summary>
    private readonly ValueList<StateList> splines;

    /// <param name="paths">For each demonstration, rows of the joints in the chain's order and the progress.</param>
    public Postures(IEnumerable<StateList> paths) => splines = new(paths.Select(ControlPoints));

    public void At(int demo, double progress, Span<double> joints)
    {
        StateList points = splines[demo];
        (int step, double u) = Routes.Find(points, progress);
        double v = 1 - u, ofBefore = v * v * v / 6, ofAfter = u * u * u / 6;
        for (int i = 0; i < joints.Length; i++)
        {
            // The chord, less the second differences at its ends. The spline does not curve at its own two ends.
            double chord = double.Lerp(points.Row(step)[i], points.Row(step + 1)[i], u);
            joints[i] = chord + (ofBefore * Curving(points, step, i)) + (ofAfter * Curving(points, step + 1, i));
        }
    }

    /// <summary>The demonstration whose joint values at a progress are nearest the given ones.</summary>
    public int Nearest(ReadOnlySpan<double> joints, double progress)
    {
        State own = State.Copy(joints);
        State Shown(int demo) => Space.Changed(own, shown => At(demo, progress, shown));
        return Enumerable.Range(0, splines.Count).MinBy(demo => Shown(demo).DistanceTo(own));
    }

    private static double Curving(StateList points, int row, int axis) => row == 0 || row == points.Count - 1
        ? 0
        : points.Row(row - 1)[axis] - (2 * points.Row(row)[axis]) + points.Row(row + 1)[axis];

    /// <summary>
    /// Each state less a sixth of its second difference, so that the spline passes very near the states.
    /// </summary>
    private static StateList ControlPoints(StateList path) => StateList.From(path.Select((state, row) =>
        State.From(state.Select((x, axis) => axis == path.Dimension - 1 ? x : x - (Curving(path, row, axis) / 6)))));
}
