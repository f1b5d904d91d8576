using System.Globalization;

namespace StableGp;

/// <summary>
/// Finds angles, rotation vectors and quaternions that wrap although no option names them, and has them made
/// continuous as named ones are. A column whose name says that it is a length is never taken for one.
/// </summary>
internal static class Wraps
{
    /// <summary>A step of this share of a wrap's size may be that wrap.</summary>
    private const double LeastShare = 0.6;

    /// <summary>Rounding may take a value this share beyond the range of its kind.</summary>
    private const double Overshoot = 0.002;

    private const double NormTolerance = 0.01;

    private static readonly Message Remedy = Message.Of($"a start or a measurement that has wrapped would make it turn "
        + $"a full circle, so give it continuous values, or use {Option.PresetTask} with {Option.Angles} or a pose");

    /// <param name="traces">The demonstrations.</param>
    /// <param name="axes">The columns of the state.</param>
    /// <param name="names">Of all columns.</param>
    /// <param name="found">Takes each wrap.</param>
    /// <param name="angles">Takes each angle that wraps; null if the model can have no angles.</param>
    public static Trace[] Undo(
        Trace[] traces, int[] axes, ValueList<string> names, List<Flaw> found, List<Angle>? angles)
    {
        Box box = Box.Around([.. traces.Select(trace => trace.States)]);
        int[] turning = Array.FindAll(axes, axis => !new ColumnName(names[axis]).IsLength);
        Wrap[] candidates =
            [.. SignChanges(axes, box, traces[0].States), .. Angles(turning, box), .. RotationVectors(turning, box)];
        HashSet<int> free = [.. axes];
        foreach (Wrap wrap in candidates.Where(wrap => free.IsSupersetOf(wrap.Axes)))
        {
            if (UndoInAll(traces, wrap) is (Trace[] undone, string place))
            {
                string columns = string.Join(", ", wrap.Axes.Select(axis => names[axis]));
                string kind = $"a wrap of {wrap.Kind}", action = $"made {columns} continuous in every demonstration";
                if (angles is not null && wrap.Axes is [int axis])
                {
                    angles.Add(new(axis, wrap.Size));
                    found.Add(new(
                        place, kind, $"{action}; it is an angle of the model, so starts and measurements may wrap"));
                }
                else
                {
                    found.Add(new(place, kind, action));
                    found.Add(new(place, $"the model does not know that {columns} may wrap", Remedy, IsWarning: true));
                }

                free.ExceptWith(wrap.Axes);
                traces = undone;
            }
        }

        return traces;
    }

