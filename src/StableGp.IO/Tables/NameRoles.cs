namespace StableGp.IO;

/// <summary>What a column of a table is for.</summary>
internal enum Role
{
    State,
    Demo,
    Time,
    Counter,
    Derivative,
    Orientation,

    /// <summary>Kept only with the orientation, for a task.</summary>
    Gripper,
    Text,

    /// <summary>Numbers that are none of the above, or nothing at all.</summary>
    Unused,
}

/// <summary>What the names in a header say about their columns.</summary>
internal static class NameRoles
{
    private static readonly string[] DemoWords =
    [
        "demo", "demonstration", "trial", "run", "episode", "trajectory", "traj", "repetition", "rep", "take",
        "recording", "session", "subject", "participant",
    ];

    private static readonly string[] NumberingWords = ["id", "no", "nr", "num", "number", "index", "idx", "name"];

    private static readonly string[] CounterWords =
    [
        "step", "timestep", "frame", "subframe", "sample", "seq", "sequence", "row", "count", "counter", "tick",
        "iteration",
    ];

    private static readonly string[] TimeKeys =
    [
        "t", "ts", "date", "datetime", "elapsed", "clock", "epoch", "sec", "secs", "seconds", "ms", "millis",
        "milliseconds", "micros", "microseconds", "ns", "nsec", "nsecs", "nanosec", "nanoseconds", "zeit", "temps",
    ];

    private static readonly string[] QuaternionKeys = ["qx", "qy", "qz", "qw"];

    /// <summary>The role of each column, as far as the names alone tell.</summary>
    public static Role[] Of(ColumnName[] names)
    {
        Role[] roles = Array.ConvertAll(names, Alone);
        string[] texts = Array.ConvertAll(names, name => name.Text);
        int end = Array.LastIndexOf(texts, "corrected") - 1;
        if (IsOwnOutput(texts) && end > 3 && texts[end] == "V")
        {
            // What `simulate` writes: the state lies between t and V, whatever it is called.
            return [.. roles.Select((role, i) => i < 3 ? role : i < end ? Role.State : Role.Unused)];
        }

        HashSet<string> axes = [.. names.SelectMany(name => new[] { name.Key, Axis(name) })];
        bool hasQuaternion = QuaternionKeys.All(axes.Contains);
        SetAside(Role.Derivative, name => IsDerivative(name, axes));
        SetAside(Role.Orientation, name =>
            name.Has("orientation", "quat", "quaternion") || (name.Has("rotation") && name.Has("x", "y", "z", "w"))
            || (hasQuaternion && QuaternionKeys.Contains(name.Key)));

        // A ROS message has many more fields than its position.
        if (names.Any(name => name.Text.Contains('.', StringComparison.Ordinal) && name.Has("position", "translation")))
        {
            SetAside(Role.Unused, name =>
                name.Text.Contains('.', StringComparison.Ordinal) && !name.Has("position", "translation"));
        }

        return roles;

        // A table of nothing but velocities or angles has them as its state.
        void SetAside(Role role, Func<ColumnName, bool> isSo)
        {
            int[] state = [.. Enumerable.Range(0, roles.Length).Where(i => roles[i] == Role.State)];
            int[] others = Array.FindAll(state, i => isSo(names[i]));
            Array.ForEach(others.Length < state.Length ? others : [], i => roles[i] = role);
        }
    }

    /// <summary>Whether a header is that of `prepare` or `simulate`.</summary>
    public static bool IsOwnOutput(string[] names) => names is ["demo" or "run", "step", "t", _, ..];

    /// <summary>Whether a name is one that headers of recordings often have.</summary>
    public static bool IsFamiliar(ColumnName name) =>
        name.Words.Length is > 0 and <= 4 && (IsCoordinate(name) || Alone(name) == Role.Time);

    /// <summary>Whether a column is state by its name, whatever its cells hold.</summary>
    public static bool IsCoordinate(ColumnName name) =>
        name.Has("x", "y", "z", "pos", "position") || Axis(name) is "x" or "y" or "z"
        || name.Words is ["q" or "j" or "joint" or "theta", [>= '0' and <= '9', ..]];

    /// <summary>Whether a column is a label or a comment by its name.</summary>
    public static bool IsLabel(ColumnName name) => Alone(name) == Role.Text;

    private static Role Alone(ColumnName name)
    {
        string[] subject = Array.FindAll(name.Words, word => !NumberingWords.Contains(word));
        string stem = string.Concat(subject);
        bool Is(string[] words) => words.Any(word => stem == word || name.Key == $"{word}id");
        return name switch
        {
            { Key: "" } => name.Text == "#" ? Role.Counter : Role.State,
            { Key: "id" } => Role.Demo,
            { Key: "name" } or { Words: [.., "frame", "id"] } => Role.Text,
            { Key: "dt" or "deltat" or "deltatime" or "duration" } => Role.Unused,
            _ when Is(DemoWords) => Role.Demo,
            _ when stem.Length == 0 || Is(CounterWords) => Role.Counter,
            { Words: [.., "seq"] or ["unnamed", "0"] } => Role.Counter,
            _ when TimeKeys.Contains(name.Key) || name.Has("time", "timestamp", "stamp") => Role.Time,
            { Words: [.., "id" or "label" or "name" or "note" or "notes" or "comment" or "comments" or "remark"] } =>
                Role.Text,
            { Key: "status" or "event" or "description" or "remarks" or "file" or "filename" } => Role.Text,
            _ => Role.State,
        };
    }

    // The name without a word for position: x for pos_x and px.
    private static string Axis(ColumnName name) => name.Key is ['p', 'x' or 'y' or 'z']
        ? name.Key[1..]
        : string.Concat(name.Words.Where(word => word is not ("pos" or "position" or "p")));

    private static bool IsDerivative(ColumnName name, HashSet<string> axes)
    {
        string key = name.Key;
        bool Of(string prefix, string suffix) =>
            key.Length > prefix.Length + suffix.Length
            && key.StartsWith(prefix, StringComparison.Ordinal) && key.EndsWith(suffix, StringComparison.Ordinal)
            && axes.Contains(key[prefix.Length..^suffix.Length]);
        return name.Has("vel", "velocity", "velocities", "speed", "acc", "accel", "acceleration", "twist", "effort")
            || (name.Unit.Contains("/s", StringComparison.Ordinal) && key != "v") || name.Text.EndsWith('\'')
            || Of("v", "") || Of("d", "") || Of("dd", "") || Of("a", "") || Of("vel", "") || Of("acc", "")
            || Of("d", "dt") || Of("", "dot") || Of("", "ddot") || Of("", "vel") || Of("dot", "");
    }
}
