namespace StableGp;

/// <summary>Puts the result of a law into words.</summary>
internal static class ResultText
{
    public static string Of(LawResult result)
    {
        if (result.Runs is { } runs)
        {
            return runs.Status switch
            {
                RequirementStatus.Holds => Kept(result, runs),
                RequirementStatus.NeverApplied =>
                    $"{result.Law}: never applied, since {runs.UnmetPremise} held in none of {Runs(result)}",
                RequirementStatus.MostlySkipped when result.Cases > 0 =>
                    $"{result.Law}: not shown, since most starts are where the robot cannot be; "
                    + Invariant($"{runs.Skipped} were skipped"),
                _ => Broken(result, runs),
            };
        }

        if (!result.Applies)
        {
            return $"{result.Law}: does not apply to this model";
        }

        return Invariant($"{result.Law}: the measure is {result.Worst} against a tolerance of {result.Tolerance}")
            + $", at {result.Witness.Source}";
    }

    private static string Runs(LawResult result) => Wording.Count(result.Cases, "run");

    private static string Kept(LawResult result, RunEvidence runs)
    {
        string text = $"{result.Law}: holds in {Runs(result)}"
            + (double.IsFinite(result.Margin) ? Invariant($", with a least margin of {result.Margin:G4}") : "");
        if (runs.FailingShare < 1)
        {
            text += Invariant($"; {runs.RandomRuns} were random, so under {100 * runs.FailingShare:G2}% of the ")
                + (runs.Point.Dimension > 0 ? "cases" : "starts") + " break it, at 95% confidence";
        }

        return runs.Skipped == 0 ? text : $"{text}; {Wording.Count(runs.Skipped, "start")} skipped";
    }

    private static string Broken(LawResult result, RunEvidence runs)
    {
        if (!result.Applies)
        {
            return $"{result.Law}: there is no run to check, since {runs.Fault}";
        }

        string cause = runs.Fault.Length > 0
            ? $"the run does not arrive: {runs.Fault}"
            : Invariant($"the margin is {result.Margin}");
        string position = string.Join(", ", runs.Moment.Position.Select(x => Invariant($"{x:G6}")));
        string values = string.Concat(runs.Values.Select(one => Invariant($", {one.Term} = {one.Value:G6}")));
        string conditions = runs.Point.Dimension > 0 ? $"conditions.At({runs.Point.Source})" : "conditions";
        return Invariant($"{result.Law}: broken; {cause}, at {runs.Moment.Time} s and ({position}){values}")
            + $"; replay it with {conditions}.Run(model, {result.Witness.Source})";
    }
}
