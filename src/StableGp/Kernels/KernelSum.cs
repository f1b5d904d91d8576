using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>f(x) = Σⱼ wⱼ k(cⱼ, x), for one or more outputs that share the kernel and the centres.</summary>
/// <param name="Covariance">k.</param>
/// <param name="Centres">The points cⱼ.</param>
/// <param name="Weights">A row for each centre, with a weight for each output.</param>
internal sealed record KernelSum(Covariance Covariance, PointCloud Centres, PointCloud Weights)
{
    private readonly Shells shells = Shells.Of(Centres.Points, Lanes.Chunk);

    public int Outputs => Weights.Dimension;

    /// <summary>From the weights of each output in turn.</summary>
    public static KernelSum Of(Covariance covariance, PointCloud centres, double[][] weights)
    {
        double[] rows = new double[centres.Count * weights.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = weights[i % weights.Length][i / weights.Length];
        }

        return new(covariance, centres, new(new(weights.Length, rows)));
    }

    /// <summary>Writes every output.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Evaluate(ReadOnlySpan<double> x, Span<double> outputs)
    {
        Span<double> buffer = stackalloc double[Lanes.Chunk];
        double radius = Vec.Norm(x);
        outputs.Clear();
        for (int first = NextChunk(0, radius); first < Centres.Count; first = NextChunk(first + Lanes.Chunk, radius))
        {
            Span<double> k = buffer[..Math.Min(Lanes.Chunk, Centres.PaddedCount - first)];
            Covariance.Row(x, Centres, first, k, []);
            for (int output = 0; output < outputs.Length; output++)
            {
                outputs[output] += Lanes.Dot(k, Weights.Axis(output, first, k.Length));
            }
        }
    }

    /// <summary>
    /// Adds one output to the padded sums of many states, with the vectors running over the states, not the centres.
    /// </summary>
    public void AddTo(Span<double> sums, int output, StateList states) =>
        Covariance.Kernel.AddSums(
            states, Covariance.Lengths, Centres.Points, Weights.Axis(output, 0, Centres.Count), sums);

    /// <summary>
    /// The first output, and its gradient unless that span is empty. The value is the same either way.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double Value(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Span<double> buffer = stackalloc double[2 * Lanes.Chunk];
        double value = 0, radius = Vec.Norm(x);
        gradient.Clear();
        for (int first = NextChunk(0, radius); first < Centres.Count; first = NextChunk(first + Lanes.Chunk, radius))
        {
            int length = Math.Min(Lanes.Chunk, Centres.PaddedCount - first);
            Span<double> k = buffer[..length], slopes = buffer.Slice(Lanes.Chunk, gradient.IsEmpty ? 0 : length);
            ReadOnlySpan<double> weights = Weights.Axis(0, first, length);
            Covariance.Row(x, Centres, first, k, slopes);
            value += Lanes.Dot(k, weights);

            // ∂k/∂xₐ = slope · (cₐ − xₐ) / ℓₐ²
            Lanes.Multiply(slopes, weights);
            for (int axis = 0; axis < gradient.Length; axis++)
            {
                gradient[axis] += Covariance.Precisions[axis] * Centres.Moments(axis, x[axis], first, slopes).First;
            }
        }

        return value;
    }

    /// <summary>Skips the chunks of centres that are out of the kernel's reach from a state at this radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextChunk(int first, double radius)
    {
        while (first < Centres.Count && shells.IsBeyond(first / Lanes.Chunk, radius, Covariance.Reach))
        {
            first += Lanes.Chunk;
        }

        return first;
    }
}
