using FsCheck;
using FsCheck.Fluent;

namespace StableGp.Testing;

/// <summary>
/// The <see cref="Laws"/> as FsCheck properties. A law that the kind of model does not promise passes.
/// </summary>
public static partial class LawProperties
{
    /// <summary>Each case of a property tries this many states, since FsCheck supplies the repetition.</summary>
    private const int SamplesPerCase = 40;

    /// <summary>The law holds on this model. Each case checks it on other samples.</summary>
    public static Property OnModel(Law law, StableModel model) =>
        Prop.ForAll(Gen.Choose(0, int.MaxValue - 1).ToArbitrary(), seed => Holds(law, model, seed));

    /// <summary>Every generated data set can be fitted with these options, and the law holds on its model.</summary>
    public static Property OnScenarios(Law law, FitOptions options, Arbitrary<Scenario> scenarios) =>
        Prop.ForAll(scenarios, scenario => scenario.Fit(options) is var fitted && fitted.IsSuccess
            ? Holds(law, fitted.Value, scenario.Seed)
            : false.Label($"the fit failed: {fitted.Problem}"));

    private static Property Holds(Law law, StableModel model, int seed)
    {
        LawResult result = law.Check(model, VerifyOptions.Default.WithSamples(SamplesPerCase).WithSeed(seed));
        string worst = FormattableString.Invariant($"{result.Worst} against {result.Tolerance}, at {result.Witness}");
        return (result.Verdict != Verdict.Fails).Label($"{law.Name}: {law.Statement}; the worst case is {worst}");
    }
}
