using FsCheck;
using FsCheck.Fluent;

namespace StableGp.Testing;

/// <summary>FsCheck generators, each with a shrinker.</summary>
public static partial class Generators
{
    /// <summary>A region is taken to have no start if so many draws are all skipped.</summary>
    private const int MostDraws = 100;

    /// <summary>Scenarios of every kind but picking, in 1 to 6 dimensions and at scales from 1e-6 to 1e6.</summary>
    public static Arbitrary<Scenario> Scenarios() => Scenarios(GeneralKinds);

    /// <summary>
    /// Scenarios of these kinds. They shrink to fewer dimensions, demonstrations and samples, and to scale 1.
    /// </summary>
    public static Arbitrary<Scenario> Scenarios(IEnumerable<ScenarioKind> kinds) => Arb.From(
        from kind in Gen.Elements(Require.NotNull(kinds))
        from dimension in Gen.Choose(1, 6)
        from demonstrations in Gen.Choose(1, 4)
        from samples in Gen.Choose(2, 30)
        from magnitude in Gen.Choose(-6, 6)
        from seed in Gen.Choose(0, 1_000_000)
        select new Scenario(kind, dimension, demonstrations, samples, magnitude, seed),
        Shrink);

    /// <summary>
    /// States around a model's data, beside its training states, and 1e-9 to 1e9 diagonals from its goal. Quaternions
    /// are units, no state is in an obstacle, and progress, if the model has it, is one more coordinate. They shrink
    /// towards the data, and then to fewer digits.
    /// </summary>
    public static Arbitrary<State> StatesAround(StableModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Arb.From(
            from seed in Seeds
            from region in Gen.Choose(1, 4)
            select Subject.Of(model, VerifyOptions.Default.WithSeed(seed)).Samples(region)[^1],
            state => StateShrinker.Simpler(model.Data, model.Full(state)));
    }

    /// <summary>
    /// Starts of the conditions' region that are not inside a ball or outside the bounds. They shrink towards its
    /// centre, and then to fewer digits. A region without any gives its centre. Any ranges are at their middles.
    /// </summary>
    public static Arbitrary<State> Starts(StableModel model, RunConditions conditions)
    {
        CaseSpace all = new(Require.NotNull(model), Require.NotNull(conditions));
        CaseSpace starts = new(model, all.Centre.Conditions);
        State Drawn(int seed)
        {
            BoxSearch<int> box = new(starts.Dimension, seed);
            IEnumerable<RunCase> draws = Enumerable.Range(0, MostDraws).Select(_ => starts.FromUnitBox(box.AtRandom()));
            return draws.FirstOrDefault(run => !run.IsSkipped, starts.Centre).Start;
        }

        return Arb.From(Seeds.Select(Drawn), start => StateShrinker.Simpler(model.Data, starts.Centre.Region, start));
    }

    internal static Gen<int> Seeds => Gen.Choose(0, int.MaxValue - 1);

    private static IEnumerable<ScenarioKind> GeneralKinds =>
        Enum.GetValues<ScenarioKind>().Except([ScenarioKind.Picking]);

    private static IEnumerable<Scenario> Shrink(Scenario scenario) =>
    [
        .. Towards(1, scenario.Dimension).Select(n => scenario with { Dimension = n }),
        .. Towards(1, scenario.Demonstrations).Select(n => scenario with { Demonstrations = n }),
        .. Towards(2, scenario.Samples).Select(n => scenario with { Samples = n }),
        .. Towards(0, scenario.Magnitude).Select(n => scenario with { Magnitude = n }),
        .. Towards(0, scenario.Seed).Select(n => scenario with { Seed = n }),
    ];

    /// <summary>The simplest value, then ever nearer the present one.</summary>
    private static IEnumerable<int> Towards(int simplest, int value)
    {
        for (int gap = value - simplest; gap != 0; gap /= 2)
        {
            yield return value - gap;
        }
    }
}
