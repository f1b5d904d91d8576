namespace StableGp;

/// <summary>Finds the quaternions among a recording's columns.</summary>
internal static class Quaternions
{
    /// <summary>Four columns without telling names must be this near unit norm, which three digits are.</summary>
    private const double UnnamedTolerance = 2.013e-3;

    public static Orientation[] Find(Recording recording, int[] columns) =>
        columns.Length < 4 ? [] : Search(recording, columns);

    /// <summary>Four given columns: as their names say, or else w, x, y and z in that order.</summary>
    public static Orientation Of(int[] four, ValueList<string> names) =>
        four.Select(column => Named(column, names)).FirstOrDefault(q => q?.Axes().All(four.Contains) == true)
        ?? new(four[0], four[1], four[2], four[3]);

    public static bool IsNamed(Orientation q, ValueList<string> names) => Named(q.W, names) == q;

    /// <summary>The columns whose names are this one with one of its letters replaced by each of some others.</summary>
    public static int[]? Siblings(string name, char letter, string others, ValueList<string> names)
    {
        int Column(int place, char other) => Enumerable.Range(0, names.Count).FirstOrDefault(
            i => names[i].Equals(name[..place] + other + name[(place + 1)..], StringComparison.OrdinalIgnoreCase), -1);
        return Enumerable.Range(0, name.Length)
            .Where(place => char.ToLowerInvariant(name[place]) == letter)
            .Select(place => others.Select(other => Column(place, other)).ToArray())
            .FirstOrDefault(columns => !columns.Contains(-1));
    }

    /// <summary>Columns whose names differ only in w, x, y and z, and then any four neighbours of unit norm.</summary>
    private static Orientation[] Search(Recording recording, int[] columns)
    {
        ValueList<string> names = recording.Columns;
        State[] samples = [.. recording.Demonstrations
            .SelectMany(demo => Track.Spread(demo.States.Count).Select(i => demo.States[i]))];

        // A tenth may be faulty, so that a lost sample is refused with its row and does not hide the quaternion.
        double Error(Orientation q) =>
            samples.Select(x => Math.Abs(q.Norm(x.Span) - 1)).Order().ElementAt(samples.Length * 9 / 10);
        bool IsSaid(string name) => name.Contains('q', StringComparison.OrdinalIgnoreCase)
            || name.Contains("ori", StringComparison.OrdinalIgnoreCase)
            || name.Contains("rot", StringComparison.OrdinalIgnoreCase);
        IEnumerable<Orientation> named = columns.Select(column => Named(column, names)).OfType<Orientation>()
            .Where(q => IsSaid(names[q.W]) || Error(q) <= UnnamedTolerance);
        IEnumerable<Orientation> unnamed = columns.Where(first => first + 3 < names.Count).Reverse()
            .Select(first => new Orientation(first, first + 1, first + 2, first + 3))
            .Select(q => (Quaternion: q, Error: Error(q)))
            .Where(entry => entry.Error <= UnnamedTolerance)
            .OrderBy(entry => entry.Error)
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

    private static Orientation? Named(int w, ValueList<string> names) =>
        Siblings(names[w], 'w', "xyz", names) is [int x, int y, int z] ? new(w, x, y, z) : null;
}
