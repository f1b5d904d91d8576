namespace StableGp;

/// <summary>The one notion of a leap: a step far longer than those around it. The readers use it too.</summary>
internal static class Leap
{
    /// <summary>A leap is this many times as long as the steps around it, and this share of the diagonal.</summary>
    public const double Contrast = 5, LeastShare = 0.05;

    /// <summary>The steps on each side that count as around it.</summary>
    public const int Neighbours = 4;

    /// <summary>
    /// Where the file marks a break as well, as with a blank row or a new label, less is proof enough.
    /// </summary>
    private const double MarkedContrast = 3;

    /// <summary>The leap to a new demonstration's start is at least this share of the diagonal.</summary>
    private const double RestartShare = 0.25;

    /// <summary>Whether the step to a sample is a leap.</summary>
    /// <param name="i">The sample.</param>
    /// <param name="count">The number of samples.</param>
    /// <param name="step">The length of the step to any of them.</param>
    /// <param name="diagonal">That of the recording.</param>
    public static bool IsAt(int i, int count, Func<int, double> step, double diagonal) =>
        step(i) > LeastShare * diagonal && Around(i, count, step) is > 0 and double usual && step(i) > Contrast * usual;

    /// <summary>The same for a step at which the file marks a break, and the usual step there.</summary>
    public static bool IsAtMark(double step, double usual, double diagonal) =>
        step > LeastShare * diagonal && step >= MarkedContrast * usual;

    public static bool CouldRestart(double step, double diagonal) => step > RestartShare * diagonal;

    /// <summary>
    /// Whether a leap begins much nearer the end of the path than it is long, as from a reached goal.
    /// </summary>
    public static bool LeavesGoal(double step, double distanceToEnd) => 3 * distanceToEnd < step;

    /// <summary>
    /// The size of the steps on either side of the one to a sample. Repeated samples do not count, nor does the largest
    /// step of a side, which may be the leap back; but a motion may begin or end with its largest steps.
    /// </summary>
    public static double Around(int i, int count, Func<int, double> size)
    {
        List<double> Side(int direction)
        {
            List<double> sizes = [];
            for (int k = i + direction; k > 0 && k < count && sizes.Count < Neighbours; k += direction)
            {
                if (size(k) is > 0 and double value)
                {
                    sizes.Add(value);
                }
            }

            sizes.Sort();
            return sizes;
        }

        static double Level(List<double> side, List<double> other) =>
            side.ElementAtOrDefault(side.Count - (other.Count == 0 ? 1 : 2));
        (List<double> before, List<double> after) = (Side(-1), Side(1));
        return Math.Max(Level(before, after), Level(after, before));
    }
}
