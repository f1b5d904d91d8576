namespace StableGp.IO;

/// <summary>Finds where a path leaps, as it does when demonstrations are stored end to end.</summary>
internal static class Jumps
{
    /// <summary>The samples reached by a step that dwarfs its neighbours and spans much of the whole path.</summary>
    public static List<int> Find(Samples samples)
    {
        double squaredExtent = 0;
        int stride = 1 + (samples.Count / 10_000);
        for (int axis = 0; axis < samples.Width; axis++)
        {
            double least = double.MaxValue, most = double.MinValue;
            for (int i = 0; i < samples.Count; i += stride)
            {
                (least, most) = (Math.Min(least, samples.At(i, axis)), Math.Max(most, samples.At(i, axis)));
            }

            squaredExtent += (most - least) * (most - least);
        }

        List<int> jumps = [];
        double far = Math.Sqrt(squaredExtent) / 4;
        for (int i = 2; i < samples.Count - 1; i++)
        {
            double step = samples.Distance(i - 1, i);
            if (step > far && step > 3 * Math.Max(samples.Distance(i - 2, i - 1), samples.Distance(i, i + 1)))
            {
                jumps.Add(i);
            }
        }

        return jumps;
    }
}
