using System.CommandLine;

namespace StableGp.Cli;

internal static class PlotCommand
{
    public static Command Create()
    {
        Argument<string[]> files =
            new("INPUT") { Description = "Model files, side by side, or recordings", Arity = ArgumentArity.OneOrMore };
        Option<string> output = Flags.Output("FIGURE.svg", "The figure to write");
        Option<string[]> from =
            Flags.From("A start for a further run; may be repeated [default: a few beside the demonstrations]");
        Choice<Backdrop> field = new(
            "--field", "What the colours show: the root of V, or where to demonstrate next",
            ("lyapunov", Backdrop.Lyapunov), ("variance", Backdrop.Variance));
        output.Required = true;
        Command command =
            new("plot", "Draw a model and some runs, or what is read from a recording") { files, output, field, from };
        ShakeFlags shake = new();
        SimulationFlags runFlags = new("Draw the runs at this rate; with limits, also speed, acceleration and jerk");
        Option<string[]> require = Requirement.Flag("Shade where a drawn run breaks this formula; may be repeated");
        command.Add(require);
        shake.AddTo(command);
        runFlags.AddTo(command);
        RecordingPlot recordings = new(command);
        command.SetAction(parsed =>
        {
            (string[] paths, string figure) = (parsed.GetRequiredValue(files), parsed.GetRequiredValue(output));
            if (Path.GetExtension(figure).ToLowerInvariant() is ".png" or ".pdf" or ".jpg" or ".jpeg" or ".eps")
            {
                throw new UsageException($"{figure}: figures are SVG, so name it *.svg");
            }

            Output.Check(figure, [.. paths, .. runFlags.Inputs(parsed)]);
            if (recordings.TryDraw(parsed, paths, output))
            {
                return;
            }

            bool namesDiffer = paths.DistinctBy(Path.GetFileName).Count() == paths.Length;
            Scene Load(string path)
            {
                StableModel model = ModelInput.Load(path);
                Runs runs = runFlags.Of(parsed, model, shake.Of(parsed));
                RunFlags.RequireRateForLimits(runs.Specification);
                Formula[] formulas = [.. (parsed.GetValue(require) ?? [])
                    .Select(text => Requirement.Parse(text, runs.ColumnNames).Fitted(runs).Formula)];
                string title = namesDiffer ? Path.GetFileName(path) : path;
                State[] starts = parsed.States(from, runs.Specification.Measured().Count);
                Scene scene = new(title, runs, starts, field.Of(parsed), formulas);
                runs.SayNotes();
                return scene;
            }

            Run([.. paths.Select(Load)], figure);
        });
        return command;
    }

    public static void Run(Scene[] scenes, string path)
    {
        Output.Text(path, Figure.Draw(scenes));
        Output.SayWritten(path);
    }
}
