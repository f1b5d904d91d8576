namespace StableGp;

/// <summary>
/// Adds a smooth bump in progress for each via-point. A bump is zero at the start, so the run in the model's own
/// coordinates stays as it is, and its peak puts one of that run's steps, or a whole pause, exactly on the point.
/// </summary>
internal sealed class ViaBending
{
    /// <summary>
    /// A bump reaches this share of the motion to each side, or further if it must to keep the steps short.
    /// </summary>
    private const double Width = 0.25;

    /// <summary>A bump adds at most this share of the longest step to a step, if the motion has room for it.</summary>
    private const double AddedStep = 0.8;

    /// <summary>A step shorter than this share of the mean is more or less a pause.</summary>
    private const double Slow = 0.25;

    /// <summary>In one pause a demonstration drifts by at most so many diagonals.</summary>
    private const double Drift = 0.01;

    /// <summary>A via-point this many diagonals from the approach of a key pose lies on it.</summary>
    private const double OnApproach = 0.005;

    /// <summary>To get room, a bump may lie where the run is this many times as far from its point.</summary>
    private const double Further = 1.5;

    private const int Knots = 64, LongestRun = 100_000;

    private readonly TrainingSet data;
    private readonly Held[] held;
    private readonly List<State> run;

    /// <summary>The steps that can still take a bump, in the order of the run.</summary>
    private readonly List<State> free;

    /// <summary>
    /// Rows of the share of the run's moving time that has passed, and the progress. A pause stays still.
    /// </summary>
    private readonly StateList places;

    /// <summary>The height that a slope of 1 over the whole run may gain.</summary>
    private readonly double room;

    private ViaBending(StableModel model, State start, Held[] held)
    {
        (data, this.held, run) = (model.Data, held, [start]);
        while (run.Count < LongestRun && model.Remaining(run[^1]) > 1e-6 * data.Diagonal)
        {
            run.Add(model.Step(run[^1]).Next);
        }

        free = [.. run.Where(state => state.Progress() > start.Progress() && state.Progress() < 1 - 1e-6)
            .DistinctBy(state => state.Progress())];
        State[] ordered = [.. free.Prepend(start).Append(data.Chart.Goal).OrderBy(state => state.Progress())];
        double[] steps = [.. ordered.Zip(ordered.Skip(1), data.Chart.Distance)], passed = new double[ordered.Length];
        double slow = Slow * steps.Average();
        for (int i = 0; i < steps.Length; i++)
        {
            passed[i + 1] = passed[i] + (slow > 0 ? Math.Clamp(steps[i] / slow, 1e-3, 1) : 1);
        }

        places = StateList.From(ordered.Select((state, i) => State.Of(passed[i] / passed[^1], state.Progress())));
        room = AddedStep * steps.Max() * passed[^1];
    }

    private Space Space => data.Space;

    /// <summary>
    /// The model's bend with the bumps, and the via-points with the progress at which each is passed.
    /// </summary>
    public static Outcome<(Bend? Bend, ValueList<ViaPoint> Timed)> Bend(
        StableModel model, State start, ValueList<ViaPoint> vias, IEnumerable<Held> held) =>
        vias.Count == 0 ? (model.Data.Chart.Bend, vias) : new ViaBending(model, start, [.. held]).Bend(vias);

    private Outcome<(Bend? Bend, ValueList<ViaPoint> Timed)> Bend(ValueList<ViaPoint> vias)
    {
        Bump[] bumps = new Bump[vias.Count];
        foreach ((int index, ViaPoint via) in vias.Index().OrderBy(entry => entry.Item.Progress is null))
        {
            if (via.Progress <= run[0].Progress() || PeakFor(via) is not { } peak)
            {
                return new Problem($"via-point {index + 1}", "no step is left for it between this start and the goal");
            }

            State[] top = PauseAround(via, peak.State);
            bumps[index] = new(peak, [.. top.Select(state => PeakAt(via, state))]);
            free.RemoveAll(top.Contains);
        }

        double[] zeros =
        [
            0, 1,
            .. bumps.SelectMany(bump => new[] { bump.Top[0].Place, bump.Top[^1].Place }),
            .. held.SelectMany(span => new[] { PlaceOf(span.From), PlaceOf(span.To) }),
        ];
        State Row(double progress) => Space.WithProgress(
            bumps.Aggregate(ShiftAt(progress), (sum, bump) => sum.Plus(bump.At(PlaceOf(progress), zeros))), progress);
        IEnumerable<double> knots = Enumerable.Range(0, Knots + 1).Select(k => (double)k / Knots)
            .Concat(run.Concat(data.Chart.Bend?.Shifts.AsEnumerable() ?? []).Select(state => state.Progress()));
        ValueList<ViaPoint> timed =
            new(vias.Zip(bumps, (via, bump) => new ViaPoint(via.Point, bump.Peak.State.Progress())));
        return (new Bend(Space, StateList.From(knots.Distinct().Order().Select(Row))), timed);
    }

