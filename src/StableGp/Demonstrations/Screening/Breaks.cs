namespace StableGp;

/// <summary>Settles where a path breaks off: it fills gaps, begins new demonstrations, and refuses the rest.</summary>
/// <param name="trace">The path, without its lost samples.</param>
/// <param name="diagonal">That of the whole recording.</param>
/// <param name="names">Those of its columns.</param>
/// <param name="found">Takes what is done.</param>
internal sealed class Breaks(Trace trace, double diagonal, ValueList<string> names, List<Flaw> found)
{
    /// <summary>
    /// Leaps below these shares of the diagonal get only a warning. One that lies along the path, as when a stream
    /// loses samples, changes the pace but not the shape.
    /// </summary>
    private const double Harmless = 0.1, HarmlessAlongPath = 0.25;

    /// <summary>A straight line across more than this share of the time is a guess.</summary>
    private const double LongGap = 0.3;

    /// <summary>A sample is late after this many intervals: one is missing, but for the clock's jitter.</summary>
    private const double Late = 1.9;

    /// <summary>A gap is worth filling from this share of the time, and of the diagonal, on.</summary>
    private const double Noticeable = 0.02;

    private readonly HashSet<int> starts = [], frozen = [];
    private readonly Dictionary<int, int> fills = [];
    private readonly Dictionary<int, double> delays = [];

    public Outcome<Demonstration[]> Settle(Leaps policy, IReadOnlyCollection<int> held, bool fillsPauses)
    {
        HashSet<int> leaps = [.. trace.Leaps(diagonal)];
        double interval = Vec.Median(Track.Spread(trace.Count - 1).Select(i => Elapsed(i + 1)).Where(time => time > 0)
            .DefaultIfEmpty(1));
        for (int i = 1; i < trace.Count; i++)
        {
            bool isSkipped = trace.Origin(i) > trace.Origin(i - 1) + 1;
            bool isLate = IsLate(i, interval) && (fillsPauses || trace.Step(i) > Noticeable * diagonal);
            bool isLeap = leaps.Contains(i);
            if ((isLeap || isSkipped || isLate) && Settle(i, isLeap, interval, policy) is { } open)
            {
                return open;
            }
        }

        bool isWhole = starts.Count + fills.Count == 0 && ReferenceEquals(trace.States, trace.Recorded.States);
        return isWhole ? [trace.Recorded] : Pieces(held);
    }

    private double Elapsed(int i) => trace.Time(i) - trace.Time(i - 1);

    private bool IsLate(int i, double interval) => trace.Count >= Trace.FewSamples
        && Elapsed(i) > Math.Max(Late * interval, Noticeable * trace.Duration)
        && Elapsed(i) > Late * trace.Around(i, Elapsed);

    private Problem? Settle(int i, bool isLeap, double interval, Leaps policy)
    {
        // A gap is a step for which time has passed, with no sample or a frozen one.
        int from = isLeap ? trace.HeldSince(i - 1) : i - 1;
        double step = trace.Step(i), time = trace.Time(i) - trace.Time(from);
        bool isGap = !isLeap || trace.IsGap(i), isSmall = step < Harmless * diagonal;
        bool isShortGap = isGap && (isSmall || time < LongGap * trace.Duration);
        bool isAlong = !isGap && trace.IsAlongPath(i) && step < HarmlessAlongPath * diagonal;
        bool canSplit = i - starts.DefaultIfEmpty().Max() > 2 && trace.Count - i > 2;
        bool restarts = isLeap && Leap.CouldRestart(step, diagonal)
            && Leap.LeavesGoal(step, trace.Distance(i - 1, trace.Count - 1));
        bool shouldSplit = restarts ? policy != Leaps.Bridge : policy == Leaps.Split && !isShortGap && !isSmall;
        string finding = Describe(from, i, isGap);
        if (canSplit && shouldSplit)
        {
            starts.Add(i);
            found.Add(new(trace.Place(i), finding, "a new demonstration begins there"));
        }
        else if (isShortGap || policy == Leaps.Bridge)
        {
            Bridge(from, i, isGap, interval);
            found.Add(new(trace.Place(i), finding, "bridged it in a straight line"));
        }
        else if (isSmall || isAlong)
        {
            Message advice = Message.Of($"it is learned as motion; if samples were lost, give {Option.LeapsBridge}; "
                + $"if it is a gripper or a finger, name it with {Option.PresetTask} {Option.Carry}");
            found.Add(new(trace.Place(i), finding, advice, IsWarning: true));
        }
        else
        {
            return Refusal(i, finding, canSplit);
        }

        return null;
    }

