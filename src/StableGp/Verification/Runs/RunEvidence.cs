namespace StableGp;

/// <summary>What the check of a law about runs saw, beyond its worst value and the start that gave it.</summary>
public sealed record RunEvidence
{
    internal RunEvidence(RequirementStatus status, Moment moment, Message fault) =>
        (Status, Moment, FaultMessage) = (status, moment, fault);

    /// <summary>Whether the law holds, or why it fails.</summary>
    public RequirementStatus Status { get; }

    /// <summary>The worst run's number for each range. <see cref="RunConditions.At"/> takes them.</summary>
    public State Point { get; internal init; } = State.Zero(0);

    /// <summary>The moment that decides the worst run. It is the last if the measure is of the whole run.</summary>
    public Moment Moment { get; }

    /// <summary>The value of each column and calculated term of the formula at that moment.</summary>
    public ValueList<TermValue> Values { get; internal init; } = new([]);

    /// <summary>The seconds that the worst run takes.</summary>
    public double Duration { get; internal init; }

    /// <summary>Why the worst run did not arrive, in one line; empty if it did.</summary>
    public string Fault => FaultMessage.ForLibrary();

    /// <summary>The premise of an implication that held in no run; empty if there is none.</summary>
    public string UnmetPremise { get; internal init; } = "";

    /// <summary>How many of the runs were random. The others were searched for.</summary>
    public int RandomRuns { get; internal init; }

    /// <summary>How many of the random runs broke the law.</summary>
    public int RandomFailures { get; internal init; }

    /// <summary>How many more starts were inside a ball or outside the bounds, and were not run.</summary>
    public int Skipped { get; internal init; }

    /// <summary>
    /// At 95% confidence, less than this share of the cases break the law. With none of n random runs failing it is
    /// 3/n, since (1 − 3/n)ⁿ &lt; e⁻³ &lt; 0.05. Otherwise, or if the runs show nothing, it is 1.
    /// </summary>
    public double FailingShare => RandomFailures == 0 && Status is RequirementStatus.Holds or RequirementStatus.Broken
        ? Math.Min(1, 3.0 / RandomRuns)
        : 1;

    internal Message FaultMessage { get; }
}
