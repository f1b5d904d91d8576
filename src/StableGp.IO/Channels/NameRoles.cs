namespace StableGp.IO;

/// <summary>What the names in a header say about their columns, each in the light of the others.</summary>
internal sealed class NameRoles
{
    private readonly ColumnName[] names;
    private readonly string[] texts;
    private readonly Decision[] decisions;
    private readonly HashSet<string> axes;

    private NameRoles(ColumnName[] names, Func<ColumnName, Decision> alone)
    {
        this.names = names;
        texts = Array.ConvertAll(names, name => name.Text);
        decisions = [.. names.Select(alone)];
        axes = [.. names.SelectMany(name => new[] { name.Key, Vocabulary.Axis(name) })];
    }

    /// <summary>The role of each column, as far as the names alone tell.</summary>
    /// <param name="names">The header.</param>
    /// <param name="keepsMeasurements">
    /// Whether velocities, forces and the like are state, as they are of a system.
    /// </param>
    public static Decision[] Decide(ColumnName[] names, bool keepsMeasurements = false)
    {
        // Yaskawa's axes are SLURBT, and Kawasaki's angles OAT.
        bool isArm = names is [.., { Text: "B" or "A" }, { Text: "T" }];
        bool hasTime = names.Any(name => name.Text != "T" && Vocabulary.Alone(name).Role == Role.Time);
        NameRoles roles = new(names, name =>
            isArm && name.Text == "T" ? Decision.ByName(Role.State, "a robot's axis")
            : keepsMeasurements ? Vocabulary.OfSystem(name, hasTime)
            : Vocabulary.Alone(name));
        if (!roles.TakeAsSimulated())
        {
            if (!keepsMeasurements)
            {
                roles.SetAsideMeasurements();
            }

            roles.SetAsideCommands();
            roles.SetAsideOtherFields();
        }

        return roles.decisions;
    }

    public static Role[] Of(ColumnName[] names) => Array.ConvertAll(Decide(names), decision => decision.Role);

    /// <summary>The role of a name beside a coordinate.</summary>
    public static Role Of(string name) => Of([new("x"), new(name)])[1];

    /// <summary>
    /// The parts of what a format calls the state. Their names may still show a velocity or a torque.
    /// </summary>
    public static IEnumerable<Channel> WithinState(IReadOnlyList<Channel> channels, string reason)
    {
        NameRoles roles =
            new([.. channels.Select(c => new ColumnName(c.Name))], _ => new(Role.State, Basis.File, reason));
        roles.SetAsideMeasurements();
        return channels.Zip(roles.decisions, (channel, decision) => channel.Declared(decision.Role, decision.Reason));
    }

    public static bool IsGripper(string name) => Grippers.IsNamed(name);

    /// <summary>Numbers the names that repeat, as those of two fingers do: gripper_1, gripper_2.</summary>
    public static string[] Distinct(IReadOnlyList<string> names)
    {
        Dictionary<string, int> counts = names.CountBy(name => name).ToDictionary(), seen = [];
        string Numbered(string name) => $"{name}_{seen[name] = seen.GetValueOrDefault(name) + 1}";
        return [.. names.Select(name => counts[name] > 1 ? Numbered(name) : name)];
    }

    /// <summary>Whether a header is that of `prepare` or `simulate`.</summary>
    public static bool IsOwnOutput(string[] names) => names is ["demo" or "run", "step", "t", _, ..];

    private bool IsGripper(ColumnName name) => Grippers.IsNamed(name.Text, texts);

    private bool Has(params string[] keys) => keys.All(axes.Contains);

    /// <summary>In what `simulate` writes, the state lies between t and V, whatever it is called.</summary>
    private bool TakeAsSimulated()
    {
        int end = Array.LastIndexOf(texts, "corrected") - 1;
        if (!IsOwnOutput(texts) || end <= 3 || texts[end] is not ("V" or "V_2"))
        {
            return false;
        }

        for (int i = 3; i < names.Length; i++)
        {
            Role afterState = IsGripper(names[i]) && !names[i].Has("velocity") ? Role.Gripper : Role.Unused;
            decisions[i] = new(i < end ? Role.State : afterState, Basis.File, "its place in the output of simulate");
        }

        return true;
    }

    private void SetAsideMeasurements()
    {
        SetAside(Role.Derivative, "a velocity or an acceleration", name => Vocabulary.IsDerivative(name, axes));
        SetAside(Role.Unused, "a force or another sensor", IsSensor);
        SetAside(Role.Orientation, "an orientation", IsOrientation);
    }

    private bool IsSensor(ColumnName name) => Vocabulary.IsSensor(name) || IsWrench(name) || IsProgress(name);

    /// <summary>Fx, My and Tz, though without an x beside it tx is a translation.</summary>
    private bool IsWrench(ColumnName name) =>
        name.Key is ['f' or 'm' or 't', 'x' or 'y' or 'z'] && Has("fz") && (name.Key[0] != 't' || Has("x"));

    private bool IsProgress(ColumnName name) => name.Text == "progress" && (IsOwnOutput(texts) || Has("done"));

    private bool IsOrientation(ColumnName name) =>
        name.Has("orientation", "quat", "quaternion")
        || (name.Has("rotation") && name.Has("x", "y", "z", "w"))
        || (name.Key is "qx" or "qy" or "qz" or "qw" && Has("qx", "qy", "qz", "qw"));

    /// <summary>Commands give way to what was measured, unless they far outnumber it.</summary>
    private void SetAsideCommands()
    {
        int measured = State().Count(name => !Vocabulary.IsCommand(name) && !IsGripper(name));
        if (names.Count(Vocabulary.IsCommand) <= 2 * measured)
        {
            SetAside(Role.Unused, "a command", Vocabulary.IsCommand);
        }
    }

    /// <summary>A ROS message has many more fields than its position.</summary>
    private void SetAsideOtherFields()
    {
        static bool IsField(ColumnName name) => name.Text.Contains('.', StringComparison.Ordinal);
        static bool IsPosition(ColumnName name) => name.Has("position", "translation");
        ColumnName[] position = Array.FindAll(names, name => IsField(name) && IsPosition(name) && !IsGripper(name));
        if (position.Length < 2)
        {
            return;
        }

        bool IsOther(ColumnName name) => IsField(name) && !IsPosition(name)
            && (!Vocabulary.IsCoordinate(name) || name.Words[0] == position[0].Words[0]);
        SetAside(Role.Gripper, "a gripper", name => IsOther(name) && IsGripper(name));
        SetAside(Role.Unused, "another field of a message with a position", IsOther);
    }

    private IEnumerable<ColumnName> State() => names.Where((_, i) => decisions[i].Role == Role.State);

    /// <summary>A table of nothing but velocities or angles, and perhaps a gripper, has them as its state.</summary>
    private void SetAside(Role role, string kind, Func<ColumnName, bool> isSo)
    {
        int[] found = [.. Range(0, names.Length).Where(i => decisions[i].Role == Role.State && isSo(names[i]))];
        if (found is [])
        {
            return;
        }

        // More fingers than a gripper's two are a hand, and so are two beside nothing but their own velocities.
        ColumnName[] left = [.. State().Except(found.Select(i => names[i]))];
        bool isHand = left.Length > 2 || (left.Length > 0 && found.All(i => IsGripper(names[i])));
        if (isHand || !left.All(IsGripper))
        {
            Array.ForEach(found, i => decisions[i] = Decision.ByName(role, kind));
        }
    }
}
