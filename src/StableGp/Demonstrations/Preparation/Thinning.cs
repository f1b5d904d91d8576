namespace StableGp;

/// <summary>Picks the samples to learn from. The first and the last are always among them.</summary>
internal static class Thinning
{
    private const int UsualSteps = 50, FewestSteps = 10, UsualPairs = 1500;

    /// <summary>The most that a shape can ask for, a demonstration and in all.</summary>
    private const int MostSteps = 1000, MostPairs = 30_000;

    /// <summary>
    /// The steps that each switch of a gripper may ask for, and those that it gets whatever they cost.
    /// </summary>
    private const int MostStepsPerSwitch = 100, FewestStepsPerSwitch = 4;

    /// <summary>
    /// Nine samples in ten must be this share of the extent from the steps, or nearer, but for their noise.
    /// </summary>
    private const double ShapeError = 0.002013;

    /// <summary>Every <paramref name="stride"/>-th sample, and the mean time between them.</summary>
    public static (int[][] Picks, double TimeStep) ByCount(IReadOnlyList<Track> tracks, int stride)
    {
        int[] Every(Track track) =>
            [.. Enumerable.Range(0, ((track.Count - 2) / stride) + 1).Select(k => k * stride), track.Count - 1];

        double interval = tracks.Sum(track => track.Duration) / tracks.Sum(track => track.Count - 1);
        return ([.. tracks.Select(Every)], Tidy(stride * interval));
    }

    /// <summary>The samples nearest the multiples of one time step, and that step.</summary>
    public static (int[][] Picks, double TimeStep) ByTime(IReadOnlyList<Track> tracks) =>
        ByTime(tracks, Math.Clamp((double)UsualPairs / tracks.Count, FewestSteps, UsualSteps));

    /// <summary>
    /// The same with the longest time step that keeps the shape, and every switch of a gripper or of a discrete column.
    /// </summary>
    public static (int[][] Picks, double TimeStep) ByShape(
        Track[] tracks, double extent, ValueList<bool> isDiscrete, RecordedSwitches gripper)
    {
        int Switches(Track track, IEnumerable<int> samples) => isDiscrete.Index().Where(column => column.Item)
            .Select(column => samples.Select(i => track.Carried!.Row(i)[column.Index]))
            .Sum(values => values.Zip(values.Skip(1)).Count(step => step.First != step.Second));
        int switches = tracks.Sum(track => Switches(track, Enumerable.Range(0, track.Count)));
        double allowed = (ShapeError * extent) + (2 * Noise(tracks));

        // A task of many grasps is many motions in a row.
        double wanted = Math.Max(MostSteps, MostStepsPerSwitch * gripper.MeanCount);
        double needed = Math.Max(FewestSteps, FewestStepsPerSwitch * gripper.MeanCount);
        double most = Math.Clamp((double)MostPairs / tracks.Length, needed, wanted);
        for (double steps = Math.Min(UsualSteps, most); ; steps = Math.Min(1.25 * steps, most))
        {
            (int[][] picks, double timeStep) = ByTime(tracks, steps);
            double kept =
                tracks.Zip(picks, Errors).SelectMany(errors => errors).Average(error => error <= allowed ? 1 : 0);
            if (steps == most
                || (kept > 0.9013 && tracks.Zip(picks, Switches).Sum() == switches && gripper.Lost(picks) == 0))
            {
                return (picks, timeStep);
            }
        }
    }

    /// <summary>
    /// White noise is a median third difference of about √20 deviations, and no number of steps would follow it.
    /// </summary>
    public static double Noise(Track[] tracks) => tracks.Average(track => Rests.Jitter(track.Points)) / Math.Sqrt(20);

    /// <summary>The distance of each sample from where the steps are at its time.</summary>
    private static double[] Errors(Track track, int[] picks)
    {
        double[] offset = new double[track.Points.Dimension], errors = new double[track.Count];
        foreach ((int from, int to) in picks.Zip(picks.Skip(1)))
        {
            for (int i = from + 1; i < to && track.Times[to] > track.Times[from]; i++)
            {
                double share = (track.Times[i] - track.Times[from]) / (track.Times[to] - track.Times[from]);
                track.Points.Row(i).CopyTo(offset);
                Vec.AddScaled(offset, share - 1, track.Points.Row(from));
                Vec.AddScaled(offset, -share, track.Points.Row(to));
                errors[i] = Vec.Norm(offset);
            }
        }

        return errors;
    }

    private static (int[][] Picks, double TimeStep) ByTime(IReadOnlyList<Track> tracks, double steps)
    {
        double duration = tracks.Average(track => track.Duration);

        // A whole number of the coarsest sample interval keeps the steps even, but one sparse demonstration must not
        // cost the others their shape.
        double[] intervals = [.. tracks.Select(track => track.Interval())];
        double interval = intervals.Where(gap => gap <= duration / FewestSteps).DefaultIfEmpty(intervals.Min()).Max();

        // With many demonstrations, rounding up keeps the pairs in bounds. Neither rule can tie by round-off.
        double multiple = Math.Floor((duration / steps / interval) + (steps < UsualSteps ? 0.913 : 0.513));
        double timeStep = Tidy(interval * Math.Max(1, multiple));
        return ([.. tracks.Select(track => Nearest(track.Times, timeStep))], timeStep);
    }

    private static int[] Nearest(double[] times, double timeStep)
    {
        List<int> picks = [0];
        double Tick(int i) => Math.Floor((times[i] / timeStep) + 0.499);
        double Miss(int i) => Math.Abs((times[i] / timeStep) - Tick(i));
        for (int i = 1; i < times.Length - 1; i++)
        {
            if (Tick(i) > Tick(picks[^1]))
            {
                picks.Add(i);
            }
            else if (picks.Count > 1 && Miss(i) < Miss(picks[^1]) - 1e-9)
            {
                picks[^1] = i;
            }
        }

        // The last sample stands for its own tick, so no stub of a step comes before it.
        if (picks.Count > 1 && Tick(picks[^1]) == Tick(times.Length - 1))
        {
            picks.RemoveAt(picks.Count - 1);
        }

        return [.. picks, times.Length - 1];
    }

    /// <summary>Rounds to nine digits, which takes off the round-off of subtracting timestamps.</summary>
    private static double Tidy(double seconds) =>
        double.Parse(Invariant($"{seconds:G9}"), System.Globalization.CultureInfo.InvariantCulture);
}
