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

    /// <summary>Seconds from a stated time step, which count only if there is no clock.</summary>
    Interval,
    Text,

    /// <summary>Numbers that are none of the above, or nothing at all.</summary>
    Unused,
}

/// <summary>What the names in a header say about their columns.</summary>
internal static class NameRoles
{
    public static readonly string[] Certainties = ["likelihood", "confidence", "conf", "visibility", "valid"];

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
        "t", "ts", "times", "timestamps", "stamps", "date", "datetime", "elapsed", "clock", "epoch", "zeit", "temps",
        "uptime", "utime", "simtime", "tout", "tms",
    ];

    private static readonly string[] SensorWords =
    [
        "torque", "torques", "tau", "force", "forces", "wrench", "stiffness", "temperature", "temperatures", "voltage",
        "covariance", "reward", "rewards", "done", "dones", "success", "residual", "error", .. Certainties,
    ];

    // Only as the last word: current_1 is a motor's, but current_pose is where the hand is.
    private static readonly string[] SensorEndings =
        ["current", "currents", "cur", "curr", "trq", "load", "pwm", "ctrl", "temp", "battery", "quality", "score"];

    private static readonly string[] CommandWords =
        ["action", "actions", "cmd", "command", "commanded", "target", "desired", "des", "setpoint", "ref"];

    /// <summary>The role of each column, as far as the names alone tell.</summary>
    public static Role[] Of(ColumnName[] names)
    {
        string[] texts = Array.ConvertAll(names, name => name.Text);
        bool isArm = texts is [.., "B" or "A", "T"]; // Yaskawa's axes are SLURBT, and Kawasaki's angles OAT.
        Role[] roles = Array.ConvertAll(names, name => isArm && name.Text == "T" ? Role.State : Alone(name));
        int end = Array.LastIndexOf(texts, "corrected") - 1;
        if (IsOwnOutput(texts) && end > 3 && texts[end] == "V")
        {
            // What `simulate` writes: the state lies between t and V, whatever it is called.
            return [.. roles.Select((role, i) => i < 3 ? role : i < end ? Role.State
                : IsGripper(names[i]) && !names[i].Has("velocity") ? Role.Gripper : Role.Unused)];
        }

        HashSet<string> axes = [.. names.SelectMany(name => new[] { name.Key, Axis(name) })];
        bool Are(params string[] keys) => keys.All(axes.Contains);
        SetAside(Role.Derivative, name => IsDerivative(name, axes));
        SetAside(Role.Unused, name => name.Has(SensorWords)
            || name.Text.Split('(', '[') is [_, [.. "N" or "Nm" or "A", _]]
            || (SensorEndings.Contains(name.Words.LastOrDefault(word => !char.IsDigit(word[0]))) && !IsCoordinate(name))
            || (name.Key is ['f' or 'm' or 't', 'x' or 'y' or 'z'] && Are("fz") && (name.Key[0] != 't' || Are("x")))
            || (name.Text == "progress" && (IsOwnOutput(texts) || Are("done"))));
        SetAside(Role.Orientation, name =>
            name.Has("orientation", "quat", "quaternion") || (name.Has("rotation") && name.Has("x", "y", "z", "w"))
            || (name.Key is "qx" or "qy" or "qz" or "qw" && Are("qx", "qy", "qz", "qw")));
        bool IsCommand(ColumnName name) => name.Has(CommandWords);
        SetAside(Role.Unused, name => IsCommand(name) && names.Count(IsCommand) <= 2 * Left(IsCommand));

        // A ROS message has many more fields than its position.
        static bool IsField(ColumnName name) => name.Text.Contains('.', StringComparison.Ordinal);
        static bool IsPosition(ColumnName name) => name.Has("position", "translation");
        ColumnName[] position = Array.FindAll(names, name => IsField(name) && IsPosition(name) && !IsGripper(name));
        bool IsOther(ColumnName name) => position.Length > 1 && IsField(name) && !IsPosition(name)
            && (!IsCoordinate(name) || name.Words[0] == position[0].Words[0]);
        SetAside(Role.Gripper, name => IsOther(name) && IsGripper(name));
        SetAside(Role.Unused, IsOther);
        return roles;

        int Left(Func<ColumnName, bool> isSo) =>
            names.Where((name, i) => roles[i] == Role.State && !isSo(name) && !IsGripper(name)).Count();

        // A table of nothing but velocities or angles has them as its state.
        void SetAside(Role role, Func<ColumnName, bool> isSo) => roles = Left(isSo) == 0
            ? roles
            : [.. roles.Select((old, i) => old == Role.State && isSo(names[i]) ? role : old)];
    }

    /// <summary>The role of a name beside a coordinate.</summary>
    public static Role Of(string name) => Of([new("x"), new(name)])[1];

    public static bool IsGripper(ColumnName name) => name.Has("gripper", "grip") && !name.Has("x", "y", "z");

    /// <summary>Whether a header is that of `prepare` or `simulate`.</summary>
    public static bool IsOwnOutput(string[] names) => names is ["demo" or "run", "step", "t", _, ..];

    /// <summary>Whether a name is one that headers of recordings often have.</summary>
    public static bool IsFamiliar(ColumnName name) =>
        name.Words.Length is > 0 and <= 4 && (IsCoordinate(name) || Alone(name) == Role.Time);

    /// <summary>Whether a column is state by its name, whatever its cells hold.</summary>
    public static bool IsCoordinate(ColumnName name) =>
        name.Has("x", "y", "z", "pos", "position") || Axis(name) is "x" or "y" or "z"
        || name.Words is ["q" or "j" or "joint" or "theta", [>= '0' and <= '9', ..]];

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
            _ when name.Key is not ("s" or "us" or "min") && Clock.PerSecond(name.Key) >= 1 => Role.Time,
            { Words: [.., "index" or "idx"] } => Role.Text,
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

    public static bool IsDerivative(ColumnName name, HashSet<string> axes)
    {
        string key = name.Key;
        bool Of(string prefix, string suffix) =>
            key.Length > prefix.Length + suffix.Length
            && key.StartsWith(prefix, StringComparison.Ordinal) && key.EndsWith(suffix, StringComparison.Ordinal)
            && axes.Contains(key[prefix.Length..^suffix.Length]);
        bool Inside(string rate, string of) =>
            key.Replace(rate, of, StringComparison.Ordinal) is var plain && plain != key && axes.Contains(plain);
        return name.Has("vel", "velocity", "velocities", "speed", "acc", "accel", "acceleration", "twist", "effort")
            || (name.Unit.Contains("/s", StringComparison.Ordinal) && key != "v") || name.Text.EndsWith('\'')
            || Of("v", "") || Of("d", "") || Of("dd", "") || Of("a", "") || Of("vel", "") || Of("acc", "")
            || Of("d", "dt") || Of("", "dot") || Of("", "ddot") || Of("", "vel") || Of("dot", "")
            || Inside("dq", "q") || Inside("qd", "q") || Inside("qdot", "q") || name.Has("qvel", "qacc");
    }
}
