namespace StableGp;

/// <summary>Finds a demonstration that is like the first once its coordinates are put in another order.</summary>
internal static class MixedColumns
{
    public static Problem? Check(IReadOnlyList<Demonstration> demos)
    {
        (State start, State end) = (demos[0].States[0], demos[0].States[^1]);
        double size = Box.Around(demos[0].States).Diagonal;
        static int[] Ranking(State state) => [.. Enumerable.Range(0, state.Dimension).OrderBy(axis => state[axis])];
        foreach ((int i, StateList odd) in demos.Select(demo => demo.States).Index())
        {
            // The largest coordinate of one end goes with the largest of the other, and so on.
            int[] order = [.. Ranking(end).Zip(Ranking(odd[^1])).OrderBy(pair => pair.First).Select(x => x.Second)];
            State Sorted(State state) => State.From(order.Select(axis => state[axis]));
            if (end.Dimension > 2 && odd.Count >= Trace.FewSamples
                && odd[^1].DistanceTo(end) > Math.Max(size / 4, 10 * Sorted(odd[^1]).DistanceTo(end))
                && odd[0].DistanceTo(start) > 2 * Sorted(odd[0]).DistanceTo(start))
            {
                return new($"demonstration {i + 1}", "it starts and ends like demonstration 1 only with its columns "
                    + $"in the order {string.Join(", ", order.Select(axis => axis + 1))}; "
                    + "write them in one order, or name them in a header");
            }
        }

        return null;
    }
}
