namespace StableGp;

/// <summary>
/// Drops the samples at which a demonstration stands still, and the time that they took. A model of state alone cannot
/// wait. The track is cut into hops, each as far as it takes to leave a small radius; a very slow hop is a rest.
/// </summary>
internal static class Rests
{
    /// <summary>A hop this many times slower than the median hop is a rest.</summary>
    private const double Slowness = 20.3;

    /// <summary>
    /// The radius, as a share of the extent. It is no round number, so gridded data cannot tie with it.
    /// </summary>
    private const double LeastRadius = 0.002513, GreatestRadius = 0.03013;

    /// <summary>Returns the track without its rests, and how many there were.</summary>
    public static (Track Moving, int Rests) Drop(Track track, double extent)
    {
        double radius = Math.Clamp(1.13 * Jitter(track), LeastRadius * extent, GreatestRadius * extent);
        List<(int From, int To)> hops = Hops(track, radius);
        double Time((int From, int To) hop) => track.Times[hop.To] - track.Times[hop.From];
        double Length((int From, int To) hop) => Math.Max(radius, track.Distance(hop.From, hop.To));

        double speed = Vec.Median(hops.Where(hop => Time(hop) > 0).Select(hop => Length(hop) / Time(hop)));
        double interval = track.Interval(), clock = 0;
        List<int> samples = [0];
        List<double> times = [0];
        int rests = 0;
        foreach ((int from, int to) in hops)
        {
            // A slow hop of one ordinary interval holds neither a sample to drop nor time to save.
            double time = Time((from, to)), usual = Length((from, to)) / speed;
            bool isRest = time > Slowness * usual && (to > from + 1 || time > Slowness * interval);
            double kept = isRest ? Math.Min(time, interval * Math.Max(1, Math.Floor(usual / interval + 0.47))) : time;
            for (int i = isRest ? to : from + 1; i <= to; i++)
            {
                samples.Add(i);
                times.Add(clock + (isRest ? kept : track.Times[i] - track.Times[from]));
            }

            clock += kept;
            rests += isRest ? 1 : 0;
        }

        return (rests == 0 ? track : track.Pick(samples, times), rests);
    }

    private static List<(int From, int To)> Hops(Track track, double radius)
    {
        List<(int From, int To)> hops = [];
        for (int from = 0, to = 1; to < track.Count; to++)
        {
            if (to == track.Count - 1 || track.Distance(from, to) > radius)
            {
                hops.Add((from, to));
                from = to;
            }
        }

        return hops;
    }

    /// <summary>The median third difference: about as far as sensor noise scatters the samples of a rest.</summary>
    private static double Jitter(Track track)
    {
        double[] difference = new double[track.Points.Dimension];
        double Length(int i)
        {
            track.Points.Row(i).CopyTo(difference);
            Vec.AddScaled(difference, -3, track.Points.Row(i + 1));
            Vec.AddScaled(difference, 3, track.Points.Row(i + 2));
            Vec.AddScaled(difference, -1, track.Points.Row(i + 3));
            return Vec.Norm(difference);
        }

        return Vec.Median(Track.Spread(track.Count - 3).Select(Length).DefaultIfEmpty());
    }
}
