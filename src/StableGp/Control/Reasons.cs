namespace StableGp;

/// <summary>Says in one line why a run is not moving, with the distance and the limit.</summary>
internal static class Reasons
{
    public static string Of(Setting setting, RunMemory run) => run.Answer.Status switch
    {
        ControlStatus.Moving or ControlStatus.Done => "",
        _ when run.Course.Phase == Phase.Blocked && Blockage.Of(setting, run) is { } cut => NoWay(setting, cut),
        _ when run.Course.Phase == Phase.Blocked && run.IsObstructed => Obstructed(setting, run),
        ControlStatus.Braking when !run.Tracking.IsMeasured =>
            "the measurement is not finite, or has a quaternion that is far from unit length",
        ControlStatus.Blocked => "an obstacle leaves no way on inside the bounds",
        ControlStatus.Braking or ControlStatus.Paused => "the speed scale is 0",
        _ => run.Course.Phase == Phase.AtKeyPose ? NotAtKeyPose(setting, run) : TooFar(setting, run),
    };

    /// <summary>Where and why the arm cannot go on.</summary>
    public static string Obstructed(Setting setting, RunMemory run)
    {
        Obstruction obstruction = run.Joints.Plan.Obstruction;
        KeyPose? key = setting.LegsOf(run).First(leg => leg.Switch >= obstruction.Progress).Key;
        return obstruction.Describe(setting.Drive!.Mounting, key is null ? "the goal" : $"key pose {key.Number}");
    }

    private static string NotAtKeyPose(Setting setting, RunMemory run)
    {
        (double distance, int? key) = (new Gripping(setting, run).HandDistance, setting.LegOf(run).Key?.Number);
        return Invariant($"the hand is {distance:G3} from key pose {key}; ")
            + Invariant($"the key tolerance is {setting.Envelope.KeyTolerance:G3}");
    }

    private static string NoWay(Setting setting, Blockage blockage)
    {
        FreeRegion region = setting.Free.Regions[blockage.Ball];
        double nearest = region.Ball.Centre
            .SelectMany((centre, axis) => new[] { centre - region.Lower[axis], region.Upper[axis] - centre })
            .Min(Math.Abs);
        return Invariant($"obstacle {blockage.Ball + 1} leaves no way to {blockage.Stop.Name} inside the bounds: its ")
            + Invariant($"radius is {region.Ball.Radius:G4}, and its centre is {nearest:G4} from the nearest bound");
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
        double[] turn = [.. gap.Select((x, axis) => space.Position.Contains(axis) ? 0 : x)];
        double turnError = setting.Envelope.Lead.Of(turn);
        return turnError > distance / lead
            ? Invariant($"{robot} turned {angle:G3} rad from the setpoint; the lead is {angle / turnError:G3} rad")
            : Invariant($"{robot} {distance:G3} from the setpoint; the lead is {lead:G3}");
    }
}