    private string Describe(int from, int i, bool isGap)
    {
        double step = trace.Step(i);
        string size = Invariant($"{step:G3}, {100 * step / diagonal:F0}% of the diagonal");
        if (!isGap)
        {
            double ratio = step / trace.Around(i, trace.Step);
            int widest = trace.Axes.MaxBy(axis => Math.Abs(trace.States[i][axis] - trace.States[i - 1][axis]));
            return Invariant($"a leap of {size} and {ratio:F0} times the steps around it, most in {names[widest]}");
        }

        string kind = from < i - 1 ? "a frozen value" : "a gap", unit = trace.IsTimed ? "s" : "samples";
        return Invariant(
            $"{kind} of {trace.Time(i) - trace.Time(from):G3} {unit}, across which the path moves by {size}");
    }

    /// <summary>A gap keeps its time. A leap gets as much as the pace around it needs.</summary>
    private void Bridge(int from, int i, bool isGap, double interval)
    {
        double needed =
            isGap ? (trace.Time(i) - trace.Time(from)) / interval : trace.Step(i) / trace.Around(i, trace.Step);
        fills[i] = (int)Math.Clamp(Math.Round(needed), 1, Most);
        if (isGap)
        {
            frozen.UnionWith(Enumerable.Range(from + 1, i - from - 1));
        }
        else
        {
            delays[i] = (fills[i] * interval) - Elapsed(i);
        }
    }

    private Problem Refusal(int i, string finding, bool canSplit)
    {
        Message wrap = Wraps.Suggest(trace, i, names) is { } angle
            ? Message.Of($"an angle wraps there ({Option.PresetTask} {Option.Angles} {angle}), samples were lost")
            : "samples were lost there";
        Message split = canSplit ? Message.Of($"a new demonstration begins ({Option.LeapsSplit}), ") : "";
        return new(
            trace.Place(i), Message.Of(
                $"{finding}; say whether {wrap} ({Option.LeapsBridge}), {split}or it is motion ({Option.LeapsKeep})"));
    }

    // A model takes far fewer steps, so more would only cost memory.
    private int Most => Math.Max(100, trace.Count);

    private Demonstration[] Pieces(IReadOnlyCollection<int> held)
    {
        List<Demonstration> pieces = [];
        List<double> values = [], times = [];
        double delay = 0;
        for (int i = 0, last = 0; i <= trace.Count; i++)
        {
            if (i == trace.Count || starts.Contains(i))
            {
                pieces.Add(new(new(trace.States.Dimension, [.. values]), new(trace.IsTimed ? times : [])));
                (values, times) = ([], []);
            }

            if (i == trace.Count || (frozen.Contains(i) && !starts.Contains(i)))
            {
                continue;
            }

            delay += delays.GetValueOrDefault(i);
            double before = times.LastOrDefault(), now = trace.Time(i) + delay;
            for (int k = 1, steps = fills.GetValueOrDefault(i); k < steps; k++)
            {
                (State from, State to, double share) = (trace.States[last], trace.States[i], k / (double)steps);
                values.AddRange(from.Select((x, axis) => held.Contains(axis) ? x : x + (share * (to[axis] - x))));
                times.Add(before + (share * (now - before)));
            }

            values.AddRange(trace.States.Row(last = i));
            times.Add(now);
        }

        return [.. pieces];
    }
}
