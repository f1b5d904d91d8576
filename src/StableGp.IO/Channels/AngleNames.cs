namespace StableGp.IO;

/// <summary>What the names of three neighbouring columns say about the rotation in them.</summary>
internal static class AngleNames
{
    public const string Vector = "vector", RollPitchYaw = "rpy", Unknown = "?";

    private static readonly string[] EulerNames = ["alpha beta gamma", "phi theta psi", "a b c", "w p r", "wx wy wz"];

    private static readonly string[] TurnWords = ["orientation", "rotation", "ori", "rot"];

    /// <summary>One of the constants, or null if they are no angles.</summary>
    public static string? Kind(Column[] three, List<Column> state)
    {
        bool Are(params string[] words) => words.All(word => three.Any(column => column.Name.Includes(new(word))));
        bool All(params string[] words) => three.All(column => column.Name.Has(words));

        // A humanoid's joints are called roll, pitch and yaw too, but no position stands beside them.
        bool isPose = (state.Count == 3 && three[0].Name.Key.Length > 1)
            || state.Any(column => (column.Name.Key.EndsWith('z') && !column.Name.Has("wz")) || column.Name.Has("pos"));
        if (All("rpy") || (isPose && Are("roll", "pitch", "yaw")))
        {
            return RollPitchYaw;
        }

        // The last two are Universal Robots' and LeRobot's.
        if (All("rotvec") || (All("axis") && All("angle"))
            || Are("tcp pose 3", "tcp pose 4", "tcp pose 5") || Are("ee wx", "ee wy", "ee wz"))
        {
            return Vector;
        }

        // Four such names are a quaternion.
        bool areAxes = Are("rx", "ry", "rz") && !state.Any(column => column.Name.Key == "rw");
        bool areTurns = All(TurnWords) && state.Count(column => column.Name.Has(TurnWords)) % 4 != 0;
        bool areEuler = All("euler") || (isPose && EulerNames.Any(names => Are(names.Split(' '))));
        return areAxes || areTurns || areEuler ? Unknown : null;
    }

    /// <summary>"deg" or "rad" if a column's name or its row of units says so.</summary>
    public static string? Unit(Column column) => (column.Name.Unit + column.Channel.Unit).Trim('(', '[') switch
    {
        ['d', 'e', 'g', ..] or ['°', ..] => "deg",
        ['r', 'a', 'd', ..] => "rad",
        _ => null,
    };
}
