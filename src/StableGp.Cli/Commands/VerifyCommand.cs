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
            Flags.Text("--seed", "N", $"The seed that picks them [default: {VerifyOptions.Default.Seed}]");
        Option<bool> json = Flags.Json();
        Command command =
            new("verify", "Check the model's guarantees, recomputing them from its file") { file, samples, seed, json };
        command.SetAction(parsed => Run(
            parsed.GetRequiredValue(file),
            VerifyOptions.Default
                .If(parsed.Whole(samples, 1, 10_000_000), (options, n) => options.WithSamples(n))
                .If(parsed.Whole(seed, 0), (options, n) => options.WithSeed(n)),
            parsed.GetValue(json)));
        return command;
    }

    public static int Run(string path, VerifyOptions options, bool asJson)
    {
        StableModel model = ModelFile.Load(path).OrExit();
        VerificationReport report = model.Verify(options);
        if (asJson)
        {
            Output.Json(json => WriteJson(json, model, options, report));
        }
        else
        {
            Output.Text(null, Table(model, options, report));
        }

        return report.Passed ? Exit.Done : Exit.CheckFailed;
    }

    private static string Word(Verdict verdict) => verdict switch
    {
        Verdict.Holds => "holds",
        Verdict.Fails => "fails",
        Verdict.Warning => "warning",
        _ => "not promised",
    };

    private static string Summary(StableModel model, VerificationReport report)
    {
        IEnumerable<string> With(Verdict verdict) =>
            report.Results.Where(result => result.Verdict == verdict).Select(result => result.Law);
        return !report.Passed ? $"FAILED: {string.Join(", ", With(Verdict.Fails))}"
            : model.IsExact && With(Verdict.Warning).Any()
                ? "stable and exact in single steps; warning: round-off grows along whole runs"
            : model.IsExact ? "stable and exact"
            : model.Lyapunov == LyapunovFamily.Nonparametric
                ? "stable but not exact: noise was smoothed, and the laws speak of the smoothed data"
            : $"stable but not exact by promise: the {model.Lyapunov} function falls by its margin along "
                + $"{model.Data.PairCount - model.RejectedPairs()} of {model.Data.PairCount} pairs";
    }

    private static string Table(StableModel model, VerifyOptions options, VerificationReport report)
    {
        static string[] Row(LawResult result) =>
        [
            result.Law,
            result.Verdict == Verdict.Fails ? "FAILS" : Word(result.Verdict),
            $"{result.Worst + 0.0:g3}",
            result.Tolerance < 0 ? "< 0" : $"{result.Tolerance:g3}",
            result.Coverage == Coverage.AllCases ? $"all {result.Cases}" : Wording.Count(result.Cases, "sample"),
            TextTable.Brief(result.Witness),
        ];

        string[] header = ["law", "result", "worst", "tolerance", "checked on", "worst at"];
        return TextTable.Format([header, .. report.Results.Where(result => result.Cases > 0).Select(Row)], "llrrl")
            + $"\nSamples use seed {options.Seed}. By the margin alone, a run from a demonstration's start is within "
            + $"{report.Radius:G3} of the goal\n(1% of the diagonal) after at most {report.StepBound:N0} steps.\n"
            + $"{Summary(model, report)}\n";
    }

    private static void WriteJson(
        Utf8JsonWriter json, StableModel model, VerifyOptions options, VerificationReport report)
    {
        json.WriteBoolean("passed", report.Passed);
        json.WriteBoolean("exact", report.Passed && model.IsExact);
        json.WriteString("summary", Summary(model, report));
        json.WriteNumber("samples", options.Samples);
        json.WriteNumber("seed", options.Seed);
        json.Measure("stepBound", report.StepBound);
        json.Measure("stepBoundRadius", report.Radius);
        var applied = Laws.All.Zip(report.Results).Where(entry => entry.Second.Cases > 0);
        json.List("laws", applied, entry => json.Section(() =>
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
