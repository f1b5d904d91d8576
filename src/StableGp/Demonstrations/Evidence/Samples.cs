using static System.Linq.Enumerable;

namespace StableGp;

/// <summary>A view of numbers as samples of some coordinates, however they are stored.</summary>
/// <param name="Count">The number of samples.</param>
/// <param name="Width">The number of coordinates.</param>
/// <param name="At">The value for a sample and a coordinate.</param>
internal sealed record Samples(int Count, int Width, Func<int, int, double> At)
{
    public Samples Slice(int start, int count) => new(count, Width, (i, axis) => At(start + i, axis));

    public Samples Transpose() => new(Width, Count, (i, axis) => At(axis, i));

    public double Distance(int a, int b)
    {
        double sum = 0;
        for (int axis = 0; axis < Width; axis++)
        {
            double difference = At(a, axis) - At(b, axis);
            sum += difference * difference;
        }

        return Math.Sqrt(sum);
    }

    /// <summary>The length of the step to a sample.</summary>
    public double Step(int i) => Distance(i - 1, i);

    public StateList ToStates() => new(Width, [.. Range(0, Count * Width).Select(k => At(k / Width, k % Width))]);

    /// <summary>The diagonal of the box around the numbers, or around many of them.</summary>
    public double Extent() => Math.Sqrt(Range(0, Width).Sum(axis =>
    {
        double[] values = [.. Track.Spread(Count).Select(i => At(i, axis)).Where(double.IsFinite).DefaultIfEmpty()];
        return Math.Pow(values.Max() - values.Min(), 2);
    }));
}
