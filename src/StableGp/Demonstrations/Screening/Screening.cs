namespace StableGp;

/// <summary>What data goes through before anything is computed from it.</summary>
public static class Screening
{
    private const double Largest = 1e50, Widest = 1e30;

    /// <summary>
    /// The recording as preparation and fitting see it, with wraps undone, lost samples dropped and gaps bridged. They
    /// do this themselves, so it is only for looking. Carried columns come last, and the notes end with what was done.
    /// </summary>
    public static Outcome<Recording> Screen(this Recording recording, PrepareOptions options)
    {
        List<Message> notes = [.. Require.NotNull(recording).NoteMessages];
        if (Require.NotNull(options).IsSystem)
        {
            // A system's measurements are only checked, and never changed.
            return SystemPreparation.Runs(recording, options).Then<Recording>(_ => recording);
        }

        return Cleaning.Of(recording, options, notes, CancellationToken.None).Then<Recording>(clean =>
        {
            Demonstration Whole(Demonstration demo, int n) => clean.Carried is [] ? demo : demo with
            {
                States = StateList.From(demo.States.Zip(clean.Carried[n], (x, more) => State.Own([.. x, .. more]))),
            };
            ValueList<string> columns = new(clean.Recording.Columns.Concat(clean.CarriedColumns));
            return new Recording(new(clean.Recording.Demonstrations.Select(Whole)), columns, notes);
        });
    }

    /// <summary>Null if it passes. It may yet be too wide, since 1e38 can be a tracker's word for "lost".</summary>
    internal static Problem? Check(Recording recording)
    {
        if (recording.Demonstrations.Count == 0)
        {
            return new("", "there is no demonstration");
        }

        int dimension = recording.Demonstrations[0].States.Dimension;
        return CheckDimension(dimension)
            ?? recording.Demonstrations.Select((demo, i) => Check($"demonstration {i + 1}", demo, dimension))
                .FirstOrDefault(problem => problem is not null)
            ?? (recording.Columns.Count == dimension
                ? CheckExtent(Math.Min(recording.Bounds().Diagonal, Widest))
                : new("", $"expected {dimension} column names, but got {recording.Columns.Count}"));
    }

    /// <summary>Lets no leap through in silence. A recording without any comes back as it is.</summary>
    /// <param name="recording">Has passed <see cref="Check(Recording)"/>.</param>
    /// <param name="leaps">What a leap is where the data does not tell.</param>
    /// <param name="carried">The columns that are not judged, and that keep their value across a gap.</param>
    /// <param name="findings">Takes what was found, where, and what was done.</param>
    /// <param name="isTask">Whether a gap in time is filled even where nothing moves, to keep its pause.</param>
    internal static Outcome<Recording> Mend(
        Recording recording, Leaps leaps, IReadOnlyCollection<int> carried, Findings findings, bool isTask)
    {
        ValueList<string> names = recording.Columns;
        int[] state = [.. Enumerable.Range(0, names.Count).Except(carried)];
        int[] switches = Switches(recording, state), axes = [.. state.Except(switches)];
        Trace[] traces = [.. recording.Demonstrations.Select((demo, i) => new Trace(i + 1, demo, demo.States, axes))];
        findings.Notes.AddRange(Stillness.Warnings(traces, names));
        if (leaps == Leaps.Keep)
        {
            double extent = Trace.Diagonal(traces);
            findings.Notes.AddRange(traces.SelectMany(trace => trace.Leaps(extent).Select(trace.Place)).Take(1)
                .Select(place => Message.Of($"warning: {place}: the path leaps, and every leap is learned as motion")));
            return recording;
        }

        List<Flaw> found = [];
        traces = [.. traces.Select(trace => LostSamples.DropPlaceholders(trace, found))];
        traces = Wraps.Undo(traces, state, names, found, isTask ? findings.WrappedAngles : null);
        if (traces.Select(Roughness.Alternation).FirstOrDefault(problem => problem is not null) is { } mixed)
        {
            return mixed;
        }

        traces = WithoutFalseDetections(traces, leaps, found);
        double diagonal = Trace.Diagonal(traces);
        List<Demonstration> mended = [];
        foreach (Trace trace in traces)
        {
            LostSamples.CheckEnd(trace, diagonal, found);
            Outcome<Demonstration[]> pieces =
                new Breaks(trace, diagonal, names, found).Settle(leaps, [.. carried, .. switches], isTask);
            if (!pieces.IsSuccess)
            {
                return pieces.Problem;
            }

            mended.AddRange(pieces.Value);
        }

        findings.Notes.AddRange(Flaw.Lines(found));
        findings.Notes.AddRange(Roughness.Noise(traces, names));
        Message carrying =
            isTask ? Message.Of($"{Option.Carry} or {Option.Gripper}") : Message.Of($"{Option.PresetTask}");
        findings.Notes.AddRange(switches.Where(axis => LeapsLikeSwitch(traces, axis, diagonal))
            .Select(axis => Message.Of($"warning: {names[axis]} leaps like a switch, which is learned as motion; leave "
                + $"it out with {Option.Columns}, or carry it with {carrying}")));
        if (leaps == Leaps.Detect)
        {
            findings.Guesses.AddRange(Flaw.Lines(found.Where(flaw => !flaw.IsWarning)).Select(Guess.OfLeap));
        }

        recording = recording with { Demonstrations = new(mended) };
        return (CheckAlike(mended) ?? Check(recording)) is { } problem ? problem : recording;
    }

