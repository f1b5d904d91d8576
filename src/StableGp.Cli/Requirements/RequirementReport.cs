using System.Text.Json;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>Checks the requirements of verify, and says what came of them.</summary>
/// <param name="Entries">The result of each requirement.</param>
/// <param name="Scope">Whole lines that say which runs were checked.</param>
/// <param name="Starts">Where simulated runs start, if that is a region.</param>
internal sealed record RequirementReport(CheckedRequirement[] Entries, string Scope, StartRegion? Starts)
{
    /// <summary>A box that is suggested round a single start reaches this many diagonals to each side.</summary>
    private const double SuggestedRoom = 0.05;

    /// <summary>The end of the summary when all requirements hold.</summary>
    public string Kept => (Entries.Length == 1 ? "the requirement holds" : "the requirements hold")
        + (Entries[0] is RecordedRequirement ? " on what was recorded"
            : Entries.All(entry => entry.Runs == 1) ? " from the one start that was tried"
            : "");

    public static RequirementReport Recorded(Requirement[] requirements, RecordedRuns table, string name, State? goal)
    {
        CheckedRequirement Check(Requirement one) =>
            new RecordedRequirement(one, table.Check(one.Formula, goal).OrExit(), table.Count);
        string scope = $"The runs are those of {name}, and none was simulated.\n";
        return new(Array.ConvertAll(requirements, Check), scope, Starts: null);
    }

    /// <summary>
    /// Checks requirements on simulated runs. A run that is too long ends the command, and so does a region of which no
    /// start could be run.
    /// </summary>
    public static RequirementReport Simulated(Requirement[] requirements, RunFamily family, VerifyOptions options)
    {
        (StableModel model, RunConditions conditions) = (family.Middle.Model, family.Conditions);
        using ProgressBar bar = new("checking runs");
        SimulatedRequirement Check(Requirement one, int index)
        {
            Share progress = new(share => bar.Report((index + share) / requirements.Length));
            LawResult result =
                Law.ForFormula(one.Name, conditions, one.Formula).Check(model, options, progress, Interruption.Token);
            RunEvidence found = result.Runs!;
            string replay = family.Replay(result.Witness, found.Point);
            if (result.Cases == 0)
            {
                string region = family.Starts is { } starts ? $" {Box(starts, room: 0)}" : "";
                string columns = string.Join(", ", model.Data.Columns);
                throw new UsageException(
                    $"the region{region} is empty: {found.FaultForTool()}; the columns are {columns}");
            }

            return found.Status == RequirementStatus.TooLong
                ? throw new UsageException($"{replay}: {found.FaultForTool()}; try a lower --rate")
                : new(one, result, found, replay);
        }

        SimulatedRequirement[] entries = [.. requirements.Select(Check)];
        return new(entries, ScopeOf(family, entries.Any(entry => entry.Found.Skipped > 0)), family.Starts);
    }

    public string Table()
    {
        string[] header = ["requirement", "result", "least margin", "at t", "runs", .. Entries[0].Titles];
        IEnumerable<string[]> rows = Entries.Select(string[] (entry) =>
        [
            entry.Requirement.Name,
            entry.Status == RequirementStatus.Broken ? "FAILS" : entry.Word,
            double.IsFinite(entry.Margin) ? $"{entry.Margin:g3}" : "",
            entry.Status == RequirementStatus.NeverApplied ? "" : $"{entry.Time:g4}",
            $"{entry.Runs}",
            .. entry.Cells,
        ]);
        return $"\n{TextTable.Format([header, .. rows], "llrrrrl")}\n{Scope}"
            + string.Concat(Entries.Select(entry => $"{entry.Requirement.Name}: {entry.Finding}\n"));
    }

    public void Write(Utf8JsonWriter json)
    {
        if (Starts is not null)
        {
            json.Section("starts", () =>
            {
                json.Vector("low", [.. Starts.Low]);
                json.Vector("high", [.. Starts.High]);
                json.WriteNumber("degrees", Starts.Degrees);
            });
        }

        json.List("requirements", Entries, entry => json.Section(() => entry.Write(json)));
    }

    private static string ScopeOf(RunFamily family, bool hasSkipped)
    {
        string ranges = family.HasRanges ? $"The ranges are {family.Ranges}.\n" : "";
        string skipped = hasSkipped ? "Starts inside a ball, outside the bounds or out of reach were skipped.\n" : "";
        if (family.Starts is not { } starts)
        {
            return ranges + skipped;
        }

        string turned = starts.Degrees > 0 ? $", turned by up to {starts.Degrees:G3}°" : "";
        string wider = starts.Low == starts.High && starts.Low.Dimension > 0
            ? $"For others, try --starts-in {Box(starts, SuggestedRoom * family.Middle.Model.Data.Diagonal)}\n"
            : "";
        return $"{ranges}Starts are in {Box(starts, room: 0)}{turned}.\n{skipped}{wider}";
    }

    /// <summary>The box of starts as --starts-in takes it, widened on each side.</summary>
    private static string Box(StartRegion starts, double room) =>
        string.Join(',', starts.Low.Zip(starts.High, (low, high) => $"{low - room:G6}:{high + room:G6}"));

    private sealed class Share(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
