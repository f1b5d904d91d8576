using FsCheck;
using FsCheck.Fluent;

namespace StableGp.Testing;

/// <summary>
/// Laws as FsCheck properties: the library's <see cref="Laws"/>, or your own. A property asserts its law, so a warning
/// fails it. A law that the kind of model does not promise passes, unless it is <see cref="Law.Demanded"/>. Each
/// reports the share of cases that it applied to.
/// </summary>
public static partial class LawProperties
{
    /// <summary>Each case of a property tries so many states or runs, since FsCheck supplies the repetition.</summary>
    private const int SamplesPerCase = 40, RunsPerCase = 24;

    /// <summary>A law that applies to none of so many generated cases is taken to apply to none at all.</summary>
    private const int MostTries = 200;

    /// <summary>
    /// The law holds on this model. Each case is the worst of some new samples or runs, and shrinks as
    /// <see cref="Generators.StatesAround"/> or <see cref="Generators.Starts"/> does. A law about the training data is
    /// checked once. The numbers of ranges shrink towards their middles. A law about something that this model lacks
    /// passes, and reports that it did not apply.
    /// </summary>
    public static Property OnModel(Law law, StableModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (Require.NotNull(law).Coverage == Coverage.AllCases)
        {
            Lazy<LawResult> result = new(() => law.Check(model, VerifyOptions.Default));
            return Prop.ForAll(
                Generators.Seeds.Select(_ => WitnessOf(() => result.Value)).ToArbitrary(),
                _ => Counted(Holds(law, result.Value), result.Value));
        }

        if (law.Claim is { } claim)
        {
            return new RunProperty(law, model, claim.Conditions).ForAll();
        }

        Gen<State> witnesses = Generators.Seeds.Select(seed => WitnessOf(() => law.Check(model, Sampling(seed))));
        return Prop.ForAll(Arb.From(witnesses, Generators.StatesAround(model).Shrinker), state =>
        {
            LawResult result = law.Check(model, VerifyOptions.Default.WithStates([state]));
            return Counted(Holds(law, result), result);
        });
    }

    /// <summary>
    /// Every generated data set can be fitted with these options, and the law holds on its model. It fails if the law
    /// applies to none.
    /// </summary>
    public static Property OnScenarios(Law law, FitOptions options, Arbitrary<Scenario> scenarios)
    {
        ArgumentNullException.ThrowIfNull(law);
        ArgumentNullException.ThrowIfNull(options);
        return OnGenerated(law, Require.NotNull(scenarios), "the fit failed", Source, scenario =>
            scenario.Fit(options).Then<LawResult>(model => Checked(law, model, scenario.Seed)));
    }

    /// <summary>
    /// The law holds wherever the model is placed, for a run from its first start. It fails if the law applies to no
    /// placement. A law about runs keeps its own placement too, but for a goal or key pose that both move.
    /// </summary>
    public static Property OnPlacements(Law law, StableModel model, Arbitrary<Placement> placements)
    {
        ArgumentNullException.ThrowIfNull(law);
        State start = Require.NotNull(model).Data.Demonstrations[0][0];
        Law Placed(Placement generated) => law.Under(conditions =>
            conditions.Finally(own => own.WithPlacement(Joined(model, own.Placement, generated))));
        return OnGenerated(law, Require.NotNull(placements), "placing failed", placement => $"{placement}", placement =>
            model.Place(placement, start).Then<LawResult>(placed => Checked(Placed(placement), placed, seed: 1)));
    }

    private static Placement Joined(StableModel model, Placement own, Placement generated)
    {
        Placement both = RunSpecification.Of(model).WithPlacement(own)
            .Moved(generated.Goal, generated.KeyPlaces).Placement;
        both = generated.KeepsShape ? both.WithKeptShape() : both;
        both = both with { ViaPoints = new([.. both.ViaPoints, .. generated.ViaPoints]) };
        return generated.Obstacles.Aggregate(both, (some, ball) => some.WithObstacle(ball.Centre, ball.Radius));
    }

    /// <summary>A few runs may be mostly skipped by chance, so that verdict is taken from the usual number.</summary>
    private static LawResult Checked(Law law, StableModel model, int seed)
    {
        LawResult result = law.Check(model, Sampling(seed));
        bool isDoubtful = result.Runs?.Status == RequirementStatus.MostlySkipped;
        return isDoubtful ? law.Check(model, Sampling(seed).WithRuns(VerifyOptions.Default.Runs)) : result;
    }

    /// <summary>
    /// FsCheck does not tell a case how the others went. So one to which the law does not apply stands or falls with
    /// the first of a fixed sample to which it does.
    /// </summary>
    private static Property OnGenerated<T>(
        Law law, Arbitrary<T> cases, string refusal, Func<T, string> source, Func<T, Outcome<LawResult>> check)
    {
        Property Asserted(T generated, Outcome<LawResult> result) =>
            (result.IsSuccess ? Holds(law, result.Value) : false.Label($"{refusal}: {result.Problem}"))
            .Label(source(generated));

        Lazy<Property> evidence = new(() =>
        {
            for (ulong seed = 1; seed <= MostTries; seed++)
            {
                T generated = cases.Generator.Sample(1, new Rnd(seed), size: 100).Single();
                Outcome<LawResult> result = check(generated);
                if (!IsVacuous(result))
                {
                    return Asserted(generated, result);
                }
            }

            return false.Label($"{law.Name} applied to none of {MostTries} generated cases, so nothing shows it");
        });
        return Prop.ForAll(cases, generated =>
        {
            Outcome<LawResult> result = check(generated);
            Property property = IsVacuous(result) ? evidence.Value : Asserted(generated, result);
            return result.IsSuccess ? Counted(property, result.Value) : property;
        });
    }

    private static bool IsVacuous(Outcome<LawResult> result) =>
        result is { IsSuccess: true, Value: { Applies: false, Verdict: Verdict.Holds } }
            or { IsSuccess: true, Value.Runs.Status: RequirementStatus.NeverApplied };

    /// <summary>A state at which a measure throws is a counterexample, and shrinks like any other.</summary>
    private static State WitnessOf(Func<LawResult> check)
    {
        try
        {
            return check().Witness;
        }
        catch (MeasureException error)
        {
            return error.State;
        }
    }

    internal static VerifyOptions Sampling(int seed) =>
        VerifyOptions.Default.WithSamples(SamplesPerCase).WithRuns(RunsPerCase).WithSeed(seed);

    internal static Property Holds(Law law, LawResult result)
    {
        string claim = law.Statement == law.Name ? "" : $"{law.Name} claims that {law.Statement}\n";
        return (result.Verdict is Verdict.Holds or Verdict.NotPromised).Label(claim + result.Describe());
    }

    internal static Property Counted(Property property, LawResult result) => property
        .Classify(result.Applies, "applied")
        .Classify(!result.Applies, "did not apply")
        .Classify(result.Verdict == Verdict.NotPromised, "not promised");

    private static string Source(Scenario it) => FormattableString.Invariant(
        $"Scenario(ScenarioKind.{it.Kind}, {it.Dimension}, {it.Demonstrations}, {it.Samples}, {it.Magnitude}, ")
        + FormattableString.Invariant($"{it.Seed})");
}
