using System.Text.Json;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>How a requirement came out, on simulated or on recorded runs.</summary>
/// <param name="Requirement">The requirement.</param>
/// <param name="Status">Whether it holds.</param>
/// <param name="Margin">The least margin, which need not be finite.</param>
/// <param name="Time">The time of the row that decides the worst run.</param>
/// <param name="Values">The value of each term at that row.</param>
/// <param name="Runs">How many runs were checked.</param>
internal abstract record CheckedRequirement(
    Requirement Requirement, RequirementStatus Status, double Margin, double Time, ValueList<TermValue> Values,
    int Runs)
{
    public bool Holds => Status == RequirementStatus.Holds;

    public string Word => Status switch
    {
        RequirementStatus.Holds => "holds",
        RequirementStatus.NeverApplied => "never applied",
        RequirementStatus.MostlySkipped => "mostly skipped",
        _ => "fails",
    };

    /// <summary>The titles of the cells that follow the shared ones in the table.</summary>
    public abstract string[] Titles { get; }

    public abstract string[] Cells { get; }

    /// <summary>What was found, as one or more sentences.</summary>
    public abstract string Finding { get; }

    /// <summary>The terms' values and their time, as text. A term that is the time is not repeated.</summary>
    protected string AtRow
    {
        get
        {
            string[] values = [.. Values.Select(value => $"{value.Term} is {value.Value}")];
            string[] said = values.Length > 0 ? values : ["it fails"];
            return string.Join(", ", said) + (Values.Any(value => value.Term == "t") ? "" : $" at t = {Time}");
        }
    }

    public virtual void Write(Utf8JsonWriter json)
    {
        json.WriteString("requirement", Requirement.Name);
        json.WriteString("formula", $"{Requirement.Formula}");
        json.WriteString("result", Word);
        json.Measure("margin", Margin);
        json.Measure("time", Time);
        json.Measure("value", Values is [TermValue first, ..] ? first.Value : null);
        json.Section("values", () => Values.ToList().ForEach(value => json.Measure(value.Term, value.Value)));
        json.WriteNumber("runs", Runs);
    }

    protected string NeverApplied(string premise) =>
        $"NEVER APPLIED, since {premise} held in no run. So {Wording.Count(Runs, "run")} showed nothing of the rest.";
}

/// <summary>A requirement on the runs of a table.</summary>
internal sealed record RecordedRequirement(Requirement Requirement, FormulaResult Result, int Runs)
    : CheckedRequirement(Requirement, Result.Status, Result.Margin, Result.Time, Result.Values, Runs)
{
    public override string[] Titles => ["worst run"];

    public override string[] Cells => [$"{Result.Run + 1}"];

    public override string Finding => Status switch
    {
        RequirementStatus.Holds => $"{Wording.Count(Runs, "recorded run")} kept it.",
        RequirementStatus.NeverApplied => NeverApplied(Result.UnmetPremise),
        _ => $"BROKEN, since {AtRow}{(Runs > 1 ? $" in run {Result.Run + 1}" : "")}.",
    };

    public override void Write(Utf8JsonWriter json)
    {
        base.Write(json);
        json.WriteNumber("run", Result.Run + 1);
    }
}

/// <summary>A requirement on simulated runs.</summary>
internal sealed record SimulatedRequirement(Requirement Requirement, LawResult Result, RunEvidence Found, string Replay)
    : CheckedRequirement(Requirement, Found.Status, Result.Margin, Found.Moment.Time, Found.Values, Result.Cases)
{
    public override string[] Titles => ["skipped", "worst start"];

    public override string[] Cells => [$"{Found.Skipped}", TextTable.Brief(Result.Witness)];

    public override string Finding => Status switch
    {
        RequirementStatus.Holds => Kept,
        RequirementStatus.NeverApplied => NeverApplied(Found.UnmetPremise),
        RequirementStatus.MostlySkipped =>
            $"NOT SHOWN, since {Found.Skipped} of {Found.Skipped + Found.RandomRuns} random starts were inside a "
            + "ball, outside the bounds or out of reach. Ask for a region that is mostly free.",
        _ => Broken,
    };

    private string Kept
    {
        get
        {
            (string one, string many) = Found.Point.Dimension > 0 ? ("case", "cases") : ("start", "starts");
            int searched = Runs - Found.RandomRuns;
            string rest =
                searched > 0 ? $" Nor did {Wording.Count(searched, "run")} that searched for the worst {one}." : "";
            return Found.FailingShare < 1
                ? $"none of {Found.RandomRuns} random runs broke it, so under {100 * Found.FailingShare:G2}% of the "
                    + $"{many} do, at 95% confidence.{rest}"
                : $"{Wording.Count(Runs, "run")} kept it, which shows nothing of other {many}; "
                    + "see --starts-in and --runs.";
        }
    }

    private string Broken
    {
        get
        {
            string arrival = Requirement.Formula.UsesDone() ? $", and the run is done at t = {Found.Duration}" : "";
            string cause = Found.Fault.Length > 0 ? $"a run does not arrive: {Found.FaultForTool()}" : AtRow + arrival;
            string share =
                Found.RandomRuns > 0 ? $" {Found.RandomFailures} of {Found.RandomRuns} random runs broke it." : "";
            return $"BROKEN, since {cause}.{share} The worst run is\n    {Replay}";
        }
    }

    public override void Write(Utf8JsonWriter json)
    {
        base.Write(json);
        json.Vector("start", [.. Result.Witness]);
        json.Vector("point", [.. Found.Point]);
        json.WriteBoolean("arrived", Found.Fault.Length == 0);
        json.WriteString("fault", Found.FaultForTool());
        json.WriteNumber("randomRuns", Found.RandomRuns);
        json.WriteNumber("randomFailures", Found.RandomFailures);
        json.WriteNumber("skipped", Found.Skipped);
        json.Measure("failingShare", Found.FailingShare < 1 ? Found.FailingShare : null);
        json.WriteString("replay", Replay);
    }
}
