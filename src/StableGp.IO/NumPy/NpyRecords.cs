using System.Globalization;
using System.Text.RegularExpressions;

namespace StableGp.IO;

/// <summary>NumPy's structured arrays, as from pandas' <c>to_records</c>: a record a row, with named fields.</summary>
internal static partial class NpyRecords
{
    /// <summary>One entry of the list that describes a record: ('x', '&lt;f8'), or ('pos', '&lt;f8', (3,)).</summary>
    [GeneratedRegex(
        """\G[\[,]\s*\((?<quote>['"])(?<name>.*?)\k<quote>,\s*'(?<type>[^']+)'(,\s*\((?<width>[0-9]{1,6}),\))?\)""")]
    private static partial Regex Entry { get; }

    /// <summary>The fields in the order of their bytes; null if one is nested, pickled or of unknown size.</summary>
    public static Member[]? Members(string description)
    {
        MatchCollection entries = Entry.Matches(description);
        if (entries.Count is 0 or > Limits.Width || description[entries.Sum(entry => entry.Length)..] is not [']', ..])
        {
            return null;
        }

        Member[] members = [.. entries.Select(entry => new Member(
            entry.Groups["name"].Value,
            entry.Groups["type"].Value,
            int.TryParse(entry.Groups["width"].Value, CultureInfo.InvariantCulture, out int width) ? width : 1))];
        return members.All(member => member.Size > 0) ? members : null;
    }

    /// <summary>An array for each field. A field without a name is padding.</summary>
    public static ValueScope Fields(Member[] members, int[] shape, ArraySegment<byte> records)
    {
        int recordSize = (int)Math.Min(members.Sum(member => member.Size), int.MaxValue);
        List<Field> fields = [];
        long offset = 0;
        foreach (Member member in members)
        {
            long start = offset;
            offset += member.Size;
            Lazy<ArraySegment<byte>> bytes = new(() => records.Count == 0
                ? records
                : NumericArray.FieldOf(records, recordSize, (int)start, (int)member.Size));
            int[] own = member.Width == 1 ? shape : [.. shape, member.Width];
            fields.Add(new(member.Name, member.Type.Array(own, isColumnMajor: false, bytes)));
        }

        return new(fields.FindAll(field => field.Name != "")) { AreRecords = true };
    }

    internal sealed class Member(string name, string type, int width)
    {
        public string Name => name;

        public NpyType Type { get; } = new(type);

        /// <summary>How many values it has in each record.</summary>
        public int Width => width;

        public long Size => (long)Type.Size * width;
    }
}
