using System.Globalization;

namespace StableGp;

/// <summary>Settles the goal, the scale of the axes and the clock of a recording.</summary>
internal static class Placement
{
    /// <summary>Ends further than this share of the diagonal from their mean hardly share a goal.</summary>
    private const double WideSpread = 0.1;

    private const double MixedUnitsRatio = 100;

    public static Chart ChooseChart(Recording recording, PrepareOptions options, List<string> notes)
    {
        State[] ends = [.. recording.Demonstrations.Select(demo => demo.States[^1])];
        State centre = State.From(Enumerable.Range(0, ends[0].Dimension).Select(a => Mean(ends.Select(end => end[a]))));
        State goal = options.Goal ?? centre;
        notes.Add($"goal {Brief(goal, 9)}: {(options.Goal is null ? "the mean of the ends" : "as given")}");

        Box bounds = recording.Bounds();
        State scales = Scales(recording, bounds);
        Chart chart = options.Scaling == Scaling.Axes ? new(new ScaledAxes(goal, scales)) : Chart.Plain(goal);
        NoteScales(scales, options.Scaling, notes);

        double spread = ends.Max(end => chart.ToModel(end).DistanceTo(chart.ToModel(centre))) / Extent(bounds, chart);
        if (spread > WideSpread)
        {
            notes.Add(Invariant($"warning: the ends lie up to {100 * spread:F0}% of the diagonal from their mean")
                + ", so they hardly share a goal"
                + (options.Alignment == Alignment.Bridge ? "; --align shift moves each demonstration there" : ""));
        }

        double gap = Vec.Norm(chart.ToModel(centre).Span) / Extent(bounds, chart);
        if (gap > WideSpread && options.Alignment == Alignment.Bridge)
        {
            notes.Add(Invariant($"warning: the goal is {100 * gap:F0}% of the diagonal from the mean of the ends")
                + ", so the way there is a straight line; --align shift moves the demonstrations instead");
        }

        return chart;
    }

    public static double Extent(Box bounds, Chart chart) =>
        Vec.Distance(chart.ToModel(bounds.Low).Span, chart.ToModel(bounds.High).Span);

    /// <summary>Whether the recording has a clock. Without one, time counts samples.</summary>
    public static bool IsTimed(Recording recording, PrepareOptions options) =>
        options.SampleInterval is not null || recording.Demonstrations.All(demo => demo.Times.Count > 0);

    public static double[] Times(Demonstration demo, PrepareOptions options, bool isTimed) =>
        isTimed && options.SampleInterval is null
            ? [.. demo.Times.Select(time => time - demo.Times[0])]
            : [.. Enumerable.Range(0, demo.States.Count).Select(i => i * (options.SampleInterval ?? 1))];

    public static Track[] Tracks(Recording recording, Chart chart, PrepareOptions options, List<string> notes)
    {
        bool isTimed = IsTimed(recording, options);
        int shifted = 0;
        Track Place(Demonstration demo, int index)
        {
            StateList states = demo.States;
            if (options.Alignment == Alignment.Shift && states[^1] is var end && !end.Equals(chart.Goal))
            {
                (states, shifted) = (states.Map(state => chart.Goal.Plus(state.Minus(end))), shifted + 1);
            }

            return new(index + 1, states, chart.ToModel(states), Times(demo, options, isTimed));
        }

        Track[] tracks = [.. recording.Demonstrations.Select(Place)];
        if (shifted > 0)
        {
            notes.Add($"shifted {Wording.Count(shifted, "demonstration")} to end at the goal");
        }

        return tracks;
    }

    private static void NoteScales(State scales, Scaling scaling, List<string> notes)
    {
        if (scaling == Scaling.Axes)
        {
            notes.Add($"scaled the axes by their ranges {Brief(scales, 6)}");
        }
        else if (scales.Max() / scales.Min() is > MixedUnitsRatio and double ratio)
        {
            notes.Add(Invariant($"warning: the ranges of the axes differ {ratio:N0}-fold")
                + "; if their units differ, use --scale axes");
        }
    }

    /// <summary>
    /// Each axis's range. One that only jitters is constant, and takes the widest so as not to be magnified.
    /// </summary>
    private static State Scales(Recording recording, Box bounds)
    {
        double widest = bounds.Ranges.Max();
        bool OnlyJitters(int axis, double range)
        {
            // White noise spans about five of its median second differences; a motion spans very many.
            double Bend(StateList path, int i) =>
                path.Row(i)[axis] - (2 * path.Row(i + 1)[axis]) + path.Row(i + 2)[axis];
            double[] bends = [.. recording.Demonstrations
                .SelectMany(demo => Enumerable.Range(0, demo.States.Count - 2).Select(i => Bend(demo.States, i)))];
            return bends.Length >= 30 && range < 10.13 * Vec.Median(bends.Select(Math.Abs));
        }

        bool IsConstant(int axis, double range) =>
            range <= 1e-12 * Math.Abs(bounds.Low[axis])
                || (widest > MixedUnitsRatio * range && OnlyJitters(axis, range));
        return State.From(bounds.Ranges.Select((range, axis) => IsConstant(axis, range) ? widest : range));
    }

    /// <summary>Exact when the values agree, and the same in whatever order they come.</summary>
    private static double Mean(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[0] + sorted.Average(value => value - sorted[0]);
    }

    private static string Brief(State state, int digits) =>
        $"({string.Join(", ", state.Select(x => x.ToString($"g{digits}", CultureInfo.InvariantCulture)))})";
}
