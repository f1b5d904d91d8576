namespace StableGp.IO;

/// <summary>What one name means. The words for a gripper are in the core's <c>Grippers</c>.</summary>
internal static class Vocabulary
{
    public static readonly string[] Certainties = ["likelihood", "confidence", "conf", "visibility", "valid"];

    public static readonly string[] CommandWords =
        ["action", "actions", "cmd", "command", "commanded", "target", "desired", "des", "setpoint", "ref"];

    private static readonly string[] DemoWords =
    [
        "demo", "demonstration", "trial", "run", "episode", "trajectory", "traj", "repetition", "rep", "take",
        "recording", "session", "subject", "participant",
    ];

    private static readonly string[] NumberingWords = ["id", "no", "nr", "num", "number", "index", "idx", "name"];

    private static readonly string[] CounterWords =
    [
        "step", "timestep", "frame", "subframe", "sample", "seq", "sequence", "row", "count", "counter", "tick",
        "iteration", "rowname",
    ];

    private static readonly string[] TimeKeys =
    [
        "t", "ts", "times", "timestamps", "stamps", "date", "datetime", "elapsed", "clock", "epoch", "zeit", "temps",
        "uptime", "utime", "simtime", "tout", "tms",
    ];

    private static readonly string[] LongTimeUnits =
        ["mins", "minute", "minutes", "hr", "hrs", "hour", "hours", "day", "days", "week", "weeks", "month", "months",
            "year", "years"];

    private static readonly string[] LabelEndings =
        ["index", "idx", "id", "label", "name", "note", "notes", "comment", "comments", "remark"];

    private static readonly string[] LabelKeys = ["status", "event", "description", "remarks", "file", "filename"];

    private static readonly string[] RateWords =
        ["vel", "velocity", "velocities", "speed", "acc", "accel", "acceleration", "effort", "qvel", "qacc"];

    /// <summary>What stands before and after a coordinate's name in that of its rate: vx, x_dot, dxdt.</summary>
    private static readonly (string Prefix, string Suffix)[] RateAffixes =
    [
        ("v", ""), ("d", ""), ("dd", ""), ("a", ""), ("vel", ""), ("acc", ""), ("dot", ""), ("d", "dt"), ("", "dot"),
        ("", "ddot"), ("", "vel"),
    ];

    /// <summary>What stands for q in the name of a joint's rate.</summary>
    private static readonly string[] JointRates = ["dq", "qd", "qdot"];

    private static readonly string[] SensorWords =
    [
        "torque", "torques", "tau", "force", "forces", "wrench", "stiffness", "temperature", "temperatures", "voltage",
        "covariance", "reward", "rewards", "done", "dones", "success", "residual", "error", .. Certainties,
    ];

    // Only as the last word: current_1 is a motor's, but current_pose is where the hand is.
    private static readonly string[] SensorEndings =
        ["current", "currents", "cur", "curr", "trq", "load", "pwm", "ctrl", "temp", "battery", "quality", "score"];

    /// <summary>The role of a name whatever stands beside it.</summary>
    public static Decision Alone(ColumnName name)
    {
        string stem = string.Concat(name.Words.Where(word => !NumberingWords.Contains(word)));
        bool Is(string[] words) => words.Any(word => stem == word || name.Key == $"{word}id");
        (Role role, string kind) = name switch
        {
            { Text: "#" } => (Role.Counter, "a counter"),
            { Key: "" } => (Role.State, ""),
            { Key: "rownames" } => (Role.Counter, "the row names of R"),
            { Key: "name" } or { Words: [.., "frame", "id"] } => (Role.Text, "a label"),
            { Key: "dt" or "deltat" or "deltatime" or "duration" } => (Role.Unused, "a duration"),
            _ when name.Key == "id" || Is(DemoWords) => (Role.Demo, "a demonstration's label"),
            _ when stem == "" || Is(CounterWords) => (Role.Counter, "a counter"),
            { Words: [.., "seq"] or ["unnamed", "0"] } => (Role.Counter, "a counter"),
            _ when IsTime(name) || MayBeTime(name) => (Role.Time, "a time"),
            _ when LabelEndings.Contains(name.Words[^1]) || LabelKeys.Contains(name.Key) => (Role.Text, "a label"),
            _ => (Role.State, IsCoordinate(name) ? "a coordinate" : ""),
        };
        return kind == "" ? Decision.Plain : Decision.ByName(role, kind);
    }

