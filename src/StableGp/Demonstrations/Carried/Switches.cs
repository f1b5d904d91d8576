namespace StableGp;

/// <summary>One opening or closing of a gripper in a demonstration.</summary>
/// <param name="Column">The carried column.</param>
/// <param name="Onset">The last row before the gripper begins to move.</param>
/// <param name="Row">The last row before it passes the middle of its swing.</param>
/// <param name="Share">How far after that row it does.</param>
/// <param name="Before">The value at which the swing begins.</param>
/// <param name="After">The value at which it ends.</param>
internal sealed record Switch(int Column, int Onset, int Row, double Share, double Before, double After);

/// <summary>
/// Finds where grippers switch: at the middle of each swing between two turning points. A swing must be a good part of
/// the gripper's range. So noise and bounces make none, and fingers that stop early on an object still make one.
/// </summary>
internal static class Switches
{
    /// <summary>The least swing, as a share of the range in its own demonstration, and of that in all.</summary>
    private const double OfOwnRange = 1.0 / 3, OfWholeRange = 0.1;

    /// <summary>The least swing in median second differences, which is 8 standard deviations of white noise.</summary>
    private const double OfNoise = 5;

    /// <summary>
    /// And as a share of the values' size, since a gripper that is never used may flicker by a digit.
    /// </summary>
    private const double OfSize = 0.01;

    /// <summary>The gripper has begun to move once it has made this share of its swing.</summary>
    private const double Begun = 0.1;

    /// <summary>
    /// Fingers in columns of their own make one switch if they pass their middles within so many rows.
    /// </summary>
    private const int Together = 2;

    /// <summary>A column with few values takes the later one from just past half a step.</summary>
    private const double JustPastHalf = 0.5 + 1e-6;

    /// <summary>For each demonstration, its switches in order.</summary>
    public static ValueList<ValueList<Switch>> Of(
        ValueList<string> columns, ValueList<bool> isDiscrete, ValueList<StateList> values, GivenGripper? given)
    {
        if (given is not null && values.Count > 0)
        {
            return OfGiven(Gripper.Of(given.Columns, values), given.Columns.All(column => isDiscrete[column]), values);
        }

        int[] grippers = [.. Enumerable.Range(0, values.Count > 0 ? columns.Count : 0)
            .Where(i => IsGripper(columns[i], isDiscrete[i]))];
        IEnumerable<double> Values(StateList rows, int column) => rows.Select(row => row[column]);
        double[] least =
            [.. grippers.Select(column => LeastSwing([.. values.SelectMany(rows => Values(rows, column))]))];
        return new(values.Select(rows => Merged(grippers.SelectMany((column, i) =>
            OfColumn([.. Values(rows, column)], column, least[i], isDiscrete[column])))));
    }

    /// <summary>The joints of a hand switch as one, at the middle of their sum.</summary>
    private static ValueList<ValueList<Switch>> OfGiven(Gripper gripper, bool isDiscrete, ValueList<StateList> values)
    {
        double[][] sums = [.. values.Select(rows => rows.Select(gripper.ValueOf).ToArray())];
        double least = LeastSwing([.. sums.SelectMany(sum => sum)]);
        IEnumerable<Switch> Of(StateList rows, double[] sum)
        {
            double LeadAt(double level) => rows.Row(Array.IndexOf(sum, level))[gripper.Lead];
            return OfColumn(sum, gripper.Lead, least, isDiscrete).Select(change =>
                change with { Before = LeadAt(change.Before), After = LeadAt(change.After) });
        }

        return new(values.Zip(sums, (rows, sum) => Of(rows, sum).ToValueList()));
    }

    /// <summary>An array's column has no name to go by, so there one with a few values counts.</summary>
    private static bool IsGripper(string name, bool isDiscrete) =>
        Grippers.IsNamed(name) || (isDiscrete && Recording.DefaultColumns(State.MaxDimension).Contains(name));

    private static double LeastSwing(double[] all) =>
        Math.Max(OfWholeRange * (all.Max() - all.Min()), OfSize * Vec.MaxAbs(all));

    private static IEnumerable<Switch> OfColumn(double[] values, int column, double least, bool isDiscrete)
    {
        IEnumerable<double> bends = Enumerable.Range(2, values.Length - 2)
            .Select(i => Math.Abs(values[i] - (2 * values[i - 1]) + values[i - 2]));
        double noise = isDiscrete ? 0 : Vec.Median(bends.DefaultIfEmpty());
        double swing = Math.Max(least, Math.Max(OfOwnRange * (values.Max() - values.Min()), OfNoise * noise));
        List<int> turns = TurningPoints(values, swing);
        return turns.Zip(turns.Skip(1), (from, to) => Between(values, from, to, column, isDiscrete));
    }

    /// <summary>The rows of alternate highs and lows, each more than a swing from the one before.</summary>
    private static List<int> TurningPoints(double[] values, double swing)
    {
        (int low, int high, int row) = (0, 0, 0);
        for (; row < values.Length && values[high] - values[low] <= swing; row++)
        {
            low = values[row] < values[low] ? row : low;
            high = values[row] > values[high] ? row : high;
        }

        List<int> turns = values[high] - values[low] > swing ? [Math.Min(low, high), Math.Max(low, high)] : [];
        for (; row < values.Length && turns.Count > 0; row++)
        {
            double onward = Math.Sign(values[turns[^1]] - values[turns[^2]]) * (values[row] - values[turns[^1]]);
            if (onward > 0)
            {
                turns[^1] = row;
            }
            else if (-onward > swing)
            {
                turns.Add(row);
            }
        }

        return turns;
    }

    private static Switch Between(double[] values, int from, int to, int column, bool isDiscrete)
    {
        double Made(int row) => (values[row] - values[from]) / (values[to] - values[from]);
        int row = from;
        while (Made(row + 1) < 0.5)
        {
            row++;
        }

        int onset = row;
        while (Made(onset) > Begun)
        {
            onset--;
        }

        double share = isDiscrete ? JustPastHalf : (0.5 - Made(row)) / (Made(row + 1) - Made(row));
        return new(column, onset, row, share, values[from], values[to]);
    }

    private static ValueList<Switch> Merged(IEnumerable<Switch> switches)
    {
        List<Switch> merged = [];
        foreach (Switch next in switches.OrderBy(one => one.Row + one.Share))
        {
            if (merged is [.., var last] && last.Column != next.Column && next.Row - last.Row <= Together)
            {
                merged[^1] = last with { Onset = Math.Min(last.Onset, next.Onset) };
            }
            else
            {
                merged.Add(next);
            }
        }

        return new(merged);
    }
}
