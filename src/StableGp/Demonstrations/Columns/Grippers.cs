namespace StableGp;

/// <summary>The one notion of a gripper, which the readers, screening and preparation share.</summary>
internal static class Grippers
{
    /// <summary>Any part of a name, in any letter case.</summary>
    private static readonly string[] Words = ["grip", "finger", "jaw", "claw", "knuckle", "robotiq"];

    /// <summary>
    /// A gripper is this near open or closed, as a share of its stroke, in so large a share of samples.
    /// </summary>
    private const double NearEnd = 0.05, AtEnds = 0.8;

    /// <summary>Over most of its stroke, a gripper is this many times as fast as the arm.</summary>
    private const double Faster = 3;

    /// <summary>So many columns come first, as the coordinates of a point or the joints of a small arm.</summary>
    private const int Leading = 3;

    /// <summary>Open, closed, and perhaps one value for "on its way".</summary>
    private const int MostSwitchValues = 3;

    /// <summary>Whether a name on its own is a gripper's.</summary>
    public static bool IsNamed(string name) =>
        Words.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// The same among other columns, which show that gripper_x beside gripper_y is where the hand is.
    /// </summary>
    public static bool IsNamed(string name, IReadOnlyList<string> columns) =>
        IsNamed(name) && !"xyzw".Any(letter => ColumnName.Siblings(name, letter, "xy", columns) is not null);

    /// <summary>Whether a column of any name takes so few values that it is a switch.</summary>
    public static bool IsSwitch(IEnumerable<double> values) => !values.Distinct().Skip(MostSwitchValues).Any();

    /// <summary>
    /// Whether a column of any name is nearly always at one of two levels, and goes from one to the other far faster
    /// than the arm moves. This only ever earns a warning.
    /// </summary>
    public static bool OpensAndCloses(Recording recording, int column)
    {
        StateList path = recording.Demonstrations[0].States;
        if (column < Leading || path.Count < Trace.FewSamples || new ColumnName(recording.Columns[column]).IsLength)
        {
            return false;
        }

        // Each column is measured against its own range.
        Box box = Box.Around(path);
        State ranges = box.Ranges;
        double Level(int i, int axis) => ranges[axis] > 0 ? (path.Row(i)[axis] - box.Low[axis]) / ranges[axis] : 0;
        double Step(int i, int axis) => Math.Abs(Level(i + 1, axis) - Level(i, axis));
        bool Outruns(int i) => Enumerable.Range(0, Leading).All(axis => Step(i, column) > Faster * Step(i, axis));
        int[] samples = [.. Track.Spread(path.Count - 1)];
        int atEnds = samples.Count(i => Level(i, column) is < NearEnd or > 1 - NearEnd);
        double travel = samples.Sum(i => Step(i, column)), alone = samples.Where(Outruns).Sum(i => Step(i, column));
        return atEnds > AtEnds * samples.Length && 2 * alone > travel;
    }
}