    /// <summary>The same among a system's measurements, which may count cells and take days.</summary>
    public static Decision OfSystem(ColumnName name, bool hasTime) => name.Key switch
    {
        "count" => Decision.Plain,
        _ when !hasTime && LongTimeUnits.Contains(name.Key) => Decision.ByName(Role.Time, "a unit of time"),
        _ => Alone(name),
    };

    /// <summary>Whether a name is one that headers of recordings often have.</summary>
    public static bool IsFamiliar(ColumnName name) =>
        name.Words.Length is > 0 and <= 4 && (IsCoordinate(name) || Alone(name).Role == Role.Time);

    /// <summary>Whether a column is state by its name, whatever its cells hold.</summary>
    public static bool IsCoordinate(ColumnName name) =>
        name.Has("x", "y", "z", "pos", "position") || Axis(name) is "x" or "y" or "z"
        || name.Words is ["q" or "j" or "joint" or "theta", [>= '0' and <= '9', ..]];

    /// <summary>Whether a name is nothing but a word for the time of a sample.</summary>
    public static bool IsPlainTime(ColumnName name) => name is { Text: not "T", Key: not ("date" or "datetime") }
        && (name.Key is "time" or "timestamp" or "stamp" || TimeKeys.Contains(name.Key));

    /// <summary>Whether pandas calls an index so that has no name of its own.</summary>
    public static bool IsPandasIndex(ColumnName name) => name.Text is "__index_level_0__" or "Unnamed: 0";

    /// <summary>t_robot is a clock, but t_motor may be a temperature and t_x a translation.</summary>
    public static bool MayBeTime(ColumnName name) =>
        name is { Text: ['t', ..], Words: ["t", [>= 'a', _, _, ..]] } && !IsCoordinate(name) && !IsTime(name);

    /// <summary>The name without a word for position: x for pos_x and px.</summary>
    public static string Axis(ColumnName name) => name.Key is ['p', 'x' or 'y' or 'z']
        ? name.Key[1..]
        : string.Concat(name.Words.Where(word => word is not ("pos" or "position" or "p")));

    /// <param name="name">The name in question.</param>
    /// <param name="axes">The keys of the names beside it.</param>
    public static bool IsDerivative(ColumnName name, HashSet<string> axes)
    {
        string key = name.Key;
        bool Surrounds((string Prefix, string Suffix) affix) =>
            key.Length > affix.Prefix.Length + affix.Suffix.Length
            && key.StartsWith(affix.Prefix, StringComparison.Ordinal)
            && key.EndsWith(affix.Suffix, StringComparison.Ordinal)
            && axes.Contains(key[affix.Prefix.Length..^affix.Suffix.Length]);
        bool IsJointRate(string rate) =>
            key.Contains(rate, StringComparison.Ordinal)
                && axes.Contains(key.Replace(rate, "q", StringComparison.Ordinal));
        bool isPerSecond = name.Unit.Contains("/s", StringComparison.Ordinal) && key != "v";
        bool isAngularRate = key is "wx" or "wy" or "wz" && axes.Contains("vx");
        return name.Has(RateWords) || IsTwist(name) || isPerSecond || isAngularRate || name.Text.EndsWith('\'')
            || RateAffixes.Any(Surrounds) || JointRates.Any(IsJointRate);
    }

    public static bool IsCommand(ColumnName name) => name.Has(CommandWords);

    public static bool IsSensor(ColumnName name)
    {
        bool hasSensorUnit = name.Text.Split('(', '[') is [_, [.. "N" or "Nm" or "A", _]];
        string? lastWord = name.Words.LastOrDefault(word => !char.IsDigit(word[0]));
        return name.Has(SensorWords) || hasSensorUnit || (SensorEndings.Contains(lastWord) && !IsCoordinate(name));
    }

    /// <summary>A twist is a velocity if a component follows the word. forearm_twist is a joint.</summary>
    private static bool IsTwist(ColumnName name) =>
        name.Has("twist") && name.Words[^1] is not ("twist" or "joint" or "pos" or "position" or "angle");

    private static bool IsTime(ColumnName name) =>
        TimeKeys.Contains(name.Key) || name.Has("time", "timestamp", "stamp")
        || (name.Key is not ("s" or "us" or "min") && TimeUnits.PerSecond(name.Key) >= 1);
}
