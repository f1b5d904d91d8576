using FsCheck;
using FsCheck.Fluent;

namespace StableGp.Testing;

/// <summary>
/// Laws as FsCheck properties: the library's <see cref="Laws"/>, or your own. A property asserts its law, so a warning
/// fails it. A law that the kind of model does not promise passes.
/// </summary>
public static partial class LawProperties
{
    /// <summary>Each case of a property tries this many states, since FsCheck supplies the repetition.</summary>
    private const int SamplesPerCase = 40;

    /// <summary>
    /// The law holds on this model. Each case is the worst of some new samples, and shrinks as
    /// <see cref="Generators.StatesAround"/> does. A law about the training data is checked once.
    /// </summary>
    public static Property OnModel(Law law, StableModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (Require.NotNull(law).Coverage == Coverage.AllCases)
        {
            Lazy<LawResult> result = new(() => law.Check(model, VerifyOptions.Default));
            return Prop.ForAll(
                Generators.Seeds.Select(_ => result.Value.Witness).ToArbitrary(), _ => Holds(law, result.Value));
        }

        Arbitrary<State> witnesses = Arb.From(
            Generators.Seeds.Select(seed => law.Check(model, Sampling(seed)).Witness),
            Generators.StatesAround(model).Shrinker);
        return Prop.ForAll(witnesses, state => Holds(law, law.Check(model, VerifyOptions.Default.WithStates([state]))));
    }

    /// <summary>Every generated data set can be fitted with these options, and the law holds on its model.</summary>
    public static Property OnScenarios(Law law, FitOptions options, Arbitrary<Scenario> scenarios)
    {
        ArgumentNullException.ThrowIfNull(law);
        ArgumentNullException.ThrowIfNull(options);
        return Prop.ForAll(Require.NotNull(scenarios), scenario =>
        {
            Outcome<StableModel> fitted = scenario.Fit(options);
            Property holds = fitted.IsSuccess
                ? Holds(law, law.Check(fitted.Value, Sampling(scenario.Seed)))
                : false.Label($"the fit failed: {fitted.Problem}");
            return holds.Label(Source(scenario));
        });
    }

    private static VerifyOptions Sampling(int seed) => VerifyOptions.Default.WithSamples(SamplesPerCase).WithSeed(seed);

    private static Property Holds(Law law, LawResult result)
    {
        string worst = FormattableString.Invariant($"{result.Worst} against a tolerance of {result.Tolerance}");
        return (result.Verdict is Verdict.Holds or Verdict.NotPromised)
            .Label($"{law.Name}: {law.Statement}; the measure is {worst}, at {result.Witness.Source}");
    }

    private static string Source(Scenario it) => FormattableString.Invariant(
        $"Scenario(ScenarioKind.{it.Kind}, {it.Dimension}, {it.Demonstrations}, {it.Samples}, {it.Magnitude}, ")
        + FormattableString.Invariant($"{it.Seed})");
}