    /// <summary>
    /// The step nearest a given progress. Otherwise the one that needs the lowest bump, or one not much higher if that
    /// is too near an end for short steps.
    /// </summary>
    private Peak? PeakFor(ViaPoint via)
    {
        Peak[] peaks = [.. free.Select(state => PeakAt(via, state)).Where(LeavesKeyPoses)];
        if (via.Progress is double given)
        {
            return peaks.MinBy(peak => Math.Abs(peak.State.Progress() - given));
        }

        double least = peaks.Select(peak => peak.LeastWidth).DefaultIfEmpty().Min();
        double Cramping(Peak peak) => Math.Max(1, peak.LeastWidth / Math.Min(peak.Place, 1 - peak.Place));
        return peaks.Where(peak => !(peak.LeastWidth > Further * least))
            .MinBy(peak => (Cramping(peak), peak.LeastWidth));
    }

    private bool LeavesKeyPoses(Peak peak) =>
        data.Chart.Measure(peak.Height.Span) <= OnApproach * data.Diagonal
        || !held.Any(span => span.Contains(peak.State.Progress()));

    private Peak PeakAt(ViaPoint via, State state)
    {
        State shift = ShiftAt(state.Progress()), point = Space.Aligned(Space.Completed(via.Point, state)!, state);
        State height = Space.Difference(point, Space.Moved(state, -1, shift)).Minus(shift);
        return new(state, PlaceOf(state.Progress()), height, Ease.Slope * data.Chart.Measure(height.Span) / room);
    }

    /// <summary>
    /// The steps round one during which the nearest demonstration pauses, as far as they may move to the via-point; or
    /// that step alone.
    /// </summary>
    private State[] PauseAround(ViaPoint via, State step)
    {
        int demo = GripperKeys.Nearest(data, step), at = free.IndexOf(step);
        State Shown(int index) => GripperKeys.StateAt(data, demo, free[index].Progress());
        bool Pauses(int index, int neighbour) =>
            index >= 0 && index < free.Count
            && Math.Abs(run.IndexOf(free[index]) - run.IndexOf(free[neighbour])) == 1
            && Math.Sign(free[index].Progress() - free[neighbour].Progress()) == index - neighbour
            && data.Chart.Distance(Shown(index), Shown(neighbour)) < Slow * data.MeanStep
            && data.Chart.Distance(Shown(index), Shown(at)) < Drift * data.Diagonal
            && LeavesKeyPoses(PeakAt(via, free[index]));

        (int first, int last) = (at, at);
        while (Pauses(first - 1, first))
        {
            first--;
        }

        while (Pauses(last + 1, last))
        {
            last++;
        }

        return [.. free[first..(last + 1)]];
    }

    private State ShiftAt(double progress) =>
        Space.Changed(State.Zero(Space.Dimension), shift => data.Chart.Bend?.At(progress, shift));

    private double PlaceOf(double progress) =>
        Space.Changed(State.Zero(1), place => Routes.At(places, progress, place))[0];

    /// <summary>What it takes to put one step on a via-point.</summary>
    private sealed record Peak(State State, double Place, State Height, double LeastWidth);

    /// <summary>The step that was chosen, and all that lie on the point with it.</summary>
    private sealed record Bump(Peak Peak, Peak[] Top)
    {
        /// <summary>The height at a place. On each side it falls to nothing by the nearest of the zeros.</summary>
        public State At(double place, double[] zeros)
        {
            int next = Array.FindIndex(Top, peak => peak.Place >= place);
            if (next > 0)
            {
                (Peak from, Peak to) = (Top[next - 1], Top[next]);
                return from.Height.Plus(to.Height - from.Height, (place - from.Place) / (to.Place - from.Place));
            }

            (Peak edge, int side) = next == 0 ? (Top[0], -1) : (Top[^1], 1);
            double width = zeros.Select(zero => side * (zero - edge.Place)).Where(distance => distance > 0)
                .Append(Math.Max(Width, edge.LeastWidth)).Min();
            return edge.Height.Times(Ease.At(1 - (Math.Abs(place - edge.Place) / width)));
        }
    }
}
