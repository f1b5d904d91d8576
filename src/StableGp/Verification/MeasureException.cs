namespace StableGp;

/// <summary>Your own measure, robot or simulator threw. The inner exception is yours.</summary>
public sealed class MeasureException : Exception
{
    private MeasureException(string message, State state, Exception inner)
        : base(message, inner) => State = state;

    /// <summary>The state at which it threw. For a pair that is the first, and for a run the start.</summary>
    public State State { get; }

    /// <summary>Calls the user's code for a state. A cancellation passes as it is.</summary>
    internal static T Guard<T>(string law, State state, Func<T> measure)
    {
        try
        {
            return measure();
        }
        catch (Exception error) when (error is not (OperationCanceledException or MeasureException))
        {
            throw new MeasureException($"'{law}' threw at {state.Source}: {error.Message}", state, error);
        }
    }

    /// <summary>The same for a moment of the run from a start.</summary>
    internal static double Guard(string law, State start, Moment moment, Func<Moment, double> margin)
    {
        try
        {
            return margin(moment);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            string place = Invariant($"{moment.Position.Source}, {moment.Time} s into the run from {start.Source}");
            throw new MeasureException($"'{law}' threw at {place}: {error.Message}", start, error);
        }
    }
}
