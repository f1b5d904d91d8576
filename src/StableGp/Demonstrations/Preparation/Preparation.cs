namespace StableGp;

/// <summary>Turns a recording into the states that will be learned.</summary>
public static class Preparation
{
    /// <summary>
    /// Drops rests, thins to one time step, leads every demonstration to the goal and resolves repeated states. It
    /// picks recorded samples and moves none, unless asked to shift. <see cref="TrainingSet.Notes"/> says what it did.
    /// </summary>
    public static Outcome<TrainingSet> Prepare(this Recording recording, PrepareOptions options) =>
        Prepare(Require.NotNull(recording), Require.NotNull(options), CancellationToken.None);

    internal static Outcome<TrainingSet> Prepare(Recording recording, PrepareOptions options, FitContext context) =>
        Prepare(recording, options, new Findings([]), context);

    internal static Outcome<TrainingSet> Prepare(
        Recording recording, PrepareOptions options, Findings findings, FitContext context)
    {
        if (options.IsSystem || options.Order != 1)
        {
            return SystemPreparation.Prepare(recording, options, findings, context);
        }

        recording = Cleaning.WithAllColumns(recording, options, findings.Notes);
        (recording, options) = Surplus.Drop(recording, options, findings.Notes);
        return Cleaning.Of(recording, options, findings, context.Cancellation)
            .Then(clean => Prepare(clean, options, findings.Notes));
    }

    /// <summary>The samples that are dropped as rests, for each demonstration of the screened recording.</summary>
    internal static Outcome<int[][]> RestingSamples(Recording recording, PrepareOptions options) =>
        Cleaning.Of(recording, options, notes: []).Then<int[][]>(clean =>
        {
            (Chart chart, double extent) = Charting.Choose(clean.Recording, clean.Space, options, []);
            int[] Resting(Track track) => IsStill(track, extent)
                ? [.. Enumerable.Range(0, track.Count)]
                : [.. Enumerable.Range(0, track.Count).Except(Rests.Drop(track, extent, options.HasProgress).Kept)];
            return Array.ConvertAll(Tracks(clean, chart, options, []), Resting);
        });

    private static bool IsStill(Track track, double extent) =>
        Box.Around(track.Points).Diagonal < Joining.SameExtent * extent;

    private static (int[][] Picks, double TimeStep) Thin(
        Track[] tracks, double extent, ValueList<bool> isDiscrete, RecordedSwitches switches, PrepareOptions options)
    {
        (int[][] picks, double timeStep) = options switch
        {
            { Stride: int stride } => Thinning.ByCount(tracks, stride),
            { HasProgress: true } => Thinning.ByShape(tracks, extent, isDiscrete, switches),
            _ => Thinning.ByTime(tracks),
        };
        return (switches.Keep(picks, extent), timeStep);
    }

    private static Outcome<TrainingSet> Prepare(Cleaning clean, PrepareOptions options, List<Message> notes)
    {
        (Recording recording, Space space) = (clean.Recording, clean.Space);
        if (DataChecks.CheckExtent(recording.Bounds().Diagonal) is { } problem)
        {
            return problem;
        }

        (Chart chart, double extent) = Charting.Choose(recording, space, options, notes);
        Track[] tracks = Moving(Tracks(clean, chart, options, notes), extent, space.HasProgress, notes);
        if (tracks.Length == 0)
        {
            return new Problem("", "no demonstration moves");
        }

        ValueList<bool> isDiscrete = clean.Carried.Length > 0 ? CarriedSignals.Discrete(clean.Carried) : new([]);
        RecordedSwitches switches = new(tracks, new(clean.CarriedColumns, isDiscrete, new([]), clean.Gripper));
        (int[][] picks, double timeStep) = Thin(tracks, extent, isDiscrete, switches, options);
        if (DataChecks.CheckPairCount(picks.Sum(kept => kept.Length - 1.0)) is { } tooMany)
        {
            return tooMany;
        }

        bool isTimed = Clock.IsTimed(recording, options);
        string clock = isTimed
            ? Invariant($"{timeStep:G6} s")
            : $"{Wording.Count((int)timeStep, "sample")}, and t counts steps";
        int samples = tracks.Sum(track => track.Count);
        notes.Add($"kept {picks.Sum(kept => kept.Length)} of {samples} samples; time step {clock}");
        bool IsSparse(Track track) =>
            isTimed && track.Duration / (track.Count - 1) * (options.Stride ?? 1) > 1.5 * timeStep;
        foreach (Track track in tracks.Where(IsSparse))
        {
            notes.Add($"warning: demonstration {track.Number} is sampled too sparsely for that, and will run faster");
        }

        if (switches.Lost(picks) is > 0 and int lost)
        {
            notes.Add(Message.Of(
                $"warning: those steps lack {lost} of the gripper's switches; give a smaller {Option.Stride}"));
        }

        if (!space.HasProgress && Memory.IsNeeded(tracks, extent) is { } need)
        {
            notes.Add(Message.Of(
                $"warning: {need}, which a model without memory cannot follow safely; use {Option.PresetTask}"));
        }

        if (!space.HasProgress && FreeDecay.Warning(recording) is { } decay)
        {
            notes.Add(decay);
        }

        // Progress is one more axis: the share of the time that remains, times the size of the data.
        Chart full = space.HasProgress
            ? new(space, new(State.Own([.. chart.Goal, 1]), State.Own([.. chart.Axes.Scale, 1 / extent])))
            : chart;
        return Joining.Connect(tracks, picks, switches, full, extent, notes).Then(paths =>
            TrainingSet.Of([.. paths.Select(path => path.States)], full, Charting.Diagonal(recording, chart, extent))
                .Then<TrainingSet>(set => set with
                {
                    Columns = recording.Columns,
                    TimeStep = isTimed ? timeStep : 1,
                    NoteMessages = new(notes),
                    Signals = Signals(clean, isDiscrete, paths, switches),
                    IsSmoothed = options.Noise != Noise.None,
                })).Then<TrainingSet>(WithKeyPoseNotes);
    }

