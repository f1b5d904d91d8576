using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>What bench measures of one preset on one motion.</summary>
internal sealed record PresetScore(string Name, FollowingScore Following, RobustnessScore? Robustness);

/// <summary>Everything that bench measures on one motion.</summary>
internal sealed record Motion(
    string Name, ReproductionTable Replay, ReproductionTable Likeliest, PresetScore[] Presets);

internal static class BenchCommand
{
    public static Command Create()
    {
        Argument<string> folder =
            new("DIR") { Description = "A folder of recordings: one motion a file, or a subfolder" };
        Option<bool> json = Flags.Json();
        ReadFlags reading = new();
        Command command = new("bench", "Repeat the paper's comparison, and compare the presets") { folder, json };
        reading.AddTo(command);
        command.SetAction(parsed =>
            Run(parsed.GetRequiredValue(folder), start => reading.Of(parsed, start), parsed.GetValue(json)));
        return command;
    }

    private static void Run(string folder, Func<ReadOptions, ReadOptions> reading, bool asJson)
    {
        string[] paths = Motions(folder);
        List<Motion> motions = [];
        List<(string Name, string Cause)> skipped = [];
        using (ProgressBar progress = new("measuring"))
        {
            foreach ((int index, string path) in paths.Index())
            {
                progress.Report((double)index / paths.Length);
                Outcome<Motion> motion = Measure(path, reading);
                if (motion.IsSuccess)
                {
                    motions.Add(motion.Value);
                    continue;
                }

                skipped.Add((Path.GetFileName(path), motion.Problem.ForTool()));
                progress.Say($"warning: skipped {skipped[^1].Name}: {skipped[^1].Cause}");
            }
        }

        if (motions.Count == 0)
        {
            throw new UsageException($"{folder}: there is no recording that could be measured");
        }

        if (asJson)
        {
            Output.Json(json => BenchReport.WriteJson(json, motions, skipped));
        }
        else
        {
            Output.Text(null, BenchReport.Tables(motions));
        }
    }

    private static string[] Motions(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new UsageException($"{folder}: no such folder");
        }

        IEnumerable<string> files = RecordingFolder.List(folder) is { IsSuccess: true } listed
            ? listed.Value.Files
            : [];
        IEnumerable<string> folders =
            Directory.EnumerateDirectories(folder).Where(path => !Path.GetFileName(path).StartsWith('.'));
        return [.. files.Concat(folders).Order(Comparer<string>.Create(RecordingFolder.CompareNaturally))];
    }

    /// <param name="path">A file or a folder.</param>
    /// <param name="reading">The options for reading, given those of the preset.</param>
    private static Outcome<Motion> Measure(string path, Func<ReadOptions, ReadOptions> reading)
    {
        static Outcome<PresetScore> Score(string name, Recording recording, FitOptions options) =>
            Following.Score(recording, options).Then(following => Robustness.Score(recording, options)
                .Then<PresetScore>(robustness => new PresetScore(name, following, robustness)));

        LengthScaleChoice[] choices = [LengthScaleChoice.Replay, LengthScaleChoice.Likeliest];
        string name = Wording.OneLine(Path.GetFileNameWithoutExtension(path));
        return Recordings.Read(path, reading(ReadOptions.Default))
            .Then(recording => Reproduction.Compare(recording, choices, TimeProvider.System)
            .Then(both => Following.Score(recording, FitOptions.Paper)
            .Then(paper => Score("guided", recording, FitOptions.Guided)
            .Then(guided => Recordings.Read(path, reading(ReadOptions.Task))
            .Then(whole => Score("task", whole, FitOptions.Task))
            .Then<Motion>(task => new Motion(name, both[0], both[1], [new("paper", paper, null), guided, task]))))));
    }
}
