namespace StableGp;

/// <summary>Refuses data that nothing can be computed from. Each check gives null if the data passes.</summary>
internal static class DataChecks
{
    private const double Largest = 1e50, Widest = 1e30;

    /// <summary>A recording that passes may yet be too wide, since 1e38 can be a tracker's word for "lost".</summary>
    /// <param name="recording">As it was read or built.</param>
    /// <param name="noun">What messages call one of its demonstrations.</param>
    public static Problem? Check(Recording recording, string noun = "demonstration")
    {
        if (recording.Demonstrations.Count == 0)
        {
            return new("", $"there is no {noun}");
        }

        int dimension = recording.Demonstrations[0].States.Dimension;
        return CheckDimension(dimension)
            ?? recording.Demonstrations.Select((demo, i) => Check($"{noun} {i + 1}", demo, dimension))
                .FirstOrDefault(problem => problem is not null)
            ?? (recording.Columns.Count == dimension
                ? CheckExtent(Math.Min(recording.Bounds().Diagonal, Widest))
                : new("", $"expected {dimension} column names, but got {recording.Columns.Count}"));
    }

    public static Problem? CheckDimension(int dimension) => dimension is >= 1 and <= State.MaxDimension
        ? null
        : new("", $"a state must have 1 to {State.MaxDimension} coordinates, but these have {dimension}");

    public static Problem? CheckState(string place, State state, int dimension)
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

    public static Problem? CheckPairCount(double count) => count <= TrainingSet.MaxPairs
        ? null
        : new("", Invariant($"{count:N0} training pairs are more than the limit of {TrainingSet.MaxPairs:N0}")
            + Message.Of($"; thin them with a larger {Option.Stride}, or use fewer demonstrations"));

    /// <summary>
    /// Within this range, fourth powers of states a billion diagonals away are still ordinary numbers.
    /// </summary>
    public static Problem? CheckExtent(double extent) => extent switch
    {
        0 => new("", "nothing moves: all samples are the same state"),
        >= 1e-30 and <= Widest => null,
        _ => new("", Invariant($"the data spans {extent:G3}; change its units so that it spans 1e-30 to 1e30")),
    };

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
