using System.CommandLine;
using System.Text.Json;
using StableGp.IO;

namespace StableGp.Cli;

internal static class PredictCommand
{
    public static Command Create()
    {
        Argument<string> file = Flags.Model();
        Argument<string[]> inputs = new("RECORDING")
        {
            Description = "Runs that the model has not seen: files, their folders, or - for standard input",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<string> warmUp = Flags.Text(
            "--warm-up", "N", "Estimate each run's start from its first N samples [default: 1; more with order 2]");
        Option<bool> json = Flags.Json();
        Option<string> output = Flags.Table();
        ReadFlags reading = new();
        ReadingCommand command =
            new("predict", "Check a model of a system against other runs") { file, inputs, warmUp, json, output };
        reading.AddTo(command);
        command.Trial = parsed =>
            Try(parsed.GetRequiredValue(file), parsed.GetRequiredValue(inputs), reading.Of(parsed));
        command.SetAction(parsed =>
        {
            (string path, string[] paths) = (parsed.GetRequiredValue(file), parsed.GetRequiredValue(inputs));
            Output.Check(parsed.GetValue(output), [path, .. paths]);
            StableModel model = ModelInput.Load(path);
            Recording recording = Read(model, paths, reading.Of(parsed));
            Prediction prediction = (parsed.Whole(warmUp, 1) is int samples
                ? model.Predict(recording, samples)
                : model.Predict(recording)).OrExit();
            Write(prediction, parsed.GetValue(json), parsed.GetValue(output));
        });
        return command;
    }

    /// <summary>
    /// Reads runs for a model of a system. Columns that the user chose stand for the model's, in order.
    /// </summary>
    public static Recording Read(StableModel model, string[] paths, ReadOptions options)
    {
        _ = model.Report().OrExit();
        Recording recording = Recordings.Read(paths, options.For(PrepareOptions.System), StandardInput.Open).OrExit();
        Notices.Say(recording.NotesForTool());
        if (recording.Demonstrations.Any(run => run.Times.Count == 0))
        {
            Notices.Say("the recording has no times, so its samples count as far apart as those that were fitted");
        }

        return AsMeasured(recording, model, options);
    }

    /// <summary>Predicts the runs with other options for reading them, and says nothing.</summary>
    public static Outcome<ValueList<string>> Try(string modelPath, string[] paths, ReadOptions options)
    {
        if (FileIdentity.Of(modelPath) is null)
        {
            return new Problem("", "the model can be read only once");
        }

        StableModel model = ModelInput.Load(modelPath);
        return Remedies.ReadAgain(paths, options.For(PrepareOptions.System)).Then(recording => model
            .Predict(AsMeasured(recording, model, options)).Then<ValueList<string>>(_ => recording.Columns));
    }

    private static Recording AsMeasured(Recording recording, StableModel model, ReadOptions options)
    {
        ValueList<string> measured = model.MeasuredColumns();
        bool areRenamed = options.Columns.Count > 0 && recording.Columns.Count == measured.Count
            && !recording.Columns.Intersect(measured).Any();
        return areRenamed ? recording.WithColumns(measured) : recording;
    }

    public static void Write(Prediction prediction, bool asJson, string? output)
    {
        if (asJson)
        {
            Output.Json(json => WriteJson(json, prediction), output);
        }
        else
        {
            WriteTable(prediction, output);
        }

        Notices.Say(prediction.ToString());
    }

    private static void WriteTable(Prediction prediction, string? output)
    {
        string[] columns =
            ["run", "t", .. prediction.Columns.SelectMany(name => new[] { name, $"predicted_{name}", $"sd_{name}" })];
        CsvTable.Write(output, columns, table =>
        {
            foreach ((int index, PredictedRun run) in prediction.Runs.Index())
            {
                foreach ((int row, double time) in run.Times.Index())
                {
                    table.Add(index + 1).Add(time);
                    foreach ((double measured, double predicted, double deviation) in
                        run.Measured[row].Zip(run.Predicted[row], run.Deviations[row]))
                    {
                        CsvTable cells = double.IsNaN(measured) ? table.AddWord("") : table.Add(measured);
                        cells.Add(predicted).Add(deviation);
                    }

                    table.EndRow();
                }
            }
        });
    }

    private static void WriteJson(Utf8JsonWriter json, Prediction prediction)
    {
        json.List("columns", prediction.Columns, json.WriteStringValue);
        json.Measure("error", prediction.Error);
        json.Measure("linearError", prediction.LinearError);
        json.Measure("coverage", prediction.Coverage);
        json.List("runs", prediction.Runs, run => json.Section(() =>
        {
            json.WriteNumber("warmUp", run.WarmUp);
            json.WriteNumber("samples", run.Times.Count);
            json.Measure("error", run.Error);
            json.Measure("linearError", run.LinearError);
        }));
    }
}
