namespace StableGp.IO;

/// <summary>What the tool needs of a system's model beyond the public API.</summary>
internal static class ToolSystems
{
    /// <inheritdoc cref="Scoring.BandWidth"/>
    public const double BandWidth = Scoring.BandWidth;

    /// <summary>Whether the data was prepared with the system preset.</summary>
    public static bool IsOfSystem(this TrainingSet data) => data.System is not null;

    /// <inheritdoc cref="Predicting.Measurements"/>
    public static Recording Measurements(this StableModel model) => Predicting.Measurements(model);

    /// <inheritdoc cref="Predicting.MeasuredColumns"/>
    public static ValueList<string> MeasuredColumns(this StableModel model) => Predicting.MeasuredColumns(model);
}
