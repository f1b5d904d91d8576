namespace StableGp;

/// <summary>Model coordinates: (x − goal) / scale, axis by axis. All the mathematics happens in them.</summary>
internal sealed record Frame(State Goal, State Scale)
{
    public static Frame Unscaled(State goal) => new(goal, State.From(goal.Select(_ => 1.0)));

    /// <summary>Converts one state, or several row after row.</summary>
    public void ToModel(ReadOnlySpan<double> states, Span<double> into)
    {
        for (int axis = 0; axis < Goal.Dimension; axis++)
        {
            (double goal, double scale) = (Goal[axis], Scale[axis]);
            for (int i = axis; i < states.Length; i += Goal.Dimension)
            {
                into[i] = (states[i] - goal) / scale;
            }
        }
    }

    /// <summary>Converts one point, or several row after row.</summary>
    public void ToUser(ReadOnlySpan<double> points, Span<double> into)
    {
        for (int axis = 0; axis < Goal.Dimension; axis++)
        {
            (double goal, double scale) = (Goal[axis], Scale[axis]);
            for (int i = axis; i < points.Length; i += Goal.Dimension)
            {
                into[i] = goal + (points[i] * scale);
            }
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
        ToModel(states.Span, points);
        return new(states.Dimension, points);
    }
}
