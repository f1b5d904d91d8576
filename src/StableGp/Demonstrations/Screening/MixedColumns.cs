namespace StableGp;

/// <summary>Finds a demonstration that is like the first once its coordinates are put in another order.</summary>
internal static class MixedColumns
{
    public static Problem? Check(IReadOnlyList<Demonstration> demos)
    {
        (State start, State end) = (demos[0].States[0], demos[0].States[^1]);
        double size = Box.Around(demos[0].States).Diagonal;
        for (int i = 1; i < demos.Count && end.Dimension > 2; i++)
        {
            StateList odd = demos[i].States;
            if (odd.Count >= Trace.FewSamples && odd[^1].DistanceTo(end) > size / 4
                && Reordering(odd, start, end) is { } order)
            {
                return new($"demonstration {i + 1}", "it starts and ends like demonstration 1 only with its columns "
                    + $"in the order {string.Join(", ", order.Select(axis => axis + 1))}; "
                    + "write them in one order, or name them in a header");
            }
        }

        return null;
    }

    /// <summary>The order of a path's columns that brings it far nearer a start and an end, if there is one.</summary>
    private static int[]? Reordering(StateList path, State start, State end)
    {
        // The largest coordinate of one end goes with the largest of the other, and so on.
        static int[] Ranking(State state) => [.. Enumerable.Range(0, state.Dimension).OrderBy(axis => state[axis])];
        int[] order = [.. Ranking(end).Zip(Ranking(path[^1])).OrderBy(pair => pair.First).Select(x => x.Second)];
        bool IsNearer(State state, State aim, double times) =>
            state.DistanceTo(aim) > times * State.From(order.Select(axis => state[axis])).DistanceTo(aim);
        return IsNearer(path[^1], end, 10) && IsNearer(path[0], start, 2) ? order : null;
    }
}
