namespace StableGp;

/// <summary>
/// Thins a huge recording before anything copies it. Preparation would hold it several times over, only to keep at most
/// a thousand samples of a demonstration.
/// </summary>
internal static class Surplus
{
    private const int MostNumbers = 4_000_000, EnoughNumbers = 1_000_000, EnoughSamples = 100;

    /// <summary>
    /// Evenly spaced samples with the first and last, and options that mean for them what they meant.
    /// </summary>
    public static (Recording, PrepareOptions) Drop(Recording recording, PrepareOptions options, List<Message> notes)
    {
        long numbers = recording.Demonstrations.Sum(demo => (long)demo.States.Span.Length);
        if (numbers <= MostNumbers || DataChecks.Check(recording) is not null)
        {
            return (recording, options);
        }

        int shortest = recording.Demonstrations.Min(demo => demo.States.Count);
        int wanted = (int)Math.Max(1, Math.Min(numbers / EnoughNumbers, shortest / EnoughSamples));
        int every = options.Stride is not int stride ? wanted
            : Enumerable.Range(wanted, Math.Max(0, Math.Min(stride, shortest) - wanted))
                .FirstOrDefault(k => stride % k == 0, stride);
        if (every == 1)
        {
            return (recording, options);
        }

        Demonstration Thin(Demonstration demo)
        {
            int last = demo.States.Count - 1;
            int[] rows = [.. Enumerable.Range(0, ((last - 1) / every) + 1).Select(k => k * every), last];
            return new(demo.States.Pick(rows), new(demo.Times.Count > 0 ? rows.Select(i => demo.Times[i]) : []));
        }

        notes.Add($"the recording is so large that one sample in {every} is used; the counts below are of those");
        options = options.Stride is int told ? options.WithStride(told / every) : options;
        options = options.SampleInterval is double interval ? options.WithSampleInterval(interval * every) : options;
        return (recording with { Demonstrations = new(recording.Demonstrations.Select(Thin)) }, options);
    }
}
