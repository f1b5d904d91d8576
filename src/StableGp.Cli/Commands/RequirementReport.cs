using System.Text.Json;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>What verify says of the requirements.</summary>
internal sealed class RequirementReport(Requirements asked, IEnumerable<LawResult> results)
{
    /// <summary>A box that is suggested round a single start reaches so many diagonals to each side.</summary>
    private const double SuggestedRoom = 0.05;

    private readonly (Requirement Requirement, LawResult Result, RunEvidence Runs)[] entries =
        [.. asked.Items.Zip(results, (requirement, result) => (requirement, result, result.Runs!))];

    /// <summary>The end of the summary, for when all hold.</summary>
    public string Kept => (entries.Length == 1 ? "the requirement holds" : "the requirements hold")
        + (HasOneStart ? " from the one start that was tried" : "");

    private bool HasOneStart => entries.All(entry => entry.Result.Cases == 1);

    private string Box => Ranges(room: 0);

    /// <summary>Refuses a region of which no start could be run.</summary>
    public void RequireRuns()
    {
        if (entries.FirstOrDefault(entry => !entry.Result.Applies).Runs is { } none)
        {
            string columns = string.Join(", ", asked.Runs.Model.Data.Columns);
            throw new UsageException($"the region {Box} is empty: {none.FaultForTool()}; the columns are {columns}");
        }
    }

    public string Table()
    {
        string[] header = ["requirement", "result", "least margin", "at t", "runs", "skipped", "worst start"];
        IEnumerable<string[]> rows = entries.Select(entry => new[]
        {
            entry.Requirement.Text,
            entry.Result.Verdict == Verdict.Holds ? "holds" : "FAILS",
            Margin(entry.Requirement, entry.Result) is double margin ? $"{margin:g3}" : "",
            $"{entry.Runs.Moment.Time:g4}",
            $"{entry.Result.Cases}",
            $"{entry.Runs.Skipped}",
            TextTable.Brief(entry.Result.Witness),
        });
        string turned = asked.Starts.Degrees > 0 ? $", turned by up to {asked.Starts.Degrees:G3}°" : "";
        string skipped = entries.Any(entry => entry.Runs.Skipped > 0)
            ? " Those inside a ball or outside the bounds were skipped."
            : "";
        string wider = asked.Starts.Low == asked.Starts.High && asked.Starts.Low.Dimension > 0
            ? $"For others, try --starts-in {Ranges(SuggestedRoom * asked.Runs.Model.Data.Diagonal)}\n"
            : "";
        return $"\n{TextTable.Format([header, .. rows], "llrrrrl")}\nStarts are in {Box}{turned}.{skipped}\n{wider}"
            + string.Concat(entries.Select(entry => Finding(entry.Requirement, entry.Result, entry.Runs)));
    }

    public void Write(Utf8JsonWriter json)
    {
        json.Section("starts", () =>
        {
            json.Vector("low", [.. asked.Starts.Low]);
            json.Vector("high", [.. asked.Starts.High]);
            json.WriteNumber("degrees", asked.Starts.Degrees);
        });
        json.List("requirements", entries, entry => json.Section(() =>
        {
            (Requirement requirement, LawResult result, RunEvidence runs) = entry;
            json.WriteString("requirement", requirement.Text);
            json.WriteString("result", result.Verdict == Verdict.Holds ? "holds" : "fails");
            json.Measure("margin", Margin(requirement, result));
            json.Vector("start", [.. result.Witness]);
            json.Measure("time", runs.Moment.Time);
            json.Measure("value", runs.Fault.Length == 0 ? requirement.Value(runs.Moment) : null);
            json.WriteBoolean("arrived", runs.Fault.Length == 0);
            json.WriteString("fault", runs.FaultForTool());
            json.WriteNumber("runs", result.Cases);
            json.WriteNumber("randomRuns", runs.RandomRuns);
            json.WriteNumber("randomFailures", runs.RandomFailures);
            json.WriteNumber("skipped", runs.Skipped);
            json.Measure("failingShare", runs.FailingShare < 1 ? runs.FailingShare : null);
            json.WriteString("replay", asked.Replay(result.Witness));
        }));
    }

    /// <summary>There is none for a run that does not arrive, nor without a bound.</summary>
    private static double? Margin(Requirement requirement, LawResult result) =>
        requirement != Requirement.Arrival && double.IsFinite(result.Margin) ? result.Margin : null;

    /// <summary>The box of starts as --starts-in takes it, widened on each side.</summary>
    private string Ranges(double room) =>
        string.Join(',', asked.Starts.Low.Zip(asked.Starts.High, (low, high) => $"{low - room:G6}:{high + room:G6}"));

    private string Finding(Requirement requirement, LawResult result, RunEvidence runs)
    {
        if (result.Verdict == Verdict.Holds)
        {
            int searched = result.Cases - runs.RandomRuns;
            string rest =
                searched > 0 ? $" Nor did {Wording.Count(searched, "run")} that searched for the worst start." : "";
            return runs.FailingShare < 1
                ? $"{requirement.Text}: none of {runs.RandomRuns} random runs broke it, so under "
                    + $"{100 * runs.FailingShare:G2}% of the starts do, at 95% confidence.{rest}\n"
                : $"{requirement.Text}: {Wording.Count(result.Cases, "run")} kept it, which shows nothing of other "
                    + "starts; see --starts-in and --runs.\n";
        }

        string time = requirement.Column == "t" ? "" : $" at t = {runs.Moment.Time}";
        string cause = runs.Fault.Length > 0
            ? $"a run does not arrive: {runs.FaultForTool()}"
            : $"{requirement.Column} is {requirement.Value(runs.Moment)}{time}";
        string share = runs.RandomRuns > 0 ? $" {runs.RandomFailures} of {runs.RandomRuns} random runs broke it." : "";
        return $"{requirement.Text}: BROKEN, since {cause}.{share} The worst run is\n"
            + $"    {asked.Replay(result.Witness)}\n";
    }
}
