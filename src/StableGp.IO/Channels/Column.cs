using System.Globalization;

namespace StableGp.IO;

internal enum PosePart
{
    Position,
    Rotation,
}

/// <summary>A channel while it is interpreted.</summary>
/// <param name="channel">Its values.</param>
/// <param name="number">Its place in the table, from 1; or 0 if it is made of others.</param>
/// <param name="name">What its role is judged by.</param>
internal sealed class Column(Channel channel, int number, string name)
{
    public Channel Channel { get; set; } = channel;

    public int Number => number;

    /// <summary>Its place in the table's order. A column that is made of others stands where they begin.</summary>
    public int Place => Sources?.Min(source => source.Place) ?? number;

    public ColumnName Name { get; private set; } = new(name);

    public Decision Decision { get; set; } = Decision.Plain;

    public Role Role => Decision.Role;

    public bool IsGuessed => Decision.Basis == Basis.Numbers;

    /// <summary>Whether its role is final, so that its numbers are not guessed from.</summary>
    public bool IsSettled { get; set; }

    /// <summary>The role that it had before a task admitted it to the state.</summary>
    public PoseRole PoseRole { get; set; }

    /// <summary>What the recording calls it, if it is a column of that.</summary>
    public string? StateName { get; set; }

    /// <summary>What it gave to a pose whose columns stand in its place, if it did.</summary>
    public PosePart? Part { get; set; }

    /// <summary>The table's columns that it is made of, if it is none of them itself.</summary>
    public Column[]? Sources { get; private init; }

    /// <summary>What messages call it.</summary>
    public string Label => Name.Text.Length > 0 ? Name.Text : $"column {number}";

    /// <summary>Whether it is one of the numbers in a matrix's row or in a list.</summary>
    public bool IsListItem => Channel.IsInMatrix || Channel.Group != "";

    public double this[int row] => Channel.At(row);

    public static string Labels(IEnumerable<Column> columns) => Wording.List(columns.Select(column => column.Label));

    public static Column Made(string name, Channel like, params Column[] sources) =>
        new(like with { Name = name }, 0, name) { IsSettled = true, Sources = sources };

    public void Settle(Decision decision) => (Decision, IsSettled) = (decision, true);

    public void Rename(string name) => (Name, Channel) = (new(name), Channel with { Name = name });

    /// <summary>Whether a cell is empty. A format of typed numbers writes that as NaN.</summary>
    public bool IsEmpty(int row) => Channel.Text is { } text ? text(row) == "" : double.IsNaN(this[row]);

    /// <summary>A cell as a label. 1, 01 and 1.0 are the same, but 1.1 and 1.10 may not be.</summary>
    public string Word(int row)
    {
        if (double.IsNaN(this[row]) && IsEmpty(row))
        {
            return "";
        }

        bool isWhole = double.IsInteger(this[row]) && Math.Abs(this[row]) < 1e15;
        return Channel.Text is { } text && !isWhole ? text(row) : this[row].ToString(CultureInfo.InvariantCulture);
    }
}
