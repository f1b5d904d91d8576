namespace StableGp;

/// <summary>Tells whether a motion has a state with two futures, which only progress can tell apart.</summary>
internal static class Memory
{
    /// <summary>
    /// A track meets itself if it comes back this near after being that far away; shares of the extent.
    /// </summary>
    private const double Near = 0.01, Away = 0.1;

    /// <summary>A dropped pause counts from this share of the motion's time on.</summary>
    private const double LeastPause = 0.05;

    private const int MostPoints = 2000;

    /// <summary>Why the motion needs memory, or null if it does not.</summary>
    public static string? IsNeeded(Track[] tracks, double extent)
    {
        foreach (Track track in tracks.OrderBy(track => track.Number))
        {
            if (track.LongestPause > LeastPause * track.Duration)
            {
                return $"demonstration {track.Number} pauses on the way";
            }

            if (MeetsItself(track, extent))
            {
                return $"demonstration {track.Number} crosses or retraces itself";
            }
        }

        return null;
    }

    private static bool MeetsItself(Track track, double extent)
    {
        // Points at even distances along the path, near enough that two crossing passes each have one at the crossing.
        List<State> points = [track.Points[0]];
        for (int i = 1; i < track.Count && points.Count < MostPoints; i++)
        {
            while (Vec.Distance(points[^1].Span, track.Points.Row(i)) is var gap && gap > Near * extent)
            {
                points.Add(points[^1].Plus(track.Points[i].Minus(points[^1]), Near * extent / gap));
            }
        }

        for (int i = 0; i < points.Count; i++)
        {
            bool hasLeft = false;
            for (int j = i + 1; j < points.Count; j++)
            {
                double distance = Vec.Distance(points[i].Span, points[j].Span) / extent;
                hasLeft |= distance > Away;
                if (hasLeft && distance < Near)
                {
                    return true;
                }

                // So many of the next points cannot be far enough, or near enough.
                j += Math.Max(0, (int)((hasLeft ? distance - Near : Away - distance) / Near) - 1);
            }
        }

        return false;
    }
}
