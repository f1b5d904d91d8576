using System.Numerics;
using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>Line segments, laid out for measuring the distance to all of them at once.</summary>
internal sealed class Segments : IEquatable<Segments>
{
    /// <summary>A search takes or skips this many segments at a time.</summary>
    public const int Block = 128;

    private readonly Shells shells;

    /// <summary>For each vector of segments: start and span of each axis in turn, then 1/length².</summary>
    private readonly Vector<double>[] groups;

    public Segments(StateList starts, StateList ends)
    {
        (Starts, Ends, PaddedCount) = (starts, ends, Lanes.Pad(starts.Count));
        int size = (2 * starts.Dimension) + 1;
        double[] cells = new double[PaddedCount * size];
        for (int m = 0; m < PaddedCount; m++)
        {
            // The padding repeats the last segment, so it is never the only nearest one.
            int source = Math.Min(m, Count - 1), at = (m / Lanes.Width * size * Lanes.Width) + (m % Lanes.Width);
            ReadOnlySpan<double> start = starts.Row(source), end = ends.Row(source);
            for (int axis = 0; axis < start.Length; axis++, at += 2 * Lanes.Width)
            {
                (cells[at], cells[at + Lanes.Width]) = (start[axis], end[axis] - start[axis]);
            }

            double length = Vec.Distance(start, end);
            cells[at] = length > 1e-150 ? 1 / (length * length) : 0;
        }

        groups = Lanes.Of(cells.AsSpan()).ToArray();
        shells = new(Count, Block, m =>
        {
            double from = Vec.Norm(starts.Row(m)), to = Vec.Norm(ends.Row(m));
            return ((from + to - Vec.Distance(starts.Row(m), ends.Row(m))) / 2, Math.Max(from, to));
        });
    }

    public StateList Starts { get; }

    public StateList Ends { get; }

    public int Count => Starts.Count;

    public int PaddedCount { get; }

    public int Blocks => shells.Count;

    /// <summary>
    /// Writes the squared distance from x to each segment from <paramref name="first"/> on, and returns the least.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double SquaredDistances(ReadOnlySpan<double> x, int first, Span<double> into)
    {
        int size = (2 * x.Length) + 1;
        Span<Vector<double>> squares = Lanes.Of(into);
        ReadOnlySpan<Vector<double>> cells = groups.AsSpan(first / Lanes.Width * size, squares.Length * size);
        ref Vector<double> group = ref Unsafe.AsRef(in cells[0]);
        Vector<double> least = new(double.PositiveInfinity);
        for (int i = 0; i < squares.Length; i++, group = ref Unsafe.Add(ref group, size))
        {
            Vector<double> along = default, sum = default;
            ref Vector<double> cell = ref group;
            for (int axis = 0; axis < x.Length; axis++, cell = ref Unsafe.Add(ref cell, 2))
            {
                along = Lanes.Fma(cell - new Vector<double>(x[axis]), Unsafe.Add(ref cell, 1), along);
            }

            along = Vector.MinNative(Vector.MaxNative(-along * cell, Vector<double>.Zero), Vector<double>.One);
            cell = ref group;
            for (int axis = 0; axis < x.Length; axis++, cell = ref Unsafe.Add(ref cell, 2))
            {
                Vector<double> offset = Lanes.Fma(along, Unsafe.Add(ref cell, 1), cell - new Vector<double>(x[axis]));
                sum = Lanes.Fma(offset, offset, sum);
            }

            squares[i] = sum;
            least = Vector.MinNative(least, sum);
        }

        return Lanes.Min(least);
    }

    /// <summary>The first segment nearest x, and its squared distance.</summary>
    public (int Index, double Square) Nearest(ReadOnlySpan<double> x) => Nearest(x, 0, []);

    /// <summary>
    /// The same. Unless <paramref name="least"/> is empty, it receives the least squared distance in each block; a
    /// block that is more than <paramref name="slack"/> above the nearest may get infinity instead.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public (int Index, double Square) Nearest(ReadOnlySpan<double> x, double slack, Span<double> least)
    {
        Span<double> buffer = stackalloc double[Block];
        (int Index, double Square) best = (0, double.PositiveInfinity);
        double radius = Vec.Norm(x), reach = double.PositiveInfinity;
        least.Fill(double.PositiveInfinity);
        for (int turn = 0, start = shells.Around(radius); turn < Blocks; turn++)
        {
            int block = shells.InTurn(turn, start), first = block * Block;
            if (shells.IsBeyond(block, radius, reach))
            {
                continue;
            }

            Span<double> squares = buffer[..Math.Min(Block, PaddedCount - first)];
            double square = SquaredDistances(x, first, squares);
            if (square < best.Square || (square == best.Square && first < best.Index))
            {
                best = (first + Lanes.NextAtMost(squares, 0, square), square);
                reach = Math.Sqrt(square + slack);
            }

            if (!least.IsEmpty)
            {
                least[block] = square;
            }
        }

        return best;
    }

    /// <summary>Writes the way from x to the nearest point of one segment, and returns how far along that is.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Approach(int index, ReadOnlySpan<double> x, Span<double> way)
    {
        ReadOnlySpan<double> start = Starts.Row(index), end = Ends.Row(index);
        double along = 0, square = 0;
        for (int axis = 0; axis < x.Length; axis++)
        {
            along += (x[axis] - start[axis]) * (end[axis] - start[axis]);
            square += (end[axis] - start[axis]) * (end[axis] - start[axis]);
        }

        along = along <= 0 ? 0 : along >= square ? 1 : along / square;
        for (int axis = 0; axis < x.Length; axis++)
        {
            way[axis] = start[axis] - x[axis] + (along * (end[axis] - start[axis]));
        }

        return along;
    }

    public bool Equals(Segments? other) => Starts.Equals(other?.Starts) && Ends.Equals(other.Ends);

    public override bool Equals(object? obj) => Equals(obj as Segments);

    public override int GetHashCode() => Starts.GetHashCode();
}