    private static CarriedSignals Signals(
        Cleaning clean, ValueList<bool> isDiscrete, Joining.Piece[] paths, RecordedSwitches switches)
    {
        ValueList<StateList> values = new(paths.Select(path => path.Carried).OfType<StateList>());
        ValueList<State> Poses(Joining.Piece path) =>
            new(switches.Poses(path.Track, path.Samples[0], path.Samples[^1], clean.Space));
        return new(clean.CarriedColumns, isDiscrete, values, clean.Gripper)
        {
            RecordedPoses = new(switches.MeanCount > 0 ? paths.Select(Poses) : []),
        };
    }

    private static Outcome<TrainingSet> WithKeyPoseNotes(TrainingSet data) =>
        data with { NoteMessages = new([.. data.NoteMessages, .. KeyMessages.Notes(data)]) };

    private static Track[] Tracks(Cleaning clean, Chart chart, PrepareOptions options, List<Message> notes)
    {
        bool isTimed = Clock.IsTimed(clean.Recording, options);
        (Space space, State goal, int shifted) = (chart.Space, chart.Goal, 0);
        Track Place(Demonstration demo, int index)
        {
            StateList states = demo.States;
            State end = states[^1];
            if (options.Alignment == Alignment.Shift && !end.Equals(goal))
            {
                // Flat axes are taken from the goal, so that they end on it exactly.
                State Shifted(State state) => State.From(space.Moved(state, 1, space.Difference(goal, end))
                    .Select((x, axis) => space.Flat.Contains(axis) ? goal[axis] + (state[axis] - end[axis]) : x));
                (states, shifted) = (states.Map(Shifted), shifted + 1);
            }

            return new(index + 1, states, chart.ToModel(states), Clock.Times(demo, options, isTimed))
            {
                Carried = clean.Carried.ElementAtOrDefault(index),
            };
        }

        Track[] tracks = [.. clean.Recording.Demonstrations.Select(Place)];
        if (shifted > 0)
        {
            notes.Add($"shifted {Wording.Count(shifted, "demonstration")} to end at the goal");
        }

        return tracks;
    }

    /// <summary>
    /// The tracks that move, without their rests, in an order that does not depend on the recording's.
    /// </summary>
    private static Track[] Moving(Track[] tracks, double extent, bool keepsPauses, List<Message> notes)
    {
        List<Track> moving = [];
        int rests = 0, samples = 0;
        foreach (Track track in tracks)
        {
            if (IsStill(track, extent))
            {
                notes.Add($"warning: left out demonstration {track.Number}, which does not move");
                continue;
            }

            (Track kept, int count, _) = Rests.Drop(track, extent, keepsPauses);
            moving.Add(kept);
            (rests, samples) = (rests + count, samples + track.Count - kept.Count);
        }

        if (rests > 0)
        {
            notes.Add($"dropped {Wording.Count(rests, "rest")} ({Wording.Count(samples, "sample")})"
                + (keepsPauses ? " before and after the motion" : ""));
        }

        return [.. moving.OrderBy(track => track.Signature()).ThenBy(track => track.States, StateList.Lexicographic)];
    }
}
