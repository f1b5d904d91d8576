namespace StableGp;

/// <summary>
/// Where in its motion a state is: the progress that a run begins with, and what a measurement does to it.
/// </summary>
internal static class Locating
{
    /// <summary>
    /// A run begins later than 0 only at a point that is this many diagonals nearer than every start.
    /// </summary>
    private const double Nearer = 0.1;

    /// <summary>A state this many diagonals from a start is that start.</summary>
    private const double Same = 1e-9;

    /// <summary>
    /// Where the demonstration is slower than this share of its mean, a measurement says little about progress.
    /// </summary>
    private const double Still = 0.3;

    /// <summary>
    /// Checks a state, and writes it with its progress: the given one, or else the one to begin with.
    /// </summary>
    public static void Complete(StableModel model, ReadOnlySpan<double> state, Span<double> full)
    {
        Space space = model.Data.Space;
        State.Require(state, state.Length == full.Length ? full.Length : space.Dimension, nameof(state));
        RequireValid(space, state);
        state.CopyTo(full);
        if (state.Length < full.Length)
        {
            full[^1] = Initial(model, state);
        }
    }

    public static State Full(this StableModel model, State state)
    {
        double[] full = new double[model.Data.Space.FullDimension];
        Complete(model, Require.NotNull(state).Span, full);
        return State.Own(full);
    }

    /// <summary>The full state at which a run begins. Its quaternions take the demonstrations' signs.</summary>
    public static State Begin(this StableModel model, State start)
    {
        (Chart chart, State full) = (model.Data.Chart, model.Data.Space.Normalized(model.Full(start)));
        return Space.Changed(full, state => chart.Space.AlignSigns(state, chart.ToUser(chart.ToModel(full)).Span));
    }

    /// <summary>
    /// Checks a measurement, and writes it with unit quaternions and the signs and turns of the plan.
    /// </summary>
    public static State Near(this StableModel model, State measured, State planned)
    {
        Space space = model.Data.Space;
        measured.Require(space.Dimension, nameof(measured));
        RequireValid(space, measured.Span);
        return space.Aligned(space.Normalized(measured), planned);
    }

    /// <summary>
    /// The full state of a robot that was sent from one to another, and is measured here. Its miss along the
    /// demonstration moves the planned progress by as many steps, up to two, so a held robot waits. Along the
    /// demonstration and not along the step, which in a pause is nothing but the correction of noise.
    /// </summary>
    public static State Measured(this StableModel model, State from, State planned, State measured)
    {
        Chart chart = model.Data.Chart;
        if (chart.Routes is not { } routes)
        {
            return measured;
        }

        State origin = Space.Changed(from, chart.Unplace);
        int demo = routes.Nearest(origin.Span, 0);
        double stride = 1.0 / (routes.Paths[demo].Count - 1);
        State On(double progress) => Space.Changed(origin, state =>
        {
            routes.At(demo, progress, state);
            chart.Axes.Inward(state);
        });
        State flow = chart.Space.WithProgress(On(from.Progress() + stride).Minus(On(from.Progress())), 0);
        State miss =
            chart.ToModel(chart.Space.WithProgress(measured, planned.Progress())).Minus(chart.ToModel(planned));
        double still = Still * model.Data.MeanStep / chart.Units.Max();
        double share = flow.Dot(miss) / Math.Max(flow.Dot(flow), still * still);
        double progress = planned.Progress() + (stride * (double.IsNaN(share) ? 0 : Math.Clamp(share, -2, 2)));
        return chart.Space.WithProgress(measured, Math.Clamp(progress, 0, 1));
    }

    /// <summary>The distance of a state from the straight way between two others, and how far along it is.</summary>
    public static (double Distance, double Share) Beside(
        Chart chart, ReadOnlySpan<double> state, ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        Space space = chart.Space;
        Span<double> offset = stackalloc double[space.Dimension], way = stackalloc double[space.Dimension];
        state[..space.Dimension].CopyTo(way);
        space.Align(way, from);
        space.Difference(way, from, offset);
        space.Difference(to, from, way);
        double along = 0, square = 0;
        for (int axis = 0; axis < way.Length; axis++)
        {
            double weighted = chart.Weights[axis] * chart.Weights[axis] * way[axis];
            (along, square) = (along + (weighted * offset[axis]), square + (weighted * way[axis]));
        }

        double share = along >= square ? 1 : along > 0 ? along / square : 0;
        Vec.AddScaled(offset, -share, way);
        return (chart.Measure(offset), share);
    }

    private static void RequireValid(Space space, ReadOnlySpan<double> state)
    {
        if (space.Fault(state) is { } fault)
        {
            throw new ArgumentException($"Expected a state of this model, but {fault}.", nameof(state));
        }
    }

    private static double Initial(StableModel model, ReadOnlySpan<double> state)
    {
        (Chart chart, double diagonal) = (model.Data.Chart, model.Data.Diagonal);
        if (model.Start is { } placed && Beside(chart, state, placed.Span, placed.Span).Distance <= Same * diagonal)
        {
            return placed.Progress();
        }

        // Nearness to a later part is no reason to leave out a grasp.
        if (model.Data.Signals.HasSwitches)
        {
            return 0;
        }

        double toStart = double.PositiveInfinity;
        foreach (StateList path in model.Data.Paths.Span)
        {
            double distance = Beside(chart, state, path.Row(0), path.Row(0)).Distance;
            if (distance <= Same * diagonal)
            {
                return path.Row(0)[^1];
            }

            toStart = path.Row(0)[^1] == 0 ? Math.Min(toStart, distance) : toStart;
        }

        (double Cost, double Distance, double Progress) best = (double.PositiveInfinity, double.PositiveInfinity, 0);
        foreach (StateList path in model.Data.Paths.Span)
        {
            for (int i = 1; i < path.Count && toStart > Nearer * diagonal; i++)
            {
                (double distance, double share) = Beside(chart, state, path.Row(i - 1), path.Row(i));
                double progress = ((1 - share) * path.Row(i - 1)[^1]) + (share * path.Row(i)[^1]);

                // Of several passes that are about as near, the earliest leaves nothing out.
                double cost = distance * (1 + (progress / 2));
                best = cost < best.Cost ? (cost, distance, progress) : best;
            }
        }

        return best.Distance + (Nearer * diagonal) < toStart ? best.Progress : 0;
    }
}
