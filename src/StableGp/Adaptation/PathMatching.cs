namespace StableGp;

/// <summary>Matches the states of two paths by the share of their lengths, so that a pause matches one state.</summary>
internal static class PathMatching
{
    /// <summary>The length of a path up to each of its states.</summary>
    public static double[] Lengths(Chart chart, IReadOnlyList<State> path)
    {
        double[] lengths = new double[path.Count];
        for (int i = 1; i < path.Count; i++)
        {
            lengths[i] = lengths[i - 1] + chart.Distance(path[i], path[i - 1]);
        }

        return lengths;
    }

    /// <summary>The share of a path's length that lies behind each of its states.</summary>
    public static double[] Travelled(Chart chart, StateList path)
    {
        double[] lengths = Lengths(chart, path);
        return [.. lengths.Select((length, i) => lengths[^1] > 0 ? length / lengths[^1] : i / (lengths.Length - 1.0))];
    }

    /// <summary>The states of a path at these shares of its length.</summary>
    public static State[] At(Chart chart, StateList path, double[] shares)
    {
        Space space = chart.Space;
        StateList byLength = StateList.From(path.Zip(Travelled(chart, path), space.WithProgress));
        State At(double share) =>
            Space.Changed(State.Zero(space.Dimension), state => Routes.At(byLength, share, state));
        return [.. shares.Select(share => space.Normalized(At(share)))];
    }
}
