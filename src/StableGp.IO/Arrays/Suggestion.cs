namespace StableGp.IO;

/// <summary>
/// For a tree of arrays that is refused as ambiguous: one command that reads the likeliest pose, gripper and time. It
/// goes by names and shapes alone, so it is offered and not carried out.
/// </summary>
internal static class Suggestion
{
    private const int MostArrays = 500;

    private static readonly string[] HandWords = ["cartesian", "eef", "ee", "tcp", "tool", "hand", "effector"];
    private static readonly string[] PlaceWords =
        ["pose", "poses", "pos", "position", "positions", "xyz", "translation"];

    /// <summary>The end of the refusal; empty if no array is named like a position.</summary>
    /// <param name="scope">The group in which there is a choice.</param>
    /// <param name="above">Its path, as the option takes it.</param>
    /// <param name="source">The file.</param>
    public static string For(ValueScope scope, string above, Source source)
    {
        Leaf[] all = [.. Leaves(scope, above).Take(MostArrays)];
        Leaf? place = all.Where(IsPlace)
            .OrderBy(leaf => Vocabulary.IsCommand(leaf.Whole)).ThenBy(leaf => leaf.Whole.Has("joint", "joints"))
            .ThenByDescending(leaf => leaf.Whole.Has(HandWords)).FirstOrDefault();
        if (place is null)
        {
            return "";
        }

        // Of several, the one in the position's own group belongs to it.
        Leaf? Beside(Func<Leaf, bool> isSo) => all.Where(leaf => leaf.Rows == place.Rows && isSo(leaf))
            .MaxBy(leaf => (!Vocabulary.IsCommand(leaf.Whole), leaf.Path.AsSpan().CommonPrefixLength(place.Path)));
        bool isTask = source.Options.KeepsPose;
        Leaf? turn = Beside(leaf => isTask && place.Width == 3 && leaf.Role == Role.Orientation);
        Leaf? gripper = Beside(leaf => isTask && leaf.Role == Role.Gripper);
        Leaf? time =
            Beside(leaf => leaf.Width <= 2 && leaf.Path.Split('/').Any(step => NameRoles.Of(step) == Role.Time));

        string variables = string.Join(',', new[] { place, turn, gripper }.OfType<Leaf>().Select(leaf => leaf.Path));
        bool hasAngles =
            place.Width == 6 && place.Whole.Has([.. HandWords, "pose", "poses"]) && !place.Whole.Has("tcp");
        (Option Option, string? Value)[] options =
        [
            (Option.PresetTask, isTask ? Option.PresetTask.Choice : null),
            (Option.Variable, variables),
            (Option.TimeColumn, time?.Path),
            (Option.Rotation, hasAngles ? "rpy:4,5,6" : null),
        ];
        IEnumerable<string> flags = options.Where(given => given.Value is not null)
            .Select(given => $" {given.Option.Flag} {Wording.ForShell(given.Value!)}");
        string command = $"stablegp prepare {Wording.ForShell(source.Path ?? "-")}{string.Concat(flags)}";
        string caution = hasAngles ? ", if its angles are roll, pitch and yaw" : "";
        return $"; by their names{caution}, this reads the motion: `{command}`";
    }

    private static bool IsPlace(Leaf leaf) => leaf is { Role: Role.State, Width: > 1 and <= State.MaxDimension }
        && leaf.Whole.Has([.. PlaceWords, "qpos"]);

    private static IEnumerable<Leaf> Leaves(ValueScope scope, string above) => scope.Fields.SelectMany(field =>
        field.Value switch
        {
            ValueScope inner => Leaves(inner, $"{above}{field.Name}/"),
            NumericArray { Axes.Length: 1 or 2 } array when array.Length > 0 =>
                [new Leaf(above + field.Name, VariableChoice.RoleOf(field), array)],
            _ => [],
        });

    private sealed record Leaf(string Path, Role Role, NumericArray Values)
    {
        public int Rows => Values.Shape.Max();

        public int Width => Values.Length / Rows;

        /// <summary>The words of its whole path.</summary>
        public ColumnName Whole { get; } = new(Path);
    }
}
