namespace StableGp.IO;

/// <summary>Turns transforms, rotation vectors and Euler angles in the state into positions and quaternions.</summary>
internal sealed class Poses(ColumnPlan plan, Source source)
{
    // 4×4 in either order, or 3×4 or 3×3 row after row.
    private static readonly (int Size, int, int)[] Matrices = [(16, 4, 1), (16, 1, 4), (12, 4, 1), (9, 3, 1)];

    private static readonly string[] AngleNames = ["alpha beta gamma", "phi theta psi", "a b c", "w p r"];

    private readonly bool isTask = source.Options.KeepsPose;
    private readonly string[] option = source.Options.Rotation.Split(':', 2);
    private readonly List<(Column[] Old, Column[] Position, Func<int, State> Quaternion, string Form)> found = [];

    private List<Column> State => plan.State;

    /// <param name="isBareMessage">Whether the table is a ROS message without a header, whose pose comes first.</param>
    public void Convert(bool isBareMessage)
    {
        if (isBareMessage && !plan.IsChosen && State.Count >= 7
            && Holds(row => Math.Abs(State[3..7].Sum(column => column[row] * column[row]) - 1) < 1e-3))
        {
            State[3..7].ForEach(c => c.Channel = c.Channel with { Name = $"q{"xyzw"[State.IndexOf(c) - 3]}" });
            State[7..].ForEach(column => plan.Recast(column, Role.Unused));
            State[(isTask ? 7 : 3)..].ForEach(column => plan.Recast(column, Role.Orientation));
        }

        Column[] told = [.. option[1..].SelectMany(x => x.Split(',')).SelectMany(x => plan.Find(x, "--rotation"))];
        source.Require(told.Length % 3 == 0, "--rotation takes three columns for each orientation");
        State.AddRange([.. told.Except(State)]);
        told.Chunk(3).ToList().ForEach(three => AddAngles(three, "?"));
        bool isEachChosen = source.Options.Columns.Count >= State.Count;
        for (int i = 0; i < Math.Min(State.Count, 200) && (isTask || option[0] != "" || !isEachChosen); i++)
        {
            Column[] run = [.. State.Skip(i).Take(16)
                .TakeWhile(column => !plan.Kept.Contains(column) && !found.Any(pose => pose.Old.Contains(column)))];
            if (!AddMatrix(run) && run.Length >= 3 && (isTask || option[0] != "") && Kind(run[..3]) is { } kind)
            {
                AddAngles(run[..3], kind);
            }
        }

        if (found is [] && option[0] is not ("" or "none") && State.Count is 3 or 6)
        {
            AddAngles([.. State[^3..]], "?");
        }

        source.Require(found.Count > 0 || option[0] is "" or "none",
            $"--rotation: no columns are named like angles; name them, as in {option[0]}:4,5,6");
        foreach ((int n, (Column[] old, Column[] position, Func<int, State> turn, string form)) in found.Index())
        {
            bool clashes = State.Any(c => c.Name.Key == "qw" || (position.Length > 0 && c.Name.Key == "x"));
            string prefix = found.Count > 1 || clashes ? $"pose{n + 1}_" : "";
            Column[] made =
            [
                .. position.Select((column, k) => Column.Made(prefix + "xyz"[k], column.Channel)),
                .. (isTask ? "xyzw" : "").Select((x, k) => Column.Made($"{prefix}q{x}", new("", i => turn(i)[k]))),
            ];
            State.InsertRange(old.Min(State.IndexOf), made);
            State.RemoveAll(old.Contains);
            source.Note($"{old[0].Label} to {old[^1].Label} are read as {form}"
                + (isTask ? $", giving {Column.Labels(made)}" : "; orientation is left out; --preset task learns it"));
        }
    }

    private bool Holds(Func<int, bool> isSo) =>
        Range(0, 9).Count(k => isSo(plan.Rows[(int)(k * (plan.Rows.Length - 1L) / 8)])) > 6;

