namespace StableGp;

/// <summary>
/// Distinct pairs xₘ → yₘ in model coordinates, without the goal's own pair. No state has two successors and there is
/// no cycle. They are sorted, so a model does not depend on the order of its demonstrations.
/// </summary>
internal sealed record PairSet(StateList Inputs, StateList Outputs)
{
    public int Count => Inputs.Count;

    public int Dimension => Inputs.Dimension;

    /// <summary>The diagonal of the bounding box of the pairs and the goal.</summary>
    public double Extent { get; init; } =
        Box.Around(Inputs, Outputs, StateList.From([State.Zero(Inputs.Dimension)])).Diagonal;

    /// <summary>The median length of a step.</summary>
    public double StepLength { get; } = Vec.Median(Inputs.Zip(Outputs, (x, y) => x.DistanceTo(y)));

    /// <summary>Merges identical pairs and refuses contradictory ones, which it names by number from 1.</summary>
    public static Outcome<PairSet> From(IEnumerable<(State Input, State Output)> pairs)
    {
        Dictionary<State, (State Output, int Number)> successors = [];
        foreach ((int index, (State input, State output)) in pairs.Index())
        {
            if (IsGoal(input) && !IsGoal(output))
            {
                return new Problem($"pair {index + 1}", "it leaves the goal, which must map to itself");
            }

            if (!IsGoal(input) && !successors.TryAdd(input, (output, index + 1))
                && !successors[input].Output.Equals(output))
            {
                return new Problem($"pairs {successors[input].Number} and {index + 1}", "one state has two successors");
            }
        }

        if (successors.Count == 0)
        {
            return new Problem("", "there is no pair that starts away from the goal");
        }

        if (FindCycle(successors) is { } cycle)
        {
            string numbers = string.Join(", ", cycle.Take(10)) + (cycle.Count > 10 ? ", …" : "");
            return new Problem($"{(cycle.Count == 1 ? "pair" : "pairs")} {numbers}", "a cycle never reaches the goal");
        }

        State[] inputs = [.. successors.Keys];
        Array.Sort(inputs, (a, b) => a.Norm.CompareTo(b.Norm) is not 0 and int order
            ? order
            : a.Span.SequenceCompareTo(b.Span));
        return new PairSet(StateList.From(inputs), StateList.From(inputs.Select(x => successors[x].Output)));
    }

    /// <summary>These pairs and (0 → 0): what μ is conditioned on.</summary>
    public PairSet WithEquilibrium() => With([State.Zero(Dimension)]);

    /// <summary>A segment for each pair, and then the goal as one of no length.</summary>
    public Segments ToSegments()
    {
        PairSet all = WithEquilibrium();
        return new(all.Inputs, all.Outputs);
    }

    /// <summary>
    /// These pairs and (end → 0) for each chain that stops short of the goal: what V is conditioned on.
    /// </summary>
    public PairSet WithEndsClosed()
    {
        HashSet<State> inputs = [.. Inputs];
        return With([.. Outputs.Where(y => !IsGoal(y) && inputs.Add(y))]);
    }

    /// <summary>For each pair, the index of the pair that continues it, or −1.</summary>
    public int[] Successors()
    {
        Dictionary<State, int> indices = Inputs.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return [.. Outputs.Select(y => indices.GetValueOrDefault(y, -1))];
    }

    /// <summary>The two inputs that are closest together, the goal among them, and their distance.</summary>
    public (State First, State Second, double Distance) ClosestInputs()
    {
        // Two states are at least as far apart as their distances from the goal.
        State[] points = [.. WithEquilibrium().Inputs.OrderBy(x => x.Norm)];
        (int First, int Second, double Distance) best = (0, 0, double.PositiveInfinity);
        for (int i = 0; i < points.Length; i++)
        {
            for (int j = i - 1; j >= 0 && points[i].Norm - points[j].Norm < best.Distance; j--)
            {
                double distance = Vec.Distance(points[i].Span, points[j].Span);
                best = distance < best.Distance ? (j, i, distance) : best;
            }
        }

        return (points[best.First], points[best.Second], best.Distance);
    }

    private static bool IsGoal(State point) => Vec.MaxAbs(point.Span) == 0;

    private static List<int>? FindCycle(Dictionary<State, (State Output, int Number)> successors)
    {
        HashSet<State> seen = [];
        foreach (State start in successors.Keys)
        {
            List<int> walk = [];
            State state = start;
            for (; successors.TryGetValue(state, out var next) && seen.Add(state); state = next.Output)
            {
                walk.Add(next.Number);
            }

            if (successors.TryGetValue(state, out var again) && walk.IndexOf(again.Number) is >= 0 and int entry)
            {
                return walk[entry..];
            }
        }

        return null;
    }

    /// <summary>The extent and the step length stay those of the demonstrated pairs.</summary>
    private PairSet With(State[] toGoal) => this with
    {
        Inputs = new(Dimension, [.. Inputs.Span, .. toGoal.SelectMany(x => x)]),
        Outputs = new(Dimension, [.. Outputs.Span, .. new double[toGoal.Length * Dimension]]),
    };
}
