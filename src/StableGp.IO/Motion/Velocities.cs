namespace StableGp.IO;

/// <summary>Recognises [position; velocity] and [position; velocity; acceleration] from the numbers alone.</summary>
internal static class Velocities
{
    private const int StepsExamined = 600;
    private const int DemonstrationsExamined = 20;

    /// <summary>How many of the leading coordinates are positions: all, or the first half or third.</summary>
    public static int CountPositions(IReadOnlyList<Samples> demonstrations, Source source)
    {
        int width = demonstrations[0].Width;
        for (int parts = 2; parts <= 3; parts++)
        {
            // One coordinate proves nothing: on any circle or spiral, y follows the velocity of x.
            int size = width / parts;
            if (width % parts != 0 || size is < 2 or > State.MaxDimension)
            {
                continue;
            }

            (double cosine, double scatter) = Compare(demonstrations, size, 0);
            if (parts == 3 && cosine > 0.9 && !(Compare(demonstrations, size, size).Cosine > 0.5))
            {
                continue;
            }

            if (cosine > 0.9 && scatter < 0.25)
            {
                return size;
            }

            if (cosine > 0.99)
            {
                throw source.Refuse(
                    $"coordinates {size + 1} to {2 * size} point along the motion of the first {size}, as velocities "
                    + "would, but do not follow its speed; say which are the state with --columns");
            }
        }

        return width;
    }

    // The median cosine between the step of one block of coordinates and the next block, and the median deviation of
    // the logarithm of their ratio. For velocities that ratio is the demonstration's time step.
    private static (double Cosine, double Scatter) Compare(IReadOnlyList<Samples> demonstrations, int size, int first)
    {
        List<double> cosines = [], deviations = [];
        int examined = Math.Min(demonstrations.Count, DemonstrationsExamined);
        foreach (Samples samples in demonstrations.Take(examined))
        {
            List<double> ratios = [];
            for (int i = 1; i < samples.Count; i += 1 + (samples.Count / (StepsExamined / examined)))
            {
                double dot = 0, steps = 0, speeds = 0;
                for (int axis = first; axis < first + size; axis++)
                {
                    double step = samples.At(i, axis) - samples.At(i - 1, axis);
                    double speed = samples.At(i, axis + size) + samples.At(i - 1, axis + size);
                    (dot, steps, speeds) = (dot + (step * speed), steps + (step * step), speeds + (speed * speed));
                }

                if (double.IsNormal(steps * speeds))
                {
                    cosines.Add(dot / Math.Sqrt(steps * speeds));
                    ratios.Add(Math.Log(steps / speeds) / 2);
                }
            }

            double typical = ratios.Count > 0 ? Vec.Median(ratios) : 0;
            ratios.ForEach(ratio => deviations.Add(Math.Abs(ratio - typical)));
        }

        return cosines.Count < 4 ? (0, 0) : (Vec.Median(cosines), Vec.Median(deviations));
    }
}
