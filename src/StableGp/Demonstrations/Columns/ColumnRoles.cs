using System.Globalization;

namespace StableGp;

/// <summary>
/// Which columns of a recording are orientations, angles or carried along, by option, name and content.
/// </summary>
/// <param name="Order">The recording's columns with the state's first and the carried ones last.</param>
/// <param name="Space">What the state's are, by their places in that order.</param>
internal sealed record ColumnRoles(int[] Order, Space Space)
{
    private static readonly ValueList<string> GripperWords = ValueList.Of("grip", "finger", "jaw", "claw");

    public static Outcome<ColumnRoles> Of(Recording recording, PrepareOptions options, List<string> notes)
    {
        ValueList<string> names = recording.Columns;
        int[] all = [.. Enumerable.Range(0, names.Count)];
        string Listed(IEnumerable<int> columns) => string.Join(", ", columns.Select(column => names[column]));
        ValueList<string> carry = new(options.Carried.Where(name => name != "none"));
        ValueList<string> turning = new(options.Orientation.Where(name => name != "none"));
        if (!options.HasProgress)
        {
            notes.AddRange(Quaternions.Find(recording, all).Take(1).Select(found =>
                $"warning: {Listed(found.Axes().Order())} look like a quaternion, but are learned as four numbers"
                + "; --preset task keeps them an orientation"));
            return turning.Count + options.Angles.Count + carry.Count > 0
                ? new Problem("", "--orientation, --angles and --carry need --preset task")
                : new ColumnRoles(all, Space.Plain(names.Count));
        }

        if (turning.Concat(options.Angles).Concat(carry).FirstOrDefault(name => !Find(name, names).Any()) is { } lost)
        {
            return new Problem("", $"there is no column '{lost}'; there are {Listed(all)}");
        }

        int[] Chosen(ValueList<string> wanted) => [.. wanted.SelectMany(name => Find(name, names))];
        (int[] given, int[] angles, int[] carried) = (Chosen(turning), Chosen(options.Angles), Chosen(carry));
        int[] taken = [.. given, .. angles, .. carried];
        if (given.Length % 4 != 0)
        {
            return new Problem("", $"--orientation needs the four columns of a quaternion, but got {Listed(given)}");
        }

        if (taken.CountBy(column => column).Where(entry => entry.Value > 1).ToArray() is [var twice, ..])
        {
            return new Problem("", $"the column '{names[twice.Key]}' is named twice, but can have only one role");
        }

        Orientation[] found = options.Orientation.Count > 0
            ? [.. given.Chunk(4).Select(four => Quaternions.Of(four, names))]
            : Quaternions.Find(recording, [.. all.Except(taken)]);
        int[] free = [.. all.Except(taken).Except(found.SelectMany(orientation => orientation.Axes()))];
        int[] grippers = [.. free.Where(column => !options.Carried.Contains("none") && IsGripper(column, names))];
        carried =
            [.. carried.Concat(grippers.Length < free.Length + found.Length + angles.Length ? grippers : []).Order()];
        int[] order = [.. all.Except(carried), .. carried];
        if (carried.Length == all.Length)
        {
            return new Problem("", "--carry names every column, so no state is left");
        }

        notes.AddRange(found.Select(q => $"orientation: {Listed(q.Axes())} as w, x, y, z"
            + (Quaternions.IsNamed(q, names) || given.Length > 0 ? "" : "; --orientation sets another order")));
        notes.AddRange(carried.Take(1).Select(_ => $"carried along, and not fed back: {Listed(carried)}"));
        int At(int column) => Array.IndexOf(order, column);
        return new ColumnRoles(order, new(
            all.Length - carried.Length,
            true,
            new(found.Select(q => new Orientation(At(q.W), At(q.X), At(q.Y), At(q.Z)))),
            new(angles.Order().Select(column => new Angle(At(column), Period(recording, column, options, notes))))));
    }

    /// <summary>Whether a column is the x, y or z of a point: others differ from it in that letter alone.</summary>
    private static bool IsCoordinate(int column, ValueList<string> names) =>
        "xyz".Any(letter => Quaternions.Siblings(names[column], letter, "xy", names) is not null);

    private static bool IsGripper(int column, ValueList<string> names) =>
        GripperWords.Any(word => names[column].Contains(word, StringComparison.OrdinalIgnoreCase))
        && !IsCoordinate(column, names);

    /// <summary>
    /// A name, a number from 1, a pattern with *, or the name of an array whose columns are numbered.
    /// </summary>
    private static IEnumerable<int> Find(string wanted, ValueList<string> names)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        bool isNumber = int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        Func<string, int, bool>[] rules =
        [
            (name, _) => name == wanted,
            (_, column) => isNumber && column == number - 1,
            (name, _) => Matches(wanted, name),
            (name, _) => name.StartsWith(wanted, AnyCase) && name[wanted.Length..] is ['_' or '.' or '[' or ' ', ..],
        ];
        return rules.Select(rule => Enumerable.Range(0, names.Count).Where(column => rule(names[column], column)))
            .FirstOrDefault(found => found.Any(), []);
    }

    private static bool Matches(ReadOnlySpan<char> pattern, ReadOnlySpan<char> name) => pattern switch
    {
        [] => name.IsEmpty,
        ['*', .. var rest] => Matches(rest, name) || (!name.IsEmpty && Matches(pattern, name[1..])),
        [var first, .. var rest] =>
            !name.IsEmpty && char.ToLowerInvariant(first) == char.ToLowerInvariant(name[0]) && Matches(rest, name[1..]),
    };

    /// <summary>Degrees if the name says so, or if an angle would otherwise leap by turns or wind on and on.</summary>
    private static double Period(Recording recording, int column, PrepareOptions options, List<string> notes)
    {
        string name = recording.Columns[column];
        double[][] series = [.. recording.Demonstrations.Select(demo => demo.States.Select(x => x[column]).ToArray())];
        double largest = series.Max(values => Vec.MaxAbs(values));
        bool Says(string word) => name.Contains(word, StringComparison.OrdinalIgnoreCase);
        AngleUnit said = options.AngleUnit != AngleUnit.Detect ? options.AngleUnit
            : Says("deg") || Says("°") ? AngleUnit.Degrees
            : Says("rad") ? AngleUnit.Radians
            : AngleUnit.Detect;
        bool isDegrees = said == AngleUnit.Degrees || (said == AngleUnit.Detect && largest > 4 * Math.Tau);
        bool isSure = said != AngleUnit.Detect || largest is <= 1.01 * Math.Tau or > 12 * Math.Tau;
        notes.Add($"{(isSure ? "" : "warning: ")}angle: {name} in {(isDegrees ? "degrees" : "radians")}"
            + (said == AngleUnit.Detect ? ", by its size; --angle-unit sets that" : ""));
        return isDegrees ? 360 : Math.Tau;
    }
}
