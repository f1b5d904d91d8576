using System.Text.Json;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>Prints what bench measured.</summary>
internal static class BenchReport
{
    public static string Tables(IReadOnlyList<Motion> motions)
    {
        Motion[] rows = [.. motions, Overall(motions)];
        string[] kinds = [.. rows[0].Reproduction.Select(score => score.Name.ToUpperInvariant())];
        string[] Over(string title) => [title, .. kinds.Skip(1).Select(_ => "")];
        string[] First(Motion motion) =>
        [
            motion.Name,
            .. motion.Reproduction.Select(score => Area(score.Area)),
            .. motion.Reproduction.Select(score => $"{1e3 * score.TrainSeconds:F1}"),
            .. motion.Reproduction.Select(score => Cell(1e6 * score.StepSeconds, "F1")),
        ];
        string[] Second(Motion motion) =>
            [motion.Name, .. Cells(motion.Paper).SelectMany((paper, i) => new[] { paper, Cells(motion.Guided)[i] })];

        string[] measures = ["Δraw", "stray 2", "stray 10", "held-out", "step", "at goal"];
        string[][] first =
        [
            ["", .. Over("Δrep"), .. Over("t_train"), .. Over("t_test")],
            ["motion", .. kinds, .. kinds, .. kinds],
            .. rows.Select(First),
        ];
        string[][] second =
        [
            ["", .. measures.SelectMany(name => new[] { name, "" })],
            ["motion", .. measures.SelectMany(_ => "paper guided".Split(' '))],
            .. rows.Select(Second),
        ];
        return $"""
            Lyapunov functions under the paper's settings. GP is the nominal model alone.
            Δrep is an area, t_train is in ms and t_test in µs. A dash for t_test means that no step needed correcting.

            {TextTable.Format(first, "lr")}
            The presets beside the demonstrations. Stray, from starts 2% and 10% off, and held-out error are in % of
            the diagonal. Step is the longest step ratio. The last row has means, but the worst step and all the runs.

            {TextTable.Format(second, "lr")}
            """;
    }

    public static void WriteJson(
        Utf8JsonWriter json, IReadOnlyList<Motion> motions, IEnumerable<(string Name, string Cause)> skipped)
    {
        json.List("motions", motions, motion => json.Section(() => Write(json, motion)));
        json.Section("overall", () => Write(json, Overall(motions)));
        json.List("skipped", skipped, entry => json.Section(() =>
        {
            json.WriteString("name", entry.Name);
            json.WriteString("cause", entry.Cause);
        }));
    }

    private static Motion Overall(IReadOnlyList<Motion> motions)
    {
        static ReproductionScore Mean(IGrouping<string, ReproductionScore> scores) => new(
            scores.Key,
            scores.Average(score => score.Area),
            scores.Average(score => score.TrainSeconds),
            scores.Average(score => score.StepSeconds),
            scores.Sum(score => score.RejectedPairs));
        static FollowingScore Pooled(FollowingScore[] scores) => new(
            scores.Average(score => score.RawArea),
            scores.Average(score => score.StrayNear),
            scores.Average(score => score.StrayFar),
            scores.Average(score => score.HeldOutError),
            scores.Max(score => score.LongestStepRatio),
            scores.Sum(score => score.Runs),
            scores.Sum(score => score.RunsAtGoal));

        return new(
            $"all {motions.Count}",
            new(motions.SelectMany(motion => motion.Reproduction).GroupBy(score => score.Name).Select(Mean)),
            Pooled([.. motions.Select(motion => motion.Paper)]),
            Pooled([.. motions.Select(motion => motion.Guided)]));
    }

    private static string Cell(double? value, string format) => value?.ToString(format, null) ?? "-";

    private static string Area(double? area) =>
        Cell(area, area switch { >= 100 or < 5e-7 => "F0", < 0.1 => "g2", _ => "F1" });

    private static string[] Cells(FollowingScore score) =>
    [
        Area(score.RawArea), $"{score.StrayNear:F2}", $"{score.StrayFar:F2}", Cell(score.HeldOutError, "F2"),
        $"{score.LongestStepRatio:F2}", $"{score.RunsAtGoal}/{score.Runs}",
    ];

    private static void Write(Utf8JsonWriter json, Motion motion)
    {
        json.WriteString("name", motion.Name);
        foreach (ReproductionScore score in motion.Reproduction)
        {
            json.Section(score.Name, () =>
            {
                json.Measure("deltaRep", score.Area);
                json.Measure("trainSeconds", score.TrainSeconds);
                json.Measure("testSeconds", score.StepSeconds);
                json.WriteNumber("rejectedPairs", score.RejectedPairs);
            });
        }

        foreach ((string preset, FollowingScore score) in new[] { ("paper", motion.Paper), ("guided", motion.Guided) })
        {
            json.Section(preset, () =>
            {
                json.Measure("deltaRaw", score.RawArea);
                json.Measure("stray2", score.StrayNear);
                json.Measure("stray10", score.StrayFar);
                json.Measure("heldOutError", score.HeldOutError);
                json.Measure("longestStepRatio", score.LongestStepRatio);
                json.WriteNumber("runs", score.Runs);
                json.WriteNumber("runsAtGoal", score.RunsAtGoal);
            });
        }
    }
}
