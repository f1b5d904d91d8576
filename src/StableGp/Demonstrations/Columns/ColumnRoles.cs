namespace StableGp;

/// <summary>
/// Which columns of a recording are orientations, angles or carried along. The first of these that speaks decides: an
/// option, the role that a reader found, the names, and the numbers.
/// </summary>
/// <param name="Order">The recording's columns with the state's first and the carried ones last.</param>
/// <param name="Space">What the state's are, by their places in that order.</param>
internal sealed record ColumnRoles(int[] Order, Space Space)
{
    /// <summary>Null unless the options name it.</summary>
    public GivenGripper? Gripper { get; private init; }

    /// <summary>Why a column is more than a plain coordinate, by its place in the recording.</summary>
    public IReadOnlyDictionary<int, Reason> Reasons { get; private init; } = new Dictionary<int, Reason>();

    public static Outcome<ColumnRoles> Of(Recording recording, PrepareOptions options, Findings findings)
    {
        string[] turning = [.. options.Orientation.Where(word => word != ColumnChoice.None)];
        string[] carry = [.. options.Carried.Where(word => word != ColumnChoice.None)];
        AngleChoice[] periodic = AngleColumns.Wanted(recording, options);
        string[] angular = [.. periodic.Select(angle => angle.Name)];
        if (!options.HasProgress)
        {
            return turning.Length + angular.Length + carry.Length + options.Gripper.Count > 0
                ? new Problem("", Message.Of($"{Option.Orientation}, {Option.Angles}, {Option.Gripper} and "
                    + $"{Option.Carry} need {Option.PresetTask}"))
                : Plain(recording, findings);
        }

        if (periodic.Any(angle => angle.Period is not (null or (>= 1e-30 and <= 1e30))))
        {
            return new Problem("", Message.Of($"{Option.Angles}: a period must be 1e-30 to 1e30, as in wrist:200"));
        }

        int[] Columns(string[] words) => [.. words.SelectMany(word => ColumnChoice.Find(word, recording))];
        int[] gripper = [.. Columns([.. options.Gripper]).Distinct()];
        int[] carried = [.. Columns(carry).Where(column => !gripper.Contains(column)), .. gripper];
        Chosen chosen = new(Columns(turning), Columns(angular), carried, gripper);
        string[] plain = [.. angular, .. carry, .. options.Gripper];
        if ((Missing([.. turning, .. plain], recording) ?? Conflict(chosen, recording)) is { } problem)
        {
            return problem;
        }

        WarnOfNumbers(plain, recording, findings);
        return ForTask(recording, options, chosen, findings);
    }

    private static int[] All(Recording recording) => [.. Enumerable.Range(0, recording.Columns.Count)];

    private static string Listed(IEnumerable<int> columns, Recording recording) =>
        string.Join(", ", columns.Select(column => recording.Columns[column]));

    private static ColumnRoles Plain(Recording recording, Findings findings)
    {
        if (Quaternions.Find(recording, All(recording)) is [Orientation found, ..])
        {
            findings.Notes.Add(Message.Of($"warning: {Listed(found.Axes().Order(), recording)} look like a quaternion, "
                + $"but are learned as four numbers; {Option.PresetTask} keeps them an orientation"));
        }

        return new(All(recording), Space.Plain(recording.Columns.Count));
    }

