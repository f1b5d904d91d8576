namespace StableGp;

/// <summary>
/// The one way between the user's coordinates and the model's, which are flat and have the goal at the origin.
/// </summary>
internal sealed record Chart(ScaledAxes Axes)
{
    public State Goal => Axes.Goal;

    /// <summary>The user's length of one unit of each model coordinate.</summary>
    public State Units => Axes.Scale;

    public static Chart Plain(State goal) => new(new ScaledAxes(goal, State.From(goal.Select(_ => 1.0))));

    /// <summary>Converts one state, or several row after row.</summary>
    public void ToModel(ReadOnlySpan<double> states, Span<double> into)
    {
        states.CopyTo(into);
        Axes.Inward(into);
    }

    /// <summary>Converts one point, or several row after row.</summary>
    public void ToUser(ReadOnlySpan<double> points, Span<double> into)
    {
        points.CopyTo(into);
        Axes.Outward(into);
    }

    public State ToModel(State state)
    {
        double[] point = new double[state.Dimension];
        ToModel(state.Span, point);
        return State.Own(point);
    }

    public State ToUser(State point)
    {
        double[] state = new double[point.Dimension];
        ToUser(point.Span, state);
        return State.Own(state);
    }

    public StateList ToModel(StateList states)
    {
        double[] points = new double[states.Span.Length];
        ToModel(states.Span, points);
        return new(states.Dimension, points);
    }
}
