namespace StableGp;

/// <summary>Recognises [position; velocity], and accelerations or torques after them, from the numbers.</summary>
internal static class Velocities
{
    private const int StepsExamined = 600;
    private const int DemonstrationsExamined = 20;

    // At a high rate, a sensor's noise outweighs the motion of a single step.
    private const int LongStep = 10;

    /// <summary>How many of the leading coordinates are positions: all, or the first half, third or quarter.</summary>
    public static Outcome<int> CountPositions(IReadOnlyList<Samples> demonstrations)
    {
        int width = demonstrations[0].Width;
        for (int parts = 2; parts <= 4; parts++)
        {
            // One coordinate proves nothing: on any circle or spiral, y follows the velocity of x.
            int size = width / parts;
            if (width % parts != 0 || size is < 2 or > State.MaxDimension)
            {
                continue;
            }

            (double cosine, double scatter) = Compare(demonstrations, size, 1);
            bool hasLongSteps = demonstrations[0].Count >= 10 * LongStep;
            if (AreVelocities((cosine, scatter))
                || (hasLongSteps && AreVelocities(Compare(demonstrations, size, LongStep))))
            {
                return size;
            }

            if (cosine > 0.99 && parts == 2)
            {
                return new Problem("", Message.Of(
                    $"coordinates {size + 1} to {2 * size} point along the motion of the first {size}, as velocities "
                    + $"would, but do not follow its speed; choose the state with {Option.Columns}"));
            }
        }

        return width;
    }

    /// <summary>Whether the second coordinate is the first's change a second, in size as well as in shape.</summary>
    public static bool IsRate(Samples samples, Func<int, int, double> seconds)
    {
        double error = 0, size = 0;
        for (int i = 1; i < Math.Min(samples.Count, 10_000); i++)
        {
            // A clock that starts over or pauses ends the first demonstration.
            double time = seconds(i - 1, i);
            if (time < 0 || (i > 1 && time > 5 * seconds(0, i - 1) / (i - 1)))
            {
                break;
            }

            double expected = time * (samples.At(i - 1, 1) + samples.At(i, 1)) / 2;
            double miss = samples.At(i, 0) - samples.At(i - 1, 0) - expected;
            (error, size) = (error + (miss * miss), size + (expected * expected));
        }

        return error < size / 100;
    }

    /// <summary>Velocities point along the steps, and are in proportion to their lengths.</summary>
    private static bool AreVelocities((double Cosine, double Scatter) fit) => fit is ( > 0.9, < 0.25);

    // The median cosine between the step of the first coordinates and the next as many, and the median deviation of
    // the logarithm of their ratio. For velocities that ratio is the demonstration's time step.
    private static (double Cosine, double Scatter) Compare(IReadOnlyList<Samples> demonstrations, int size, int span)
    {
        List<double> cosines = [], deviations = [];
        int examined = Math.Min(demonstrations.Count, DemonstrationsExamined);
        foreach (Samples samples in demonstrations.Take(examined))
        {
            List<double> ratios = [];
            List<(double Dot, double Steps, double Speeds)> sums = [];
            for (int i = span; i < samples.Count; i += 1 + (samples.Count / (StepsExamined / examined)))
            {
                double dot = 0, steps = 0, speeds = 0;
                for (int axis = 0; axis < size; axis++)
                {
                    double step = samples.At(i, axis) - samples.At(i - span, axis);
                    double speed = samples.At(i, axis + size) + samples.At(i - span, axis + size);
                    (dot, steps, speeds) = (dot + (step * speed), steps + (step * step), speeds + (speed * speed));
                }

                if (double.IsNormal(steps * speeds))
                {
                    sums.Add((dot, steps, speeds));
                }
            }

            // At rest both blocks are noise, so only what exceeds a tenth of the top speed counts.
            double top = sums.Select(sum => sum.Speeds).OrderDescending().ElementAtOrDefault(sums.Count / 50);
            foreach ((double dot, double steps, double speeds) in sums.Where(sum => sum.Speeds >= top / 100))
            {
                cosines.Add(dot / Math.Sqrt(steps * speeds));
                ratios.Add(Math.Log(steps / speeds) / 2);
            }

            double typical = ratios.Count > 0 ? Vec.Median(ratios) : 0;
            ratios.ForEach(ratio => deviations.Add(Math.Abs(ratio - typical)));
        }

        return cosines.Count < 4 ? (0, 0) : (Vec.Median(cosines), Vec.Median(deviations));
    }
}
