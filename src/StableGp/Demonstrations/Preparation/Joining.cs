namespace StableGp;

/// <summary>Joins the picked samples into paths to the goal, in which every state has one successor.</summary>
internal static class Joining
{
    /// <summary>
    /// States closer than this share of the extent count as the same, which keeps them outside a run's stop radius.
    /// </summary>
    public const double SameExtent = 2.013e-6;

    /// <summary>So do states closer than this share of an ordinary step.</summary>
    private const double SameStep = 1.013e-3;

    /// <summary>In steps of progress.</summary>
    private static readonly double[] Shifts = [0.2, -0.2, 0.4, -0.4, 0.1, -0.1, 0.3, -0.3];

    public static Outcome<Piece[]> Connect(
        Track[] tracks, int[][] picks, RecordedSwitches switches, Chart chart, double extent, List<Message> notes)
    {
        Space space = chart.Space;
        double[] lengths = [.. tracks.SelectMany((track, i) => picks[i].Zip(picks[i].Skip(1), track.Distance))];
        IEnumerable<double> moves = lengths.Where(length => length > SameExtent * extent).DefaultIfEmpty(extent);
        double step = space.HasProgress ? moves.Average() : Vec.Median(moves);
        double separation = Math.Max(SameStep * step, SameExtent * extent);

        // A bridge with progress eases in and out, and needs more steps to stay slower than the motion.
        double[] bridges = [.. tracks.Select(track => Vec.Norm(track.Points.Row(track.Count - 1)))
            .Select(gap => gap < separation ? 0 : Math.Ceiling((gap / step * (space.HasProgress ? 2.5 : 1)) - 1e-6))];
        if (!(bridges.Sum() <= TrainingSet.MaxPairs))
        {
            return new Problem("", Invariant($"the goal is {bridges.Max():g6} steps from the end of a demonstration")
                + Message.Of($"; check {Option.Goal}, or use {Option.AlignShift} or a larger {Option.Stride}"));
        }

        if (bridges.Sum() > 0)
        {
            notes.Add($"bridged {Wording.Count(bridges.Count(steps => steps > 0), "end")} to the goal"
                + $" with {Wording.Count((int)bridges.Sum(), "step")}");
        }

        double leap = 2.013 * (lengths.Max() + (space.HasProgress ? extent / picks.Min(kept => kept.Length - 1) : 0));
        Untangler untangler = new(chart.Goal, OnePerPose(chart), separation, leap);
        IEnumerable<Piece> Add(int index)
        {
            (Track track, int[] kept, int bridge) = (tracks[index], picks[index], (int)bridges[index]);
            int SampleAt(State state) =>
                kept[Math.Min(kept.Length - 1, (int)Math.Round(state.Progress() * (kept.Length - 1 + bridge)))];
            HashSet<int> besideSwitch = switches.Beside(index, kept);
            foreach (StateList path in untangler.Add(Stops(track, kept, besideSwitch, bridge, chart)))
            {
                int[] samples = track.Carried is null ? [] : [.. path.Select(SampleAt)];
                yield return new(path, index, samples, track.Carried?.Pick(samples));
            }
        }

        Joined[] added = [.. tracks.Select((track, i) => new Joined(track.Number, [.. Add(i)]))
            .OrderBy(entry => entry.Number)];
        Report(untangler, added, notes);
        return added.SelectMany(entry => entry.Pieces.Take(1))
            .Concat(added.SelectMany(entry => entry.Pieces.Skip(1)))
            .ToArray();
    }

    /// <summary>Model coordinates in which all ways to write a pose coincide, as they do for a robot.</summary>
    private static Func<State, State> OnePerPose(Chart chart)
    {
        // Signs and turns change over far from this state. It is no round one, so that gridded data avoids the seam.
        State near = State.From(chart.Goal.Select((x, axis) => x + (0.1 / Math.Sqrt(axis + Math.E))));
        return chart.Space.Turns ? state => chart.ToModel(chart.Space.Aligned(state, near)) : chart.ToModel;
    }

    /// <summary>
    /// Each picked sample with the unpicked ones nearest it in time, and then the bridge. No other sample may stand in
    /// for one beside a switch of the gripper, so there the same sample does, a part of a step earlier or later.
    /// </summary>
    private static List<IEnumerable<State>> Stops(
        Track track, int[] picks, HashSet<int> besideSwitch, int bridge, Chart chart)
    {
        Space space = chart.Space;
        State Full(State state, double stop) => space.WithProgress(state, stop / (picks.Length - 1.0 + bridge));
        IEnumerable<State> Around(int pick, int k)
        {
            yield return Full(track.States[pick], k);
            foreach (double shift in besideSwitch.Contains(k) && k < picks.Length - 1 ? Shifts : [])
            {
                yield return Full(track.States[pick], Math.Abs(k + shift));
            }

            int before = pick - picks[Math.Max(0, k - 1)], after = picks[Math.Min(picks.Length - 1, k + 1)] - pick;
            for (int offset = 1; offset <= 8; offset++)
            {
                if (2 * offset <= after)
                {
                    yield return Full(track.States[pick + offset], k);
                }

                if (2 * offset < before)
                {
                    yield return Full(track.States[pick - offset], k);
                }
            }
        }

        State Bridge(int k)
        {
            double left = (bridge - k) / (double)bridge;
            return !space.HasProgress ? chart.ToUser(track.Points[^1].Times(left)) : Full(
                space.Moved(chart.Goal, Ease.At(left), space.Difference(track.States[^1], chart.Goal)),
                picks.Length - 1 + k);
        }

        return [.. picks.Select(Around), .. Enumerable.Range(1, bridge).Select(k => new[] { Bridge(k) })];
    }

    private static void Report(Untangler untangler, Joined[] added, List<Message> notes)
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

        foreach ((int number, Piece[] pieces) in added.Where(entry => entry.Pieces.Length != 1))
        {
            notes.Add(pieces.Length == 0
                ? $"warning: left out demonstration {number}, which has no state of its own"
                : $"warning: cut demonstration {number} into {pieces.Length} where it retraces recorded states"
                    + "; the later pieces follow the other demonstrations");
        }
    }

    /// <param name="States">A path of full states.</param>
    /// <param name="Track">The index of the track that it comes from.</param>
    /// <param name="Samples">The sample of that track whose carried values each state has, if there are any.</param>
    /// <param name="Carried">Those values.</param>
    internal sealed record Piece(StateList States, int Track, int[] Samples, StateList? Carried);

    /// <summary>What became of the demonstration with this number.</summary>
    private sealed record Joined(int Number, Piece[] Pieces);
}
