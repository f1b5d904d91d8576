using System.Buffers;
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

    /// <summary>The f with these drops that is zero where the chains end.</summary>
    public double[] Accumulate(double[] drops)
    {
        double[] values = new double[Centres.Count];
        bool[] isKnown = new bool[targets.Length];
        Stack<int> waiting = [];
        for (int start = 0; start < targets.Length; start++)
        {
            for (int m = start; m < targets.Length && !isKnown[m]; m = targets[m])
            {
                waiting.Push(m);
            }

            while (waiting.TryPop(out int m))
            {
                (values[m], isKnown[m]) = (values[targets[m]] + drops[m], true);
            }
        }

        return values;
    }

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

        // The first centre that the pairs from n on touch. Sorted by distance from the goal, it is seldom far below n.
        int[] lowest = new int[targets.Length];
        for (int n = targets.Length - 1, least = n; n >= 0; n--)
        {
            lowest[n] = least = Math.Min(least, Math.Min(n, targets[n]));
        }

        Covariance.FillRows(kappa, [MethodImpl(Lanes.Hot)] (m, row) =>
        {
            int first = SymmetricMatrix.FirstColumn(m), low = lowest[first], length = Lanes.Pad(Centres.Count - low);
            Span<double> from = row.AsSpan(kappa.RowCapacity, length), to = row.AsSpan(^length);
            covariance.Row(Pairs.Inputs.Row(m), Centres, low, from, []);
            covariance.Row(Pairs.Outputs.Row(m), Centres, low, to, []);
            Vec.AddScaled(from, -1, to);
            for (int n = first; n < targets.Length; n++)
            {
                row[n] = from[n - low] - from[targets[n] - low];
            }

            row[m] += nugget;
        }, 2 * Centres.PaddedCount, cancellation);
        return kappa;
    }

    /// <summary>DᵀWD: turns a derivative by κ into the derivative by K.</summary>
    [MethodImpl(Lanes.Hot)]
    public SymmetricMatrix Spread(SymmetricMatrix byKappa)
    {
        // W = T + Tᵀ, where T is the upper triangle with half the diagonal. So the result is G + Gᵀ, with G = DᵀTD.
        int size = Centres.Count;
        SymmetricMatrix byGram = new(size);
        using IMemoryOwner<double> scratch = MemoryPool<double>.Shared.Rent(size * size);
        Span<double> g = scratch.Memory.Span[..(size * size)], row = new double[byGram.RowCapacity];
        ReadOnlySpan<int> to = targets;
        g.Clear();
        for (int m = 0; m < to.Length; m++)
        {
            byKappa.GetRow(m, row);
            row[m] = byKappa[m, m] / 2;
            Span<double> own = g.Slice(m * size, size), next = g.Slice(to[m] * size, size);
            for (int n = m; n < to.Length; n++)
            {
                (double weight, int target) = (row[n], to[n]);
                own[n] += weight;
                own[target] -= weight;
                next[n] -= weight;
                next[target] += weight;
            }
        }

        for (int i = 0; i < size; i++)
        {
            for (int j = SymmetricMatrix.FirstColumn(i); j < size; j++)
            {
                row[j] = g[(i * size) + j] + g[(j * size) + i];
            }

            byGram.SetRow(i, row);
        }

        return byGram;
    }
}
