using System.Globalization;

namespace StableGp.IO;

/// <summary>A channel while it is interpreted.</summary>
/// <param name="channel">Its values.</param>
/// <param name="number">Its place in the table, from 1; or 0 if it is made of others.</param>
/// <param name="name">What its role is judged by.</param>
internal sealed class Column(Channel channel, int number, string name)
{
    public Channel Channel { get; set; } = channel;

    public int Number => number;

    public ColumnName Name { get; } = new(name);

    public Role Role { get; set; }

    /// <summary>Whether the options or the format settled its role, so that its values are not guessed from.</summary>
    public bool IsTold { get; set; }

    /// <summary>What messages call it.</summary>
    public string Label => Name.Text.Length > 0 ? Name.Text : $"column {number}";

    public double this[int row] => Channel.At(row);

    public static string Labels(IEnumerable<Column> columns) => Wording.List(columns.Select(column => column.Label));

    public static Column Made(string name, Channel like) => new(like with { Name = name }, 0, name) { IsTold = true };

    /// <summary>A cell as a label. 1, 01 and 1.0 are the same, but 1.1 and 1.10 may not be.</summary>
    public string Word(int row) =>
        Channel.Text?.Invoke(row) is { } text && !(double.IsInteger(this[row]) && Math.Abs(this[row]) < 1e15)
            ? text
            : this[row].ToString(CultureInfo.InvariantCulture);
}
