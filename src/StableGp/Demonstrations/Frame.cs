namespace StableGp;

/// <summary>Model coordinates: (x − goal) / scale, axis by axis. All the mathematics happens in them.</summary>
internal sealed record Frame(State Goal, State Scale)
{
    public static Frame Unscaled(State goal) => new(goal, State.From(goal.Select(_ => 1.0)));

    public void ToModel(ReadOnlySpan<double> state, Span<double> into)
    {
        for (int axis = 0; axis < state.Length; axis++)
        {
            into[axis] = (state[axis] - Goal[axis]) / Scale[axis];
        }
    }

    public void ToUser(ReadOnlySpan<double> point, Span<double> into)
    {
        for (int axis = 0; axis < point.Length; axis++)
        {
            into[axis] = Goal[axis] + (point[axis] * Scale[axis]);
        }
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
        for (int i = 0; i < states.Count; i++)
        {
            ToModel(states.Row(i), points.AsSpan(i * states.Dimension));
        }

        return new(states.Dimension, points);
    }
}
