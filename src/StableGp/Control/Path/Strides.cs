namespace StableGp;

/// <summary>The longest way between two waypoints. Each takes a time step, so a stride also sets a speed.</summary>
internal static class Strides
{
    /// <summary>No two waypoints are further apart in orientation, so a spline of quaternions stays near 1.</summary>
    public const double MostRadians = 1;

    /// <summary>The longest demonstrated step.</summary>
    public static double Longest(TrainingSet data) => Math.Max(data.LongestStep, 1e-3 * data.Diagonal);

    /// <summary>Where nothing was demonstrated: into the path, back to it, or round a ball.</summary>
    public static double Gentle(TrainingSet data) => Math.Max(data.MeanStep, Longest(data) / 2);

    /// <summary>After a robot that is pushed, as fast as the controller ever goes.</summary>
    public static double Yielding(TrainingSet data) => Envelope.MostSpeedUp * Longest(data);

    /// <summary>A step of the model is divided only if it is so long that the spline would miss its ends.</summary>
    public static double OfSteps(TrainingSet data) => 4 * Longest(data);
}
