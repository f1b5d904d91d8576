namespace StableGp;

/// <summary>
/// Makes turns continuous. Within a demonstration each sample takes the signs and whole turns nearest the one before,
/// and all demonstrations take the same ones at their end.
/// </summary>
internal static class Unwinding
{
    /// <summary>Refuses a quaternion that is far from unit norm.</summary>
    public static Problem? Check(Recording recording, Space space) => (
        from demo in recording.Demonstrations.Index()
        where space.Orientations.Count > 0
        from row in Enumerable.Range(0, demo.Item.States.Count)
        let fault = space.Fault(demo.Item.States.Row(row)[..space.Dimension])
        where fault is not null
        select new Problem($"demonstration {demo.Index + 1}, row {row + 1}", fault)).FirstOrDefault();

    /// <summary>
    /// A tracker writes a lost pose as zeros. With no turn for an orientation, screening takes it for a lost marker.
    /// </summary>
    public static Recording Unblank(Recording recording, Space space)
    {
        State Filled(State state) => Vec.MaxAbs(state.Span[..space.Dimension]) > 0
            ? state
            : State.From(state.Select((x, axis) => space.Orientations.Any(q => q.W == axis) ? 1 : x));
        return space.Orientations.Count == 0 || space.Position.Count < 2 ? recording : recording with
        {
            Demonstrations =
                new(recording.Demonstrations.Select(demo => demo with { States = demo.States.Map(Filled) })),
        };
    }

    /// <summary>Columns beyond the space's are left as they are.</summary>
    public static Recording Apply(Recording recording, Space space)
    {
        if (!space.Turns)
        {
            return recording;
        }

        StateList[] paths = [.. recording.Demonstrations.Select(demo => Continuous(demo.States, space, null))];
        State end = Mean([.. paths.Select(path => path[^1])], space);
        StateList[] Ending(State near) => [.. paths.Select(path => Continuous(path, space, near))];

        // Of the two signs, keep the one that most samples were written with.
        StateList[] joined = Ending(end);
        foreach (Orientation q in space.Orientations)
        {
            int votes = joined.Zip(recording.Demonstrations).Sum(entry => Enumerable.Range(0, entry.First.Count)
                .Sum(i => Math.Sign(q.Dot(entry.First.Row(i), entry.Second.States.Row(i)))));
            end = State.From(end.Select((x, axis) => votes < 0 && q.Axes().Contains(axis) ? -x : x));
        }

        return recording with
        {
            Demonstrations =
                new(recording.Demonstrations.Zip(Ending(end), (demo, path) => demo with { States = path })),
        };
    }

    /// <summary>
    /// The mean of poses, however each is written. For quaternions it is the leading eigenvector of Σ qqᵀ, and for
    /// angles the plain mean on the branch of the median one.
    /// </summary>
    public static State Mean(State[] states, Space space)
    {
        State median = State.From(states[0].Select((_, axis) => Vec.Median(states.Select(state => state[axis]))));
        State[] aligned = [.. states.Select(state => space.Aligned(state, median))];
        double[] mean = [.. median.Select((_, axis) => Mean(aligned.Select(state => state[axis])))];
        foreach (Orientation q in space.Orientations)
        {
            State leading = states.MaxBy(one => states.Sum(other => Math.Pow(q.Dot(one.Span, other.Span), 2)))!;
            bool agree =
                states.All(state => Math.Abs(q.Dot(state.Span, leading.Span)) >= q.Dot(state.Span, state.Span));
            for (int round = 0; round < 200 && !agree; round++)
            {
                leading = Space.Changed(
                    states.Aggregate(State.Zero(mean.Length), (sum, x) => sum.Plus(x, q.Dot(x.Span, leading.Span))),
                    q.Normalize);
            }

            foreach (int axis in q.Axes())
            {
                mean[axis] = leading[axis];
            }
        }

        return State.Own(mean);
    }

    /// <summary>
    /// The one way to undo wraps: each sample is written as near its neighbour as it can be. It goes forwards from the
    /// first sample, or backwards from a last one that is made to lie near an end.
    /// </summary>
    public static StateList Continuous(StateList path, Action<Span<double>, ReadOnlySpan<double>> align, State? end)
    {
        double[] rows = path.Span.ToArray();
        ReadOnlySpan<double> near = end is null ? path.Row(0) : end.Span;
        for (int i = 0; i < path.Count; i++)
        {
            Span<double> row = rows.AsSpan((end is null ? i : path.Count - 1 - i) * path.Dimension, path.Dimension);
            align(row, near);
            near = row;
        }

        return new(path.Dimension, rows);
    }

    /// <summary>Exact when the values agree, and the same in whatever order they come.</summary>
    private static double Mean(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[0] + sorted.Average(value => value - sorted[0]);
    }

    private static StateList Continuous(StateList path, Space space, State? end)
    {
        void Align(Span<double> row, ReadOnlySpan<double> near)
        {
            space.Normalize(row);
            space.Align(row, near);
        }

        return Continuous(path, Align, end);
    }
}
