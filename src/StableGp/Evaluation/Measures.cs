using Clipper2Lib;

namespace StableGp;

/// <summary>How far one path is from another.</summary>
public static class Measures
{
    private const int PathPoints = 100;

    /// <summary>The even-odd area of a closed polygon in the plane. It may cross itself.</summary>
    public static double Area(StateList polygon)
    {
        ArgumentNullException.ThrowIfNull(polygon);
        Require.That(polygon.Dimension, polygon.Dimension == 2, "a polygon of dimension 2", nameof(polygon));
        Box box = Box.Around(polygon);

        // Clipper works on integers: a grid of 2⁴⁰ cells across keeps twelve digits at any scale.
        double cell = box.Diagonal / (1L << 40);
        if (!(cell > 0))
        {
            return 0;
        }

        Path64 path = [.. polygon.Select(p => new Point64((p[0] - box.Low[0]) / cell, (p[1] - box.Low[1]) / cell))];
        return Math.Abs(Clipper.Area(Clipper.Union([path], FillRule.EvenOdd))) * cell * cell;
    }

    /// <summary>
    /// The area between a run and a demonstration: of the polygon (run, goal, demonstration reversed).
    /// </summary>
    public static double AreaBetween(StateList run, StateList demonstration, State goal) =>
        Area(StateList.From(run.Append(goal).Concat(demonstration.Reverse())));

    /// <summary>
    /// The mean distance between two paths, whatever their timing. Each is led to the goal and resampled to 100 points
    /// evenly spaced along it; their cost under dynamic time warping is divided by 100.
    /// </summary>
    public static double PathDistance(StateList first, StateList second, State goal) =>
        WarpedDistance(Resampled(first, goal), Resampled(second, goal));

    internal static StateList Resampled(StateList path, State goal)
    {
        StateList corners = StateList.From(path.Append(goal));
        double[] arc = new double[corners.Count];
        for (int i = 1; i < arc.Length; i++)
        {
            arc[i] = arc[i - 1] + Vec.Distance(corners.Row(i - 1), corners.Row(i));
        }

        int next = 1;
        State At(int k)
        {
            double wanted = arc[^1] * k / (PathPoints - 1);
            while (next < arc.Length - 1 && arc[next] < wanted)
            {
                next++;
            }

            double length = arc[next] - arc[next - 1], share = length > 0 ? (wanted - arc[next - 1]) / length : 0;
            return corners[next - 1].Plus(corners[next].Minus(corners[next - 1]), share);
        }

        return StateList.From(Enumerable.Range(0, PathPoints).Select(At));
    }

    internal static double WarpedDistance(StateList first, StateList second)
    {
        double[] costs = [0, .. Enumerable.Repeat(double.PositiveInfinity, second.Count)];
        for (int i = 0; i < first.Count; i++)
        {
            double diagonal = costs[0];
            costs[0] = double.PositiveInfinity;
            for (int j = 1; j < costs.Length; j++)
            {
                double before = Math.Min(diagonal, Math.Min(costs[j], costs[j - 1]));
                (diagonal, costs[j]) = (costs[j], before + Vec.Distance(first.Row(i), second.Row(j - 1)));
            }
        }

        return costs[^1] / PathPoints;
    }
}