    private static Outcome<ColumnRoles> ForTask(
        Recording recording, PrepareOptions options, Chosen chosen, Findings findings)
    {
        (ValueList<string> names, int[] all) = (recording.Columns, All(recording));
        bool findsOrientations = options.Orientation.Count == 0;
        Orientation[] orientations = findsOrientations
            ? Quaternions.Find(recording, [.. all.Except(chosen.All)])
            : [.. chosen.Orientation.Chunk(4).Select(four => Quaternions.Of(four, names))];
        int[] others = [.. all.Except(orientations.SelectMany(q => q.Axes()))];
        if (findsOrientations && TornQuaternion(recording, others, chosen) is { } torn)
        {
            return torn;
        }

        // A gripper that is all there is to learn stays state.
        int[] free = [.. others.Except(chosen.All)];
        bool findsGrippers = !options.Carried.Contains(ColumnChoice.None);
        int[] grippers = [.. free.Where(column => findsGrippers && IsGripper(column, recording))];
        bool leavesState = grippers.Length < free.Length + orientations.Length + chosen.Angles.Length;
        int[] carried = [.. chosen.Carried.Concat(leavesState ? grippers : []).Order()];
        if (carried.Length == all.Length)
        {
            return new Problem("", Message.Of($"{Option.Carry} names every column, so no state is left"));
        }

        Dictionary<int, Reason> reasons = NoteOrientations(orientations, findsOrientations, recording, findings);
        WarnOfLostOrientation(findsOrientations ? free : [], recording, findings);
        foreach (int column in carried)
        {
            reasons[column] = new(chosen.Gripper.Contains(column) ? Message.Of($"{Option.Gripper} names it")
                : chosen.Carried.Contains(column) ? Message.Of($"{Option.Carry} names it")
                : "a gripper, by its name or the file's layout");
        }

        if (carried.Length > 0)
        {
            findings.Notes.Add($"carried along, and not fed back: {Listed(carried, recording)}");
        }

        if (options.Carried.Count + options.Gripper.Count + grippers.Length == 0)
        {
            WarnOfGrippers(free, recording, findings);
        }

        int[] order = [.. all.Except(carried), .. carried];
        int At(int column) => Array.IndexOf(order, column);
        Angle AngleOf(int column) => new(At(column), AngleColumns.Period(recording, column, options, findings));
        Space space = new(
            all.Length - carried.Length,
            true,
            new(orientations.Select(q => new Orientation(At(q.W), At(q.X), At(q.Y), At(q.Z)))),
            new(chosen.Angles.Order().Select(AngleOf)));
        foreach ((int axis, double period) in space.Angles)
        {
            reasons[order[axis]] = new(Message.Of($"{Option.Angles} names it; a turn is {period:G6}"));
        }

        ValueList<int> gripper = new(chosen.Gripper.Select(column => At(column) - space.Dimension));
        return new ColumnRoles(order, space)
        {
            Gripper = gripper.Count > 0 ? new(gripper, options.ClosedEnd) : null,
            Reasons = reasons,
        };
    }

    private static bool IsGripper(int column, Recording recording) => recording.InFile(column).Role switch
    {
        PoseRole.Open => Grippers.IsNamed(recording.Columns[column], recording.Columns),
        PoseRole role => role == PoseRole.Gripper,
    };

    private static Problem? Missing(string[] words, Recording recording)
    {
        if (Array.Find(words, word => ColumnChoice.Find(word, recording) is []) is not { } lost)
        {
            return null;
        }

        string Entry(int column) => ColumnChoice.Number(lost) is not null && recording.FileNumber(column) > 0
            ? $"{recording.Columns[column]} ({recording.FileNumber(column)})"
            : recording.Columns[column];
        return new("", $"there is no column '{lost}'; there are {string.Join(", ", All(recording).Select(Entry))}");
    }

    private static Problem? Conflict(Chosen chosen, Recording recording)
    {
        if (chosen.Orientation.Length % 4 != 0)
        {
            string got = Listed(chosen.Orientation, recording);
            return new("", Message.Of($"{Option.Orientation} needs the four columns of a quaternion, but got {got}"));
        }

        return chosen.All.CountBy(column => column).Where(entry => entry.Value > 1).ToArray() is [var twice, ..]
            ? new("", $"the column '{recording.Columns[twice.Key]}' is named twice, but can have only one role")
            : null;
    }

