namespace StableGp;

/// <summary>Makes angles, rotation vectors and quaternions continuous, on one branch in all demonstrations.</summary>
internal static class Wraps
{
    private const double Turn = 2 * Math.PI;

    public static Trace[] Undo(Trace[] traces, int[] axes, ValueList<string> names, List<Flaw> found)
    {
        Box box = Box.Around([.. traces.Select(trace => trace.States)]);
        HashSet<int> free = [.. axes];
        foreach (Wrap wrap in Kinds(axes, box, traces[0].States).Where(wrap => free.IsSupersetOf(wrap.Axes)))
        {
            Trace[] undone = [.. traces];
            string? first = null;
            for (int n = 0; n < traces.Length; n++)
            {
                if (Undo(traces[n] with { Axes = wrap.Axes }, wrap, undone[0].States, n > 0) is var (states, at))
                {
                    (undone[n], first) = (traces[n] with { States = states }, first ?? traces[n].Place(at));
                }
            }

            if (first is not null)
            {
                string columns = string.Join(", ", wrap.Axes.Select(axis => names[axis]));
                found.Add(new(first, $"a wrap of {wrap.Kind}", $"made {columns} continuous in every demonstration; "
                    + "the model needs continuous values too, unless --preset task reads them as --angles or a pose"));
                free.ExceptWith(wrap.Axes);
                traces = undone;
            }
        }

        return traces;
    }

    // What each run of columns could be, going by its range.
    private static IEnumerable<Wrap> Kinds(int[] axes, Box box, StateList states)
    {
        bool Within(int axis, double low, double high) =>
            box.Low[axis] >= low - (high / 500) && box.High[axis] <= high + (high / 500);
        IEnumerable<int[]> Runs(int length, double bound) => axes
            .Select(first => Enumerable.Range(first, length).ToArray())
            .Where(run => run.All(axis => axes.Contains(axis) && Within(axis, -bound, bound))
                && run.Any(axis => box.High[axis] - box.Low[axis] > bound / 3));
        double NormError(int[] run) =>
            Vec.Median(Track.Spread(states.Count).Select(i => Math.Abs(Vec.Norm(states.Row(i).Slice(run[0], 4)) - 1)));
        return
        [
            .. Runs(4, 1).Where(run => NormError(run) < 0.01).OrderBy(NormError).Select(run =>
                new Wrap("a quaternion's sign", run, 2, (q, near) => Vec.Dot(q.Span, near.Span) < 0 ? q.Times(-1) : q)),
            .. new[] { Turn, 360 }.SelectMany(period => axes
                .Where(axis => Within(axis, -period / 2, period / 2) || Within(axis, 0, period))
                .Where(axis => box.High[axis] - box.Low[axis] > period / 2)
                .Select(axis => new Wrap("an angle", [axis], period, (angle, near) =>
                    State.Of(angle[0] + (period * Math.Round((near[0] - angle[0]) / period)))))),

            // r and r (1 + 2πk/|r|) are the same rotation.
            .. Runs(3, Turn).Select(run => new Wrap("a rotation vector", run, Turn, (r, near) =>
                Vec.Norm(r.Span) is > 1e-9 and double angle
                    ? r.Times(1 + (Turn / angle * Math.Round(((Vec.Dot(r.Span, near.Span) / angle) - angle) / Turn)))
                    : r)),
        ];
    }

    // The continuous samples and the first that changed; null if there is no wrap, or a leap that is none.
    private static (StateList States, int At)? Undo(Trace trace, Wrap wrap, StateList leader, bool follows)
    {
        State Part(StateList states, int i) => State.From(wrap.Axes.Select(axis => states.Row(i)[axis]));
        double Miss(State value, State near) => wrap.Nearest(value, near).DistanceTo(near);
        double Residual(int i) => Miss(Part(trace.States, i), Part(trace.States, i - 1));
        bool Closes(int i) => Residual(i) < wrap.Size / 3 && trace.Around(i, Residual) is double usual
            && usual < wrap.Size / 6
            && Residual(i) < Math.Max(wrap.Size / 100, 4 * usual * Math.Max(1, Intervals(trace, i)));
        int[] leaps = [.. Enumerable.Range(1, trace.Count - 1).Where(i => trace.Step(i) > 0.6 * wrap.Size)];

        State goal = Part(leader, leader.Count - 1), end = Part(trace.States, trace.Count - 1);
        bool isApart = follows && end.DistanceTo(goal) > 0.6 * wrap.Size && Miss(end, goal) < wrap.Size / 10;
        if (trace.Count < Trace.FewSamples || (leaps.Length == 0 ? !isApart : !leaps.Any(Closes)))
        {
            return null;
        }

        // Later demonstrations are unwound backwards, from the branch on which the first one ends.
        double[] values = trace.States.Span.ToArray();
        State near = follows ? goal : Part(trace.States, 0);
        for (int k = 0; k < trace.Count; k++)
        {
            int i = follows ? trace.Count - 1 - k : k;
            near = wrap.Nearest(Part(trace.States, i), near);
            for (int j = 0; j < wrap.Axes.Length; j++)
            {
                values[(i * trace.States.Dimension) + wrap.Axes[j]] = near[j];
            }
        }

        return (new(trace.States.Dimension, values), leaps.FirstOrDefault());
    }

    // How many usual intervals the step to a sample took.
    private static double Intervals(Trace trace, int i) =>
        (trace.Time(i) - trace.Time(trace.HeldSince(i - 1))) * (trace.Count - 1) / trace.Duration;

    /// <param name="Kind">What the note calls it.</param>
    /// <param name="Axes">Its columns.</param>
    /// <param name="Size">How far it leaps.</param>
    /// <param name="Nearest">The value that means the same as the first and is nearest the second.</param>
    private sealed record Wrap(string Kind, int[] Axes, double Size, Func<State, State, State> Nearest);
}
