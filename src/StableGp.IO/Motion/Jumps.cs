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

    /// <summary>Whether the step to each of these samples stands out, on some axis, from that axis's others.</summary>
    public static bool AreAt(Samples samples, int[] places)
    {
        double Step(int i, int axis) => Math.Abs(samples.At(i, axis) - samples.At(i - 1, axis));
        int[] elsewhere = [.. Enumerable.Range(1, Math.Min(samples.Count - 1, 10_000)).Except(places)];
        double[] bounds = [.. Enumerable.Range(0, samples.Width).Select(axis =>
        {
            double[] steps = [.. elsewhere.Select(i => Step(i, axis)).Where(step => step > 0).Order()];
            return steps.Length > 0 ? Math.Min(2 * steps[steps.Length * 9 / 10], 1.25 * steps[^1]) : double.MaxValue;
        })];
        return places.All(i => Enumerable.Range(0, samples.Width).Any(axis => Step(i, axis) > bounds[axis]));
    }
}
