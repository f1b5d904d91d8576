namespace StableGp.IO;

/// <summary>Turns transforms, rotation vectors and Euler angles in the state into positions and quaternions.</summary>
internal sealed class Poses
{
    /// <summary>Forms that the option can give besides those of three angles.</summary>
    private const string None = "none", Matrix = "matrix";

    private const int ColumnsExamined = 200;

    /// <summary>Angles up to the first size are radians, and from the second on degrees.</summary>
    private const double MostRadians = 6.3, LeastDegrees = 30;

    /// <summary>4×4 in either order, or 3×4 or 3×3 row after row.</summary>
    private static readonly Layout[] Layouts = [new(16, 4, 1), new(16, 1, 4), new(12, 4, 1), new(9, 3, 1)];

    private readonly ColumnPlan plan;
    private readonly Source source;
    private readonly List<Pose> found = [];

    /// <summary>The parts of the option FORM-UNIT:A,B,C. Each may be missing.</summary>
    private readonly (string Form, string? Unit, string? Columns) option;

    public Poses(ColumnPlan plan, Source source)
    {
        (this.plan, this.source) = (plan, source);
        string[] halves = source.Options.Rotation.Split(':', 2), words = halves[0].Split('-', 2);
        option = (words[0], words.ElementAtOrDefault(1), halves.ElementAtOrDefault(1));
    }

    private List<Column> State => plan.State;

    private bool IsTask => source.Options.KeepsPose;

    private bool GivesAngles => option.Form is not ("" or None or Matrix);

    /// <param name="isBareMessage">Whether the table is a ROS message without a header, whose pose comes first.</param>
    public void Convert(bool isBareMessage)
    {
        if (isBareMessage && !plan.IsChosen)
        {
            TakeLeadingPose();
        }

        AddGiven();

        // Columns that are chosen one by one stay as they are, unless an orientation is asked for.
        bool isAskedFor = IsTask || option.Form != "";
        if (isAskedFor || source.Options.Columns.Count < State.Count)
        {
            AddRecognised(takesAngles: isAskedFor);
        }

        if (found is [] && GivesAngles && State.Count is 3 or 6)
        {
            AddAngles([.. State[^3..]], AngleNames.Unknown);
        }

        source.Require(found.Count > 0 || option.Form != Matrix,
            Message.Of($"{Option.Rotation}: no columns hold a rotation matrix"));
        source.Require(
            found.Count > 0 || !GivesAngles,
            Message.Of($"{Option.Rotation}: no columns are named like angles; name them, as in "
                + $"{source.Options.Rotation}:4,5,6"));
        ReplaceAll();
    }

    /// <summary>Converts what the columns show themselves to be. The option has had its say by then.</summary>
    public void ConvertRecognised()
    {
        AddRecognised(takesAngles: true);
        ReplaceAll();
    }

    private void AddRecognised(bool takesAngles)
    {
        foreach (Column[] run in Runs())
        {
            if (!AddMatrix(run) && takesAngles && run.Length >= 3 && AngleNames.Kind(run[..3], State) is { } kind)
            {
                AddAngles(run[..3], kind);
            }
        }
    }

    private void ReplaceAll()
    {
        foreach ((int index, Pose pose) in found.Index())
        {
            Replace(pose, index + 1);
        }
    }

    /// <summary>From each column on, as many as a pose can have of those that have no other use.</summary>
    private IEnumerable<Column[]> Runs() => Range(0, Math.Min(State.Count, ColumnsExamined)).Select(first => State
        .Skip(first).Take(Layouts[0].Size)
        .TakeWhile(column => !plan.Kept.Contains(column) && !found.Any(pose => pose.Old.Contains(column))).ToArray());

    /// <summary>Whether something holds in most of a few rows, so that a lost sample does not hide it.</summary>
    private bool Holds(Func<int, bool> isSo)
    {
        const int Examined = 9, Needed = 7;
        int Row(int k) => plan.Rows[(int)(k * (plan.Rows.Length - 1L) / (Examined - 1))];
        return Range(0, Examined).Select(Row).Count(isSo) >= Needed;
    }

    private void TakeLeadingPose()
    {
        const double Rounding = 1e-3;
        bool HasQuaternion(int row) => Math.Abs(State[3..7].Sum(column => column[row] * column[row]) - 1) < Rounding;
        if (State.Count < 7 || !Holds(HasQuaternion))
        {
            return;
        }

        State[7..].ForEach(
            column => plan.Recast(column, new(Role.Unused, Basis.File, "follows the pose of a ROS message")));
        foreach ((Column column, char part) in State[3..].Zip("xyzw"))
        {
            column.Channel = column.Channel with { Name = $"q{part}" };
            column.Decision = new(Role.State, Basis.File, "the quaternion of a ROS message");
            if (!IsTask)
            {
                plan.Recast(column, column.Decision with { Role = Role.Orientation });
            }
        }
    }

    private void AddGiven()
    {
        Column[] given = [.. (option.Columns?.Split(',') ?? []).SelectMany(word => plan.Find(word, Option.Rotation))];
        source.Require(given.Length % 3 == 0,
            Message.Of($"{Option.Rotation} takes three columns for each orientation"));
        source.Require(given.Distinct().Count() == given.Length,
            Message.Of($"{Option.Rotation} names the same column twice"));
        if (option.Form != None && given.FirstOrDefault(plan.Kept.Contains) is { } torn)
        {
            throw source.Refuse(
                Message.Of($"{torn.Label} is part of the orientation that {Option.Rotation} names, "
                    + $"and can have no other role"));
        }

        State.AddRange([.. given.Except(State)]);
        foreach (Column[] three in given.Chunk(3))
        {
            AddAngles(three, AngleNames.Unknown);
        }
    }

