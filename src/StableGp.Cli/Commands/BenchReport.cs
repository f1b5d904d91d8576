using System.Text.Json;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>Prints what bench measured.</summary>
internal static class BenchReport
{
    private static readonly Column[] FollowingColumns =
    [
        new("Δraw", "deltaRaw", score => score.Following.RawArea, Enumerable.Average, ""),
        new("stray 2", "stray2", score => score.Following.StrayNear, Enumerable.Average),
        new("stray 10", "stray10", score => score.Following.StrayFar, Enumerable.Average),
        new("held-out", "heldOutError", score => score.Following.HeldOutError, Enumerable.Average),
        new("step", "longestStepRatio", score => score.Following.LongestStepRatio, Enumerable.Max),
        new("runs", "runs", score => score.Following.Runs, Enumerable.Sum, "F0"),
        new("at goal", "runsAtGoal", score => score.Following.RunsAtGoal, Enumerable.Sum, "F0"),
    ];

    private static readonly Column[] RobustnessColumns =
    [
        new("shaken", "shakenError", score => score.Robustness?.ShakenError, Enumerable.Average),
        new("lost", "shakenRunsLost", score => score.Robustness?.LostRuns, Enumerable.Sum, "F0"),
        new("kept", "keptShapeError", score => score.Robustness?.KeptShapeError, Enumerable.Average),
        new("near %", "shakenPoseDistance", score => score.Robustness?.ShakenPose?.Distance, Enumerable.Average),
        new("near °", "shakenPoseDegrees", score => score.Robustness?.ShakenPose?.Degrees, Enumerable.Average),
        new("bent %", "keptShapePoseDistance", score => score.Robustness?.KeptShapePose?.Distance, Enumerable.Average),
        new("bent °", "keptShapePoseDegrees", score => score.Robustness?.KeptShapePose?.Degrees, Enumerable.Average),
    ];

    public static string Tables(IReadOnlyList<Motion> motions) =>
        $"""
        The Lyapunov functions with the paper's settings, on μ's likeliest length scales. GP is μ alone.
        Δrep is the area between runs and demonstrations. t_train is in ms, and t_test in µs; a dash there means
        that no step needed correcting. Beside is the error of μ from states 1% off the data, in % of the diagonal.

        {Comparisons(motions, motion => motion.Likeliest)}
        The same with --length-scales replay, the default. It shortens the length scales where a whole run would
        drift from its demonstration. That lowers Δrep, and its price is a larger error beside the data.

        {Comparisons(motions, motion => motion.Replay)}
        The presets beside the demonstrations. Stray, from starts 2% and 10% off, and held-out error are in % of
        the diagonal. Step is the longest step ratio. The last row has means, but the worst step and all the runs.

        {Presets(motions, FollowingColumns)}
        Shaken is the path distance with noise of 0.5% a step, and lost counts the runs over 3, of 100 a motion.
        Kept is the held-out error with --keep-shape. For poses, near is the error of shaken runs from the nearest
        recorded pose, and bent is that of each left-out demonstration from the bent run; in % and in degrees.

        {Presets(motions, RobustnessColumns)}
        """;

    public static void WriteJson(
        Utf8JsonWriter json, IReadOnlyList<Motion> motions, IEnumerable<(string Name, string Cause)> skipped)
    {
        json.List("motions", motions, motion => json.Section(() => Write(json, motion.Name, [motion])));
        json.Section("overall", () => Write(json, $"all {motions.Count}", motions));
        json.List("skipped", skipped, entry => json.Section(() =>
        {
            json.WriteString("name", entry.Name);
            json.WriteString("cause", entry.Cause);
        }));
    }

    private static (ReproductionScore[] Scores, double ErrorBeside) Pool(IEnumerable<ReproductionTable> tables)
    {
        static ReproductionScore Mean(IGrouping<string, ReproductionScore> scores) => new(
            scores.Key,
            scores.Average(score => score.Area),
            scores.Average(score => score.TrainSeconds),
            scores.Average(score => score.StepSeconds),
            scores.Sum(score => score.RejectedPairs));
        return (
            [.. tables.SelectMany(table => table.Scores).GroupBy(score => score.Name).Select(Mean)],
            tables.Average(table => table.ErrorBeside));
    }

