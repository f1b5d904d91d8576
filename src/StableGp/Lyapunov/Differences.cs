using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// The map D from a function's values at the distinct states of some pairs to its drops f(xₘ) − f(yₘ). Then κ = DKDᵀ,
/// and V∞ = Σ λₘ (k(xₘ,·) − k(yₘ,·)) folds into one kernel sum with the weights Dᵀλ.
/// </summary>
internal sealed class Differences
{
    /// <summary>For each pair, the centre that is its output. Its input is the centre of its own index.</summary>
    private readonly int[] targets;

    public Differences(PairSet pairs)
    {
        Pairs = pairs;
        State[] centres = [.. pairs.Inputs.Concat(pairs.Outputs).Distinct()];
        Dictionary<State, int> indices = centres.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        targets = [.. pairs.Outputs.Select(y => indices[y])];
        Centres = new(StateList.From(centres));
    }

    public PairSet Pairs { get; }

    /// <summary>The inputs in their order, then the outputs that are no input.</summary>
    public PointCloud Centres { get; }

    /// <summary>D f.</summary>
    public double[] Drops(double[] values) => [.. targets.Select((target, m) => values[m] - values[target])];

    /// <summary>Dᵀλ.</summary>
    public double[] Fold(double[] lambda)
    {
        double[] weights = new double[Centres.Count];
        for (int m = 0; m < targets.Length; m++)
        {
            weights[m] += lambda[m];
            weights[targets[m]] -= lambda[m];
        }

        return weights;
    }

    /// <summary>κ + nugget · I, row by row, so that K is never stored.</summary>
    public SymmetricMatrix Kappa(Covariance covariance, double nugget, CancellationToken cancellation)
    {
        SymmetricMatrix kappa = new(Pairs.Count);
        int length = Centres.PaddedCount, scratch = kappa.RowCapacity;
        Covariance.FillRows(kappa, [MethodImpl(Lanes.Hot)] (m, row) =>
        {
            Span<double> from = row.AsSpan(scratch, length), to = row.AsSpan(scratch + length, length);
            covariance.Row(Pairs.Inputs.Row(m), Centres, 0, from, []);
            covariance.Row(Pairs.Outputs.Row(m), Centres, 0, to, []);
            Vec.AddScaled(from, -1, to);
            for (int n = SymmetricMatrix.FirstColumn(m); n < targets.Length; n++)
            {
                row[n] = from[n] - from[targets[n]];
            }

            row[m] += nugget;
        }, 2 * length, cancellation);
        return kappa;
    }

    /// <summary>
    /// DᵀWD off its diagonal: turns a derivative by κ into the derivative by K, whose diagonal is fixed.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public SymmetricMatrix Spread(SymmetricMatrix byKappa)
    {
        // W = T + Tᵀ, where T is the upper triangle with half the diagonal. Each entry of DᵀTD lands on its mirror too.
        SymmetricMatrix byGram = new(Centres.Count);
        double[] row = new double[byKappa.RowCapacity];
        for (int m = 0; m < targets.Length; m++)
        {
            Array.Clear(row);
            byKappa.GetRow(m, row);
            row[m] = byKappa[m, m] / 2;
            double[] folded = Fold(row);
            for (int centre = 0; centre < folded.Length; centre++)
            {
                if (folded[centre] != 0)
                {
                    byGram[m, centre] += folded[centre];
                    byGram[targets[m], centre] -= folded[centre];
                }
            }
        }

        return byGram;
    }
}
