namespace StableGp;

/// <summary>Which states the sampled laws try, and which laws of your own join the others.</summary>
public sealed record VerifyOptions
{
    private VerifyOptions()
    {
    }

    /// <summary>10,000 samples, and 300 runs for each law about runs, with seed 1.</summary>
    public static VerifyOptions Default { get; } = new();

    /// <summary>The number of states that the sampled laws step from.</summary>
    public int Samples { get; private init; } = 10_000;

    /// <summary>The number of runs that each law about runs makes.</summary>
    public int Runs { get; private init; } = 300;

    /// <summary>The seed that picks the states and the runs.</summary>
    public int Seed { get; private init; } = 1;

    /// <summary>The states that are tried in place of drawn ones; empty to draw them.</summary>
    public ValueList<State> States { get; private init; } = new([]);

    /// <summary>The laws that <c>model.Verify</c> checks after <see cref="Laws.All"/>.</summary>
    public ValueList<Law> OwnLaws { get; private init; } = new([]);

    /// <summary>Sets the number of states, from 1 to 10,000,000.</summary>
    public VerifyOptions WithSamples(int samples)
    {
        Require.That(samples, samples is >= 1 and <= 10_000_000, "1 to 10,000,000 samples", nameof(samples));
        return this with { Samples = samples };
    }

    /// <summary>Sets the number of runs, from 1 to 1,000,000. Half have random starts.</summary>
    public VerifyOptions WithRuns(int runs)
    {
        Require.That(runs, runs is >= 1 and <= 1_000_000, "1 to 1,000,000 runs", nameof(runs));
        return this with { Runs = runs };
    }

    /// <summary>Sets the seed.</summary>
    public VerifyOptions WithSeed(int seed) => this with { Seed = seed };

    /// <summary>
    /// Tries exactly these states, such as the witness of an earlier failure. A law about states leaves out the goal,
    /// and a law about runs starts from them, and searches its ranges from each.
    /// </summary>
    public VerifyOptions WithStates(IEnumerable<State> states) =>
        this with { States = new(Require.NotNull(states).Select(state => Require.NotNull(state, nameof(states)))) };

    /// <summary>Also checks this law.</summary>
    public VerifyOptions WithLaw(Law law) => this with { OwnLaws = new([.. OwnLaws, Require.NotNull(law)]) };
}
