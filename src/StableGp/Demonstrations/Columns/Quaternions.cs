using System.Text.RegularExpressions;

namespace StableGp;

/// <summary>Finds the quaternions among a recording's columns: by their names, and then by their norm.</summary>
internal static partial class Quaternions
{
    /// <summary>Four columns without telling names must be this near unit norm, which three digits are.</summary>
    private const double UnnamedTolerance = 2.013e-3;

    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    /// <summary>A part of an array, such as quat_2 or quat[2].</summary>
    [GeneratedRegex(@"^(.*?[^0-9])([0-9])(\]?)$")]
    private static partial Regex Numbered { get; }

    /// <summary>The names that robosuite and robomimic give their quaternions, whose scalar part comes last.</summary>
    [GeneratedRegex(@"robot[0-9]+_\w*eef_quat")]
    private static partial Regex Robosuite { get; }

    public static Orientation[] Find(Recording recording, int[] columns) =>
        columns.Length < 4 ? [] : Search(recording, columns);

    /// <summary>Four given columns: as their names say, or else w, x, y and z in that order.</summary>
    public static Orientation Of(int[] four, ValueList<string> names) =>
        four.Select(column => Named(column, names)).FirstOrDefault(q => q?.Axes().All(four.Contains) == true)
        ?? new(four[0], four[1], four[2], four[3]);

    /// <summary>Whether the names say which part is which.</summary>
    public static bool IsNamed(Orientation q, ValueList<string> names) => Named(q.W, names) == q;

    private static Orientation[] Search(Recording recording, int[] columns)
    {
        ValueList<string> names = recording.Columns;
        State[] samples = [.. recording.Demonstrations
            .SelectMany(demo => Track.Spread(demo.States.Count).Select(i => demo.States[i]))];

        // A tenth may be faulty, so that a lost sample is refused with its row and does not hide the quaternion.
        double Error(Orientation q) =>
            samples.Select(x => Math.Abs(q.Norm(x.Span) - 1)).Order().ElementAt(samples.Length * 9 / 10);
        IEnumerable<Orientation> named = columns.Select(column => Named(column, names)).OfType<Orientation>()
            .Where(q => SaysRotation(names[q.W]) || Error(q) <= UnnamedTolerance);

        // Where two hands point the same way, four columns that straddle their quaternions have unit norm too.
        IEnumerable<Orientation> unnamed = columns.Where(first => first + 3 < names.Count).Reverse()
            .Select(first => new Orientation(first, first + 1, first + 2, first + 3))
            .Select(q => (Quaternion: q, Error: Error(q)))
            .Where(entry => entry.Error <= UnnamedTolerance)
            .OrderByDescending(entry => BeginsQuaternion(names[entry.Quaternion.W]))
            .ThenBy(entry => entry.Error)
            .Select(entry => entry.Quaternion);

        HashSet<int> free = [.. columns];
        List<Orientation> found = [];
        foreach (Orientation q in named.Concat(unnamed).Where(q => free.IsSupersetOf(q.Axes())))
        {
            found.Add(q);
            free.ExceptWith(q.Axes());
        }

        return [.. found.OrderBy(q => q.Axes().Min())];
    }

    private static bool SaysRotation(string name) =>
        name.Contains('q', AnyCase) || name.Contains("ori", AnyCase) || name.Contains("rot", AnyCase);

    private static bool BeginsQuaternion(string name) => new ColumnName(name) is { Words: [.., "0" or "4"] } parts
        && parts.Has("ori", "orientation", "quat", "quaternion");

    /// <summary>The quaternion of which a column is the w, if the names tell.</summary>
    private static Orientation? Named(int w, ValueList<string> names) =>
        ColumnName.Siblings(names[w], 'w', "xyz", names) is [int x, int y, int z]
            ? new(w, x, y, z)
            : InStatedOrder(w, names);

    /// <summary>The same for the numbered parts of an array whose name states their order, such as quat_xyzw.</summary>
    private static Orientation? InStatedOrder(int w, ValueList<string> names)
    {
        string name = names[w];
        bool isScalarLast =
            name.Contains("xyzw", AnyCase) || (name.Contains("eef", AnyCase) && Robosuite.IsMatch(name));
        if (!(isScalarLast || name.Contains("wxyz", AnyCase)) || Numbered.Match(name) is not { Success: true } parts)
        {
            return null;
        }

        int scalar = parts.Groups[2].Value[0] - '0';
        int first = isScalarLast ? scalar - 3 : scalar + 1;
        List<string> all = [.. names];
        int Part(int number) => all.IndexOf($"{parts.Groups[1]}{number}{parts.Groups[3]}");
        int[] vector = [Part(first), Part(first + 1), Part(first + 2)];
        bool isAligned = Math.Min(first, scalar) is 0 or 1 or 4;
        return isAligned && !vector.Contains(-1) ? new(w, vector[0], vector[1], vector[2]) : null;
    }
}
