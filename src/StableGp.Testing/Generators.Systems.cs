using FsCheck;
using FsCheck.Fluent;

namespace StableGp.Testing;

public static partial class Generators
{
    /// <summary>Stable nonlinear systems of 1 to 3 coordinates, without noise or with up to 1% of it.</summary>
    public static Arbitrary<SystemScenario> Systems()
    {
        Gen<SystemScenario> systems =
            from dimension in Gen.Choose(1, 3)
            from noise in Gen.Elements(0, 0.002, 0.01)
            from seed in Gen.Choose(0, 1_000_000)
            select new SystemScenario(dimension, noise, seed);
        static IEnumerable<SystemScenario> Simpler(SystemScenario system) => new[]
        {
            system with { Dimension = Math.Max(1, system.Dimension - 1) }, system with { Noise = 0 },
        }.Where(simpler => simpler != system);
        return Arb.From(systems, Simpler);
    }
}
