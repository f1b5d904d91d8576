using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// One tick of a controller. The measurement sets the pace, and at rest it may begin a new path. No limit depends on
/// either: the <see cref="Planner"/> keeps the path free, and the <see cref="Slider"/> keeps its caps.
/// </summary>
internal readonly ref struct Pilot(Setting setting, Span<double> buffer)
{
    /// <summary>A robot has settled when the setpoint has stood still for so many seconds.</summary>
    private const double SettlingTime = 0.3;

    private readonly RunMemory run = new(setting.Layout, buffer);

    private Planner Planner => new(setting, run);

    private Space Space => setting.Space;

    /// <summary>Whether the setpoint rests at the end of the run's steps, as they are placed now.</summary>
    private bool HasFollowed =>
        Planner.IsFinished && run.Mission.Errand == Errand.Following && run.Mission.Fingerprint == setting.Fingerprint;

    private bool IsAtGate => run.Heading.Ending == Ending.Gate && HasFollowed;

    /// <summary>At rest at a full state, with the path planned as far as it fits. The buffer is all zeros.</summary>
    public void Begin(State start, scoped Span<double> output)
    {
        double progress = Space.ProgressOf(start.Span);
        start.Span.CopyTo(run.Setpoint);
        start.Span[..Space.Dimension].CopyTo(run.Robot);
        run.Heading = new() { Step = Steps.First(setting.Model, start, run.StepPoint) };
        setting.Model.Data.Signals.Forgotten().Span.CopyTo(run.Carried);

        bool isBlocked = Blockage.Of(setting, run) is not null;
        ControlStatus status = isBlocked ? ControlStatus.Blocked : ControlStatus.Moving;
        run.Mission = new(0, 0, setting.Fingerprint, progress, progress, 1, Errand.Following, status, isBlocked);
        Planner.Follow();
        Planner.Extend(setting.Tempo.Capacity);
        Carry();
        output.Clear();
        Report(output);
    }

    /// <summary>Writes the setpoint, its velocity, the progress and the carried values.</summary>
    [MethodImpl(Lanes.Hot)]
    public ControlStatus Tick(scoped ReadOnlySpan<double> measured, scoped Span<double> output)
    {
        Span<double> velocity = output.Slice(Space.Dimension, Space.Dimension);
        bool isMeasured = Read(measured);
        double pace = isMeasured ? Track(velocity) : 0;
        if (isMeasured && run.Trailer.IsAtRest)
        {
            ChooseErrand();
        }

        if (run.Mission.Errand == Errand.Following && run.Mission.Fingerprint != setting.Fingerprint)
        {
            TakeOver();
        }

        if (Planner.CanExtend)
        {
            Planner.Extend(setting.Tempo.WaypointsPerTick);
        }

        pace = run.Mission.Errand switch
        {
            Errand.Yielding => isMeasured && IsYieldOfUse() ? 1 : 0,
            Errand.Following when run.Mission.IsBlocked => 0,
            _ => pace,
        };
        Move(pace, velocity);

        ControlStatus status = isMeasured ? Status() : ControlStatus.Braking;
        Mission mission = run.Mission;
        bool isAtGoal = status == ControlStatus.Done && run.Heading.Step.IsGoal;
        run.Mission = mission with
        {
            Ticks = mission.Ticks + 1,
            RestedSince = run.Trailer.IsAtRest ? mission.RestedSince : mission.Ticks + 1,
            Progress = isAtGoal ? 1 : Math.Max(mission.Progress, Math.Min(1, run.Setpoint[^1])),
            Pace = pace,
            Status = status,
        };
        Carry();
        Report(output);
        return status;
    }

    /// <summary>Keeps a measurement as the path would write it. False if it is no state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Read(scoped ReadOnlySpan<double> measured)
    {
        foreach (double value in measured)
        {
            if (!(Math.Abs(value) <= 1e100))
            {
                return false;
            }
        }

        foreach (Orientation orientation in Space.Orientations.Span)
        {
            if (!orientation.IsUnit(measured))
            {
                return false;
            }
        }

        measured.CopyTo(run.Robot);
        Space.Align(run.Robot, run.Setpoint);
        return true;
    }

    /// <summary>Takes in the robot's distance, and returns the pace that it allows.</summary>
    [MethodImpl(Lanes.Hot)]
    private double Track(scoped Span<double> scratch)
    {
        Space.Difference(run.Setpoint, run.Robot, scratch);
        Slider slider = run.Slider;
        double braking = slider.Speed > 0 ? slider.Speed / run.Part(slider.Part).Caps.Acceleration : 0;
        double ticksToStop = (setting.Tempo.Window + (braking * setting.Tempo.Rate)) / 2;
        Tracking before = run.Tracking;
        run.Tracking = before.After(setting.Envelope.Lead.Of(scratch), ticksToStop);
        return run.Tracking.Pace(before, ticksToStop);
    }

    /// <summary>At rest: yields to a push, leads back after it, and goes on from there or from a gate.</summary>
    private void ChooseErrand()
    {
        (Tracking tracking, Mission mission) = (run.Tracking, run.Mission);
        bool hasSettled = (mission.Ticks - mission.RestedSince) * setting.Tempo.Tick >= SettlingTime;
        bool isUnderWay = mission.Errand == Errand.Yielding && !Planner.IsFinished && IsYieldOfUse();
        if (isUnderWay)
        {
            return;
        }

        if (tracking.IsPushedFurther)
        {
            run.Tracking = tracking with { Furthest = tracking.Error, Settled = 0 };
            Yield();
        }
        else if (hasSettled && tracking.HasSettledElsewhere)
        {
            run.Tracking = tracking with { Settled = tracking.Error };
            Yield();
        }
        else if (mission.Errand == Errand.Yielding)
        {
            run.Mission = mission with { Errand = Errand.Returning };
            Planner.LeadTo(run.Departure, Strides.Gentle(setting.Model.Data));
        }
        else if (mission.Errand == Errand.Returning && Planner.IsFinished)
        {
            run.Mission = mission with { Errand = Errand.Following };
            Planner.Follow();
        }
        else if (IsAtGate && !(Reasons.DistanceFromGate(setting, run) > setting.Limits.KeyTolerance))
        {
            run.Mission = mission with { GatesPassed = run.Setpoint[^1] };
            Planner.Follow();
        }
    }

    /// <summary>Leads straight towards the robot, as far as the bounds and the balls allow.</summary>
    private void Yield()
    {
        if (run.Mission.Errand == Errand.Following)
        {
            Planner.RememberPlace();
            run.Setpoint.CopyTo(run.Departure);
        }

        Span<double> target = stackalloc double[run.Setpoint.Length], way = stackalloc double[Space.Dimension];
        Space.Difference(run.Robot, run.Setpoint, way);
        Displace(1 - (Tracking.Near / run.Tracking.Error), way, target);
        Space.Difference(target, run.Setpoint, way);
        Displace(setting.Free.ClearShare(run.Setpoint, target), way, target);

        run.Mission = run.Mission with { Errand = Errand.Yielding, RestedSince = run.Mission.Ticks };
        Planner.LeadTo(target, Strides.Yielding(setting.Model.Data));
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

    /// <summary>Goes on with a path that was planned for another placement.</summary>
    private void TakeOver()
    {
        bool isBlocked = Blockage.Of(setting, run) is not null;
        run.Mission = run.Mission with { IsBlocked = isBlocked };
        if (isBlocked || Planner.Replace())
        {
            run.Mission = run.Mission with { Fingerprint = setting.Fingerprint };
        }
    }

    /// <summary>Moves the setpoint along the path, and writes its velocity as a backward difference.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Move(double pace, scoped Span<double> velocity)
    {
        (run.Slider, double way, double meanWay) = run.Slider.After(run, setting.Tempo, pace);
        Trailer trailer = run.Trailer = run.Trailer.After(way, meanWay, run.History, run.Planned.Pieces);
        if (trailer.Sum == 0)
        {
            velocity.Clear();
            if (Planner.IsFinished)
            {
                // The spline is flat at its end, so this only takes away round-off.
                run.Point(run.Planned.Count - 1).CopyTo(run.Setpoint);
            }

            return;
        }

        Span<double> next = stackalloc double[run.Setpoint.Length];
        new Spline(setting, run).At(trailer.Piece, trailer.Share, next);
        Space.Difference(next, run.Setpoint, velocity);
        next.CopyTo(run.Setpoint);
        run.Tracking = run.Tracking.AfterSetpointMoved(setting.Envelope.Lead.Of(velocity));
        Vec.Scale(velocity, setting.Tempo.Rate);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ControlStatus Status()
    {
        Mission mission = run.Mission;
        if (mission.Errand == Errand.Following && mission.IsBlocked)
        {
            return run.Trailer.IsAtRest ? ControlStatus.Blocked : ControlStatus.Braking;
        }

        if (HasFollowed && !IsAtGate && !(run.Tracking.IsPushed && run.Tracking.Error > 1))
        {
            return ControlStatus.Done;
        }

        bool waits = mission.Errand == Errand.Yielding || run.Tracking.Error >= Tracking.Near
            || (IsAtGate && Reasons.DistanceFromGate(setting, run) > setting.Limits.KeyTolerance);
        return waits ? ControlStatus.Waiting : ControlStatus.Moving;
    }

    /// <summary>Replays the carried columns. Before a gate, they stay as they are until the gripper would move.</summary>
    private void Carry()
    {
        TrainingSet data = setting.Model.Data;
        if (data.Signals.Columns.Count > 0)
        {
            int demo = run.Knot(run.Trailer.Piece + 2).Step.Demonstration;
            double progress = Math.Min(run.Mission.Progress, setting.GateAhead(run)?.Onset ?? 1);
            data.Signals.Recall(data.Chart.Routes!, demo, progress, run.Carried);
        }
    }

    private void Report(scoped Span<double> output)
    {
        int d = Space.Dimension;
        run.Setpoint[..d].CopyTo(output);
        output[2 * d] = run.Mission.Progress;
        run.Carried[..setting.Model.Data.CarriedColumns.Count].CopyTo(output[((2 * d) + 1)..]);
    }
}
