namespace StableGp;

/// <summary>A demonstration on its way through preparation.</summary>
/// <param name="Number">Its place in the recording, from 1.</param>
/// <param name="States">Its samples in the user's coordinates.</param>
/// <param name="Points">The same samples in model coordinates, where distances are measured.</param>
/// <param name="Times">The time of each, from 0.</param>
internal sealed record Track(int Number, StateList States, StateList Points, double[] Times)
{
    private const int EnoughForMedian = 10_000;

    /// <summary>Its multiples fall evenly, and in step with no period of the data.</summary>
    private const double GoldenRatio = 1.618033988749895;

    /// <summary>The carried columns at each sample, if there are any.</summary>
    public StateList? Carried { get; init; }

    /// <summary>The time of the longest pause that was dropped from it.</summary>
    public double LongestPause { get; init; }

    public int Count => Times.Length;

    public double Duration => Times[^1];

    /// <summary>The usual time between samples. Equal timestamps, as from a coarse clock, do not count.</summary>
    public double Interval() =>
        Vec.Median(Spread(Count - 1).Select(i => Times[i + 1] - Times[i]).Where(gap => gap > 0)
            .DefaultIfEmpty(Duration / Count));

    /// <summary>The indices below a count, or as many spread over them as a median needs.</summary>
    public static IEnumerable<int> Spread(int count) => count <= EnoughForMedian
        ? Enumerable.Range(0, Math.Max(0, count))
        : Enumerable.Range(1, EnoughForMedian).Select(k => (int)(k * GoldenRatio % 1 * count));

    public double Distance(int from, int to) => Vec.Distance(Points.Row(from), Points.Row(to));

    /// <summary>
    /// A sum with unrelated weights, to sort by. Any one coordinate can tie to round-off, as at a shared start, and the
    /// order would then depend on the units.
    /// </summary>
    public double Signature()
    {
        ReadOnlySpan<double> values = Points.Span;
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += values[i] / Math.Sqrt(i + Math.E);
        }

        return sum;
    }

    public Track Pick(IReadOnlyList<int> samples, IEnumerable<double> times) =>
        new(Number, States.Pick(samples), Points.Pick(samples), [.. times]) { Carried = Carried?.Pick(samples) };
}
