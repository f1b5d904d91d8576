namespace StableGp;

/// <summary>Turns a recording into the states that will be learned.</summary>
public static class Preparation
{
    /// <summary>States closer than this share of an ordinary step count as the same state.</summary>
    private const double SameStep = 1.013e-3;

    /// <summary>
    /// Nor may they be closer than this share of the extent, which keeps them outside a run's stop radius.
    /// </summary>
    private const double SameExtent = 2.013e-6;

    /// <summary>
    /// Drops rests, thins to one time step, leads every demonstration to the goal and resolves repeated states. It
    /// picks recorded samples and moves none, unless asked to shift. <see cref="TrainingSet.Notes"/> says what it did.
    /// </summary>
    public static Outcome<TrainingSet> Prepare(this Recording recording, PrepareOptions options)
    {
        if (Check(recording, options) is { } problem)
        {
            return problem;
        }

        List<string> notes = [];
        Box bounds = recording.Bounds();
        Chart chart = Placement.ChooseChart(recording, options, notes);
        double extent = Placement.Extent(bounds, chart);
        Track[] tracks = Moving(Placement.Tracks(recording, chart, options, notes), extent, notes);
        if (tracks.Length == 0)
        {
            return new Problem("", "no demonstration moves");
        }

        (int[][] picks, double timeStep) =
            options.Stride is int stride ? Thinning.ByCount(tracks, stride) : Thinning.ByTime(tracks);
        if (Screening.CheckPairCount(picks.Sum(kept => kept.Length - 1.0)) is { } tooMany)
        {
            return tooMany;
        }

        bool isTimed = Placement.IsTimed(recording, options);
        string clock = isTimed
            ? Invariant($"{timeStep:G6} s")
            : $"{Wording.Count((int)timeStep, "sample")}, and t counts steps";
        int samples = tracks.Sum(track => track.Count);
        notes.Add($"kept {picks.Sum(kept => kept.Length)} of {samples} samples; time step {clock}");
        notes.AddRange(tracks
            .Where(track => isTimed && track.Duration / (track.Count - 1) * (options.Stride ?? 1) > 1.5 * timeStep)
            .Select(track =>
                $"warning: demonstration {track.Number} is sampled too sparsely for that, and will run faster"));
        return Connect(tracks, picks, chart, extent, notes)
            .Then(paths => TrainingSet.Of(paths, chart, bounds.Diagonal))
            .Then<TrainingSet>(set =>
                set with { Columns = recording.Columns, TimeStep = isTimed ? timeStep : 1, Notes = new(notes) });
    }

    internal static Problem? Check(Recording recording, PrepareOptions options) =>
        Screening.Check(recording)
        ?? (options.Goal is { } goal ? Screening.CheckState("the goal", goal, recording.Columns.Count) : null)
        ?? (options.SampleInterval is < 1e-30 or > 1e30 ? new("", "--dt must be 1e-30 to 1e30 s") : null);

    /// <summary>
    /// The tracks that move, without their rests, in an order that does not depend on the recording's.
    /// </summary>
    private static Track[] Moving(Track[] tracks, double extent, List<string> notes)
    {
        List<Track> moving = [];
        int rests = 0, samples = 0;
        foreach (Track track in tracks)
        {
            if (Box.Around(track.Points).Diagonal < SameExtent * extent)
            {
                notes.Add($"warning: left out demonstration {track.Number}, which does not move");
                continue;
            }

            (Track kept, int count) = Rests.Drop(track, extent);
            moving.Add(kept);
            (rests, samples) = (rests + count, samples + track.Count - kept.Count);
        }

        if (rests > 0)
        {
            notes.Add($"dropped {Wording.Count(rests, "rest")} ({Wording.Count(samples, "sample")})");
        }

        return [.. moving.OrderBy(track => track.Signature()).ThenBy(track => track.States, StateList.Lexicographic)];
    }

    /// <summary>Joins the picked samples into paths to the goal, in which every state has one successor.</summary>
    private static Outcome<StateList[]> Connect(
        Track[] tracks, int[][] picks, Chart chart, double extent, List<string> notes)
    {
        double[] lengths = [.. tracks.SelectMany((track, i) => picks[i].Zip(picks[i].Skip(1), track.Distance))];
        double step = Vec.Median(lengths.Where(length => length > SameExtent * extent).DefaultIfEmpty(extent));
        double separation = Math.Max(SameStep * step, SameExtent * extent);
        double[] bridges = [.. tracks.Select(track => Vec.Norm(track.Points.Row(track.Count - 1)))
            .Select(gap => gap < separation ? 0 : Math.Ceiling((gap / step) - 1e-6))];
        if (!(bridges.Sum() <= TrainingSet.MaxPairs))
        {
            return new Problem("", Invariant($"the goal is {bridges.Max():g6} steps from the end of a demonstration")
                + "; check --goal, or use --align shift or a larger --stride");
        }

        if (bridges.Sum() > 0)
        {
            notes.Add($"bridged {Wording.Count(bridges.Count(steps => steps > 0), "end")} to the goal"
                + $" with {Wording.Count((int)bridges.Sum(), "step")}");
        }

        Untangler untangler = new(chart, separation, leap: 2.013 * lengths.Max());
        var added = tracks
            .Select((track, i) => (track.Number, Pieces: untangler.Add(Stops(track, picks[i], (int)bridges[i], chart))))
            .OrderBy(entry => entry.Number)
            .ToArray();
        Report(untangler, added, notes);
        return added.SelectMany(entry => entry.Pieces.Take(1))
            .Concat(added.SelectMany(entry => entry.Pieces.Skip(1)))
            .ToArray();
    }

    /// <summary>Each picked sample with the unpicked ones nearest it in time, and then the bridge.</summary>
    private static List<IEnumerable<State>> Stops(Track track, int[] picks, int bridge, Chart chart)
    {
        IEnumerable<State> Around(int pick, int k)
        {
            yield return track.States[pick];
            int before = pick - picks[Math.Max(0, k - 1)], after = picks[Math.Min(picks.Length - 1, k + 1)] - pick;
            for (int offset = 1; offset <= 8; offset++)
            {
                if (2 * offset <= after)
                {
                    yield return track.States[pick + offset];
                }

                if (2 * offset < before)
                {
                    yield return track.States[pick - offset];
                }
            }
        }

        State end = track.Points[^1];
        return
        [
            .. picks.Select(Around),
            .. Enumerable.Range(1, bridge)
                .Select(k => new[] { chart.ToUser(end.Times((bridge - k) / (double)bridge)) }),
        ];
    }

    private static void Report(Untangler untangler, (int Number, List<StateList> Pieces)[] added, List<string> notes)
    {
        if (untangler.Replaced + untangler.Dropped > 0)
        {
            notes.Add($"resolved {Wording.Count(untangler.Replaced + untangler.Dropped, "repeated state")}: "
                + $"{untangler.Replaced} by taking a neighbouring sample, {untangler.Dropped} by leaving it out");
        }

        if (untangler.Shared > 0)
        {
            notes.Add($"merged {Wording.Count(untangler.Shared, "step")} that demonstrations share");
        }

        foreach ((int number, List<StateList> pieces) in added.Where(entry => entry.Pieces.Count != 1))
        {
            notes.Add(pieces.Count == 0
                ? $"warning: left out demonstration {number}, which has no state of its own"
                : $"warning: cut demonstration {number} into {pieces.Count} where it retraces recorded states"
                    + "; the later pieces follow the other demonstrations");
        }
    }
}