    /// <summary>Refuses to carry, or to take for an angle, some parts of a quaternion without the rest.</summary>
    private static Problem? TornQuaternion(Recording recording, int[] columns, Chosen chosen)
    {
        foreach (Orientation q in chosen.All is [] ? [] : Quaternions.Find(recording, columns))
        {
            if (q.Axes().Intersect(chosen.All).ToArray() is { Length: > 0 and < 4 } parts)
            {
                return new("", Message.Of(
                    $"{Listed(parts, recording)} is part of the quaternion {Listed(q.Axes(), recording)}, and can have "
                    + $"no other role; if those are plain numbers, give {Option.Orientation} none"));
            }
        }

        return null;
    }

    /// <summary>Returns the reason for each column of the quaternions.</summary>
    private static Dictionary<int, Reason> NoteOrientations(
        Orientation[] all, bool areFound, Recording recording, Findings findings)
    {
        Dictionary<int, Reason> reasons = [];
        string option = string.Join(',', all.SelectMany(q => q.Axes()).Select(c => ColumnChoice.WordFor(c, recording)));
        foreach (Orientation q in all)
        {
            string finding = $"{Listed(q.Axes(), recording)} as w, x, y, z";
            bool isNamed = Quaternions.IsNamed(q, recording.Columns), isGuess = areFound && !isNamed;
            Message advice = isGuess ? Message.Of($"; {Option.Orientation} sets another order") : "";
            findings.Notes.Add($"orientation: {finding}" + advice);
            if (isGuess)
            {
                findings.Guesses.Add(new($"{finding} are a quaternion, by their norm", Option.Orientation, option));
            }

            Message basis = isNamed ? "its name" : isGuess ? "the norm" : Message.Of($"{Option.Orientation}");
            foreach ((int column, char part) in q.Axes().Zip("wxyz"))
            {
                reasons[column] = new($"a quaternion's {part}, by " + basis, isGuess);
            }
        }

        return reasons;
    }

    private static void WarnOfLostOrientation(int[] plain, Recording recording, Findings findings)
    {
        if (Array.FindAll(plain, column => recording.InFile(column).Role == PoseRole.Orientation) is [_, ..] lost)
        {
            findings.Notes.Add(Message.Of($"warning: the orientation in {Listed(lost, recording)} is no unit "
                + $"quaternion, so it is learned as plain numbers; if that is meant, give {Option.Orientation} none"));
        }
    }

    /// <summary>A gripper that is fed back stalls the run when its fingers meet an object.</summary>
    private static void WarnOfGrippers(int[] columns, Recording recording, Findings findings)
    {
        if (Array.FindAll(columns, column => Grippers.OpensAndCloses(recording, column)) is [_, ..] likely)
        {
            string option = string.Join(',', likely.Select(column => ColumnChoice.WordFor(column, recording)));
            findings.Notes.Add(Message.Of(
                $"warning: {Listed(likely, recording)} opens and closes like a gripper, but is fed back, so an object "
                + $"would stall the run; give {Option.Gripper} {option} if it is one, or {Option.Carry} none"));
        }
    }

    /// <summary>Someone who counts only the state's columns would mean another one.</summary>
    private static void WarnOfNumbers(string[] words, Recording recording, Findings findings)
    {
        foreach (string word in words)
        {
            if (ColumnChoice.Number(word) is int number && number <= recording.Columns.Count
                && ColumnChoice.Find(word, recording) is [int meant] && meant != number - 1
                && recording.FileNumber(number - 1) > 0)
            {
                findings.Notes.Add($"warning: {number} means the file's column {number}, {recording.Columns[meant]}, "
                    + $"and not the state's, {recording.Columns[number - 1]}; a name leaves no doubt");
            }
        }
    }

    /// <summary>Why a column has its role, and whether that was taken from the numbers.</summary>
    public sealed record Reason(Message Text, bool IsGuess = false);

    /// <summary>The columns that the options name.</summary>
    private sealed record Chosen(int[] Orientation, int[] Angles, int[] Carried, int[] Gripper)
    {
        public int[] All => [.. Orientation, .. Angles, .. Carried];
    }
}
