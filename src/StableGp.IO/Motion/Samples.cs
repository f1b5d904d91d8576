namespace StableGp.IO;

/// <summary>A view of numbers as samples of some coordinates, however they are stored.</summary>
/// <param name="Count">The number of samples.</param>
/// <param name="Width">The number of coordinates.</param>
/// <param name="At">The value for a sample and a coordinate.</param>
internal sealed record Samples(int Count, int Width, Func<int, int, double> At)
{
    public static Samples Of(StateList states) => new(states.Count, states.Dimension, (i, axis) => states[i][axis]);

    public Samples Pick(int[] coordinates) => new(Count, coordinates.Length, (i, axis) => At(i, coordinates[axis]));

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

    public StateList ToStates()
    {
        double[] values = new double[Count * Width];
        for (int i = 0, next = 0; i < Count; i++)
        {
            for (int axis = 0; axis < Width; axis++)
            {
                values[next++] = At(i, axis);
            }
        }

        return new(Width, values);
    }
}
