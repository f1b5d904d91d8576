using System.Globalization;

namespace StableGp.IO;

/// <summary>Makes a recording of comma-separated text with a header.</summary>
internal static class TextRecording
{
    public static Recording Read(ArraySegment<byte> bytes, Source source)
    {
        string[][] rows = [.. System.Text.Encoding.UTF8.GetString(bytes)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(line => line.Split(','))];
        string[] names = rows.Length > 1 ? rows[0] : throw source.Refuse("holds no rows of numbers");
        int demo = Array.FindIndex(names, name => name is "demo" or "run"), time = Array.IndexOf(names, "t");
        int[] state = [.. Enumerable.Range(0, names.Length).Where(i => i != demo && i != time && names[i] != "step")];
        double Number(string[] row, int i) => i < row.Length
            && double.TryParse(row[i], CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                ? value
                : throw source.Refuse($"line {Array.IndexOf(rows, row) + 1}, column {i + 1}", "expected a number");
        IEnumerable<Demonstration> demonstrations = rows.Skip(1).GroupBy(row => demo < 0 ? 0 : Number(row, demo))
            .Select(group => Demonstration.From(group.Select(row => State.From(state.Select(i => Number(row, i)))))
                .WithTimes(time < 0 ? [] : group.Select(row => Number(row, time) - Number(group.First(), time))));
        return new(new(demonstrations), new(state.Select(i => names[i])), source.Notes);
    }
}
