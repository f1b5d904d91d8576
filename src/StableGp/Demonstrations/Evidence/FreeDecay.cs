namespace StableGp;

/// <summary>
/// Tells a system that is left to itself from a motion that someone shows. A hand gathers speed and is fastest midway.
/// A free decay is at full speed from the start, and moves less and less.
/// </summary>
internal static class FreeDecay
{
    /// <summary>Below this share of the first quarter's movement, a quarter of a run may be only noise.</summary>
    private const double Quiet = 0.1;

    /// <summary>At an even speed, the first sixteenth of a run has a quarter of the first quarter's movement.</summary>
    private const double FullSpeed = 0.22;

    /// <summary>Each quarter moves by less than this share of the one before.</summary>
    private const double Fading = 0.98;

    private const int FewestSamples = 8;

    /// <summary>Null unless most demonstrations look like one.</summary>
    public static Message? Warning(Recording recording) =>
        2 * recording.Demonstrations.Count(LooksLikeOne) > recording.Demonstrations.Count
            ? "warning: this looks like a system that decays freely; "
                + Message.Of($"to predict it from other starts, use {Option.PresetSystem}")
            : null;

    private static bool LooksLikeOne(Demonstration demo)
    {
        int last = demo.States.Count - 1;
        double Movement(double from, double to) => Box.Around(demo.States.Pick(
            Enumerable.Range((int)(from * last), (int)Math.Ceiling(to * last) - (int)(from * last) + 1))).Diagonal;
        double[] quarters = [.. Enumerable.Range(0, 4).Select(quarter => Movement(quarter / 4.0, (quarter + 1) / 4.0))];
        bool Fades(int quarter) => quarters[quarter] < Math.Max(Fading * quarters[quarter - 1], Quiet * quarters[0]);
        return demo.States.Count >= FewestSamples && Movement(0, 1 / 16.0) > FullSpeed * quarters[0]
            && Enumerable.Range(1, 3).All(Fades);
    }
}
