namespace StableGp;

/// <summary>Warns of recordings that are smooth enough to learn, and yet hold no motion of a robot.</summary>
internal static class Stillness
{
    /// <summary>White noise spans about five of its mean second differences; a motion spans very many.</summary>
    private const double NoiseSpan = 10;

    /// <summary>An increment counts as zero within this share of the diagonal.</summary>
    private const double NearZero = 0.02;

    private const int FewSamples = 30;

    private static readonly string[] IncrementWords = ["delta", "deltas", "increment", "increments", "diff"];

    public static IEnumerable<Message> Warnings(Trace[] traces, ValueList<string> names)
    {
        Trace longest = traces.MaxBy(trace => trace.Count)!;
        bool areNamedSo = AreNamedIncrements(longest.Axes.Select(axis => names[axis]));
        if (!areNamedSo && longest.Count >= FewSamples && longest.Axes.All(axis => OnlyJitters(longest.States, axis)))
        {
            yield return Message.Of($"warning: the state only jitters and never moves, so noise is learned as motion; "
                + $"check the recording, and the choice of {Option.Columns}");
        }
        else if (areNamedSo || traces.All(BeginsAndEndsAtZero))
        {
            yield return Message.Of($"warning: the columns look like increments or velocities, and are learned as "
                + $"positions; if they are, add them up first, or choose the positions with {Option.Columns}");
        }
    }

    /// <summary>Noise bends more than it steps, where a smooth path does the opposite however coarse it is.</summary>
    private static bool OnlyJitters(StateList path, int axis)
    {
        double Step(int i) => path.Row(i + 1)[axis] - path.Row(i)[axis];
        int[] samples = [.. Track.Spread(path.Count - 2)];
        double step = samples.Average(i => Math.Abs(Step(i)));
        double bend = samples.Average(i => Math.Abs(Step(i + 1) - Step(i)));
        double range = samples.Max(i => path.Row(i)[axis]) - samples.Min(i => path.Row(i)[axis]);
        return bend >= step && range <= NoiseSpan * bend;
    }

    private static bool AreNamedIncrements(IEnumerable<string> names) =>
        names.Select(name => new ColumnName(name)).Count(IsIncrement) >= 2;

    private static bool IsIncrement(ColumnName name) => name.Has(IncrementWords) || name.Key is "dx" or "dy" or "dz";

    /// <summary>A robot rests at both ends of a demonstration, but hardly ever at the origin both times.</summary>
    private static bool BeginsAndEndsAtZero(Trace trace)
    {
        double[] origin = new double[trace.States.Dimension];
        double farther = Math.Max(
            trace.Distance(trace.States.Row(0), origin), trace.Distance(trace.States.Row(trace.Count - 1), origin));
        return trace.Count >= Trace.FewSamples && farther < NearZero * Trace.Diagonal([trace]);
    }
}
