using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

internal static class FitCommand
{
    public static Command Create()
    {
        RecordingFlags input = new();
        Option<string> output = Flags.Output("MODEL", "The model file to write");
        Option<string> noise = Flags.Text(
            "--noise", "learn|SIGMA", "The deviation of the noise to smooth away [default: 0; learn for system]");
        Choice<LyapunovFamily> lyapunov = new("--lyapunov", "The kind of Lyapunov function", [.. new[]
        {
            LyapunovFamily.Nonparametric, LyapunovFamily.SumOfSquares, LyapunovFamily.Wsaqf, LyapunovFamily.Quadratic,
        }.Select(family => (family.Name, family))]);
        Choice<LengthScaleChoice> lengthScales = new(
            "--length-scales", "Shorten the kernel's length scales if runs would drift, or keep the likeliest",
            ("replay", LengthScaleChoice.Replay), ("likeliest", LengthScaleChoice.Likeliest));
        output.Required = true;
        ReadingCommand command =
            new("fit", "Learn a model from demonstrations or measurements") { output, lyapunov, noise, lengthScales };
        input.AddTo(command);
        command.SetAction(parsed =>
        {
            Noise? level = parsed.GetValue(noise) switch
            {
                null => null,
                "learn" => Noise.Learned,
                _ => Noise.Known(parsed.Number(noise, x => x is >= 0 and <= 1e50, "learn, or a number from 0") ?? 0),
            };
            LyapunovFamily family = lyapunov.Of(parsed);
            string path = parsed.GetRequiredValue(output);
            (Recording recording, FitOptions options) = input.Read(parsed, path);
            options = options.WithLyapunov(family).WithNoise(level ?? options.Noise)
                .WithLengthScaleChoice(lengthScales.Of(parsed));
            Run(recording, options, path);
        });
        return command;
    }

    public static StableModel Run(Recording recording, FitOptions options, string path)
    {
        StableModel model;
        using (ProgressBar progress = new("fitting"))
        {
            model = recording.Fit(options, progress, Interruption.Token).OrExit();
        }

        Output.Write(path, stream => ModelWriter.Write(model, stream));
        RecordingFlags.Describe(recording, model.Data);
        string pairs = Wording.Count(model.Data.PairCount, "pair");
        Notices.Say($"fitted {pairs} with the {model.Lyapunov} Lyapunov function: {Promise(model)}");
        Output.SayWritten(path);
        if (model.Report() is { IsSuccess: true } report)
        {
            Notices.Say(report.Value.ToString());
        }

        return model;
    }

    private static string Promise(StableModel model) =>
        model.Report() is { IsSuccess: true, Value.IsOverruled: true } ? "stable, but only by overruling the data"
        : model.IsExact ? "stable and exact"
        : model.Lyapunov == LyapunovFamily.Nonparametric
            ? "stable; noise was smoothed, so reproduction is no longer exact"
        : model.RejectedPairs() is > 0 and int rejected
            ? $"stable but not exact; V does not fall by its margin on {rejected} of {model.Data.PairCount} pairs"
        : "stable; V falls along every pair, though this kind of model does not promise to be exact";
}
