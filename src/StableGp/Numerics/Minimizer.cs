namespace StableGp;

/// <summary>
/// Returns the value at <paramref name="point"/> and writes its gradient. Not finite means "not here".
/// </summary>
internal delegate double Objective(double[] point, double[] gradient);

/// <summary>
/// Limited-memory BFGS inside a box. Math.NET's version throws away its best point when it fails to converge, which
/// is the normal end on a likelihood that is cut off by round-off.
/// </summary>
/// <param name="Lower">The least value of each parameter.</param>
/// <param name="Upper">The greatest value of each parameter.</param>
/// <param name="Evaluations">How often the objective may be called.</param>
/// <param name="Tolerance">Stop when a step gains less than this share of the value.</param>
internal sealed record Minimizer(double[] Lower, double[] Upper, int Evaluations, double Tolerance)
{
    private const int Memory = 12;

    /// <summary>No step moves a parameter further, so the search cannot leap over a basin.</summary>
    private const double LongestMove = 1;

    public (double[] Point, double Value) Minimize(Objective objective, double[] start)
    {
        // Steps that overshoot the box land on the same points of its edge again and again.
        Dictionary<State, Probe> seen = [];
        int budget = Evaluations;
        Probe Evaluate(double[] point)
        {
            budget--;
            double[] inside = [.. point.Select((x, i) => Math.Clamp(x, Lower[i], Upper[i]))];
            double[] gradient = new double[point.Length];
            return seen.TryGetValue(State.Own(inside), out Probe? known)
                ? known
                : seen[State.Own(inside)] = new(inside, objective(inside, gradient), gradient);
        }

        Probe best = Evaluate(start);
        List<(double[] Move, double[] Turn)> history = [];
        while (budget > 0 && double.IsFinite(best.Value))
        {
            Probe next = SearchLine(Evaluate, best, Direction(best, history));
            double gain = best.Value - next.Value;
            (double[] move, double[] turn) = (Minus(next.Point, best.Point), Minus(next.Gradient, best.Gradient));
            best = next;
            if (gain <= Tolerance * Math.Abs(best.Value))
            {
                break;
            }

            if (Vec.Dot(move, turn) > 1e-10 * Vec.Norm(move) * Vec.Norm(turn))
            {
                history.Add((move, turn));
                history.RemoveRange(0, Math.Max(0, history.Count - Memory));
            }
        }

        return (best.Point, best.Value);
    }

    /// <summary>Bisects for a step that lowers the value enough and flattens the slope (the weak Wolfe rule).</summary>
    private static Probe SearchLine(Func<double[], Probe> evaluate, Probe from, double[] direction)
    {
        double slope = Vec.Dot(from.Gradient, direction), longest = LongestMove / Vec.MaxAbs(direction);
        double low = 0, high = double.PositiveInfinity, length = Math.Min(1, longest);
        Probe best = from;
        for (int trial = 0; trial < 20 && slope < 0; trial++)
        {
            double[] point = [.. from.Point];
            Vec.AddScaled(point, length, direction);
            Probe probe = evaluate(point);
            double expected = Math.Min(0, Vec.Dot(from.Gradient, Minus(probe.Point, from.Point)));
            if (!(probe.Value < Math.Min(best.Value, from.Value + (1e-4 * expected))) || !Vec.IsFinite(probe.Gradient))
            {
                if (low > 0)
                {
                    break;
                }

                high = length;
            }
            else
            {
                (best, low) = (probe, length);
                if (Vec.Dot(probe.Gradient, direction) >= 0.9 * slope || length >= longest)
                {
                    break;
                }
            }

            length = double.IsFinite(high) ? low + (0.4 * (high - low)) : Math.Min(3 * length, longest);
        }

        return best;
    }

    private static double[] Minus(double[] a, double[] b)
    {
        double[] difference = [.. a];
        Vec.AddScaled(difference, -1, b);
        return difference;
    }

    /// <summary>−H g by the two-loop recursion, holding still the parameters that press against the box.</summary>
    private double[] Direction(Probe at, List<(double[] Move, double[] Turn)> history)
    {
        double[] Free(double[] vector) => [.. vector.Select((x, i) => IsPinned(at, i) ? 0 : x)];

        double[] direction = Free(at.Gradient), shares = new double[history.Count];
        for (int k = history.Count - 1; k >= 0; k--)
        {
            shares[k] = Vec.Dot(history[k].Move, direction) / Vec.Dot(history[k].Move, history[k].Turn);
            Vec.AddScaled(direction, -shares[k], history[k].Turn);
        }

        Vec.Scale(direction, history is [.., var (move, turn)]
            ? Vec.Dot(move, turn) / Vec.Dot(turn, turn)
            : 0.5 * LongestMove / Vec.MaxAbs(direction));
        for (int k = 0; k < history.Count; k++)
        {
            double back = Vec.Dot(history[k].Turn, direction) / Vec.Dot(history[k].Move, history[k].Turn);
            Vec.AddScaled(direction, shares[k] - back, history[k].Move);
        }

        Vec.Scale(direction, -1);
        return Free(direction);
    }

    private bool IsPinned(Probe at, int i) => at.Gradient[i] > 0 ? at.Point[i] <= Lower[i] : at.Point[i] >= Upper[i];

    private sealed record Probe(double[] Point, double Value, double[] Gradient);
}
