namespace StableGp;

/// <summary>The end of its range at which a gripper is closed.</summary>
public enum ClosedEnd
{
    /// <summary>Decide from the column's name, or else from how the hand moves.</summary>
    Detect,

    /// <summary>Closing lowers the value, as it does a width.</summary>
    Low,

    /// <summary>Closing raises it.</summary>
    High,
}

/// <summary>The gripper as the options give it.</summary>
/// <param name="Columns">Its places among the carried columns.</param>
/// <param name="ClosedEnd">Of its leading column.</param>
internal sealed record GivenGripper(ValueList<int> Columns, ClosedEnd ClosedEnd);

/// <summary>The carried columns that open and close together, such as two fingers or the joints of a hand.</summary>
/// <param name="Lead">The column that speaks for all: the first that moves at least half as far as any.</param>
/// <param name="Signs">
/// For each carried column: 1 if it rises with the lead, −1 if it falls, 0 if it is no part.
/// </param>
/// <param name="IsOne">Whether the columns do move together, which those of two arms do not.</param>
internal sealed record Gripper(int Lead, ValueList<int> Signs, bool IsOne)
{
    /// <summary>The least correlation of two fingers of one gripper.</summary>
    private const double Together = 0.8;

    public static Gripper Of(IReadOnlyList<int> columns, IReadOnlyList<StateList> values)
    {
        State Centred(int column)
        {
            double[] all = [.. values.SelectMany(rows => rows.Select(row => row[column]))];
            double mean = all.Average();
            return State.From(all.Select(value => value - mean));
        }

        Dictionary<int, State> swings = columns.ToDictionary(column => column, Centred);
        double widest = swings.Values.Max(swing => swing.Norm);
        int lead = columns.First(column => 2 * swings[column].Norm >= widest);
        double Correlation(State swing) => swing.Dot(swings[lead]) / (swing.Norm * swings[lead].Norm);
        int Sign(int column) => !swings.TryGetValue(column, out State? swing) ? 0 : Correlation(swing) < 0 ? -1 : 1;
        return new(
            lead,
            new(Enumerable.Range(0, values[0].Dimension).Select(Sign)),
            swings.Values.All(swing => Math.Abs(Correlation(swing)) >= Together));
    }

    /// <summary>One number for all of its columns, which rises with the lead.</summary>
    public double ValueOf(State row) => Signs.Select((sign, column) => sign * row[column]).Sum();

    /// <summary>Whether the leading column rises in a switch.</summary>
    public bool Rises(Switch change) => Signs[change.Column] * (change.After - change.Before) > 0;
}
