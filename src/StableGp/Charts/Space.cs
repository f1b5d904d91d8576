namespace StableGp;

/// <summary>A coordinate that repeats after a full turn.</summary>
/// <param name="Axis">Its place in a state.</param>
/// <param name="Period">2π or 360.</param>
internal sealed record Angle(int Axis, double Period);

/// <summary>
/// What the user's coordinates are, and arithmetic that respects it. A full state is the state followed by its
/// progress, if the space has one; the methods take either.
/// </summary>
internal sealed record Space(
    int Dimension, bool HasProgress, ValueList<Orientation> Orientations, ValueList<Angle> Angles)
{
    /// <summary>The axes that belong to no orientation.</summary>
    public ValueList<int> Flat { get; } =
        new(Enumerable.Range(0, Dimension).Except(Orientations.SelectMany(turn => turn.Axes())));

    /// <summary>The flat axes that are no angle either.</summary>
    public ValueList<int> Position { get; } = new(Enumerable.Range(0, Dimension)
        .Except(Orientations.SelectMany(turn => turn.Axes())).Except(Angles.Select(angle => angle.Axis)));

    public int FullDimension => Dimension + (HasProgress ? 1 : 0);

    /// <summary>Whether several states can stand for one pose.</summary>
    public bool Turns => Position.Count < Dimension;

    public static Space Plain(int dimension) => new(dimension, false, new([]), new([]));

    /// <summary>Of all the ways to write a pose, takes the signs and whole turns nearest another state.</summary>
    public void Align(Span<double> state, ReadOnlySpan<double> near)
    {
        AlignSigns(state, near);
        foreach ((int axis, double period) in Angles.Span)
        {
            state[axis] -= period * Math.Round((state[axis] - near[axis]) / period);
        }
    }

    public void AlignSigns(Span<double> state, ReadOnlySpan<double> near)
    {
        foreach (Orientation orientation in Orientations.Span)
        {
            orientation.Align(state, near);
        }
    }

    public void Normalize(Span<double> state)
    {
        foreach (Orientation orientation in Orientations.Span)
        {
            orientation.Normalize(state);
        }
    }

    /// <summary>to − from on as many axes as there is room for, with a rotation vector for each orientation.</summary>
    public void Difference(ReadOnlySpan<double> to, ReadOnlySpan<double> from, Span<double> into)
    {
        for (int axis = 0; axis < into.Length; axis++)
        {
            into[axis] = to[axis] - from[axis];
        }

        foreach (Orientation orientation in Orientations.Span)
        {
            orientation.Difference(to, from, into);
        }
    }

    /// <summary>Adds a multiple of a difference to a state.</summary>
    public void Move(Span<double> state, double factor, ReadOnlySpan<double> difference)
    {
        foreach (int axis in Flat.Span)
        {
            state[axis] += factor * difference[axis];
        }

        foreach (Orientation orientation in Orientations.Span)
        {
            orientation.Turn(state, factor, difference);
        }

        if (difference.Length > Dimension)
        {
            state[Dimension] += factor * difference[Dimension];
        }
    }

    /// <summary>Why these finite numbers are no state of this space, or null.</summary>
    public string? Fault(ReadOnlySpan<double> state)
    {
        foreach (Orientation orientation in Orientations.Span)
        {
            if (!orientation.IsUnit(state))
            {
                return Invariant($"the quaternion has norm {orientation.Norm(state):G3}, but an orientation needs 1");
            }
        }

        return state.Length > Dimension && state[Dimension] is not (>= 0 and <= 1)
            ? Invariant($"the progress is {state[Dimension]}, but it runs from 0 to 1")
            : null;
    }

    public State Aligned(State state, State near) => Changed(state, span => Align(span, near.Span));

    public State Normalized(State state) => Changed(state, Normalize);

    public State Moved(State state, double factor, State difference) =>
        Changed(state, span => Move(span, factor, difference.Span));

    /// <summary>The difference of two states, without their progress.</summary>
    public State Difference(State to, State from) =>
        Changed(State.Zero(Dimension), span => Difference(to.Span, from.Span, span));

    public State WithoutProgress(State state) =>
        state.Dimension == Dimension ? state : State.Copy(state.Span[..Dimension]);

    /// <summary>The full state, if the space has progress.</summary>
    public State WithProgress(State state, double progress) =>
        HasProgress ? State.Own([.. state.Span[..Dimension], progress]) : state;

    /// <summary>The progress of a full state; 0 if the space has none.</summary>
    public double ProgressOf(ReadOnlySpan<double> state) => HasProgress ? state[Dimension] : 0;

    /// <summary>The length of a vector on the flat axes.</summary>
    public double FlatNorm(State vector) =>
        Orientations.Count == 0 ? vector.Norm : Math.Sqrt(Flat.Sum(axis => vector[axis] * vector[axis]));

    public State PositionOf(State state) => State.From(Position.Select(axis => state[axis]));

    /// <summary>Takes as many coordinates as the state has, or its position alone with the rest from another.</summary>
    public State? Completed(State given, State rest) =>
        given.Dimension == Dimension ? Normalized(given)
        : given.Dimension != Position.Count ? null
        : Changed(WithoutProgress(rest), span =>
        {
            for (int i = 0; i < Position.Count; i++)
            {
                span[Position[i]] = given[i];
            }
        });

    /// <summary>A copy of a state, changed in place.</summary>
    public static State Changed(State state, Action<Span<double>> change)
    {
        double[] copy = state.Span.ToArray();
        change(copy);
        return State.Own(copy);
    }
}

internal static class FullStates
{
    /// <summary>The last coordinate of a full state.</summary>
    public static double Progress(this State state) => state[state.Dimension - 1];
}
