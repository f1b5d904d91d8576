using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>How far a path has come round a ball. The default is no detour.</summary>
/// <param name="Along">The place on the <see cref="WayRound"/> that the path heads for.</param>
/// <param name="Distance">The distance, in radii, that the path can keep from the centre; 0 for no detour.</param>
/// <param name="Ball">The index of the ball.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Detour(double Along, double Distance, int Ball)
{
    public bool IsUnderWay => Distance > 0;
}

/// <summary>
/// A curve round one ball and inside the bounds, between the two directions in which a straight way enters and leaves
/// it. It is the shorter arc if that has room, and otherwise leads by the corners that <see cref="FreeRegion"/> finds.
/// </summary>
internal readonly ref struct WayRound
{
    /// <summary>The curve is searched in steps of this share of a leg.</summary>
    private const double Search = 1.0 / 16;

    private readonly FreeRegion region;
    private readonly ReadOnlySpan<double> entry, exit;
    private readonly ReadOnlySpan<uint> up, down;

    private WayRound(
        FreeRegion region, double distance, ReadOnlySpan<double> entry, ReadOnlySpan<double> exit, Span<uint> corners)
    {
        this.region = region;
        this.entry = entry;
        this.exit = exit;
        if (!region.HasArc(entry, exit, distance))
        {
            up = region.Climb(entry, distance, corners);
            down = region.Climb(exit, distance, corners[up.Length..])[..^1];
        }
    }

    private int Legs => up.Length + down.Length + 1;

    /// <summary>
    /// Writes the furthest position on the way to a target that a straight line reaches. The two must be connected.
    /// </summary>
    /// <returns>The detour from then on; none if that position is the target.</returns>
    public static Detour Next(
        FreeSpace free, RunMemory run, ReadOnlySpan<double> from, ReadOnlySpan<double> target, Span<double> next)
    {
        target.CopyTo(next);
        if (free.FirstHit(from, target, FreeSpace.ChordOf(FreeSpace.Roomy)) is not int hit)
        {
            return default;
        }

        Span<uint> corners = stackalloc uint[2 * (from.Length + 1)];
        Detour detour = run.Detour;
        if (detour.IsUnderWay)
        {
            WayRound begun = new(free.Regions[detour.Ball], detour.Distance, run.Entry, run.Exit, corners);
            if (!begun.IsAt(begun.Legs, from, next))
            {
                return begun.Furthest(free, detour, from, next);
            }
        }

        detour = Begin(free.Regions[hit], run, from, target) with { Ball = hit };
        return new WayRound(free.Regions[hit], detour.Distance, run.Entry, run.Exit, corners)
            .Furthest(free, detour, from, next);
    }

    private static Detour Begin(
        FreeRegion region, RunMemory run, ReadOnlySpan<double> from, ReadOnlySpan<double> target)
    {
        (double enters, double leaves) = FreeSpace.Crossing(region.Ball, from, target);
        for (int axis = 0; axis < from.Length; axis++)
        {
            run.Entry[axis] = double.Lerp(from[axis], target[axis], enters);
            run.Exit[axis] = double.Lerp(from[axis], target[axis], leaves);
        }

        bool isRoomy = region.Connects(run.Entry, run.Exit, FreeSpace.Roomy);
        region.DirectionOf(run.Entry, run.Entry);
        region.DirectionOf(run.Exit, run.Exit);
        return new(0, isRoomy ? FreeSpace.Roomy : FreeSpace.Tight, 0);
    }

    /// <summary>Goes on along the curve for as long as it can be seen from a position, and writes that point.</summary>
    private Detour Furthest(FreeSpace free, Detour detour, scoped ReadOnlySpan<double> from, scoped Span<double> point)
    {
        (double along, double step, double chord) = (detour.Along, Search, FreeSpace.ChordOf(detour.Distance));
        bool mustGoOn = IsAt(along, from, point);
        while (along < Legs)
        {
            double further = Math.Min(along + step, Legs);
            At(further, point);
            if (free.FirstHit(from, point, chord) is null)
            {
                (along, mustGoOn, step) = (further, false, Math.Min(2 * step, Search));
            }
            else if (mustGoOn)
            {
                // The curve is clear of the ball, so a short enough piece of it can always be seen.
                step /= 2;
            }
            else
            {
                break;
            }
        }

        At(along, point);
        return detour with { Along = along };
    }

    private bool IsAt(double along, scoped ReadOnlySpan<double> position, scoped Span<double> scratch)
    {
        At(along, scratch);
        return position.SequenceEqual(scratch);
    }

    private void At(double along, scoped Span<double> point)
    {
        int leg = Math.Min((int)along, Legs - 1);
        Span<double> direction = stackalloc double[point.Length];
        for (int axis = 0; axis < direction.Length; axis++)
        {
            direction[axis] = double.Lerp(Vertex(leg, axis), Vertex(leg + 1, axis), along - leg);
        }

        region.Beyond(direction, point);
    }

    /// <summary>A component of the entry, of the corners up and down again, or of the exit.</summary>
    private double Vertex(int index, int axis)
    {
        if (index == 0 || index == Legs)
        {
            return index == 0 ? entry[axis] : exit[axis];
        }

        uint corner = index <= up.Length ? up[index - 1] : down[Legs - 1 - index];
        return (FreeRegion.IsUpper(corner, axis) ? 1 : -1) / Math.Sqrt(entry.Length);
    }
}
