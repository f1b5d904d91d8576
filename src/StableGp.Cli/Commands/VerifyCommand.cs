using System.CommandLine;
using System.Text.Json;
using StableGp.IO;

namespace StableGp.Cli;

internal static class VerifyCommand
{
    public static Command Create()
    {
        Argument<string> file = Flags.Model();
        Option<string> samples = Flags.Text(
            "--samples", "N", $"How many states the sampled laws try [default: {VerifyOptions.Default.Samples}]");
        Option<string> seed =
            Flags.Text("--seed", "N", $"The seed of the states and starts [default: {VerifyOptions.Default.Seed}]");
        Option<bool> json = Flags.Json();
        Option<bool> exact = new("--require-exact")
        {
            Description = "Also exit 1 unless the model is exact and whole runs stay on their demonstrations",
        };
        Command command = new("verify", "Check the model's guarantees, and your own requirements on its runs")
        {
            file, samples, seed, exact, json,
        };
        RequirementFlags runFlags = new(command);
        command.SetAction(parsed =>
        {
            VerifyOptions options = VerifyOptions.Default
                .If(parsed.Whole(samples, 1, 10_000_000), (others, n) => others.WithSamples(n))
                .If(parsed.Whole(seed, 0), (others, n) => others.WithSeed(n))
                .If(runFlags.RunCount(parsed), (others, n) => others.WithRuns(n));
            string path = parsed.GetRequiredValue(file);
            Output.Check(null, path);
            StableModel model = ModelInput.Load(path), placed = runFlags.Placed(parsed, model);
            Requirements? requirements = runFlags.Of(parsed, path, model, placed);
            return Run(placed, options, requirements, parsed.GetValue(json), parsed.GetValue(exact));
        });
        return command;
    }

    public static int Run(string path, VerifyOptions options, bool asJson) =>
        Run(ModelInput.Load(path), options, requirements: null, asJson, requireExact: false);

    private static int Run(
        StableModel model, VerifyOptions options, Requirements? requirements, bool asJson, bool requireExact)
    {
        options = (requirements?.ToLaws() ?? []).Aggregate(options, (others, law) => others.WithLaw(law));
        VerificationReport report;
        using (ProgressBar progress = new("verifying"))
        {
            report = model.Verify(options, progress, Interruption.Token);
        }

        RequirementReport? runs = requirements is null ? null : new(requirements, report.Results.Skip(Laws.All.Count));
        runs?.RequireRuns();
        bool passed = report.Passed && (!requireExact || (model.IsExact && !Warns(report, Laws.Replay)));
        string summary = Summary(model, report, passed) + (passed && runs is not null ? $"; {runs.Kept}" : "");
        if (asJson)
        {
            Output.Json(json =>
            {
                WriteJson(json, model, options, report, passed, summary);
                runs?.Write(json);
            });
        }
        else
        {
            Output.Text(null, $"{Table(options, report)}{runs?.Table()}{summary}\n");
        }

        return passed ? Exit.Done : Exit.CheckFailed;
    }

    private static string Word(Verdict verdict) => verdict switch
    {
        Verdict.Holds => "holds",
        Verdict.Fails => "fails",
        Verdict.Warning => "warning",
        _ => "not promised",
    };

    private static bool Warns(VerificationReport report, Law law) =>
        report.Results.Any(result => result.Law == law.Name && result.Verdict == Verdict.Warning);

    private static string Summary(StableModel model, VerificationReport report, bool passed)
    {
        IEnumerable<string> failed =
            report.Results.Where(result => result.Verdict == Verdict.Fails).Select(result => result.Law);
        string finding =
            Warns(report, Laws.Replay) ? "stable and exact in single steps; warning: round-off grows along whole runs"
            : model.IsExact ? "stable and exact"
            : model.Lyapunov == LyapunovFamily.Nonparametric
                ? "stable but not exact: noise was smoothed, and the laws speak of the smoothed data"
            : $"stable but not exact by promise: the {model.Lyapunov} function falls by its margin along "
                + $"{model.Data.PairCount - model.RejectedPairs()} of {model.Data.PairCount} pairs";
        return !report.Passed ? $"FAILED: {string.Join(", ", failed)}"
            : !passed ? $"FAILED --require-exact: {finding}"
            : Warns(report, Laws.Convergence) ? $"{finding}; warning: a run was too slow to be seen to arrive"
            : finding;
    }

    private static string CheckedOn(Law law, LawResult result)
    {
        if (result.Coverage == Coverage.Samples)
        {
            return Wording.Count(result.Cases, $"sampled {law.CaseName}");
        }

        return result.Cases == 1 ? $"the {law.CaseName}" : $"all {Wording.Count(result.Cases, law.CaseName)}";
    }

    /// <summary>A law about something that the model does not have, such as obstacles, is left out.</summary>
    private static IEnumerable<(Law Law, LawResult Result)> Applied(VerificationReport report) =>
        Laws.All.Zip(report.Results).Where(entry => entry.Second.Applies);

    private static string Table(VerifyOptions options, VerificationReport report)
    {
        static string[] Row(Law law, LawResult result) =>
        [
            result.Law,
            result.Verdict == Verdict.Fails ? "FAILS" : Word(result.Verdict),
            double.IsPositiveInfinity(result.Worst) ? "infinite" : $"{result.Worst + 0.0:g3}",
            result.Tolerance < 0 ? "< 0" : $"{result.Tolerance:g3}",
            CheckedOn(law, result),
            TextTable.Brief(result.Witness),
        ];

        string[] header = ["law", "result", "worst", "tolerance", "checked on", "worst at"];
        IEnumerable<string> broken = Applied(report)
            .Where(entry => entry.Result.Verdict is Verdict.Fails or Verdict.Warning)
            .Select(entry => $"{entry.Law} claims that {entry.Law.Statement}; see {entry.Result.Witness}.\n");
        return TextTable.Format([header, .. Applied(report).Select(entry => Row(entry.Law, entry.Result))], "llrrl")
            + "\nEach law measures an error, and holds if the worst one found is within the tolerance. "
            + $"Samples use seed {options.Seed}.\nA run from a demonstration's start provably comes within "
            + $"{report.Radius:G3} of the goal (1% of the data's diagonal)\nin at most {report.StepBound:N0} steps; "
            + $"real runs are far shorter.\n{string.Concat(broken)}";
    }

    private static void WriteJson(
        Utf8JsonWriter json, StableModel model, VerifyOptions options, VerificationReport report, bool passed,
        string summary)
    {
        bool keepsLaws = Applied(report).All(entry => entry.Result.Verdict != Verdict.Fails);
        json.WriteBoolean("passed", passed);
        json.WriteBoolean("exact", keepsLaws && model.IsExact);
        json.WriteString("summary", summary);
        json.WriteNumber("samples", options.Samples);
        json.WriteNumber("seed", options.Seed);
        json.Measure("stepBound", report.StepBound);
        json.Measure("stepBoundRadius", report.Radius);
        json.List("laws", Applied(report), entry => json.Section(() =>
        {
            (Law law, LawResult result) = entry;
            json.WriteString("name", law.Name);
            json.WriteString("statement", law.Statement);
            json.WriteString("result", Word(result.Verdict));
            json.Measure("worst", result.Worst);
            json.Measure("tolerance", result.Tolerance);
            json.WriteString("checkedOn", result.Coverage == Coverage.AllCases ? "all" : "samples");
            json.WriteNumber("cases", result.Cases);
            json.Vector("worstAt", [.. result.Witness]);
        }));
    }
}
