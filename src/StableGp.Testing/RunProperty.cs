using FsCheck;
using FsCheck.Fluent;

namespace StableGp.Testing;

/// <summary>
/// A law about runs on one model, as a property. A case is one run, which can break the law but cannot tell whether
/// the runs show anything. So the law is also checked once as a whole, which finds a premise that never holds and a
/// region that is mostly skipped.
/// </summary>
internal sealed class RunProperty
{
    private readonly Law law;
    private readonly StableModel model;
    private readonly CaseSpace space;
    private readonly Lazy<Search> whole;

    public RunProperty(Law law, StableModel model, RunConditions conditions)
    {
        (this.law, this.model, space) = (law, model, new(model, conditions));
        whole = new(() => Searched(VerifyOptions.Default));
    }

    public Property ForAll()
    {
        Gen<RangedRun> worst = Generators.Seeds.Select(seed =>
            (whole.Value.IsBroken ? whole.Value : Searched(LawProperties.Sampling(seed))).Worst);
        if (space.Low.Dimension > 0)
        {
            return Prop.ForAll(Arb.From(worst, Simpler), Keeps);
        }

        // Without ranges, the counterexample is a plain state.
        State none = State.Zero(0);
        return Prop.ForAll(
            Arb.From(worst.Select(run => run.Start), start => Simpler(new(start, none)).Select(run => run.Start)),
            start => Keeps(new(start, none)));
    }

    private static bool Breaks(LawResult result) =>
        result.Runs!.Status is RequirementStatus.Broken or RequirementStatus.TooLong;

    private IEnumerable<RangedRun> Simpler(RangedRun run) => CaseShrinker.Simpler(model.Data, space, run);

    private Property Keeps(RangedRun run)
    {
        LawResult one = law.Under(conditions => conditions.At(run.Point))
            .Check(model, VerifyOptions.Default.WithStates([run.Start]));

        // While a broken run shrinks, a simpler one that keeps the law must pass.
        Property verdict =
            Breaks(one) ? LawProperties.Holds(law, one with { Runs = one.Runs! with { Point = run.Point } })
            : whole.Value.IsBroken ? true.ToProperty()
            : LawProperties.Holds(law, whole.Value.Result!);
        return LawProperties.Counted(verdict, one);
    }

    private Search Searched(VerifyOptions options)
    {
        try
        {
            LawResult result = law.Check(model, options);
            return new(new(result.Witness, result.Runs!.Point), result);
        }
        catch (MeasureException error)
        {
            return new(new(error.State, error.Point), null);
        }
    }

    /// <summary>The worst run of a search. If the user's code threw there, it has no result.</summary>
    private sealed record Search(RangedRun Worst, LawResult? Result)
    {
        public bool IsBroken => Result is null || Breaks(Result);
    }
}