    private bool AddMatrix(Column[] run)
    {
        foreach ((int size, int down, int across) in Matrices[..(isTask ? 4 : 3)].Where(m => m.Size <= run.Length))
        {
            Column At(int i, int j) => run[(i * down) + (j * across)];
            if (Holds(row => (size < 16 || (At(3, 0)[row], At(3, 1)[row], At(3, 2)[row], At(3, 3)[row]) == (0, 0, 0, 1))
                && Rotations.IsRotation((i, j) => At(i, j)[row])))
            {
                found.Add((run[..size], size > 9 ? [At(0, 3), At(1, 3), At(2, 3)] : [],
                    row => Rotations.OfMatrix((i, j) => At(i, j)[row]),
                    $"a {(size > 9 ? "transform" : "rotation matrix")}, by {(across == 1 ? "rows" : "columns")}"));
                return true;
            }
        }

        return false;
    }

    // What the names of three columns say that they are: "?" for angles of an unknown convention, null for no angles.
    private string? Kind(Column[] three)
    {
        // A humanoid's joints are called roll, pitch and yaw too, but no position stands beside them.
        bool isPose = (State.Count == 3 && three[0].Name.Key.Length > 1)
            || State.Any(column => column.Name.Key.EndsWith('z') || column.Name.Has("pos"));
        bool Are(params string[] words) => words.All(word => three.Any(column => column.Name.Includes(new(word))));
        bool All(params string[] words) => three.All(column => column.Name.Has(words));
        string[] turns = ["orientation", "rotation", "ori", "rot"];
        return All("rpy") || (isPose && Are("roll", "pitch", "yaw")) ? "rpy"
            : All("rotvec") || (All("axis") && All("angle")) || Are("tcp pose 3", "tcp pose 4", "tcp pose 5") ? "vector"
            : (Are("rx", "ry", "rz") && !State.Any(column => column.Name.Key == "rw"))
                || (isPose && AngleNames.Any(names => Are(names.Split(' '))))
                || All("euler") || (All(turns) && State.Count(column => column.Name.Has(turns)) % 4 != 0) ? "?" : null;
    }

    private void AddAngles(Column[] three, string named)
    {
        string[] words = option[0].Split('-', 2);
        string kind = words[0] == "" ? named : words[0], order = kind == "rpy" ? "xyz" : kind;
        double most = plan.Rows.Max(row => three.Max(column => double.MaxNumber(0, Math.Abs(column[row]))));
        string unit = words.ElementAtOrDefault(1) ?? (three[0].Name.Unit + three[0].Channel.Unit).Trim('(', '[') switch
        {
            ['d', 'e', 'g', ..] or ['°', ..] => "deg",
            ['r', 'a', 'd', ..] => "rad",
            _ => most <= 6.3 ? "rad" : most > 30 ? "deg" : "?",
        };
        bool isKnown = unit is "deg" or "rad" && (kind == "vector" || Rotations.IsEulerOrder(order));
        source.Require(isKnown || kind == "none",
            $"{Column.Labels(three)} look like an orientation, but its convention or unit is unknown; say with "
            + "--rotation whether they are a rotation vector (vector), Euler angles about fixed axes (such as xyz) or "
            + "moving ones (such as ZYX), or no orientation (none), and add -deg or -rad");
        Column[] angles = kind != "rpy" ? three : [.. three.OrderBy(c => (c.Name.Has("yaw"), c.Name.Has("pitch")))];
        State Radians(int row) => StableGp.State.From(angles.Select(c => c[row] * (unit == "deg" ? Math.PI / 180 : 1)));
        State Turn(int i) => kind == "vector" ? Rotations.OfVector(Radians(i)) : Rotations.OfEuler(order, Radians(i));
        found.AddRange(kind == "none" ? [] : [(three, [], Turn, $"an orientation (--rotation {kind}-{unit})")]);
    }
}
