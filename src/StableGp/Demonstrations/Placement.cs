namespace StableGp;

/// <summary>Settles the goal, the scale of the axes and the clock of a recording.</summary>
internal static class Placement
{
    /// <summary>Ends further than this share of the diagonal from their mean hardly share a goal.</summary>
    private const double WideSpread = 0.1;

    private const double MixedUnitsRatio = 100;

    public static Frame ChooseFrame(Recording recording, PrepareOptions options, List<string> notes)
    {
        State[] ends = [.. recording.Demonstrations.Select(demo => demo.States[^1])];
        State centre = State.From(Enumerable.Range(0, ends[0].Dimension).Select(a => Mean(ends.Select(end => end[a]))));
        State goal = options.Goal ?? centre;
        notes.Add($"goal {Brief(goal)}: {(options.Goal is null ? "the mean of the ends" : "as given")}");

        Box bounds = recording.Bounds();
        Frame frame = Frame.Unscaled(goal);
        double widest = bounds.Ranges.Max(), narrowest = bounds.Ranges.Where(range => range > 0).Min();
        if (options.Scaling == Scaling.Axes)
        {
            // An axis that varies only by round-off is constant, and must not be magnified.
            double Scale(double range, int axis) => range > 1e-12 * Math.Abs(bounds.Low[axis]) ? range : widest;
            frame = new(goal, State.From(bounds.Ranges.Select(Scale)));
            notes.Add($"scaled the axes by their ranges {Brief(frame.Scale)}");
        }
        else if (widest > MixedUnitsRatio * narrowest)
        {
            notes.Add(Invariant($"warning: the ranges of the axes differ {widest / narrowest:G3}-fold")
                + "; if their units differ, use --scale axes");
        }

        double spread = ends.Max(end => frame.ToModel(end).DistanceTo(frame.ToModel(centre))) / Extent(bounds, frame);
        if (spread > WideSpread)
        {
            notes.Add(Invariant($"warning: the ends lie up to {100 * spread:F0}% of the diagonal from their mean")
                + ", so they hardly share a goal"
                + (options.Alignment == Alignment.Bridge ? "; --align shift moves each demonstration there" : ""));
        }

        return frame;
    }

    public static double Extent(Box bounds, Frame frame) =>
        Vec.Distance(frame.ToModel(bounds.Low).Span, frame.ToModel(bounds.High).Span);

    /// <summary>Whether the recording has a clock. Without one, time counts samples.</summary>
    public static bool IsTimed(Recording recording, PrepareOptions options) =>
        options.SampleInterval is not null || recording.Demonstrations.All(demo => demo.Times.Count > 0);

    public static double[] Times(Demonstration demo, PrepareOptions options, bool isTimed) =>
        isTimed && options.SampleInterval is null
            ? [.. demo.Times.Select(time => time - demo.Times[0])]
            : [.. Enumerable.Range(0, demo.States.Count).Select(i => i * (options.SampleInterval ?? 1))];

    public static Track[] Tracks(Recording recording, Frame frame, PrepareOptions options, List<string> notes)
    {
        bool isTimed = IsTimed(recording, options);
        int shifted = 0;
        Track Place(Demonstration demo, int index)
        {
            StateList states = demo.States;
            if (options.Alignment == Alignment.Shift && states[^1] is var end && !end.Equals(frame.Goal))
            {
                (states, shifted) = (states.Map(state => frame.Goal.Plus(state.Minus(end))), shifted + 1);
            }

            return new(index + 1, states, frame.ToModel(states), Times(demo, options, isTimed));
        }

        Track[] tracks = [.. recording.Demonstrations.Select(Place)];
        if (shifted > 0)
        {
            notes.Add($"shifted {Wording.Count(shifted, "demonstration")} to end at the goal");
        }

        return tracks;
    }

    /// <summary>Exact when the values agree, and the same in whatever order they come.</summary>
    private static double Mean(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[0] + sorted.Average(value => value - sorted[0]);
    }

    private static string Brief(State state) => $"({string.Join(", ", state.Select(x => Invariant($"{x:G6}")))})";
}
