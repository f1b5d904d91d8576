namespace StableGp;

/// <summary>
/// How near and how far from the goal each run of consecutive items lies. Pairs are sorted by that distance, so the
/// runs are thin shells, and ‖x − p‖ ≥ |‖x‖ − ‖p‖| rules most of them out of a search. Another order only costs time.
/// </summary>
internal sealed record Shells
{
    private readonly ValueList<double> inner, outer;

    /// <param name="count">The number of items.</param>
    /// <param name="size">The items in a shell.</param>
    /// <param name="radii">The least and the greatest distance of an item from the goal.</param>
    public Shells(int count, int size, Func<int, (double Inner, double Outer)> radii)
    {
        double[] least = new double[(count + size - 1) / size], most = new double[least.Length];
        Array.Fill(least, double.PositiveInfinity);
        for (int i = 0; i < count; i++)
        {
            (double near, double far) = radii(i);
            (least[i / size], most[i / size]) = (Math.Min(least[i / size], near), Math.Max(most[i / size], far));
        }

        (inner, outer) = (new(least), new(most));
    }

    public int Count => inner.Count;

    public static Shells Of(StateList points, int size) =>
        new(points.Count, size, i => (Vec.Norm(points.Row(i)), Vec.Norm(points.Row(i))));

    /// <summary>Whether all of a shell is further than this from every point at that radius.</summary>
    public bool IsBeyond(int shell, double radius, double distance) => IsBeyond(shell, radius, radius, distance);

    public bool AreApart(int shell, int other, double distance) =>
        IsBeyond(shell, inner[other], outer[other], distance);

    /// <summary>Where a search at this radius does best to begin.</summary>
    public int Around(double radius)
    {
        int found = outer.Span.BinarySearch(radius);
        return Math.Min(Count - 1, found < 0 ? ~found : found);
    }

    /// <summary>The shell to visit in each turn of a search: from the first one outwards, then inwards.</summary>
    public int InTurn(int turn, int first) => first + turn < Count ? first + turn : Count - 1 - turn;

    // The factor leaves room for the round-off of the norms.
    private bool IsBeyond(int shell, double from, double to, double distance) =>
        inner[shell] > (1 + 1e-12) * (to + distance) || from > (1 + 1e-12) * (outer[shell] + distance);
}
