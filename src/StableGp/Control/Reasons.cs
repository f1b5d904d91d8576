namespace StableGp;

/// <summary>Says in one line why a run is not moving, with the distance and the limit.</summary>
internal static class Reasons
{
    public static string Of(Setting setting, RunMemory run)
    {
        Mission mission = run.Mission;
        bool isHeldUp = mission.Status is ControlStatus.Blocked or ControlStatus.Braking;
        if (isHeldUp && mission.IsBlocked && Blockage.Of(setting, run) is { } blockage)
        {
            return NoWay(setting, blockage);
        }

        return mission.Status switch
        {
            ControlStatus.Braking => "the measurement is not finite, or has a quaternion that is far from unit length",
            ControlStatus.Waiting when IsHeldAtGate(setting, run) => NotAtGate(setting, run),
            ControlStatus.Waiting => TooFar(setting, run),
            _ => "",
        };
    }

    /// <summary>The distance of the measured hand from a setpoint that rests at a gate: of the positions, if any.</summary>
    public static double DistanceFromGate(Setting setting, RunMemory run)
    {
        Span<double> gap = stackalloc double[setting.Space.Dimension];
        setting.Space.Difference(run.Setpoint, run.Robot, gap);
        return setting.Space.Position.Count > 0
            ? Vec.Norm(setting.Free.PositionOf(gap, stackalloc double[setting.Space.Position.Count]))
            : setting.Model.Data.Chart.Measure(gap);
    }

    private static bool IsHeldAtGate(Setting setting, RunMemory run) =>
        run.Heading.Ending == Ending.Gate && new Planner(setting, run).IsFinished;

    private static string NotAtGate(Setting setting, RunMemory run) =>
        Invariant($"the hand is {DistanceFromGate(setting, run):G3} from key pose {setting.GateAhead(run)?.Number}; ")
        + Invariant($"the key tolerance is {setting.Limits.KeyTolerance:G3}");

    private static string NoWay(Setting setting, Blockage blockage)
    {
        Room room = setting.Free.Rooms[blockage.Ball];
        double nearest = room.Ball.Centre
            .SelectMany((centre, axis) => new[] { centre - room.Lower[axis], room.Upper[axis] - centre })
            .Min(Math.Abs);
        return Invariant($"obstacle {blockage.Ball + 1} leaves no way to {blockage.Stop.Name} inside the bounds: its ")
            + Invariant($"radius is {room.Ball.Radius:G4}, and its centre is {nearest:G4} from the nearest bound");
    }

    private static string TooFar(Setting setting, RunMemory run)
    {
        (Space space, double lead) = (setting.Space, setting.Envelope.LeadDistance);
        State gap = space.Difference(State.Copy(run.Setpoint), State.Copy(run.Robot));
        string robot = run.Tracking.IsPushed ? "the robot has been pushed, and is" : "the robot is";
        double distance = space.PositionOf(gap).Norm;

        double angle = space.Orientations.Select(q => q.Norm(gap.Span))
            .Concat(space.Angles.Select(axis => Math.Abs(gap[axis.Axis]) * Math.Tau / axis.Period))
            .DefaultIfEmpty().Max();
        double turnError = setting.Envelope.Lead.Of([.. gap.Select((x, axis) => space.Position.Contains(axis) ? 0 : x)]);
        return turnError > distance / lead
            ? Invariant($"{robot} turned {angle:G3} rad from the setpoint; the lead for turns is {angle / turnError:G3}")
            : Invariant($"{robot} {distance:G3} from the setpoint; the lead is {lead:G3}");
    }
}
