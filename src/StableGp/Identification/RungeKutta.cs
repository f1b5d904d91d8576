using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>The classical Runge–Kutta method of fourth order.</summary>
internal static class RungeKutta
{
    public const int Stages = 4;

    /// <summary>How far each stage lies along the rate of the one before, as a share of the step.</summary>
    public static ReadOnlySpan<double> Reaches => [0, 0.5, 0.5, 1];

    /// <summary>The share of each stage's rate in the step.</summary>
    public static ReadOnlySpan<double> Shares => [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6];

    /// <summary>
    /// Moves x by one step, and writes the point of each stage. The Jacobians at those points are written too, unless
    /// their span is empty.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Step(VectorField field, Span<double> x, double time, Span<double> points, Span<double> jacobians)
    {
        int size = x.Length, cells = jacobians.Length / Stages;
        Span<double> rates = stackalloc double[size], move = stackalloc double[size];
        rates.Clear();
        move.Clear();
        for (int stage = 0; stage < Stages; stage++)
        {
            Span<double> point = points.Slice(stage * size, size);
            x.CopyTo(point);
            Vec.AddScaled(point, Reaches[stage] * time, rates);
            field.Evaluate(point, rates, jacobians.Slice(stage * cells, cells));
            Vec.AddScaled(move, Shares[stage] * time, rates);
        }

        Vec.AddScaled(x, 1, move);
    }
}
