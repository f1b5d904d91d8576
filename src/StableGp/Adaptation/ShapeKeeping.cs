namespace StableGp;

/// <summary>
/// Bends the demonstration with the nearest start onto the path that the demonstrations predict for a new one. The
/// prior mean moves its ends and stretches it between them; a Gaussian process on the starts predicts the rest.
/// </summary>
internal static class ShapeKeeping
{
    /// <summary>
    /// A demonstration that is anywhere this share of the motion's size from the prior mean takes another route.
    /// </summary>
    private const double OtherRoute = 0.25;

    /// <summary>At most this many demonstrations are used: those with the nearest starts.</summary>
    private const int MostDemonstrations = 30;

    /// <summary>
    /// Two demonstrations meet where they are nearer than this share of the distance between their starts.
    /// </summary>
    private const double Meeting = 0.1;

    /// <summary>A meeting counts between these shares of the way. At the end they all meet anyway.</summary>
    private const double Earliest = 0.1, Latest = 0.7;

    /// <summary>The bent model, and the full state at which its run begins.</summary>
    public static (StableModel Model, State Start) Bend(StableModel model, State start, State goal)
    {
        (TrainingSet data, Chart chart, Space space) = (model.Data, model.Data.Chart, model.Data.Space);
        start = space.Normalized(start);
        StateList[] paths = NearestPaths(data, start);
        StateList own = paths[0];
        double[] travelled = PathMatching.Travelled(chart, own);
        State Offset(State to, State from) => space.Difference(space.Aligned(to, from), from);
        (State fromStart, State fromGoal) = (Offset(start, own[0]), Offset(goal, data.Goal));

        double apart = OtherRoute * data.Points.Extent * chart.Units.Max();
        Neighbour[] others = [.. paths.Skip(1)
            .Select(path => new Neighbour(path, Residuals(chart, own, travelled, path)))
            .Where(other => other.Residuals.All(residual => chart.Measure(residual.Span) < apart))];
        double[] weights = Weights(data, own, others, fromStart);
        State[] prior = [.. PriorMean(space, own, travelled, fromStart, fromGoal)];
        State[] byGoalAlone = [.. PriorMean(space, own, travelled, fromStart.Times(0), fromGoal)];
        double met = Met(chart, own, travelled, [.. others.Select(other => other.Path)]);

        State Row(int i)
        {
            State predicted = prior[i];
            for (int k = 0; k < others.Length; k++)
            {
                predicted = predicted.Plus(others[k].Residuals[i], weights[k]);
            }

            // From a place that all starts have led to, only the goal shifts the path.
            State shift = predicted.Plus(byGoalAlone[i] - predicted, Ease.At(travelled[i] / met));
            return space.WithProgress(shift, own[i].Progress());
        }

        Bend bend = new(space, StateList.From(Enumerable.Range(0, own.Count).Select(Row)));
        State end = space.WithProgress(space.Aligned(goal, space.Moved(data.Goal, 1, fromGoal)), 1);
        StableModel bent = model.Placed(Placement.Default, null, data.Placed(end, bend, null));
        return (bent, bent.Begin(space.WithProgress(start, own[0].Progress())));
    }

    /// <summary>The whole demonstrations, ordered by the distance of their starts from this start.</summary>
    private static StateList[] NearestPaths(TrainingSet data, State start) =>
    [
        .. data.Learned.Where((_, demo) => GripperKeys.IsWhole(data, demo))
            .OrderBy(path => data.Chart.Distance(start, path[0])).Take(MostDemonstrations),
    ];

    /// <summary>What the prior mean misses of another path, at the same shares of their lengths.</summary>
    private static State[] Residuals(Chart chart, StateList own, double[] travelled, StateList other)
    {
        Space space = chart.Space;
        State[] matches = PathMatching.At(chart, other, travelled);
        State offset = space.Difference(other[0], own[0]), none = offset.Times(0);
        bool IsEnd(int i) => i == 0 || i == own.Count - 1;
        return [.. PriorMean(space, own, travelled, offset, none)
            .Select((prior, i) => IsEnd(i) ? none : space.Difference(matches[i], own[i]).Minus(prior))];
    }

    /// <summary>The weight of each other demonstration. The Gaussian process measures lengths in diagonals.</summary>
    private static double[] Weights(TrainingSet data, StateList own, Neighbour[] others, State fromStart)
    {
        State InDiagonals(State difference) =>
            State.From(difference.Zip(data.Chart.Weights, (x, weight) => x * weight / data.Diagonal));
        return Kriging.Weights(
            [.. others.Select(other => InDiagonals(data.Space.Difference(other.Path[0], own[0])))],
            [.. others.Select(other => State.From(other.Residuals.SelectMany(InDiagonals)))],
            InDiagonals(fromStart));
    }

    /// <summary>
    /// The shift of each state of a path whose ends move. The start's offset fades into the goal's along the way, so a
    /// pause stays still. What the path has beside the line between its ends grows as the start lengthens that line,
    /// unless it is short. A moved goal adds no growth, or moving it sideways would deepen a grasp.
    /// </summary>
    private static IEnumerable<State> PriorMean(
        Space space, StateList path, double[] travelled, State start, State goal)
    {
        State Position(State difference) =>
            State.From(difference.Select((x, axis) => space.Position.Contains(axis) ? x : 0));
        State[] fromGoal = [.. path.Select(state => Position(space.Difference(state, path[^1])))];
        double size = fromGoal[0].Dot(fromGoal[0]) + (fromGoal.Max(way => way.Dot(way)) / 4);
        double along = Vec.Median([0, fromGoal[0].Dot(start), fromGoal[0].Dot(start.Minus(goal))]);
        double growth = size > 0 ? Math.Max(-0.5, along / size) : 0;
        return travelled.Select((share, i) =>
            start.Times(1 - share).Plus(goal, share).Plus(fromGoal[i].Plus(fromGoal[0], share - 1), growth));
    }

    /// <summary>
    /// The share of a path at which at least two other paths first meet it; infinity if they never do.
    /// </summary>
    private static double Met(Chart chart, StateList path, double[] travelled, StateList[] others)
    {
        double near = Meeting * others.Select(other => chart.Distance(other[0], path[0])).DefaultIfEmpty().Average();
        bool Passes(StateList other, int i) => Enumerable.Range(1, other.Count - 1).Any(k =>
            Locating.Beside(chart, path.Row(i), other.Row(k - 1), other.Row(k)).Distance < near);
        return travelled
            .Where((share, i) =>
                others.Length > 1 && share is > Earliest and < Latest && others.All(other => Passes(other, i)))
            .FirstOrDefault(double.PositiveInfinity);
    }

    private sealed record Neighbour(StateList Path, State[] Residuals);
}
