namespace StableGp;

/// <summary>Finds joint values from which an arm can begin a run with its hand at a given state.</summary>
internal static class ArmStarts
{
    /// <summary>
    /// How many searches the inverse kinematics makes, and how many of their solutions are rehearsed.
    /// </summary>
    private const int Searches = 40, Rehearsals = 6;

    /// <summary>
    /// A posture with less than this share of the best one's manipulability is a last resort. Runs that begin near it
    /// may pass a singularity, where the arm crawls.
    /// </summary>
    private const double NearSingular = 2.0 / 3;

    /// <summary>
    /// The joint values for a state, as the user writes them, followed by the state's progress if it has one.
    /// </summary>
    public static Outcome<State> For(RunSpecification specification, Mounting mounting, State state)
    {
        (Arm arm, Space space) = (mounting.Arm, specification.Model.Data.Space);
        HandAxes axes = new(space);
        State pose = axes.Read(state.Span, Quat.Identity).ToState();
        State target = axes.Turn is null ? State.Copy(pose.Span[..3]) : pose;
        State Written(State joints) =>
            State.Own([.. mounting.Columns.ToUser(joints), .. state.Span[space.Dimension..]]);
        if (Demonstrated(specification.Model, mounting, state) is { } shown
            && arm.Reach(target, shown) is { IsSuccess: true } near)
        {
            return Written(near.Value);
        }

        (State Joints, double Manipulability)[] reached = [.. Guesses(arm).Select(guess => arm.Reach(target, guess))
            .Where(found => found.IsSuccess).Select(found => (found.Value, Manipulability(arm, found.Value)))];
        double best = reached.Select(posture => posture.Manipulability).DefaultIfEmpty().Max();
        State[] solutions = [.. reached
            .OrderBy(posture => posture.Manipulability < NearSingular * best)
            .ThenBy(posture => Awkwardness(arm, posture.Joints))
            .Select(posture => posture.Joints)
            .DistinctBy(joints => Shape(arm, joints)).Take(Rehearsals).Select(Written)];
        if (solutions.Length == 0)
        {
            State place = space.PositionOf(state);
            return new Problem("the start", Invariant($"the arm cannot put its hand at ({place[0]:F3}, {place[1]:F3}, ")
                + Invariant($"{place[2]:F3}), {place.Norm:F3} m from {arm.Root}; a model's poses must be in metres, ")
                + "and in the frame of that link");
        }

        return solutions.FirstOrDefault(start => specification.Start(start).IsSuccess) ?? solutions[0];
    }

    /// <summary>The joints of the demonstration whose hand is nearest; null for a model of the hand.</summary>
    private static State? Demonstrated(StableModel model, Mounting mounting, State state)
    {
        if (mounting.Postures is not { } postures)
        {
            return null;
        }

        State full = model.Begin(state);
        return Space.Changed(
            State.Zero(mounting.Arm.Joints.Count),
            joints => postures.At(GripperKeys.Nearest(model.Data, full), full.Progress(), joints));
    }

    /// <summary>Joint values that are spread over the ranges, up to half a turn from the middle.</summary>
    private static IEnumerable<State> Guesses(Arm arm)
    {
        Random random = new(1);
        double Draw(Joint joint) =>
            Middle(joint) + (((2 * random.NextDouble()) - 1) * Math.Min(Math.PI, (joint.Upper - joint.Lower) / 2));
        return Enumerable.Range(0, Searches).Select(_ => State.From(arm.Joints.Select(Draw)));
    }

    /// <summary>
    /// Ranks a posture. The rank is least for joints near the middles of their ranges, with the links high above the
    /// table and drawn in, which leaves most reach.
    /// </summary>
    private static double Awkwardness(Arm arm, State joints)
    {
        double OffMiddle(Joint joint, double value) =>
            (value - Middle(joint)) / Math.Min(Math.PI, (joint.Upper - joint.Lower) / 2);
        double sprawl = arm.StickFigure(joints).Average(point => double.Hypot(point.X, point.Y) - point.Z);
        double offMiddle = arm.Joints.Zip(joints, OffMiddle).Average(share => share * share);
        return offMiddle + (4 * sprawl / Math.Max(arm.Length, 1e-3));
    }

    /// <summary>
    /// √det(J Jᵀ), which is zero at a singularity. It is the volume that the Jacobian's rows span, by Gram–Schmidt. An
    /// arm that cannot orient its hand counts only the rows of the position.
    /// </summary>
    private static double Manipulability(Arm arm, State joints)
    {
        StateList columns = arm.Jacobian(joints);
        List<State> orthogonal = [];
        foreach (int axis in Enumerable.Range(0, arm.CanOrient ? 6 : 3))
        {
            State row = State.From(columns.Select(column => column[axis]));
            orthogonal.Add(orthogonal.Where(other => other.Norm > 0)
                .Aggregate(row, (rest, other) => rest.Plus(other, -rest.Dot(other) / other.Dot(other))));
        }

        return orthogonal.Aggregate(1.0, (volume, row) => volume * row.Norm);
    }

    /// <summary>
    /// Where the links are, to a centimetre. Solutions that differ by whole turns have the same shape.
    /// </summary>
    private static State Shape(Arm arm, State joints) => State.From(arm.StickFigure(joints)
        .SelectMany(point => (double[])[point.X, point.Y, point.Z]).Select(x => Math.Round(x, 2) + 0.0));

    private static double Middle(Joint joint) => double.IsFinite(joint.Upper - joint.Lower)
        ? (joint.Lower + joint.Upper) / 2
        : Math.Clamp(0, joint.Lower, joint.Upper);
}
