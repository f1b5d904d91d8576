namespace StableGp;

/// <summary>Settles the times of a recording's samples.</summary>
internal static class Clock
{
    /// <summary>Whether the recording has a clock. Without one, time counts samples.</summary>
    public static bool IsTimed(Recording recording, PrepareOptions options) =>
        options.SampleInterval is not null || recording.Demonstrations.All(demo => demo.Times.Count > 0);

    public static double[] Times(Demonstration demo, PrepareOptions options, bool isTimed) =>
        isTimed && options.SampleInterval is null
            ? [.. demo.Times.Select(time => time - demo.Times[0])]
            : [.. Enumerable.Range(0, demo.States.Count).Select(i => i * (options.SampleInterval ?? 1))];
}
