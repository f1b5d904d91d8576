namespace StableGp;

/// <summary>The measures of the laws that compare the fast paths with <see cref="PlainModel"/>.</summary>
internal static class FormulaMeasures
{
    /// <summary>Plain sums are slow, so a model of more pairs than this gets fewer states in proportion.</summary>
    private const int MostPairs = 250, FewestStates = 200;

    public static Finding Nominal(Subject subject)
    {
        // A state far from the origin of the user's coordinates has lost digits before any formula sees it.
        Chart chart = subject.Data.Chart;
        double offset = chart.Axes.Scale
            .Select((scale, axis) => (Math.Abs(chart.Goal[axis]) + Math.Abs(chart.Axes.Goal[axis])) / scale).Sum();
        return subject.WorstOf(States(subject), state =>
        {
            (State plain, double size) = subject.Plain.Nominal(subject.Point(state));
            (State actual, State expected) = (subject.Nominal(state), chart.ToUser(plain));
            return !actual.All(double.IsFinite) && !expected.All(double.IsFinite)
                ? 0
                : (chart.ToModel(actual) - chart.ToModel(expected)).Norm / (size + offset);
        });
    }

    public static Finding Value(Subject subject)
    {
        double Error(State state)
        {
            (double actual, (double plain, double size)) =
                (subject.Value(state), subject.Plain.Value(subject.Point(state)));
            bool agree = actual == plain || (!double.IsFinite(actual) && !double.IsFinite(plain));
            return agree ? 0 : Math.Abs(actual - plain) / size;
        }

        // A search for a low V would find just the states at which a fast path errs on the low side.
        return subject.WorstOf(States(subject), state =>
        {
            State next = subject.Step(state).Next;
            return next.All(double.IsFinite) ? Math.Max(Error(state), Error(next)) : double.NaN;
        });
    }

    private static State[] States(Subject subject)
    {
        long all = subject.Options.Samples;
        return subject.Samples((int)Math.Min(all, Math.Max(FewestStates, all * MostPairs / subject.Data.PairCount)));
    }
}