    internal static Problem? CheckDimension(int dimension) => dimension is >= 1 and <= State.MaxDimension
        ? null
        : new("", $"a state must have 1 to {State.MaxDimension} coordinates, but these have {dimension}");

    internal static Problem? CheckState(string place, State state, int dimension)
    {
        if (state.Dimension != dimension)
        {
            return new(place, $"expected {dimension} coordinates, but got {state.Dimension}");
        }

        if (!Vec.IsFinite(state.Span))
        {
            return new(place, $"{state} holds NaN or an infinite value");
        }

        return Vec.MaxAbs(state.Span) > Largest ? new(place, $"{state} holds a value beyond 1e50") : null;
    }

    internal static Problem? CheckPairCount(double count) => count <= TrainingSet.MaxPairs
        ? null
        : new("", Invariant($"{count:N0} training pairs are more than the limit of {TrainingSet.MaxPairs:N0}")
            + Message.Of($"; thin them with a larger {Option.Stride}, or use fewer demonstrations"));

    /// <summary>
    /// Within this range, fourth powers of states a billion diagonals away are still ordinary numbers.
    /// </summary>
    internal static Problem? CheckExtent(double extent) => extent switch
    {
        0 => new("", "nothing moves: all samples are the same state"),
        >= 1e-30 and <= Widest => null,
        _ => new("", Invariant($"the data spans {extent:G3}; change its units so that it spans 1e-30 to 1e30")),
    };

    /// <summary>A wild sample widens the diagonal, and so hides lesser ones until it is gone.</summary>
    private static Trace[] WithoutFalseDetections(Trace[] traces, Leaps leaps, List<Flaw> found)
    {
        double diagonal = Trace.Diagonal(traces), before = double.MaxValue;
        while (2 * diagonal < before)
        {
            traces = [.. traces.Select(trace => LostSamples.DropBursts(trace, diagonal, found))
                .Select(trace => LostSamples.DropExcursions(trace, diagonal, leaps, found))];
            (before, diagonal) = (diagonal, Trace.Diagonal(traces));
        }

        return traces;
    }

    /// <summary>Refuses demonstrations that differ in their units or in the order of their columns.</summary>
    private static Problem? CheckAlike(List<Demonstration> demos) => demos.Count < 2
        ? null
        : MixedUnits.Check(demos, i => $"demonstration {i + 1}") ?? MixedUnits.CheckTimes(demos)
            ?? MixedColumns.Check(demos);

    /// <summary>The grippers, and the columns of two or three values. They cannot help leaping.</summary>
    private static int[] Switches(Recording recording, int[] state)
    {
        bool IsSwitch(int axis) => Grippers.IsSwitch(recording.Demonstrations
            .SelectMany(demo => Enumerable.Range(0, demo.States.Count).Select(i => demo.States.Row(i)[axis])));
        ValueList<string> names = recording.Columns;
        int[] switches = Array.FindAll(state, axis => Grippers.IsNamed(names[axis], names) || IsSwitch(axis));
        bool areWaypoints = recording.Demonstrations[0].States.Count < Trace.FewSamples;
        return switches.Length == state.Length || areWaypoints ? [] : switches;
    }

    private static bool LeapsLikeSwitch(Trace[] traces, int axis, double diagonal) => traces.Any(trace => Enumerable
        .Range(1, trace.Count - 1)
        .Any(i => Math.Abs(trace.States.Row(i)[axis] - trace.States.Row(i - 1)[axis]) > diagonal / 10));

    private static Problem? Check(string place, Demonstration demo, int dimension)
    {
        (StateList states, ValueList<double> times) = demo;
        if (states.Count < 2)
        {
            return new(place, $"it has only {states.Count} point, and a motion needs at least 2");
        }

        if (times.Count != 0 && times.Count != states.Count)
        {
            return new(place, $"it has {states.Count} samples but {times.Count} times");
        }

        for (int i = 0; i < states.Count; i++)
        {
            if (states.Dimension != dimension || !(Vec.MaxAbs(states.Row(i)) <= Largest))
            {
                return CheckState($"{place}, sample {i + 1}", states[i], dimension);
            }

            if (times.Count > 0 && (!double.IsFinite(times[i]) || times[i] < times[Math.Max(0, i - 1)]))
            {
                return new($"{place}, sample {i + 1}", "its time is not finite, or is before the previous sample's");
            }
        }

        return times.Count > 0 && times[^1] - times[0] is not (> 1e-30 and < 1e30)
            ? new(place,
                Message.Of($"its time does not advance by a usable amount; give the sample interval with {Option.Dt}"))
            : null;
    }
}
