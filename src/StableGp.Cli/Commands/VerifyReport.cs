using System.Text.Json;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>All that verify found, as a table, as JSON or as JUnit XML.</summary>
/// <param name="Model">The model, as placed.</param>
/// <param name="Options">How its laws were checked.</param>
/// <param name="Report">How they came out.</param>
/// <param name="RequireExact">Whether a model that is not exact fails.</param>
internal sealed record VerifyReport(
    StableModel Model, VerifyOptions Options, VerificationReport Report, bool RequireExact)
{
    /// <summary>Null if no runs were asked for.</summary>
    public RequirementReport? Requirements { get; init; }

    private CheckedRequirement[] Entries => Requirements?.Entries ?? [];

    private bool IsExact => Model.IsExact && !Warns(Laws.Replay);

    private bool Passed => Report.Passed && Entries.All(entry => entry.Holds) && (IsExact || !RequireExact);

    /// <summary>A law about something that the model does not have, such as obstacles, is left out.</summary>
    private IEnumerable<(Law Law, LawResult Result)> Applied =>
        Laws.All.Zip(Report.Results).Where(entry => entry.Second.Applies);

    public static VerifyReport Of(StableModel model, VerifyOptions options, bool requireExact)
    {
        using ProgressBar progress = new("verifying");
        return new(model, options, model.Verify(options, progress, Interruption.Token), requireExact);
    }

    /// <summary>Prints the report, and gives the exit code.</summary>
    public int Print(bool asJson)
    {
        if (asJson)
        {
            Output.Json(WriteJson);
        }
        else
        {
            Output.Text(null, $"{Table()}{Requirements?.Table()}{Summary()}\n");
        }

        return Passed ? Exit.Done : Exit.CheckFailed;
    }

    public void WriteJUnit(string path)
    {
        static JUnitCase OfLaw(Law law, LawResult result) =>
            new(law.Name, $"{law.Name} claims that {law.Statement}\n{Word(result.Verdict)}; {result.Describe()}")
            {
                Failure = result.Verdict == Verdict.Fails ? result.Describe() : null,
                Skipped = result.Verdict == Verdict.NotPromised ? "this kind of model does not promise it" : null,
            };
        static JUnitCase OfRequirement(CheckedRequirement entry) =>
            new(entry.Requirement.Name, $"{entry.Requirement.Formula}\n{entry.Finding}")
            {
                Failure = entry.Holds ? null : entry.Finding.Replace("\n   ", "", StringComparison.Ordinal),
            };

        JUnitCase[] exact = RequireExact ? [new("exact", Finding()) { Failure = IsExact ? null : Finding() }] : [];
        JUnitReport.Write(
            path,
            ("laws", [.. Applied.Select(entry => OfLaw(entry.Law, entry.Result)), .. exact]),
            ("requirements", Array.ConvertAll(Entries, OfRequirement)));
    }

    private static string Word(Verdict verdict) => verdict switch
    {
        Verdict.Holds => "holds",
        Verdict.Fails => "fails",
        Verdict.Warning => "warning",
        _ => "not promised",
    };

    private bool Warns(Law law) =>
        Report.Results.Any(result => result.Law == law.Name && result.Verdict == Verdict.Warning);

    private string Summary()
    {
        string[] failed =
        [
            .. Report.Results.Where(result => result.Verdict == Verdict.Fails).Select(result => result.Law),
            .. Entries.Where(entry => !entry.Holds).Select(entry =>
                entry.Requirement.Name + (entry.Status == RequirementStatus.Broken ? "" : $" ({entry.Word})")),
        ];
        string slow = Warns(Laws.Convergence) ? "; warning: a run was too slow to be seen to arrive" : "";
        return failed.Length > 0 ? $"FAILED: {string.Join(", ", failed)}"
            : !Passed ? $"FAILED --require-exact: {Finding()}"
            : Finding() + slow + (Requirements is null ? "" : $"; {Requirements.Kept}");
    }

    private string Finding() =>
        Warns(Laws.Replay) ? "stable and exact in single steps; warning: round-off grows along whole runs"
        : Model.IsExact ? "stable and exact"
        : Model.Lyapunov == LyapunovFamily.Nonparametric
            ? "stable but not exact: noise was smoothed, and the laws speak of the smoothed data"
        : $"stable but not exact by promise: the {Model.Lyapunov} function falls by its margin along "
            + $"{Model.Data.PairCount - Model.RejectedPairs()} of {Model.Data.PairCount} pairs";

    private string CheckedOn(Law law, LawResult result)
    {
        if (result.Coverage == Coverage.Samples)
        {
            return Wording.Count(result.Cases, $"sampled {law.CaseName}");
        }

        string name = law == Laws.Replay && Model.Data.IsOfSystem() ? "recorded run" : law.CaseName;
        return result.Cases == 1 ? $"the {name}" : $"all {Wording.Count(result.Cases, name)}";
    }

    private string Table()
    {
        string[] Row(Law law, LawResult result) =>
        [
            result.Law,
            result.Verdict == Verdict.Fails ? "FAILS" : Word(result.Verdict),
            double.IsPositiveInfinity(result.Worst) ? "infinite" : $"{result.Worst + 0.0:g3}",
            result.Tolerance < 0 ? "< 0" : $"{result.Tolerance:g3}",
            CheckedOn(law, result),
            TextTable.Brief(result.Witness),
        ];

        string recorded = Model.Data.IsOfSystem() ? "recording" : "demonstration";
        string[] header = ["law", "result", "worst", "tolerance", "checked on", "worst at"];
        IEnumerable<string> broken = Applied
            .Where(entry => entry.Result.Verdict is Verdict.Fails or Verdict.Warning)
            .Select(entry => $"{entry.Law} claims that {entry.Law.Statement}; see {entry.Result.Witness}.\n");
        return TextTable.Format([header, .. Applied.Select(entry => Row(entry.Law, entry.Result))], "llrrl")
            + "\nEach law measures an error, and holds if the worst one found is within the tolerance. "
            + $"Samples use seed {Options.Seed}.\nA run from a {recorded}'s start provably comes within "
            + $"{Report.Radius:G3} of the goal (1% of the data's diagonal)\nin at most {Report.StepBound:N0} steps; "
            + $"real runs are far shorter.\n{string.Concat(broken)}";
    }

    private void WriteJson(Utf8JsonWriter json)
    {
        bool keepsLaws = Applied.All(entry => entry.Result.Verdict != Verdict.Fails);
        json.WriteBoolean("passed", Passed);
        json.WriteBoolean("exact", keepsLaws && Model.IsExact);
        json.WriteString("summary", Summary());
        json.WriteNumber("samples", Options.Samples);
        json.WriteNumber("seed", Options.Seed);
        json.Measure("stepBound", Report.StepBound);
        json.Measure("stepBoundRadius", Report.Radius);
        json.List("laws", Applied, entry => json.Section(() =>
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
        Requirements?.Write(json);
    }
}
