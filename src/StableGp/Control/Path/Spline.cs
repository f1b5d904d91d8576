using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>What a control point stands for.</summary>
/// <param name="Step">The step that the control point is, or that it leads to.</param>
/// <param name="IsStep">Whether the control point is that step.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Knot(PlannedStep Step, bool IsStep);

/// <summary>How much of a path is planned.</summary>
/// <param name="Count">The control points so far.</param>
/// <param name="Latest">The number of the latest waypoint.</param>
/// <param name="Placed">The number of the latest waypoint that has its control point.</param>
/// <param name="IsComplete">Whether the path has its end.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Planned(int Count, int Latest, int Placed, bool IsComplete)
{
    public int Pieces => Count - 3;
}

/// <summary>
/// The path: a uniform cubic B-spline, of which piece k has the control points k to k + 3. A piece lies in their convex
/// hull, so it is inside the bounds if they are. A point given three times is a corner with a stop, and the path could
/// always end so at its last point. That is the fallback when rounding a corner would touch a ball.
/// </summary>
internal readonly ref struct Spline(Setting setting, RunMemory run)
{
    /// <summary>The most control points that one waypoint adds, with the end of the path.</summary>
    public const int MostAdded = (3 * (Lookahead + 1)) + 2;

    /// <summary>A control point depends on this many later waypoints.</summary>
    public const int Lookahead = 2;

    private readonly RunMemory run = run;

    /// <summary>Begins a path at rest at a waypoint.</summary>
    public void Begin(scoped ReadOnlySpan<double> start, Knot knot)
    {
        run.Planned = default;
        for (int i = 0; i < 3; i++)
        {
            Append(start, knot, run.StepPoint);
        }

        CutAfter(0);
    }

    /// <summary>Keeps only the given number of pieces. The path goes on from their last control point.</summary>
    public void CutAfter(int pieces)
    {
        run.Planned = new(pieces + 3, 0, 0, IsComplete: false);
        run.Point(pieces + 2).CopyTo(run.Latest);
        setting.Space.Normalize(run.Latest);
    }

    /// <summary>Adds a waypoint, which leads to the heading's step.</summary>
    public void Add(scoped ReadOnlySpan<double> waypoint, Knot knot)
    {
        int latest = run.Planned.Latest + 1;
        run.Planned = run.Planned with { Latest = latest };
        waypoint.CopyTo(run.Waypoint(latest));
        run.StepPoint.CopyTo(run.StepPointOfWaypoint(latest));
        run.KnotOfWaypoint(latest) = knot;
        if (latest - run.Planned.Placed > Lookahead)
        {
            PlaceNext();
        }
    }

    /// <summary>Ends the path at rest at the latest waypoint.</summary>
    public void End()
    {
        while (run.Planned.Placed < run.Planned.Latest)
        {
            PlaceNext();
        }

        Repeat();
        Repeat();
        run.Planned = run.Planned with { IsComplete = true };
    }

    /// <summary>Writes the state and the progress at a share of a piece.</summary>
    [MethodImpl(Lanes.Hot)]
    public void At(int piece, double u, scoped Span<double> point)
    {
        ReadOnlySpan<double> a = run.Point(piece), b = run.Point(piece + 1), c = run.Point(piece + 2);
        ReadOnlySpan<double> d = run.Point(piece + 3);
        Basis basis = new(u);
        for (int axis = 0; axis < point.Length; axis++)
        {
            point[axis] = basis.Blend(a[axis], b[axis], c[axis], d[axis]);
        }

        setting.Space.Normalize(point);
        setting.Free.Clamp(point);
    }

    /// <summary>The progress alone, at a share of a part.</summary>
    public double ProgressAt(int part, double share)
    {
        (int piece, int quarter) = Math.DivRem(part, TimeScaling.PartsInPiece);
        return new Basis((quarter + share) / TimeScaling.PartsInPiece).Blend(
            run.Point(piece)[^1], run.Point(piece + 1)[^1], run.Point(piece + 2)[^1], run.Point(piece + 3)[^1]);
    }

    /// <summary>Gives a waypoint its control point: the first choice that keeps the path free.</summary>
    private void PlaceNext()
    {
        int index = run.Planned.Placed + 1;
        ReadOnlySpan<double> next = Waypoint(index + 1);
        Span<double> point = stackalloc double[next.Length];
        Interpolate(index, point);
        if (!IsFree(point, next))
        {
            Waypoint(index).CopyTo(point);
            while (!EndsInCorner() && !IsFree(point, next))
            {
                Repeat();
            }
        }

        Append(point, run.KnotOfWaypoint(index), run.StepPointOfWaypoint(index));
        run.Planned = run.Planned with { Placed = index };
    }

    /// <summary>
    /// The spline passes through a waypoint W if its control point is (6W − P₋ − P₊) / 4. The control point P₋ before
    /// it is known, and P₊ after it is very nearly its own waypoint less a sixth of the second difference there.
    /// </summary>
    private void Interpolate(int index, scoped Span<double> point)
    {
        ReadOnlySpan<double> own = Waypoint(index), next = Waypoint(index + 1), afterNext = Waypoint(index + 2);
        ReadOnlySpan<double> before = run.Point(run.Planned.Count - 1);
        Span<double> change = stackalloc double[setting.Space.Dimension];
        for (int axis = 0; axis < change.Length; axis++)
        {
            change[axis] = (next[axis] - own[axis] + (next[axis] - afterNext[axis])) / 6;
        }

        Shift(index + 1, change, point);
        for (int axis = 0; axis < change.Length; axis++)
        {
            change[axis] = (own[axis] - before[axis] + (own[axis] - point[axis])) / 4;
        }

        Shift(index, change, point);
    }

    /// <summary>
    /// Writes a waypoint with a change of at most half the way to either neighbour. So a pause stays still, and a
    /// straight path never turns back.
    /// </summary>
    private void Shift(int index, scoped ReadOnlySpan<double> change, scoped Span<double> point)
    {
        double size = setting.Model.Data.Chart.Measure(change), most = Math.Min(Gap(index - 1), Gap(index)) / 2;
        Waypoint(index).CopyTo(point);
        Vec.AddScaled(point[..change.Length], size > most ? most / size : 1, change);
        setting.Free.Clamp(point);
    }

    /// <summary>The length of the straight line from a waypoint to the next.</summary>
    private double Gap(int index)
    {
        Span<double> way = stackalloc double[run.Latest.Length];
        Waypoint(index + 1).CopyTo(way);
        Vec.AddScaled(way, -1, Waypoint(index));
        return setting.Model.Data.Chart.Measure(way);
    }

    /// <summary>A waypoint. At the end of the path, the last waypoint stands for all that would follow.</summary>
    private ReadOnlySpan<double> Waypoint(int index) => run.Waypoint(Math.Min(index, run.Planned.Latest));

    /// <summary>Whether the path could take a control point, stop there, and go straight on to a waypoint.</summary>
    private bool IsFree(scoped ReadOnlySpan<double> point, scoped ReadOnlySpan<double> next)
    {
        if (setting.Free.Balls.Count == 0)
        {
            return true;
        }

        int count = run.Planned.Count;
        ReadOnlySpan<double> a = run.Point(count - 3), b = run.Point(count - 2), c = run.Point(count - 1);
        return IsFree(a, b, c, point) && IsFree(b, c, point, point) && IsFree(c, point, point, point)
            && IsFree(point, point, point, next) && IsFree(point, point, next, next) && IsFree(point, next, next, next);
    }

    /// <summary>
    /// Whether a piece misses the balls. A piece is no further from its chord than its two inner Bézier points are.
    /// </summary>
    private bool IsFree(
        scoped ReadOnlySpan<double> a,
        scoped ReadOnlySpan<double> b,
        scoped ReadOnlySpan<double> c,
        scoped ReadOnlySpan<double> d)
    {
        ReadOnlySpan<int> axes = setting.Space.Position.Span;
        Span<double> from = stackalloc double[axes.Length], to = stackalloc double[axes.Length];
        Span<double> first = stackalloc double[axes.Length], second = stackalloc double[axes.Length];
        for (int i = 0; i < axes.Length; i++)
        {
            int axis = axes[i];
            from[i] = (a[axis] + (4 * b[axis]) + c[axis]) / 6;
            first[i] = ((2 * b[axis]) + c[axis]) / 3;
            second[i] = (b[axis] + (2 * c[axis])) / 3;
            to[i] = (b[axis] + (4 * c[axis]) + d[axis]) / 6;
        }

        double bulge =
            Math.Max(FreeSpace.Beside(first, from, to).Distance, FreeSpace.Beside(second, from, to).Distance);
        foreach (Ball ball in setting.Free.Balls.Span)
        {
            if (FreeSpace.Beside(ball.Centre.Span, from, to).Distance - bulge < FreeSpace.Safe * ball.Radius)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the path stops at its last control point, as it may where it was begun or cut.</summary>
    private bool EndsInCorner()
    {
        int last = run.Planned.Count - 1;
        return run.Point(last).SequenceEqual(run.Point(last - 1)) && run.Point(last).SequenceEqual(run.Point(last - 2));
    }

    private void Repeat()
    {
        int last = run.Planned.Count - 1;
        Append(run.Point(last), run.Knot(last), run.StepPointOf(last));
    }

    private void Append(scoped ReadOnlySpan<double> point, Knot knot, scoped ReadOnlySpan<double> stepPoint)
    {
        int index = run.Planned.Count;
        point.CopyTo(run.Point(index));
        stepPoint.CopyTo(run.StepPointOf(index));
        run.Knot(index) = knot;
        run.Planned = run.Planned with { Count = index + 1 };
    }

    /// <summary>The weights of a piece's control points at a share u of it.</summary>
    private readonly struct Basis
    {
        private const double Sixth = 1.0 / 6;

        private readonly double ofA, ofC, ofD;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Basis(double u)
        {
            double v = 1 - u;
            (ofA, ofC, ofD) = (Sixth * v * v * v, Sixth + (0.5 * u * (1 + (u * v))), Sixth * u * u * u);
        }

        /// <summary>
        /// Blends four control points. It sums their differences, so that a constant coordinate has no round-off.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Blend(double a, double b, double c, double d) =>
            b + ((ofA * (a - b)) + (ofC * (c - b)) + (ofD * (d - b)));
    }
}
