namespace StableGp;

/// <summary>Undoes wraps, drops lost samples and settles gaps, or refuses a leap that it cannot explain.</summary>
internal static class Mending
{
    /// <summary>Lets no leap through in silence. A recording without any comes back as it is.</summary>
    /// <param name="recording">Has passed <see cref="DataChecks.Check(Recording, string)"/>.</param>
    /// <param name="leaps">What a leap is where the data does not tell.</param>
    /// <param name="carried">The columns that are not judged, and that keep their value across a gap.</param>
    /// <param name="findings">Takes what was found, where, and what was done.</param>
    /// <param name="isTask">Whether a gap in time is filled even where nothing moves, to keep its pause.</param>
    public static Outcome<Recording> Mend(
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
        return (CheckAlike(mended) ?? DataChecks.Check(recording)) is { } problem ? problem : recording;
    }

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
}
