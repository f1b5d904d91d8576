namespace StableGp;

/// <summary>
/// Drops the samples at which a demonstration stands still, and the time that they took. The track is cut into hops,
/// each as far as it takes to leave a small radius; a very slow hop is a rest. A rest on the way is a pause, which
/// only a model with progress can keep.
/// </summary>
internal static class Rests
{
    /// <summary>A hop this many times slower than the median hop is a rest.</summary>
    private const double Slowness = 20.3;

    /// <summary>
    /// The radius, as a share of the extent. It is no round number, so gridded data cannot tie with it.
    /// </summary>
    private const double LeastRadius = 0.002513, GreatestRadius = 0.03013;

    /// <summary>The motion begins and ends this many radii from the first and the last sample.</summary>
    private const double Departure = 4;

    /// <summary>
    /// The whole range of a carried column counts as this share of the extent: a gripper at work is no rest.
    /// </summary>
    private const double CarriedShare = 0.2013;

    /// <summary>Returns the track without its rests, how many there were, and the samples that are left.</summary>
    public static (Track Moving, int Rests, List<int> Kept) Drop(Track track, double extent, bool keepsPauses)
    {
        StateList points = WithCarried(track, extent);
        double Distance(int from, int to) => Vec.Distance(points.Row(from), points.Row(to));
        double radius = Math.Clamp(1.13 * Jitter(points), LeastRadius * extent, GreatestRadius * extent);
        List<(int From, int To)> hops = Hops(points, radius);
        double Time((int From, int To) hop) => track.Times[hop.To] - track.Times[hop.From];
        double Length((int From, int To) hop) => Math.Max(radius, Distance(hop.From, hop.To));

        double away = Math.Min(Departure * radius, GreatestRadius * extent);
        int begun = hops.FindIndex(hop => Distance(0, hop.To) > away);
        int ended = hops.FindLastIndex(hop => Distance(hop.From, track.Count - 1) > away);
        double speed = Vec.Median(hops.Where(hop => Time(hop) > 0).Select(hop => Length(hop) / Time(hop)));
        double interval = track.Interval(), clock = 0, longestPause = 0;
        List<int> samples = [0];
        List<double> times = [0];
        int rests = 0;
        foreach ((int index, (int from, int to)) in hops.Index())
        {
            // A slow hop of one ordinary interval holds neither a sample to drop nor time to save.
            double time = Time((from, to)), usual = Length((from, to)) / speed;
            bool isRest = time > Slowness * usual && (to > from + 1 || time > Slowness * interval);
            bool isPause = isRest && begun >= 0 && index > begun && index <= ended;
            if (isPause)
            {
                longestPause = Math.Max(longestPause, time);
                isRest = !keepsPauses;
            }

            double kept = isRest ? Math.Min(time, interval * Math.Max(1, Math.Floor(usual / interval + 0.47))) : time;
            for (int i = isRest ? to : from + 1; i <= to; i++)
            {
                samples.Add(i);
                times.Add(clock + (isRest ? kept : track.Times[i] - track.Times[from]));
            }

            clock += kept;
            rests += isRest ? 1 : 0;
        }

        return (rests == 0 ? track : track.Pick(samples, times) with { LongestPause = longestPause }, rests, samples);
    }

    /// <summary>The median third difference: about as far as sensor noise scatters the samples of a rest.</summary>
    public static double Jitter(StateList points)
    {
        double[] difference = new double[points.Dimension];
        double Length(int i)
        {
            points.Row(i).CopyTo(difference);
            Vec.AddScaled(difference, -3, points.Row(i + 1));
            Vec.AddScaled(difference, 3, points.Row(i + 2));
            Vec.AddScaled(difference, -1, points.Row(i + 3));
            return Vec.Norm(difference);
        }

        return Vec.Median(Track.Spread(points.Count - 3).Select(Length).DefaultIfEmpty());
    }

    private static StateList WithCarried(Track track, double extent)
    {
        if (track.Carried is not { } carried)
        {
            return track.Points;
        }

        // A column that is mostly noise, such as a force, would hide every rest.
        State ranges = Box.Around(carried).Ranges;
        double[] weights = [.. ranges.Select((range, column) =>
            range > 30 * Jitter(carried.Map(row => State.Of(row[column]))) ? CarriedShare * extent / range : 0)];
        return StateList.From(track.Points.Zip(
            carried, (point, row) => State.Own([.. point, .. row.Zip(weights, (value, weight) => value * weight)])));
    }

    private static List<(int From, int To)> Hops(StateList points, double radius)
    {
        List<(int From, int To)> hops = [];
        for (int from = 0, to = 1; to < points.Count; to++)
        {
            if (to == points.Count - 1 || Vec.Distance(points.Row(from), points.Row(to)) > radius)
            {
                hops.Add((from, to));
                from = to;
            }
        }

        return hops;
    }
}
