namespace StableGp;

/// <summary>
/// The gripper's switches among all samples of the tracks. Thinning must leave each of them where it was recorded.
/// </summary>
internal sealed class RecordedSwitches
{
    /// <summary>A key pose may move by this share of the extent, and by the recording's noise.</summary>
    private const double Tolerance = 0.001013;

    /// <summary>A measured value that is back within so many samples was a fault of the sensor.</summary>
    private const int Blip = 2;

    private readonly Track[] tracks;
    private readonly Func<IEnumerable<StateList>, ValueList<ValueList<Switch>>> find;
    private readonly Switch[][] recorded;

    /// <param name="tracks">With their carried columns, if there are any.</param>
    /// <param name="signals">What those columns are. It needs no values.</param>
    public RecordedSwitches(Track[] tracks, CarriedSignals signals)
    {
        this.tracks = tracks;
        find = values => Switches.Of(signals.Columns, signals.IsDiscrete, new(values), signals.Given);
        bool IsBlip(Switch one, ValueList<Switch> all) => !signals.IsDiscrete[one.Column] && all.Any(other =>
            other != one && other.Column == one.Column && Math.Abs(other.Row - one.Row) <= Blip);
        Switch[] Lasting(ValueList<Switch> all) => [.. all.Where(one => !IsBlip(one, all))];
        recorded = signals.Columns.Count == 0
            ? [.. tracks.Select(_ => Array.Empty<Switch>())]
            : [.. find(tracks.Select(track => track.Carried!)).Select(Lasting)];
    }

    /// <summary>The mean number in a track.</summary>
    public double MeanCount => recorded.Average(all => all.Length);

    /// <summary>The recorded poses at the switches of a track from one sample to another.</summary>
    public IEnumerable<State> Poses(int track, int from, int to, Space space) => recorded[track]
        .Where(change => change.Row >= from && change.Row < to)
        .Select(change => space.Normalized(At(tracks[track].States, change.Row, change.Row + 1, change.Share)));

    /// <summary>
    /// The picks, changed only where they would move a switch. There a pair of samples is put evenly around it, and
    /// drawn closer until the switch is in its place.
    /// </summary>
    public int[][] Keep(int[][] picks, double extent)
    {
        if (MeanCount == 0)
        {
            return picks;
        }

        double allowed = (Tolerance * extent) + (2 * Thinning.Noise(tracks));
        int[] strides =
            [.. tracks.Zip(picks, (track, kept) => (int)Math.Ceiling((track.Count - 1.0) / (kept.Length - 1)))];
        Dictionary<int, int>[] margins = [.. tracks.Select(_ => new Dictionary<int, int>())];
        int[][] changed = picks;
        for (int width = strides.Max(); width > 0; width /= 2)
        {
            foreach ((int track, ValueList<Switch> thinned) in Thinned(changed).Index())
            {
                bool IsMoved(Switch change) => Miss(track, change, changed[track], thinned) > allowed;
                foreach (Switch moved in recorded[track].Where(IsMoved))
                {
                    margins[track][moved.Row] = (Math.Min(width, strides[track]) - 1) / 2;
                }
            }

            changed = [.. picks.Select((kept, track) => WithPairs(kept, margins[track], strides[track]))];
        }

        return changed;
    }

    /// <summary>The places among a track's picks of the two on either side of each switch.</summary>
    public HashSet<int> Beside(int track, int[] picks) => [.. recorded[track]
        .Select(change => Array.FindIndex(picks, pick => pick > change.Row))
        .SelectMany(after => new[] { after - 1, after })];

    /// <summary>How many switches the picked samples lack.</summary>
    public int Lost(int[][] picks) => MeanCount == 0
        ? 0
        : Thinned(picks).Zip(recorded).Sum(track => Math.Max(0, track.Second.Length - track.First.Count));

    /// <summary>
    /// Adds the samples so many rows before and after each switch, in place of the picks beside them.
    /// </summary>
    private static int[] WithPairs(int[] picks, Dictionary<int, int> margins, int stride)
    {
        int last = picks[^1];
        bool IsReplaced(int pick) =>
            margins.Any(pair => Math.Abs(pick - (pair.Key + 0.5)) < pair.Value + ((stride + 1) / 2.0));
        IEnumerable<int> pairs = margins.SelectMany(pair => new[] { pair.Key - pair.Value, pair.Key + 1 + pair.Value })
            .Select(row => Math.Clamp(row, 0, last));
        return [.. picks.Where(pick => !IsReplaced(pick)).Concat(pairs).Append(0).Append(last).Distinct().Order()];
    }

    private static State At(StateList states, int from, int to, double share) =>
        states[from].Times(1 - share).Plus(states[to], share);

    private ValueList<ValueList<Switch>> Thinned(int[][] picks) =>
        find(tracks.Zip(picks, (track, kept) => track.Carried!.Pick(kept)));

    /// <summary>The distance of a recorded switch from the thinned one in the same step, or in the next.</summary>
    private double Miss(int track, Switch change, int[] picks, ValueList<Switch> thinned)
    {
        StateList points = tracks[track].Points;
        State place = At(points, change.Row, change.Row + 1, change.Share);
        bool IsNear(Switch other) => picks[Math.Max(0, other.Row - 1)] <= change.Row
            && change.Row < picks[Math.Min(picks.Length - 1, other.Row + 2)];
        return thinned.Where(IsNear)
            .Select(other => place.DistanceTo(At(points, picks[other.Row], picks[other.Row + 1], other.Share)))
            .DefaultIfEmpty(double.PositiveInfinity).Min();
    }
}