    private bool Fits(Layout layout, Column[] run)
    {
        bool IsPose(int row)
        {
            double At(int i, int j) => run[layout.Place(i, j)][row];
            bool endsRight = layout.Size < 16 || (At(3, 0), At(3, 1), At(3, 2), At(3, 3)) == (0, 0, 0, 1);
            return endsRight && Rotations.IsRotation(At);
        }

        return layout.Size <= run.Length && Holds(IsPose);
    }

    private bool AddMatrix(Column[] run)
    {
        // Without a task, a bare rotation stays nine numbers, or nothing might be left.
        if (Array.Find(Layouts, layout => (IsTask || layout.HasPosition) && Fits(layout, run)) is not { } layout)
        {
            return false;
        }

        Column At(int i, int j) => run[layout.Place(i, j)];
        string kind = layout.HasPosition ? "transform" : "rotation matrix";
        string form = $"a {kind}, by {(layout.Across == 1 ? "rows" : "columns")}";
        Column[] position = layout.HasPosition ? [At(0, 3), At(1, 3), At(2, 3)] : [];
        found.Add(new(run[..layout.Size], position, row => Rotations.OfMatrix((i, j) => At(i, j)[row]), form)
        {
            Guessed = option.Form == "" ? Matrix : null,
        });
        return true;
    }

    private void AddAngles(Column[] three, string named)
    {
        string kind = option.Form is "" or Matrix ? named : option.Form;
        if (kind == None)
        {
            Array.ForEach(three, column => column.PoseRole = PoseRole.Open);
            return;
        }

        string? stated = option.Unit ?? AngleNames.Unit(three[0]), unit = stated ?? UnitBySize(three);
        string order = kind == AngleNames.RollPitchYaw ? "xyz" : kind;
        bool isKnown = unit is "deg" or "rad" && (kind == AngleNames.Vector || Rotations.IsEulerOrder(order));
        if (!isKnown)
        {
            throw source.Refuse(Message.Of(
                $"{Column.Labels(three)} look like an orientation, but its convention or unit is unknown; say "
                + $"with {Option.Rotation} whether they are a rotation vector (vector), Euler angles about fixed axes "
                + $"(such as xyz) or moving ones (such as ZYX), or no orientation (none), and add -deg or -rad"));
        }

        Column[] angles = kind == AngleNames.RollPitchYaw
            ? [.. three.OrderBy(column => column.Name.Has("yaw")).ThenBy(column => column.Name.Has("pitch"))]
            : three;
        double toRadians = unit == "deg" ? Math.PI / 180 : 1;
        State Turn(int row)
        {
            State radians = StableGp.State.From(angles.Select(column => column[row] * toRadians));
            return kind == AngleNames.Vector ? Rotations.OfVector(radians) : Rotations.OfEuler(order, radians);
        }

        // A rotation vector is in radians by custom.
        bool isGuess = stated is null && (kind, unit) is not (AngleNames.Vector, "rad");
        found.Add(new(three, [], Turn, Message.Of($"an orientation ({Option.Rotation} {kind}-{unit})"))
        {
            Guessed = isGuess ? $"{kind}-{unit}:{option.Columns}".TrimEnd(':') : null,
        });
    }

    private string? UnitBySize(Column[] three) =>
        plan.Rows.Max(row => three.Max(column => double.MaxNumber(0, Math.Abs(column[row])))) switch
        {
            <= MostRadians => "rad",
            > LeastDegrees => "deg",
            _ => null,
        };

    private void Replace(Pose pose, int number)
    {
        bool clashes =
            State.Any(column => column.Name.Key == "qw" || (pose.Position is not [] && column.Name.Key == "x"));
        string prefix = found.Count > 1 || clashes ? $"pose{number}_" : "";
        Column Made(string name, Channel values) => Column.Made(prefix + name, values, pose.Old);
        List<Column> made = [.. pose.Position.Zip("xyz", (column, axis) => Made($"{axis}", column.Channel))];
        (IsTask ? made : plan.Turns)
            .AddRange("xyzw".Select((part, k) => Made($"q{part}", new("", row => pose.Quaternion(row)[k]))));

        State.InsertRange(pose.Old.Min(State.IndexOf), made);
        State.RemoveAll(pose.Old.Contains);
        Message finding = $"{pose.Old[0].Label} to {pose.Old[^1].Label} are read as " + pose.Form;
        Message result = IsTask
            ? $", giving {Column.Labels(made)}"
            : Message.Of($"; orientation is left out; {Option.PresetTask} learns it");
        source.Note(finding + result);
        foreach (Column column in pose.Old)
        {
            column.Decision =
                new(Role.State, pose.Guessed is null ? Basis.Name : Basis.Numbers, "part of " + pose.Form);
            column.Part = pose.Position.Contains(column) ? PosePart.Position : PosePart.Rotation;
        }

        if (pose.Guessed is { } value)
        {
            source.Guess(new(finding, Option.Rotation, value));
        }
    }

    /// <summary>
    /// How a matrix lies in so many columns: the steps to the next row of it, and to the next column.
    /// </summary>
    private sealed record Layout(int Size, int Down, int Across)
    {
        public bool HasPosition => Size > 9;

        public int Place(int i, int j) => (i * Down) + (j * Across);
    }

    private sealed record Pose(Column[] Old, Column[] Position, Func<int, State> Quaternion, Message Form)
    {
        /// <summary>The option that would say what the numbers were needed for, if they were.</summary>
        public string? Guessed { get; init; }
    }
}
