namespace StableGp;

/// <summary>What the check of a law about runs saw, beyond its worst value and the start that gave it.</summary>
public sealed record RunEvidence
{
    internal RunEvidence(Moment moment, Message fault) => (Moment, FaultMessage) = (moment, fault);

    /// <summary>The moment that decides the worst run. It is the last if the measure is of the whole run.</summary>
    public Moment Moment { get; }

    /// <summary>Why the worst run did not arrive, in one line; empty if it did.</summary>
    public string Fault => FaultMessage.ForLibrary();

    /// <summary>How many of the runs had random starts. The others were searched for.</summary>
    public int RandomRuns { get; internal init; }

    /// <summary>How many of those broke the law.</summary>
    public int RandomFailures { get; internal init; }

    /// <summary>How many more starts were inside a ball or outside the bounds, and were not run.</summary>
    public int Skipped { get; internal init; }

    /// <summary>
    /// At 95% confidence, less than this share of the starts break the law. With none of n random runs failing it is
    /// 3/n, since (1 − 3/n)ⁿ &lt; e⁻³ &lt; 0.05. Otherwise it is 1.
    /// </summary>
    public double FailingShare => RandomFailures == 0 ? Math.Min(1, 3.0 / RandomRuns) : 1;

    internal Message FaultMessage { get; }
}
