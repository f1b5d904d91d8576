using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// The training states with their V: places from which a correction can set out. The correction evaluates V there for
/// itself, so stability does not rest on these values.
/// </summary>
internal sealed record Anchors
{
    private const int Block = 64;

    private readonly StateList points;
    private readonly ValueList<double> values;
    private readonly Shells shells;

    public Anchors(StateList points, LyapunovFunction function) =>
        (this.points, values, shells) = (points, new(function.IntendedValues(points)), Shells.Of(points, Block));

    /// <summary>Writes the training state, or else the goal, that is nearest the target and has V ≤ level.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Nearest(ReadOnlySpan<double> target, double level, Span<double> into)
    {
        into.Clear();
        double least = Vec.Dot(target, target), radius = Math.Sqrt(least);
        ReadOnlySpan<double> heights = values.Span;
        for (int turn = 0, start = shells.Around(radius); turn < shells.Count; turn++)
        {
            int block = shells.InTurn(turn, start);
            if (shells.IsBeyond(block, radius, Math.Sqrt(least)))
            {
                continue;
            }

            for (int i = block * Block; i < Math.Min(heights.Length, (block + 1) * Block); i++)
            {
                double square = heights[i] <= level ? Vec.SquaredDistance(points.Row(i), target) : least;
                if (square < least)
                {
                    least = square;
                    points.Row(i).CopyTo(into);
                }
            }
        }
    }
}
