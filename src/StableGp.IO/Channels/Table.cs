using System.Globalization;

namespace StableGp.IO;

/// <summary>One named series, with a value for each row. It is read only if the interpreter asks for a value.</summary>
/// <param name="Name">As the file has it; may be empty.</param>
/// <param name="At">The number in a row, or NaN.</param>
internal sealed record Channel(string Name, Func<int, double> At)
{
    /// <summary>A finite number with all its digits, where a double would round it, as it does nanoseconds.</summary>
    public Func<int, decimal>? Exact { get; init; }

    /// <summary>The words in a row, if the format has any.</summary>
    public Func<int, string>? Text { get; init; }

    /// <summary>What the format says it is for. The options override this, and this overrides the name.</summary>
    public Role? Role { get; init; }

    /// <summary>Why it has that role.</summary>
    public Message Reason { get; init; } = "the format says so";

    /// <summary>Whether the decoder took the role from the numbers.</summary>
    public bool IsGuessed { get; init; }

    /// <summary>The name by which a task can tell that it is a gripper, where its own does not show that.</summary>
    public string? TaskName { get; init; }

    /// <summary>Where in a tree of arrays it is, if its name does not say.</summary>
    public string Path { get; init; } = "";

    /// <summary>The unit, if it is stated apart from the name.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The marker, joint or array that it belongs to, by which the options can name it too.</summary>
    public string Group { get; init; } = "";

    /// <summary>Whether the group, not the name, says which channel of another file is the same.</summary>
    public bool IsKnownByGroup { get; init; }

    /// <summary>Whether it holds dates or times of day, as counts of its unit.</summary>
    public bool IsDate { get; init; }

    /// <summary>Whether it holds truth values, as 1 and 0.</summary>
    public bool IsLogical { get; init; }

    /// <summary>Whether the file stores it as a coordinate in a matrix, and not as a table's column.</summary>
    public bool IsInMatrix { get; init; }

    /// <summary>Whether it is a variable that merely lies beside the coordinates, and so is none by default.</summary>
    public bool IsStray { get; init; }

    /// <summary>A column of text, whose words may be numbers.</summary>
    public static Channel OfWords(string name, Func<int, string> words)
    {
        const NumberStyles Style = NumberStyles.Float;
        double At(int row) =>
            double.TryParse(words(row), Style, CultureInfo.InvariantCulture, out double x) ? x : double.NaN;
        return new(name, At) { Text = words };
    }

    public Channel Declared(Role role, Message reason) => this with { Role = role, Reason = reason };

    /// <summary>The same values, missing from the rows that do not pass a test.</summary>
    public Channel Only(Func<int, bool> isSeen) => this with
    {
        At = row => isSeen(row) ? At(row) : double.NaN,
        Text = row => isSeen(row) && Text is not null ? Text(row) : "",
    };
}

/// <summary>Channels of one length: what every format is decoded to.</summary>
/// <param name="Rows">Their length.</param>
/// <param name="Channels">In the file's order.</param>
/// <param name="Place">What messages call a row: "line 7".</param>
internal sealed record Table(int Rows, IReadOnlyList<Channel> Channels, Func<int, string> Place)
    : StoredValue("a table")
{
    /// <summary>The rows after the first at which the format says that a demonstration begins.</summary>
    public int[] Starts { get; init; } = [];

    /// <summary>The rows after a blank line, a comment or a repeated header.</summary>
    public HashSet<int> Breaks { get; init; } = [];

    /// <summary>How many of some rising starts lie at or before a row.</summary>
    public static int Passed(int[] starts, int row)
    {
        int at = Array.BinarySearch(starts, row);
        return at < 0 ? ~at : at + 1;
    }

    /// <summary>Puts tables end to end. Of channels with the same name, the nth goes with the nth.</summary>
    public static Table Join(IReadOnlyList<Table> parts, Source source)
    {
        Limits.CheckNumbers(parts.Sum(part => (long)part.Rows), source);
        if (parts.FirstOrDefault(part => part.Rows < 2) is { } single)
        {
            throw source.Refuse(single.Rows > 0 ? single.Place(0) : "", Wording.OnePoint);
        }

        if (parts is [Table only])
        {
            return only;
        }

        int[] starts = new int[parts.Count + 1];
        foreach ((int i, Table part) in parts.Index())
        {
            starts[i + 1] = starts[i] + part.Rows;
        }

        Channel[] shared =
            [.. Range(0, parts[0].Channels.Count).Select(k => Joined(parts, k, starts)).OfType<Channel>()];
        string[] lost = [.. parts.SelectMany(p => p.Channels).Select(c => c.Name).Except(shared.Select(c => c.Name))];
        source.Note(lost.Length > 0, $"ignored what not every demonstration has: {Wording.List(lost)}");
        Array.ForEach(lost, name => source.Inventory.PassOver(name, "not every demonstration has it"));
        return new(starts[^1], shared, Chain(parts.Select(part => part.Place), starts)) { Starts = starts[1..^1] };
    }

    /// <summary>A channel of the first table with its continuation in the others; null if one lacks it.</summary>
    private static Channel? Joined(IReadOnlyList<Table> parts, int index, int[] starts)
    {
        Channel first = parts[0].Channels[index];
        int nth = parts[0].Channels.Take(index).Count(channel => channel.Name == first.Name);
        Channel[] all = [.. parts.SelectMany(part => part.Channels.Where(c => c.Name == first.Name).Skip(nth).Take(1))];
        return all.Length < parts.Count ? null : first with
        {
            At = Chain(all.Select(channel => channel.At), starts),
            Exact = all.All(channel => channel.Exact is not null) ? Chain(all.Select(c => c.Exact!), starts) : null,
            Text = all.All(channel => channel.Text is not null) ? Chain(all.Select(c => c.Text!), starts) : null,
        };
    }

    private static Func<int, T> Chain<T>(IEnumerable<Func<int, T>> parts, int[] starts)
    {
        Func<int, T>[] each = [.. parts];
        return row =>
        {
            int part = Passed(starts, row) - 1;
            return each[part](row - starts[part]);
        };
    }
}
