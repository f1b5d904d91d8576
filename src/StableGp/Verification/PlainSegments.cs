namespace StableGp;

/// <summary>The training segments for <see cref="PlainModel"/>, with the goal as one of no length.</summary>
internal sealed class PlainSegments
{
    private readonly double[][] starts, steps, nextSteps;

    public PlainSegments(PairSet pairs)
    {
        State goal = State.Zero(pairs.Dimension);
        (State From, State To)[] all = [.. pairs.Inputs.Zip(pairs.Outputs), (goal, goal)];
        Dictionary<State, double[]> stepFrom =
            all.ToDictionary(pair => pair.From, pair => pair.To.Zip(pair.From, (to, from) => to - from).ToArray());
        starts = [.. all.Select(pair => pair.From.ToArray())];
        steps = [.. all.Select(pair => stepFrom[pair.From])];

        // Where a demonstration stops short of the goal, it would go on as it went.
        nextSteps = [.. all.Select(pair => stepFrom.GetValueOrDefault(pair.To) ?? stepFrom[pair.From])];
    }

    /// <summary>d(x).</summary>
    public double Distance(double[] x) =>
        Math.Sqrt(Enumerable.Range(0, starts.Length).Min(m => Nearest(m, x).Square));

    /// <summary>Σ wₘvₘ, Σ wₘ(pₘ − x) and d(x), with wₘ = softmax(−‖pₘ − x‖² / 2σ²).</summary>
    public (double[] Step, double[] Way, double Distance) Blend(double[] x, double variance)
    {
        (double Share, double Square)[] nearest = [.. Enumerable.Range(0, starts.Length).Select(m => Nearest(m, x))];
        double least = nearest.Min(point => point.Square);
        double[] weights = [.. nearest.Select(point => Math.Exp((least - point.Square) / (2 * variance)))];
        double[] step = new double[x.Length], way = new double[x.Length];
        double total = weights.Sum();
        for (int m = 0; m < starts.Length; m++)
        {
            (double t, double weight) = (nearest[m].Share, weights[m] / total);
            for (int axis = 0; axis < x.Length; axis++)
            {
                step[axis] += weight * (((1 - t) * steps[m][axis]) + (t * nextSteps[m][axis]));
                way[axis] += weight * (starts[m][axis] + (t * steps[m][axis]) - x[axis]);
            }
        }

        return (step, way, Math.Sqrt(least));
    }

    /// <summary>tₘ and ‖pₘ − x‖².</summary>
    private (double Share, double Square) Nearest(int m, double[] x)
    {
        (double[] start, double[] step) = (starts[m], steps[m]);
        double along = 0, length = 0, square = 0;
        for (int axis = 0; axis < x.Length; axis++)
        {
            along += (x[axis] - start[axis]) * step[axis];
            length += step[axis] * step[axis];
        }

        double t = length > 0 ? Math.Clamp(along / length, 0, 1) : 0;
        for (int axis = 0; axis < x.Length; axis++)
        {
            double way = start[axis] + (t * step[axis]) - x[axis];
            square += way * way;
        }

        return (t, square);
    }
}
