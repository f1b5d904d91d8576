using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

internal static class PlotCommand
{
    public static Command Create()
    {
        Argument<string[]> files = new("INPUT")
        {
            Description = "Model files, for one figure; recordings; or a model of a system, and runs to predict",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<string> output = Flags.Output("FIGURE.svg", "The figure to write");
        Option<string[]> from =
            Flags.From("A start for a further run; may be repeated [default: a few beside the demonstrations]");
        Choice<Backdrop> field = new(
            "--field", "What the colours show: the root of V, or where data is lacking, which is no error bar",
            ("lyapunov", Backdrop.Lyapunov), ("variance", Backdrop.Variance));
        output.Required = true;
        ReadingCommand command =
            new("plot", "Draw a model and some runs, or what is read from a recording") { files, output, field, from };
        ShakeFlags shake = new();
        SimulationFlags runFlags = new("Draw the runs at this rate; with limits, also speed, acceleration and jerk");
        Option<string[]> require = Requirement.Flag("Shade where a drawn run breaks this formula; may be repeated");
        command.Add(require);
        shake.AddTo(command);
        runFlags.AddTo(command);
        RecordingPlot recordings = new(command, files);
        command.SetAction(parsed =>
        {
            (string[] paths, string figure) = (parsed.GetRequiredValue(files), parsed.GetRequiredValue(output));
            if (Path.GetExtension(figure).ToLowerInvariant() is ".png" or ".pdf" or ".jpg" or ".jpeg" or ".eps")
            {
                throw new UsageException($"{figure}: figures are SVG, so name it *.svg");
            }

            Output.Check(figure, [.. paths, .. runFlags.Inputs(parsed)]);
            if (paths.Length > 1 && InputKind.IsModel(paths[0]) && !InputKind.IsModel(paths[1]))
            {
                StableModel system = ModelInput.Load(paths[0]);
                Recording unseen = PredictCommand.Read(system, paths[1..], recordings.Reading(parsed, output, from));
                DrawPrediction(paths, system, unseen, parsed.States(from, system.Data.Dimension), figure);
                return;
            }

            if (recordings.TryDraw(parsed, paths, output))
            {
                return;
            }

            // Any option of a run, or a field, asks for the model's own figure.
            StableModel[] models = [.. paths.Select(ModelInput.Load)];
            bool isPlain = InputKind.Given(parsed).All(given => given.Option == output || given.Option == from);
            if (isPlain && models is [StableModel only] && only.Data.IsOfSystem())
            {
                State[] starts = parsed.States(from, only.Data.Dimension);
                DrawPrediction(paths, only, only.Measurements(), starts, figure);
                return;
            }

            bool namesDiffer = paths.DistinctBy(Path.GetFileName).Count() == paths.Length;
            Scene SceneOf(string path, StableModel model)
            {
                Runs runs = runFlags.Of(parsed, model, shake.Of(parsed));
                RunFlags.RequireRateForLimits(runs.Specification);
                Formula[] formulas = [.. (parsed.GetValue(require) ?? [])
                    .Select(text => Requirement.Parse(text, runs.ColumnNames).Fitted(runs).Formula)];
                string title = namesDiffer ? Path.GetFileName(path) : path;
                State[] starts = parsed.Starts(from, runs.Specification);
                Scene scene = new(title, runs, starts, field.Of(parsed), formulas);
                runs.SayNotes();
                return scene;
            }

            Run([.. paths.Zip(models, SceneOf)], figure);
        });
        return command;
    }

    public static void Run(Scene[] scenes, string path)
    {
        Output.Text(path, Figure.Draw(scenes));
        Output.SayWritten(path);
    }

    public static void DrawPrediction(string[] inputs, StableModel model, Recording runs, State[] starts, string path)
    {
        string recording = inputs.Length > 1 ? RecordingPlot.FileNames(inputs[1..]) : "its own runs";
        string title = $"{Path.GetFileName(inputs[0])} on {recording}";
        Output.Text(path, PredictionFigure.Draw(title, model, model.Predict(runs).OrExit(), starts));
        Output.SayWritten(path);
    }
}
