namespace StableGp;

/// <summary>The bounding box of some states.</summary>
internal sealed record Box(State Low, State High)
{
    public State Ranges => High.Minus(Low);

    public double Diagonal => Vec.Distance(Low.Span, High.Span);

    public static Box Around(params IReadOnlyList<StateList> paths)
    {
        double[] low = paths[0].Row(0).ToArray(), high = [.. low];
        foreach (StateList path in paths)
        {
            for (int i = 0; i < path.Count; i++)
            {
                ReadOnlySpan<double> state = path.Row(i);
                for (int axis = 0; axis < state.Length; axis++)
                {
                    low[axis] = Math.Min(low[axis], state[axis]);
                    high[axis] = Math.Max(high[axis], state[axis]);
                }
            }
        }

        return new(State.Own(low), State.Own(high));
    }
}
