namespace StableGp.Cli;

/// <summary>A name with a unit for each axis. A model keeps its data's own unit, and does not know what that is.</summary>
internal static class AxisNames
{
    private const string Recorded = "data unit";

    public static string Of(string column) => $"{column} ({Recorded})";

    public static string Time(TrainingSet data) => $"t ({TimeUnit(data)})";

    /// <summary>The first, second or third derivative of a length or of a turn.</summary>
    public static string Derivative(TrainingSet data, string name, int order, bool isTurn) =>
        $"{name} ({(isTurn ? "rad" : Recorded)}/{TimeUnit(data)}{order switch { 2 => "²", 3 => "³", _ => "" }})";

    /// <summary>V adds up stage costs, whatever those measure.</summary>
    public static string Cost(string name) => $"{name} (arbitrary unit)";

    private static string TimeUnit(TrainingSet data) => data.TimeStep == 1 ? "step" : "s";
}
