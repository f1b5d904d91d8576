namespace StableGp;

/// <summary>The worst of the cases that a law measured.</summary>
internal sealed record Finding(double Worst, State Witness, int Cases)
{
    /// <summary>Null unless the law is about runs.</summary>
    public RunEvidence? Runs { get; init; }

    /// <summary>Orders measures, with NaN as the worst.</summary>
    public static double Rank(double measure) => double.IsNaN(measure) ? double.PositiveInfinity : measure;
}

/// <summary>What a law is checked on: all or some of its cases, and the word for one.</summary>
internal sealed record CheckedOn(Coverage Coverage, string Noun)
{
    public static CheckedOn Steps { get; } = All("training step");

    public static CheckedOn Goal { get; } = All("goal");

    public static CheckedOn States { get; } = Sampled("state");

    public static CheckedOn All(string noun) => new(Coverage.AllCases, noun);

    public static CheckedOn Sampled(string noun) => new(Coverage.Samples, noun);
}
