namespace StableGp;

/// <summary>
/// The one way between the user's full states and the model's coordinates, which are flat and have the goal at the
/// origin. From the model outwards its stages are the axes, the routes, the bend and the obstacles.
/// </summary>
internal sealed record Chart
{
    public Chart(Space space, ScaledAxes axes)
    {
        (Space, Axes, Goal) = (space, axes, axes.Goal);
        double unit = space.Position.Select(axis => axes.Scale[axis]).DefaultIfEmpty(1).Max();
        Units = State.From(axes.Scale.Select((scale, axis) => space.Position.Contains(axis) ? scale : unit));

        // A quaternion moves by half the angle.
        Weights = State.From(Enumerable.Range(0, space.Dimension)
            .Select(axis => Units[axis] / axes.Scale[axis] * (space.Flat.Contains(axis) ? 1 : 0.5)));
    }

    public Space Space { get; }

    public ScaledAxes Axes { get; }

    /// <summary>Null unless the space has progress.</summary>
    public Routes? Routes { get; init; }

    public Bend? Bend { get; init; }

    public Obstacles? Obstacles { get; init; }

    /// <summary>The full state that is the origin, exactly, whatever the stages' round-off.</summary>
    public State Goal { get; init; }

    /// <summary>The length, in the unit of the user's positions, of one unit of each model coordinate.</summary>
    public State Units { get; }

    /// <summary>The same for each coordinate of a difference of states.</summary>
    public State Weights { get; }

    public static Chart Plain(State goal) =>
        new(Space.Plain(goal.Dimension), new(goal, State.From(goal.Select(_ => 1.0))));

    /// <summary>Converts one full state, or several row after row.</summary>
    public void ToModel(ReadOnlySpan<double> states, Span<double> into)
    {
        states.CopyTo(into);
        for (int at = 0; at < into.Length && (Routes ?? (Stage?)Obstacles) is not null; at += Goal.Dimension)
        {
            Unplace(into.Slice(at, Goal.Dimension));
        }

        Axes.Inward(into);
    }

    /// <summary>Converts one point, or several row after row.</summary>
    public void ToUser(ReadOnlySpan<double> points, Span<double> into)
    {
        points.CopyTo(into);
        Axes.Outward(into);
        for (int at = 0; at < into.Length && (Routes ?? (Stage?)Obstacles) is not null; at += Goal.Dimension)
        {
            Place(into.Slice(at, Goal.Dimension));
        }
    }

    /// <summary>From the user's world to the demonstrations': all stages but the axes.</summary>
    public void Unplace(Span<double> state)
    {
        if (state.SequenceEqual(Goal.Span))
        {
            Axes.Goal.Span.CopyTo(state);
            return;
        }

        Obstacles?.Inward(state);
        Bend?.Inward(state);
        Routes?.Inward(state);
    }

    /// <summary>From the demonstrations' world to the user's.</summary>
    public void Place(Span<double> state)
    {
        if (state.SequenceEqual(Axes.Goal.Span))
        {
            Goal.Span.CopyTo(state);
            return;
        }

        Routes?.Outward(state);
        Bend?.Outward(state);
        Obstacles?.Outward(state);
    }

    /// <summary>Takes from a gradient at a point of the model what leads to no other state of the user's.</summary>
    public void Restrict(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Span<double> state = stackalloc double[point.Length];
        point.CopyTo(state);
        Axes.Outward(state);
        foreach (Orientation q in Space.Orientations.Span)
        {
            double outward = q.Dot(gradient, state);
            foreach (int axis in (ReadOnlySpan<int>)[q.W, q.X, q.Y, q.Z])
            {
                gradient[axis] -= outward * state[axis];
            }
        }
    }

    /// <summary>The length of a vector of model coordinates, in the unit of the user's positions.</summary>
    public double Length(State vector) => Length(vector.Span);

    public double Length(ReadOnlySpan<double> vector) => Math.Sqrt(Square(vector, Units.Span));

    /// <summary>The length of a difference of states, with turns at their weight and without progress.</summary>
    public double Measure(ReadOnlySpan<double> difference) =>
        Math.Sqrt(Square(difference[..Space.Dimension], Weights.Span));

    /// <summary>The distance between two poses, however each is written.</summary>
    public double Distance(State first, State second) =>
        Measure(Space.Difference(Space.Aligned(first, second), second).Span);

    public State ToModel(State state) => Space.Changed(state, span => ToModel(span, span));

    public State ToUser(State point) => Space.Changed(point, span => ToUser(span, span));

    public StateList ToModel(StateList states)
    {
        double[] points = new double[states.Span.Length];
        ToModel(states.Span, points);
        return new(states.Dimension, points);
    }

    private static double Square(ReadOnlySpan<double> vector, ReadOnlySpan<double> weights)
    {
        double sum = 0;
        for (int axis = 0; axis < vector.Length; axis++)
        {
            double length = vector[axis] * weights[axis];
            sum += length * length;
        }

        return sum;
    }
}
