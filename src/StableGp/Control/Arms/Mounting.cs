namespace StableGp;

/// <summary>
/// A model on an arm. A controller always plans for the hand, so a model of joints is replaced by one of the hand.
/// </summary>
/// <param name="Arm">The arm.</param>
/// <param name="Unit">The unit of its joints that turn.</param>
/// <param name="Columns">How its joints are written.</param>
/// <param name="Source">The model as it was given, of the hand or of the joints.</param>
/// <param name="Postures">For a model of joints, the demonstrated joint values; otherwise null.</param>
internal sealed record Mounting(Arm Arm, AngleUnit Unit, JointColumns Columns, StableModel Source, Postures? Postures)
{
    /// <summary>A value that was converted from degrees may lie this far beyond an end of its range.</summary>
    private const double RoundOff = 1e-12;

    /// <summary>Whether the model was given in the arm's joints.</summary>
    public bool IsOfJoints => Postures is not null;

    /// <summary>The mounting with the model of the hand, or why the model and the arm do not fit.</summary>
    public static Outcome<(Mounting Mounting, StableModel Hand)> Of(StableModel model, Arm arm, AngleUnit unit)
    {
        (Space space, ValueList<string> names) = (model.Data.Space, model.Data.Columns);
        if (space.Orientations.Count == 0 && JointColumns.NameAny(arm, names))
        {
            return JointColumns.Match(arm, unit, names)
                .Then(columns => HandModel.Of(new(arm, unit, columns, model, null)));
        }

        if (space is { Position.Count: 3, Orientations.Count: <= 1, Angles: [] })
        {
            return (new Mounting(arm, unit, JointColumns.Of(arm, unit), model, null), model);
        }

        return new Problem("", Message.Of($"{Option.Robot} needs a model of one hand's x, y and z, with a quaternion "
            + $"or without, or of the joints {string.Join(", ", arm.Joints.Select(joint => joint.Name))}; but its "
            + $"columns are {string.Join(", ", names)}. Name a recording's columns as the joints, or fit poses with "
            + $"{Option.PresetTask}"));
    }

    /// <summary>
    /// The user's joint values as the chain's, or why the arm cannot have them. A progress may follow.
    /// </summary>
    public Outcome<State> Joints(string name, State written)
    {
        int count = Arm.Joints.Count;
        if (written.Dimension != count && written.Dimension != count + 1)
        {
            return new Problem(name, Message.Of($"with {Option.Robot} it needs a value for each of the {count} joints, "
                + $"{string.Join(", ", Columns.Names)}; but it has {written.Dimension}"));
        }

        if (!Vec.IsFinite(written.Span))
        {
            return new Problem(name, $"{written} holds NaN or an infinite value");
        }

        double[] values = [.. Columns.ToChain(written)];
        foreach ((int column, int index) in Columns.Joints.Index())
        {
            (Joint joint, double units) = (Arm.Joints[index], Columns.Units[column]);
            double inRange = Math.Clamp(values[index], joint.Lower, joint.Upper);
            if (Math.Abs(values[index] - inRange) > RoundOff)
            {
                return new Problem(name, Message.Of($"{Columns.Names[column]} = {written[column]:G6} is outside its "
                    + $"range, {joint.Lower * units:G6} to {joint.Upper * units:G6}; {Remedy()}"));
            }

            values[index] = inRange;
        }

        return State.Own(values);
    }

    /// <summary>
    /// The state of a model of the hand at the chain's joint values, with their progress if they have one.
    /// </summary>
    public State HandAt(Space space, State joints)
    {
        int count = Arm.Joints.Count;
        double[] state = [.. new double[space.Dimension], .. joints.Span[count..]];
        new HandAxes(space).Write(Arm.Hand(joints.Span[..count]), state);
        return State.Own(state);
    }

    /// <summary>What a user should know of the arm's limits and units, one line each.</summary>
    public IEnumerable<Message> Notes()
    {
        (string Name, Func<Joint, double> Limit, Option Option)[] kinds =
        [
            ("speed", joint => joint.MaxSpeed, Option.MaxJointSpeed),
            ("acceleration", joint => joint.MaxAcceleration, Option.MaxJointAcceleration),
            ("jerk", joint => joint.MaxJerk, Option.MaxJointJerk),
        ];
        foreach ((string name, Func<Joint, double> limit, Option option) in kinds)
        {
            string[] lacking = [.. Arm.Joints.Where(one => double.IsInfinity(limit(one))).Select(one => one.Name)];
            if (lacking.Length > 0)
            {
                string joints = lacking.Length == Arm.Joints.Count ? "any joint" : string.Join(", ", lacking);
                yield return Message.Of(
                    $"warning: no {name} limit is known for {joints}; give {Option.JointLimits} or {option}");
            }
        }

        if (Unit == AngleUnit.Degrees && IsLeRobots)
        {
            yield return $"the recording is taken to be in degrees. {OlderLeRobot}";
        }
    }

    /// <summary>Every number that decides how the arm moves, for a fingerprint.</summary>
    public IEnumerable<double> Numbers() =>
    [
        .. Columns.Units, .. Columns.Joints.Select(index => (double)index),
        .. Arm.Pose(State.From(Arm.Joints.Select(_ => 1.0))).Select(x => Math.Round(x, 9)),
        .. Arm.Joints.SelectMany(joint =>
            (double[])[joint.Lower, joint.Upper, joint.MaxSpeed, joint.MaxAcceleration, joint.MaxJerk]),
    ];

    private static string OlderLeRobot => "Older LeRobot recordings run from -100 to 100 over each robot's own range, "
        + "which the values do not show; convert those with the robot's calibration";

    private bool IsLeRobots => Columns.Names.All(name => name.EndsWith(".pos", StringComparison.Ordinal));

    private Message Remedy() => Unit == AngleUnit.Degrees
        ? Message.Of($"check the arm's calibration, or give its real range with {Option.JointLimits}")
            + (IsLeRobots ? $". {OlderLeRobot}" : "")
        : Message.Of($"if it is in degrees, give {Option.JointUnitDegrees}");
}
