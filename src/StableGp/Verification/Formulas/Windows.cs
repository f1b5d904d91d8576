namespace StableGp;

/// <summary>The rows of a run that an interval covers, counted from one row.</summary>
/// <param name="Opens">The first row that is not before the interval; the number of rows if there is none.</param>
/// <param name="Last">The last row that is not after it.</param>
internal readonly record struct Window(int Opens, int Last)
{
    /// <summary>
    /// The first row that is read. An interval between two rows, or after the end, reads the row before it, so no
    /// window is empty.
    /// </summary>
    public int First => Math.Min(Opens, Last);
}

/// <summary>Finds the windows of all rows, in time proportional to their number.</summary>
internal static class Windows
{
    /// <summary>The window of each row in turn. Neither of its ends ever moves back.</summary>
    public static IEnumerable<Window> Of(Series times, Formula.Interval within)
    {
        (int count, double slack) = (times.Count, Slack(times));
        (int opens, int last) = (0, 0);
        for (int row = 0; row < count; row++)
        {
            while (opens < row || (opens < count && times[opens] - times[row] < within.From - slack))
            {
                opens++;
            }

            while (last + 1 < count && times[last + 1] - times[row] <= within.To + slack)
            {
                last++;
            }

            yield return new(opens, last);
        }
    }

    /// <summary>Marks each row that lies in the range of a marked row. The ranges never move back.</summary>
    public static bool[] Covered(bool[] marked, IEnumerable<(int First, int Last)> ranges)
    {
        bool[] covered = new bool[marked.Length];
        (int row, int unmarked) = (0, 0);
        foreach ((int first, int last) in ranges.Take(Array.LastIndexOf(marked, true) + 1))
        {
            if (marked[row++] && last >= first)
            {
                unmarked = Math.Max(unmarked, first);
                covered.AsSpan(unmarked..(last + 1)).Fill(true);
                unmarked = last + 1;
            }
        }

        return covered;
    }

    /// <summary>Times this near are equal: a millionth of the mean time between rows, and their round-off.</summary>
    private static double Slack(Series times)
    {
        double largest = Math.Max(Math.Abs(times[0]), Math.Abs(times[^1]));
        return (1e-6 * (times[^1] - times[0]) / times.Count) + (2 * (Math.BitIncrement(largest) - largest));
    }
}
