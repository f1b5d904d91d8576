namespace StableGp;

/// <summary>The innermost change of coordinates: (x − goal) / scale, axis by axis.</summary>
internal sealed record ScaledAxes(State Goal, State Scale) : Stage
{
    /// <summary>Converts one state, or several row after row.</summary>
    public override void Inward(Span<double> state)
    {
        for (int axis = 0; axis < Goal.Dimension; axis++)
        {
            (double goal, double scale) = (Goal[axis], Scale[axis]);
            for (int i = axis; i < state.Length; i += Goal.Dimension)
            {
                state[i] = (state[i] - goal) / scale;
            }
        }
    }

    /// <summary>Converts one point, or several row after row.</summary>
    public override void Outward(Span<double> point)
    {
        for (int axis = 0; axis < Goal.Dimension; axis++)
        {
            (double goal, double scale) = (Goal[axis], Scale[axis]);
            for (int i = axis; i < point.Length; i += Goal.Dimension)
            {
                point[i] = goal + (point[i] * scale);
            }
        }
    }
}
