using System.Runtime.CompilerServices;

namespace StableGp;

internal sealed record GuidedPrior() : PriorMean("guided")
{
    internal override MeanFunction For(TrainingSet data)
    {
        double step = data.Points.StepLength;
        return new GuidedMean(data.Points, Width: 0.1 * step, Taper: 0.1, Pull: 0.8, Reach: 0.5 * step);
    }
}

/// <summary>
/// m(x) = x + Σ wₘvₘ + e / √(1 + ‖e‖²/reach²), with e = pull · Σ wₘ(pₘ − x). Here pₘ is the point of training segment m
/// nearest x, vₘ is the step that the demonstration takes from there, and wₘ = softmax(−‖pₘ − x‖² / 2σ²).
/// </summary>
/// <param name="Pairs">The segments, without the goal's own.</param>
/// <param name="Width">σ far from the goal. It is narrow, so a run keeps to one demonstration.</param>
/// <param name="Taper">1/σ² = 1/width² + 1/(taper · ‖x‖)². Near the goal only segments that end there count.</param>
/// <param name="Pull">The share of a small offset that one step takes away.</param>
/// <param name="Reach">The most that one step takes off a large offset.</param>
internal sealed record GuidedMean(PairSet Pairs, double Width, double Taper, double Pull, double Reach) : MeanFunction
{
    /// <summary>A weight below e⁻³⁷ is lost in round-off beside the nearest segment's weight of 1.</summary>
    private const double Negligible = 37;

    private readonly Segments segments = Pairs.ToSegments();
    private readonly ValueList<int> successors = new(Pairs.WithEquilibrium().Successors());

    public override PriorMean Kind => PriorMean.Guided;

    public override bool FollowsData => true;

    public override MeanFunction Scaled(double factor) => this with { Width = factor * Width, Taper = factor * Taper };

    [MethodImpl(Lanes.Hot)]
    public override void Evaluate(ReadOnlySpan<double> x, Span<double> mean)
    {
        Span<double> nearest = stackalloc double[segments.Blocks], buffer = stackalloc double[Segments.Block];
        Span<double> way = stackalloc double[x.Length], offset = stackalloc double[x.Length];
        double spread = double.Epsilon + (2 / ((1 / (Width * Width)) + (1 / (Taper * Taper * Vec.Dot(x, x)))));
        double least = segments.Nearest(x, Negligible * spread, nearest).Square, total = 0;

        // At the goal σ = 0, and round-off alone would decide whether a step that passes through it counts.
        if (!double.IsFinite(least) || Vec.MaxAbs(x) == 0)
        {
            x.CopyTo(mean);
            return;
        }

        double farthest = least + (Negligible * spread);
        mean.Clear();
        offset.Clear();
        for (int first = 0; first < segments.Count; first += Segments.Block)
        {
            if (!(nearest[first / Segments.Block] <= farthest))
            {
                continue;
            }

            Span<double> squares = buffer[..Math.Min(Segments.Block, segments.PaddedCount - first)];
            segments.SquaredDistances(x, first, squares);
            int end = Math.Min(squares.Length, segments.Count - first);
            for (int i = 0; (i = Lanes.NextAtMost(squares, i, farthest)) < end; i++)
            {
                int m = first + i;
                double weight = Math.Exp((least - squares[i]) / spread), along = segments.Approach(m, x, way);
                AddStep(mean, weight * (1 - along), m);
                AddStep(mean, weight * along, successors[m] < 0 ? m : successors[m]);
                Vec.AddScaled(offset, weight, way);
                total += weight;
            }
        }

        Vec.Scale(offset, Pull / total);
        double damping = 1 / Math.Sqrt(1 + (Vec.Dot(offset, offset) / (Reach * Reach)));
        for (int axis = 0; axis < x.Length; axis++)
        {
            mean[axis] = x[axis] + ((mean[axis] / total) + (damping * offset[axis]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddStep(Span<double> sum, double weight, int m)
    {
        ReadOnlySpan<double> start = segments.Starts.Row(m), end = segments.Ends.Row(m);
        for (int axis = 0; axis < sum.Length; axis++)
        {
            sum[axis] += weight * (end[axis] - start[axis]);
        }
    }
}
