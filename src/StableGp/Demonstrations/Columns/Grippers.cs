namespace StableGp;

/// <summary>The one notion of a gripper, which the readers, screening and preparation share.</summary>
internal static class Grippers
{
    /// <summary>Any part of a name, in any letter case.</summary>
    private static readonly string[] Words = ["grip", "finger", "jaw", "claw", "knuckle", "robotiq"];

    /// <summary>A gripper is this near open or closed, as a share of its stroke, in so large a share of samples.</summary>
    private const double NearEnd = 0.05, AtEnds = 0.8;

    /// <summary>Fewer columns are the coordinates of a point.</summary>
    private const int FewestColumns = 4;

    /// <summary>Whether a name on its own is a gripper's.</summary>
    public static bool IsNamed(string name) => Words.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>The same among other columns, which show that gripper_x beside gripper_y is where the hand is.</summary>
    public static bool IsNamed(string name, IReadOnlyList<string> columns) =>
        IsNamed(name) && !"xyzw".Any(letter => ColumnName.Siblings(name, letter, "xy", columns) is not null);

    /// <summary>Whether a column of any name is nearly always at one of two levels. It only ever earns a warning.</summary>
    public static bool OpensAndCloses(Recording recording, int column)
    {
        if (recording.Columns.Count < FewestColumns || new ColumnName(recording.Columns[column]).IsLength)
        {
            return false;
        }

        double[] values = [.. recording.Demonstrations
            .SelectMany(demo => Track.Spread(demo.States.Count).Select(i => demo.States.Row(i)[column]))];
        (double low, double high) = (values.Min(), values.Max());
        double near = NearEnd * (high - low);
        int atEnds = values.Count(value => value < low + near || value > high - near);
        return values.Length >= Trace.FewSamples && atEnds > AtEnds * values.Length;
    }
}
