namespace StableGp;

/// <summary>Picks a few of many items, so that work on them stays bounded.</summary>
internal static class Evenly
{
    /// <summary>At most so many indices below the count, evenly spaced and with the first and the last.</summary>
    public static int[] Spread(int count, int most) => count <= most
        ? [.. Enumerable.Range(0, count)]
        : [.. Enumerable.Range(0, most).Select(i => (int)((long)i * (count - 1) / Math.Max(1, most - 1)))];
}
