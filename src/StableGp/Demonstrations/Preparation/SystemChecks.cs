namespace StableGp;

/// <summary>What a recording and its options must be like for a system to be learned from them.</summary>
internal static class SystemChecks
{
    /// <summary>
    /// An affine rate has a weight for each coordinate and one more. Each weight needs this many samples.
    /// </summary>
    private const int SamplesPerWeight = 3;

    /// <summary>
    /// A run turns back if it both rises and falls by this share of the column's range, beyond its noise.
    /// </summary>
    private const double Turn = 0.15;

    /// <summary>Noise alone makes moves of about six standard deviations, so a move counts from this many on.</summary>
    private const double BeyondNoise = 8;

    public static Problem? Check(PrepareOptions options)
    {
        if (!options.IsSystem)
        {
            return new("", Message.Of($"{Option.Order} needs {Option.PresetSystem}"));
        }

        bool isForTask = options.HasProgress || options.TurnWeight is not null
            || options is not { Orientation.Count: 0, Angles.Count: 0, Carried.Count: 0, Gripper.Count: 0 };
        bool changesSamples = options is not { Alignment: Alignment.Bridge, Leaps: Leaps.Detect or Leaps.Keep };
        return isForTask || changesSamples
            ? new("", Message.Of($"{Option.PresetSystem} learns every column as it was measured, so it takes no ")
                + "option for a task, for shifting or for mending leaps")
            : null;
    }

    /// <summary>Refuses more coordinates than a system may have, and offers the first ones.</summary>
    public static Problem? CheckSize(FileColumn[] columns, int order)
    {
        int size = order * columns.Length;
        string rates = order == 2 ? " and their rates" : "";
        IEnumerable<string> first = columns.Take(Identifier.MostCoordinates / order).SelectMany(column => column.Words);
        return size <= Identifier.MostCoordinates ? null : new("", Message
            .Of($"a system has at most {Identifier.MostCoordinates} coordinates, but these {columns.Length} "
                + $"columns{rates} are {size}; choose some with {Option.Columns}")
            .Offering([Offer.Of(Option.Columns, string.Join(',', first), "the other columns do not act on these")]));
    }

    public static Problem? Check(Readings[] runs, ValueList<string> columns, PrepareOptions options)
    {
        int size = options.Order * columns.Count, needed = SamplesPerWeight * (size + 1);
        foreach ((int column, string name) in columns.Index())
        {
            int samples = runs.Sum(run => run.Measured(column).Length);
            if (samples < needed)
            {
                return new("", $"too few samples: {name} has {samples}, and a system of "
                    + $"{Wording.Count(size, "coordinate")} needs at least {needed}");
            }

            if (DataChecks.CheckExtent(Range(runs.SelectMany(run => run.Column(column)))) is { } problem)
            {
                return problem with { Place = name };
            }

            if (options.Leaps != Leaps.Keep && CheckLeaps(runs, column, name) is { } leap)
            {
                return leap;
            }
        }

        return size == 1 && TurnsBack(runs)
            ? new("", Message.Of($"{columns[0]} rises and falls, which a system of one coordinate cannot do; give "
                + $"{Option.Order} 2 if its rate was not measured, or else read its rate too with {Option.Columns}"))
            : null;
    }

    public static double Range(IEnumerable<double> values) =>
        values.DefaultIfEmpty().Max() - values.DefaultIfEmpty().Min();

    /// <summary>
    /// A system that is left to itself moves continuously. One leap in a column would spoil the whole field, so the
    /// first one is refused.
    /// </summary>
    private static Problem? CheckLeaps(Readings[] runs, int column, string name)
    {
        double[][] columns = [.. runs.Select(run => run.Column(column))];
        (double range, double noise) = (Range(columns.SelectMany(x => x)), NoiseOf(columns));
        foreach ((int index, Readings run) in runs.Index())
        {
            (int[] rows, double[] values) = (run.Measured(column), columns[index]);
            double Step(int i) => Math.Abs(values[i] - values[i - 1]);
            double Speed(int i) => Step(i) / (run.Times[rows[i]] - run.Times[rows[i - 1]]);

            // Speeds are compared, since times may be uneven. A fast decay may begin with steps far above the rest, so
            // a leap must also be far faster than the step just before it.
            for (int i = 2; i < values.Length; i++)
            {
                if (Leap.CouldRestart(Step(i), range) && Step(i) > BeyondNoise * noise
                    && Speed(i) > Leap.Contrast * Math.Max(Speed(i - 1), Leap.Around(i, values.Length, Speed)))
                {
                    return new(
                        $"run {index + 1}, sample {rows[i] + 1}",
                        Invariant($"{name} leaps from {values[i - 1]:G4} to {values[i]:G4}, which a system that is ")
                        + "left to itself cannot do; unwrap an angle that wraps, start a new run after a dose or a "
                        + Message.Of($"push, empty the cell of a false sample, or else give {Option.LeapsKeep}"));
                }
            }
        }

        return null;
    }

    private static bool TurnsBack(Readings[] runs)
    {
        double[][] columns = [.. runs.Select(run => run.Column(0))];
        double range = Range(columns.SelectMany(x => x));
        double least = Math.Clamp(BeyondNoise * NoiseOf(columns), Turn * range, range / 2);
        return columns.Any(x => LargestRise(x) > least && LargestRise(x.Reverse()) > least);
    }

    /// <summary>
    /// The standard deviation of the noise on one column of all runs. Third differences have 20 times its variance, and
    /// the median of their sizes is 0.67 of their standard deviation, so that median is 3 times the result.
    /// </summary>
    private static double NoiseOf(double[][] runs) =>
        Vec.Median(runs.SelectMany(x => Enumerable.Range(0, Math.Max(0, x.Length - 3))
            .Select(i => Math.Abs(x[i + 3] - (3 * x[i + 2]) + (3 * x[i + 1]) - x[i]))).DefaultIfEmpty()) / 3;

    private static double LargestRise(IEnumerable<double> values)
    {
        (double lowest, double largest) = (double.PositiveInfinity, 0);
        foreach (double value in values)
        {
            lowest = Math.Min(lowest, value);
            largest = Math.Max(largest, value - lowest);
        }

        return largest;
    }
}
