namespace StableGp;

/// <summary>
/// A field's flow over one time step for <see cref="PlainModel"/>: Runge–Kutta as the textbook has it.
/// </summary>
internal sealed class PlainFlow
{
    private readonly (FieldTerm Term, PlainSum[] Sums)[] terms;
    private readonly int substeps;
    private readonly double substep;

    public PlainFlow(FlowMean mean)
    {
        terms = [.. mean.Field.Terms.Select(term => (term, term.Processes.Select(sum => new PlainSum(sum)).ToArray()))];
        substeps = (int)Math.Min(10_000, Math.Ceiling(mean.TimeStep / mean.Field.LongestSubstep));
        substep = mean.TimeStep / substeps;
        Size = mean.TimeStep * terms.Sum(entry => Math.Abs(entry.Term.Constant) + entry.Sums.Sum(sum => sum.Size));
    }

    /// <summary>The size of the terms that one step adds up.</summary>
    public double Size { get; }

    /// <summary>
    /// The next state, and the size of its terms. The size is greater where the flow spreads states apart, since the
    /// flow spreads round-off too.
    /// </summary>
    public (double[] Next, double Size) Next(double[] x)
    {
        State start = State.From(x), next = Flow(start);
        double nudge = 1e-8 * (1 + start.Norm);
        State beside = Flow(start + State.From(x.Select((_, axis) => nudge / (axis + 1))));
        return ([.. next], Size * Math.Max(1, (beside - next).Norm / nudge));
    }

    private State Flow(State state)
    {
        for (int i = 0; i < substeps; i++)
        {
            State first = Rate(state);
            State second = Rate(state + (substep / 2 * first));
            State third = Rate(state + (substep / 2 * second));
            State fourth = Rate(state + (substep * third));
            state += substep / 6 * (first + (2 * second) + (2 * third) + fourth);
        }

        return state;
    }

    private State Rate(State x) => State.From(terms.Select(entry => entry.Term.Constant
        + entry.Term.Slopes.Zip(x, (a, b) => a * b).Sum() + entry.Sums.Sum(sum => sum.At([.. x])[0])));
}
