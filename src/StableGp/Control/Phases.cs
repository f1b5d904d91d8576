using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// The transitions of a run, from phase to phase and from leg to leg. No limit depends on them: a new path begins only
/// at rest, and a path is replaced only beyond the stopping distance.
/// </summary>
internal readonly ref struct Phases(Setting setting, RunMemory run)
{
    /// <summary>A robot has settled when the setpoint has stood still for this many seconds.</summary>
    private const double SettlingTime = 0.3;

    private readonly RunMemory run = run;

    /// <summary>The speed of σ that the phase and the speed scale ask for, in parts a second.</summary>
    public double WantedSpeed => run.Course.Phase switch
    {
        Phase.Blocked => 0,
        Phase.Yielding when !IsYieldOfUse() => 0,
        Phase.Yielding or Phase.Returning => setting.Scaling.TopSpeedAt(Math.Min(1, run.SpeedScale)),
        _ => setting.Scaling.TopSpeedAt(run.SpeedScale),
    };

    private Planner Planner => new(setting, run);

    private Space Space => setting.Space;

    /// <summary>Puts a new run on the leg that holds its progress.</summary>
    public void Begin()
    {
        double progress = run.SetpointProgress;
        int passed = setting.LegsOf(run).Count(leg => leg.Switch < progress);
        run.Course = new(setting.Fingerprint, default, passed, Phase.Travelling);
        new Takeover(setting, run).AdoptLegs(0);
        run.Course = Follow();
    }

    /// <summary>
    /// Takes over another placement, before a tick of the controller that has it. The change may have to wait for a
    /// later tick.
    /// </summary>
    public void TakeOver()
    {
        Takeover takeover = new(setting, run);
        if (!run.Course.IsOnLeg)
        {
            return;
        }

        if (Blockage.Of(setting, run) is not null)
        {
            takeover.ForgetLegs();
            run.Course = run.Course with { Placement = setting.Fingerprint, Phase = Phase.Blocked };
        }
        else if (takeover.TryReplan())
        {
            run.Course = run.Course with { Placement = setting.Fingerprint, Phase = Phase.Travelling };
        }
    }

    /// <summary>Makes the transition that is due after a move of the setpoint, if any is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(Leg leg)
    {
        bool isAtKeyPose = run.SetpointProgress >= leg.Switch - Leg.RoundOff;
        if (isAtKeyPose || run.MovingAverage.IsAtRest || run.IsObstructed)
        {
            run.Course = Next(isAtKeyPose);
        }

        if (!run.Tracking.IsPushed && run.Course.Push.Furthest > 0)
        {
            run.Course = run.Course with { Push = default };
        }
    }

    private Course Next(bool isAtKeyPose)
    {
        (Course course, Tracking tracking) = (run.Course, run.Tracking);
        bool isAtRest = run.MovingAverage.IsAtRest, isPaused = isAtRest && run.SpeedScale == 0;
        bool maySetOut = isAtRest && tracking.IsMeasured && !isPaused;
        bool hasSettled = (run.Answer.Ticks - run.Answer.RestedSince) * setting.Scaling.Tick >= SettlingTime;
        bool isPathOver = Planner.IsFinished || Planner.IsStuck;
        return course.Phase switch
        {
            Phase.Yielding when !isPathOver && IsYieldOfUse() => course,
            _ when maySetOut && course.Push.HasGrown(tracking) => Yield(new(tracking.Error, Settled: 0)),
            _ when maySetOut && hasSettled && course.Push.HasSettledElsewhere(tracking) =>
                Yield(course.Push with { Settled = tracking.Error }),
            Phase.Yielding when maySetOut => Return(),
            not Phase.Yielding when run.IsObstructed => course with { Phase = Phase.Blocked },
            Phase.Returning when maySetOut && isPathOver => Follow(),

            Phase.Travelling or Phase.AtKeyPose when isAtKeyPose && !isPaused && IsHandThere() =>
                course with { Leg = course.Leg + 1, Phase = Phase.Travelling },
            Phase.Travelling or Phase.AtKeyPose when isAtKeyPose && maySetOut && HasMissedKeyPose() =>
                ReturnToKeyPose(),
            Phase.Travelling when isAtKeyPose => course with { Phase = Phase.AtKeyPose },
            Phase.Travelling when isPathOver && course.Placement == setting.Fingerprint =>
                course with { Phase = Phase.Arrived },
            _ => course,
        };
    }

    private bool IsHandThere() => new Gripping(setting, run).IsHandThere;

    /// <summary>Begins a path along the leg, from where the setpoint rests.</summary>
    private Course Follow()
    {
        Planner.Follow();
        return run.Course with { Phase = Blockage.Of(setting, run) is null ? Phase.Travelling : Phase.Blocked };
    }

    /// <summary>Leads straight towards the robot, as far as the bounds and the balls allow.</summary>
    private Course Yield(Push push)
    {
        if (run.Course.IsOnLeg)
        {
            Planner.RememberPlace();
            run.Setpoint.CopyTo(run.Departure);
        }

        Span<double> target = stackalloc double[run.Setpoint.Length], way = stackalloc double[Space.Dimension];
        Space.Difference(run.Robot, run.Setpoint, way);
        Displace(1 - (Tracking.Near / run.Tracking.Error), way, target);
        Space.Difference(target, run.Setpoint, way);
        Displace(setting.Free.ClearShare(run.Setpoint, target), way, target);
        Planner.LeadTo(target, Strides.Yielding(setting.Model.Data));
        return run.Course with { Push = push, Phase = Phase.Yielding };
    }

    private Course Return()
    {
        Planner.LeadTo(run.Departure, Strides.Gentle(setting.Model.Data));
        return run.Course with { Phase = Phase.Returning };
    }

    private Course ReturnToKeyPose()
    {
        Planner.RememberPlace();
        WriteKeyPose(run.Departure);
        return Return();
    }

    /// <summary>
    /// Whether the setpoint rests beside or beyond the key pose. That happens if the hand left the key tolerance too
    /// late for a stop, or if a ball bent the path.
    /// </summary>
    private bool HasMissedKeyPose()
    {
        Span<double> pose = stackalloc double[run.Setpoint.Length];
        WriteKeyPose(pose);
        return new Gripping(setting, run).DistanceTo(run.Setpoint, pose) > setting.Envelope.KeyPrecision;
    }

    private void WriteKeyPose(scoped Span<double> waypoint)
    {
        run.EndOfLeg(run.Course.Leg).CopyTo(waypoint);
        Space.Align(waypoint, run.Setpoint);
        setting.Free.Clamp(waypoint);
    }

    /// <summary>Writes the setpoint, moved by a share of a way and kept inside the bounds.</summary>
    private void Displace(double share, scoped ReadOnlySpan<double> way, scoped Span<double> waypoint)
    {
        run.Setpoint.CopyTo(waypoint);
        Space.Move(waypoint, share, way);
        setting.Free.Clamp(waypoint);
    }

    /// <summary>Whether the robot is still far away, and on the side that the setpoint is yielding to.</summary>
    private bool IsYieldOfUse()
    {
        Span<double> ahead = stackalloc double[Space.Dimension], toRobot = stackalloc double[Space.Dimension];
        Space.Difference(run.Target, run.Setpoint, ahead);
        Space.Difference(run.Robot, run.Setpoint, toRobot);
        double agreement = 0;
        for (int axis = 0; axis < ahead.Length; axis++)
        {
            double weight = setting.Model.Data.Chart.Weights[axis];
            agreement += weight * weight * ahead[axis] * toRobot[axis];
        }

        return run.Tracking.Error > Tracking.Near && agreement > 0;
    }
}
