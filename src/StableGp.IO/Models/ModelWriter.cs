using System.Text.Encodings.Web;
using System.Text.Json;

namespace StableGp.IO;

/// <summary>Writes a model file, in the earliest version that can hold the model.</summary>
internal static class ModelWriter
{
    public const string Format = "stablegp-model";
    public const int Version = 3;

    public static string Name(Smoothed smoothed) => smoothed switch
    {
        Smoothed.Demonstrations => "demonstrations",
        Smoothed.Pairs => "pairs",
        _ => "nothing",
    };

    public static void Write(StableModel model, Stream stream)
    {
        JsonWriterOptions options =
            new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using Utf8JsonWriter json = new(stream, options);
        TrainingSet data = model.Data;
        json.Section(() =>
        {
            json.WriteString("format", Format);
            json.WriteNumber("version", VersionFor(model));
            json.List("columns", data.Columns, json.WriteStringValue);
            json.Vector("goal", data.Chart.Axes.Goal.Span);
            json.Vector("scale", data.Chart.Axes.Scale.Span);
            json.WriteNumber("timeStep", data.TimeStep);
            json.WriteNumber("diagonal", data.Diagonal);
            json.WriteString("smoothed", Name(model.Smoothed));
            json.List("notes", data.Notes, json.WriteStringValue);
            json.Section("margin", () =>
            {
                json.WriteString("kind", model.Margin.Name);
                json.WriteNumber("rate", model.Margin.Rate);
            });
            json.Section("dynamics", () => NominalFormat.Write(json, model.Nominal));
            json.Section("lyapunov", () => LyapunovFormat.Write(json, model.Function));
            json.Section("pairs", () =>
            {
                json.Rows("inputs", data.Points.Inputs);
                json.Rows("outputs", data.Points.Outputs);
            });
            json.List("demonstrations", data.Learned, json.Rows);
            ChartFormat.Write(json, model);
            SystemFormat.Write(json, data.System);
        });
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    private static int VersionFor(StableModel model) =>
        model.Data.System is not null ? 3
        : ChartFormat.IsNeeded(model) || OwnParts.AreIn(model) ? 2
        : 1;
}