    private static string Comparisons(IReadOnlyList<Motion> motions, Func<Motion, ReproductionTable> choice)
    {
        string[] kinds = [.. choice(motions[0]).Scores.Select(score => score.Name.ToUpperInvariant())];
        string[] Over(string title) => [title, .. kinds.Skip(1).Select(_ => "")];
        string[] Row(string name, IReadOnlyList<Motion> some)
        {
            (ReproductionScore[] scores, double errorBeside) = Pool(some.Select(choice));
            return
            [
                name,
                .. scores.Select(score => Area(score.Area)),
                .. scores.Select(score => $"{1e3 * score.TrainSeconds:F1}"),
                .. scores.Select(score => Cell(1e6 * score.StepSeconds, "F1")),
                $"{errorBeside:F1}",
            ];
        }

        return TextTable.Format(
            [
                ["", .. Over("Δrep"), .. Over("t_train"), .. Over("t_test"), "beside"],
                ["motion", .. kinds, .. kinds, .. kinds, "GP"],
                .. motions.Select(motion => Row(motion.Name, [motion])),
                Row($"all {motions.Count}", motions),
            ],
            "lr");
    }

    /// <summary>
    /// A row for each motion and one for all, with a column for each measure and preset that has a value.
    /// </summary>
    private static string Presets(IReadOnlyList<Motion> motions, Column[] measures)
    {
        var columns = (
            from measure in measures
            from preset in motions[0].Presets.Index()
            where measure.Of(motions, preset.Index) is not null
            select (Measure: measure, Preset: preset.Index, preset.Item.Name)).ToArray();
        static string Shown(double? value, string format) => format == "" ? Area(value) : Cell(value, format);
        string[] Row(string name, IReadOnlyList<Motion> some) =>
            [name, .. columns.Select(column => Shown(column.Measure.Of(some, column.Preset), column.Measure.Format))];
        return TextTable.Format(
            [
                ["", .. columns.Select((column, i) =>
                    i > 0 && columns[i - 1].Measure == column.Measure ? "" : column.Measure.Title)],
                ["motion", .. columns.Select(column => column.Name)],
                .. motions.Select(motion => Row(motion.Name, [motion])),
                Row($"all {motions.Count}", motions),
            ],
            "lr");
    }

    private static string Cell(double? value, string format) => value?.ToString(format, null) ?? "-";

    private static string Area(double? area) =>
        Cell(area, area switch { >= 100 or < 5e-7 => "F0", < 0.1 => "g2", _ => "F1" });

    private static void Write(Utf8JsonWriter json, IEnumerable<ReproductionTable> tables)
    {
        (ReproductionScore[] scores, double errorBeside) = Pool(tables);
        foreach (ReproductionScore score in scores)
        {
            json.Section(score.Name, () =>
            {
                json.Measure("deltaRep", score.Area);
                json.Measure("trainSeconds", score.TrainSeconds);
                json.Measure("testSeconds", score.StepSeconds);
                json.WriteNumber("rejectedPairs", score.RejectedPairs);
            });
        }

        json.Measure("errorBeside", errorBeside);
    }

    private static void Write(Utf8JsonWriter json, string name, IReadOnlyList<Motion> pooled)
    {
        json.WriteString("name", name);
        Write(json, pooled.Select(motion => motion.Replay));
        json.Section("likeliest", () => Write(json, pooled.Select(motion => motion.Likeliest)));
        foreach ((int preset, PresetScore score) in pooled[0].Presets.Index())
        {
            json.Section(score.Name, () => Array.ForEach(
                [.. FollowingColumns, .. RobustnessColumns],
                column => json.Measure(column.Key, column.Of(pooled, preset))));
        }
    }

    /// <summary>
    /// A measure: its names in the table and in JSON, how motions are pooled, and its format (none for an area).
    /// </summary>
    private sealed record Column(
        string Title, string Key, Func<PresetScore, double?> Value, Func<IEnumerable<double>, double> Pool,
        string Format = "F2")
    {
        public double? Of(IEnumerable<Motion> motions, int preset) =>
            motions.Select(motion => Value(motion.Presets[preset])).OfType<double>().ToArray() is [_, ..] values
                ? Pool(values)
                : null;
    }
}
