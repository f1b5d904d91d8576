namespace StableGp;

/// <summary>Your own measure, robot or simulator threw. The inner exception is yours.</summary>
public sealed class MeasureException : Exception
{
    private MeasureException(string message, State state, Exception inner)
        : base(message, inner) => State = state;

    /// <summary>The state at which your code threw: for a pair its first state, and for a run its start.</summary>
    public State State { get; }

    /// <summary>For a run, its number for each range.</summary>
    internal State Point { get; private init; } = State.Zero(0);

    /// <summary>Calls the user's code for a state. A cancellation passes as it is.</summary>
    internal static T Guard<T>(string law, State state, Func<T> measure)
    {
        try
        {
            return measure();
        }
        catch (Exception error) when (IsUsers(error))
        {
            throw new MeasureException($"'{law}' threw at {state.Source}: {error.Message}", state, error);
        }
    }

    /// <summary>Calls the user's code for a run.</summary>
    internal static T Guard<T>(string law, RunCase run, Func<T> measure)
    {
        try
        {
            return measure();
        }
        catch (Exception error) when (IsUsers(error))
        {
            throw InRun(law, "", run, error);
        }
    }

    /// <summary>Calls the user's code for a moment of a run.</summary>
    internal static double Guard(string law, RunCase run, Moment moment, Func<Moment, double> margin)
    {
        try
        {
            return margin(moment);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw InRun(law, Invariant($"{moment.Position.Source}, {moment.Time} s into the run from "), run, error);
        }
    }

    private static bool IsUsers(Exception error) => error is not (OperationCanceledException or MeasureException);

    private static MeasureException InRun(string law, string moment, RunCase run, Exception error)
    {
        string point = run.Point.Dimension > 0 ? $" at the point {run.Point.Source}" : "";
        string message = $"'{law}' threw at {moment}{run.Start.Source}{point}: {error.Message}";
        return new(message, run.Start, error) { Point = run.Point };
    }
}
