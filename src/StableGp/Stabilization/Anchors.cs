using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>The training states with their V: places from which a correction can set out.</summary>
internal sealed record Anchors
{
    private readonly StateList points;
    private readonly ValueList<double> values;

    public Anchors(StateList points, LyapunovFunction function) =>
        (this.points, values) = (points, new(function.Values(points, CancellationToken.None)));

    /// <summary>Writes the training state, or else the goal, that is nearest the target and has V ≤ level.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Nearest(ReadOnlySpan<double> target, double level, Span<double> into)
    {
        into.Clear();
        double least = Vec.Dot(target, target);
        ReadOnlySpan<double> rows = points.Span, heights = values.Span;
        for (int i = 0; i < heights.Length; i++)
        {
            if (heights[i] <= level)
            {
                ReadOnlySpan<double> point = rows.Slice(i * target.Length, target.Length);
                if (Vec.SquaredDistance(point, target) is var square && square < least)
                {
                    least = square;
                    point.CopyTo(into);
                }
            }
        }
    }
}
