using System.Numerics;
using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// Points stored axis by axis, so that one vector holds the same coordinate of several. Each axis is followed by
/// zeros, so a window of padded length may run past the last point.
/// </summary>
internal sealed class PointCloud : IEquatable<PointCloud>
{
    private readonly double[] axes;
    private readonly int stride;

    public PointCloud(StateList points)
    {
        Points = points;
        Count = points.Count;
        PaddedCount = Lanes.Pad(Count);
        stride = PaddedCount + Lanes.Pad(1);
        axes = new double[stride * Dimension];
        ReadOnlySpan<double> rows = points.Span;
        for (int axis = 0; axis < Dimension; axis++)
        {
            Span<double> column = axes.AsSpan(axis * stride, Count);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = rows[(i * points.Dimension) + axis];
            }
        }
    }

    public StateList Points { get; }

    public int Count { get; }

    public int PaddedCount { get; }

    public int Dimension => Points.Dimension;

    /// <summary>One coordinate of the points from <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Axis(int axis, int first, int length) => axes.AsSpan((axis * stride) + first, length);

    /// <summary>Σₐ wₐ (pₐ − xₐ)² for the points p from <paramref name="first"/> on.</summary>
    [MethodImpl(Lanes.Hot)]
    public void SquaredDistances(ReadOnlySpan<double> x, ReadOnlySpan<double> axisWeights, int first, Span<double> into)
    {
        // Two axes a pass, which halves the traffic to the sums. An odd last axis pairs with itself at no weight.
        Span<Vector<double>> sums = Lanes.Of(into);
        for (int axis = 0; axis < x.Length; axis += 2)
        {
            int other = Math.Min(axis + 1, x.Length - 1);
            ReadOnlySpan<Vector<double>> ps = Lanes.Of(Axis(axis, first, into.Length))[..sums.Length];
            ReadOnlySpan<Vector<double>> qs = Lanes.Of(Axis(other, first, into.Length))[..sums.Length];
            Vector<double> p0 = new(x[axis]), pWeight = new(axisWeights[axis]);
            Vector<double> q0 = new(x[other]), qWeight = new(other > axis ? axisWeights[other] : 0);
            if (axis == 0)
            {
                for (int i = 0; i < sums.Length; i++)
                {
                    Vector<double> p = ps[i] - p0, q = qs[i] - q0;
                    sums[i] = Lanes.Fma(p * pWeight, p, q * qWeight * q);
                }

                continue;
            }

            for (int i = 0; i < sums.Length; i++)
            {
                Vector<double> p = ps[i] - p0, q = qs[i] - q0;
                sums[i] = Lanes.Fma(p * pWeight, p, Lanes.Fma(q * qWeight, q, sums[i]));
            }
        }
    }

    /// <summary>Σ w (p − x) and Σ w (p − x)² along one axis, for the points from <paramref name="first"/> on.</summary>
    [MethodImpl(Lanes.Hot)]
    public (double First, double Second) Moments(int axis, double x, int first, ReadOnlySpan<double> weights)
    {
        ReadOnlySpan<Vector<double>> w = Lanes.Of(weights);
        ReadOnlySpan<Vector<double>> points = Lanes.Of(Axis(axis, first, weights.Length))[..w.Length];
        Vector<double> centre = new(x), once = default, twice = default;
        for (int i = 1; i < w.Length; i += 2)
        {
            Vector<double> a = points[i - 1] - centre, b = points[i] - centre;
            Vector<double> weightedA = w[i - 1] * a, weightedB = w[i] * b;
            once += weightedA + weightedB;
            twice += Lanes.Fma(weightedA, a, weightedB * b);
        }

        return (Vector.Sum(once), Vector.Sum(twice));
    }

    /// <summary>
    /// The indices of the points nearest x among the first so many, leaving out any whose square exceeds the limit.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public int[] Nearest(ReadOnlySpan<double> x, ReadOnlySpan<double> axisWeights, int among, int wanted, double limit)
    {
        Span<double> buffer = stackalloc double[Lanes.Chunk];

        // The farthest of those found so far is at the head of the queue.
        PriorityQueue<int, double> found = new(wanted + 1);
        for (int first = 0; first < among; first += Lanes.Chunk)
        {
            int count = Math.Min(Lanes.Chunk, among - first);
            Span<double> squares = buffer[..Lanes.Pad(count)];
            SquaredDistances(x, axisWeights, first, squares);
            for (int i = 0; (i = Lanes.NextAtMost(squares, i, limit)) < count; i++)
            {
                found.Enqueue(first + i, -squares[i]);
                if (found.Count > wanted)
                {
                    found.TryDequeue(out _, out double negated);
                    limit = -negated;
                }
            }
        }

        return [.. found.UnorderedItems.Select(item => item.Element).Order()];
    }

    public bool Equals(PointCloud? other) => Points.Equals(other?.Points);

    public override bool Equals(object? obj) => Equals(obj as PointCloud);

    public override int GetHashCode() => Points.GetHashCode();
}
