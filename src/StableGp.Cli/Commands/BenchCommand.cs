using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>Everything that bench measures on one motion.</summary>
internal sealed record Motion(
    string Name, ValueList<ReproductionScore> Reproduction, FollowingScore Paper, FollowingScore Guided);

internal static class BenchCommand
{
    public static Command Create()
    {
        Argument<string> folder =
            new("DIR") { Description = "A folder of recordings: one motion a file, or a subfolder" };
        Option<bool> json = Flags.Json();
        ReadFlags reading = new();
        Command command = new("bench", "Repeat the paper's comparison, and compare the two presets") { folder, json };
        reading.AddTo(command);
        command.SetAction(parsed => Run(parsed.GetRequiredValue(folder), reading.Of(parsed), parsed.GetValue(json)));
        return command;
    }

    private static void Run(string folder, ReadOptions options, bool asJson)
    {
        string[] paths = Motions(folder);
        List<Motion> motions = [];
        List<(string Name, string Cause)> skipped = [];
        using (ProgressBar progress = new("measuring"))
        {
            foreach ((int index, string path) in paths.Index())
            {
                progress.Report((double)index / paths.Length);
                Outcome<Motion> motion = Measure(path, options);
                if (motion.IsSuccess)
                {
                    motions.Add(motion.Value);
                    continue;
                }

                skipped.Add((Path.GetFileName(path), motion.Problem.ToString()));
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

    private static Outcome<Motion> Measure(string path, ReadOptions options)
    {
        string name = Wording.OneLine(Path.GetFileNameWithoutExtension(path));
        return Recordings.Read(path, options)
            .Then(recording => Reproduction.Compare(recording, TimeProvider.System)
            .Then(reproduction => Following.Score(recording, FitOptions.Paper)
            .Then(paper => Following.Score(recording, FitOptions.Guided)
            .Then<Motion>(guided => new Motion(name, reproduction, paper, guided)))));
    }
}