    /// <summary>
    /// NAME:PERIOD if the leap to a sample is one column's, from one end of its range to the other, as when a servo's
    /// count wraps. The period is the roundest number that closes the leap to within two ordinary steps.
    /// </summary>
    public static string? Suggest(Trace trace, int i, ValueList<string> names)
    {
        double Rise(int axis) => Math.Abs(trace.States.Row(i)[axis] - trace.States.Row(i - 1)[axis]);
        int axis = trace.Axes.MaxBy(Rise);
        bool isAlone = Rise(axis) > 0.99 * trace.Step(i);
        bool spansRange = Rise(axis) > 0.9 * Box.Around(trace.States).Ranges[axis];
        if (!isAlone || !spansRange || new ColumnName(names[axis]).IsLength)
        {
            return null;
        }

        double usual = trace.Around(i, (trace with { Axes = [axis] }).Step), period = Rise(axis) + usual;
        double Rounded(int digits) =>
            double.Parse(period.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        double[] round = [Rounded(1), Math.Pow(2, Math.Round(Math.Log2(period))), Rounded(2), Rounded(3)];
        double best = round.FirstOrDefault(x => x >= Rise(axis) && x <= period + (2 * usual), Rounded(6));
        return Invariant($"{names[axis]}:{best}");
    }

    private static bool Within(Box box, int axis, double low, double high) =>
        box.Low[axis] >= low - (Overshoot * high) && box.High[axis] <= high + (Overshoot * high);

    /// <summary>Neighbouring columns within a bound, of which one ranges widely enough to hold a wrap.</summary>
    private static IEnumerable<int[]> Runs(int[] axes, Box box, int length, double bound) => axes
        .Select(first => Enumerable.Range(first, length).ToArray())
        .Where(run => run.All(axis => axes.Contains(axis) && Within(box, axis, -bound, bound)))
        .Where(run => run.Any(axis => box.High[axis] - box.Low[axis] > bound / 3));

    private static IEnumerable<Wrap> SignChanges(int[] axes, Box box, StateList states)
    {
        double NormError(int[] run) =>
            Vec.Median(Track.Spread(states.Count).Select(i => Math.Abs(Vec.Norm(states.Row(i).Slice(run[0], 4)) - 1)));
        Space quaternion = new(4, false, ValueList.Of(new Orientation(0, 1, 2, 3)), new([]));
        return Runs(axes, box, 4, 1).Where(run => NormError(run) < NormTolerance).OrderBy(NormError)
            .Select(run => new Wrap("a quaternion's sign", run, 2, quaternion.Aligned));
    }

    private static IEnumerable<Wrap> Angles(int[] axes, Box box)
    {
        foreach (double period in new[] { Math.Tau, 360 })
        {
            Space circle = new(1, false, new([]), ValueList.Of(new Angle(0, period)));
            foreach (int axis in axes)
            {
                bool fits = Within(box, axis, -period / 2, period / 2) || Within(box, axis, 0, period);
                if (fits && box.High[axis] - box.Low[axis] > period / 2)
                {
                    yield return new("an angle", [axis], period, circle.Aligned);
                }
            }
        }
    }

    private static IEnumerable<Wrap> RotationVectors(int[] axes, Box box) =>
        Runs(axes, box, 3, Math.Tau).Select(run => new Wrap("a rotation vector", run, Math.Tau, NearestVector));

    /// <summary>r and r (1 + 2πk/|r|) are the same rotation.</summary>
    private static State NearestVector(State r, State near)
    {
        double angle = Vec.Norm(r.Span);
        if (angle <= 1e-9)
        {
            return r;
        }

        double turns = Math.Round(((Vec.Dot(r.Span, near.Span) / angle) - angle) / Math.Tau);
        return r.Times(1 + (Math.Tau / angle * turns));
    }

    /// <summary>
    /// The continuous traces and the first place that changed, or null if none wraps. Later demonstrations are unwound
    /// backwards, from the branch on which the first one ends.
    /// </summary>
    private static (Trace[] Traces, string Place)? UndoInAll(Trace[] traces, Wrap wrap)
    {
        Trace[] undone = [.. traces];
        string? place = null;
        for (int n = 0; n < traces.Length; n++)
        {
            State? end = n == 0 ? null : undone[0].States[^1];
            if (FirstWrap(traces[n] with { Axes = wrap.Axes }, wrap, end) is int at)
            {
                undone[n] = traces[n] with { States = Unwinding.Continuous(traces[n].States, wrap.Align, end) };
                place ??= traces[n].Place(at);
            }
        }

        return place is null ? null : (undone, place);
    }

    /// <summary>The first sample that wraps; 0 if the whole path is on another branch than an end; else null.</summary>
    private static int? FirstWrap(Trace trace, Wrap wrap, State? end)
    {
        if (trace.Count < Trace.FewSamples)
        {
            return null;
        }

        int[] wide = [.. Enumerable.Range(1, trace.Count - 1).Where(i => trace.Step(i) > LeastShare * wrap.Size)];
        if (wide.Length > 0)
        {
            return wide.Any(i => Closes(trace, wrap, i)) ? wide[0] : null;
        }

        if (end is null)
        {
            return null;
        }

        (State last, State goal) = (wrap.Part(trace.States, trace.Count - 1), wrap.Part(end.Span));
        bool endsOnOtherBranch =
            last.DistanceTo(goal) > LeastShare * wrap.Size && wrap.Miss(last, goal) < wrap.Size / 10;
        return endsOnOtherBranch ? 0 : null;
    }

    /// <summary>
    /// Whether a step is an ordinary one once the wrap is taken out of it, for the time that it took.
    /// </summary>
    private static bool Closes(Trace trace, Wrap wrap, int i)
    {
        double Rest(int k) => wrap.Miss(wrap.Part(trace.States, k), wrap.Part(trace.States, k - 1));
        double usual = trace.Around(i, Rest);
        double intervals = (trace.Time(i) - trace.Time(trace.HeldSince(i - 1))) * (trace.Count - 1) / trace.Duration;
        bool isFinelySampled = Rest(i) < wrap.Size / 3 && usual < wrap.Size / 6;
        return isFinelySampled && Rest(i) < Math.Max(wrap.Size / 100, 4 * usual * Math.Max(1, intervals));
    }

    /// <param name="Kind">What the note calls it.</param>
    /// <param name="Axes">Its columns, which are neighbours.</param>
    /// <param name="Size">How far it leaps.</param>
    /// <param name="Nearest">The value that means the same as the first and is nearest the second.</param>
    private sealed record Wrap(string Kind, int[] Axes, double Size, Func<State, State, State> Nearest)
    {
        public State Part(StateList states, int i) => Part(states.Row(i));

        public double Miss(State value, State near) => Nearest(value, near).DistanceTo(near);

        public void Align(Span<double> row, ReadOnlySpan<double> near) =>
            Nearest(Part(row), Part(near)).Span.CopyTo(row[Axes[0]..]);

        public State Part(ReadOnlySpan<double> row) => State.Own(row.Slice(Axes[0], Axes.Length).ToArray());
    }
}
