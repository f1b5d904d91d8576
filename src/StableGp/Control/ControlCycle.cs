using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// One tick of a controller: measure, plan, move, change the phase, and answer. The <see cref="Planner"/> keeps the
/// path free, the <see cref="PathParameter"/> keeps its caps, and a measurement only moves the <see cref="Horizon"/>.
/// </summary>
internal readonly ref struct ControlCycle(Setting setting, Span<double> buffer)
{
    private readonly RunMemory run = new(setting.Layout, buffer);

    private Space Space => setting.Space;

    /// <summary>
    /// Begins a run at rest at a full state, and plans as much of the path as fits. The buffer must be all zeros.
    /// </summary>
    /// <param name="start">The full state.</param>
    /// <param name="joints">With an arm, the joint values that put its hand there.</param>
    /// <param name="output">Receives the first answer.</param>
    public void Begin(State start, scoped ReadOnlySpan<double> joints, scoped Span<double> output)
    {
        (run.Identity, run.SpeedScale) = (setting.Identity, 1);
        FollowedDemonstration.Resumed(setting.Model, start).Span.CopyTo(run.Setpoint);
        start.Span[..Space.Dimension].CopyTo(run.Robot);
        run.Heading = new() { Step = Steps.First(setting.Model, start, run.StepPoint) };
        setting.Model.Data.Signals.Forgotten().Span.CopyTo(run.Carried);
        if (setting.Drive is { } drive)
        {
            new JointCycle(setting, drive, run).Begin(joints);
        }

        new Phases(setting, run).Begin();
        new Planner(setting, run).Extend(setting.Scaling.Capacity);
        ControlStatus status = run.Course.Phase == Phase.Blocked ? ControlStatus.Blocked : ControlStatus.Moving;
        run.Answer = new(0, 0, run.SetpointProgress, status);
        output.Clear();
        Report(setting.LegOf(run), output);
    }

    /// <summary>Writes the setpoint, its velocity, the progress and the carried values.</summary>
    [MethodImpl(Lanes.Hot)]
    public ControlStatus Tick(scoped ReadOnlySpan<double> measured, scoped Span<double> output)
    {
        Span<double> velocity = output.Slice(Space.Dimension, Space.Dimension);
        Phases phases = new(setting, run);
        Measure(measured, scratch: velocity);
        if (run.Course.Placement != setting.Fingerprint)
        {
            phases.TakeOver();
        }

        new Planner(setting, run).KeepAhead();
        (int index, Leg leg) = (run.Course.Leg, setting.LegOf(run));
        Move(leg, run.Tracking.IsMeasured ? phases.WantedSpeed : 0, velocity);
        phases.Advance(leg);
        leg = run.Course.Leg == index ? leg : setting.LegOf(run);

        (Answer last, ControlStatus status) = (run.Answer, Status());
        long restedSince = run.MovingAverage.IsAtRest ? last.RestedSince : last.Ticks + 1;
        double progress = double.MaxNative(last.Progress, Progress(leg, status));
        run.Answer = new(last.Ticks + 1, restedSince, progress, status);
        Report(leg, output);
        return status;
    }

    /// <summary>Stores a measurement with the setpoint's signs and turns, and updates the tracking error.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Measure(scoped ReadOnlySpan<double> measured, scoped Span<double> scratch)
    {
        if (!IsState(measured))
        {
            run.Tracking = run.Tracking with { IsMeasured = false };
            return;
        }

        if (setting.Drive is { } drive)
        {
            new JointCycle(setting, drive, run).Measure(measured, run.Robot);
        }
        else
        {
            measured.CopyTo(run.Robot);
        }

        Space.Align(run.Robot, run.Setpoint);
        Space.Difference(run.Setpoint, run.Robot, scratch);
        run.Tracking = run.Tracking.After(setting.Envelope.Lead.Of(scratch));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsState(scoped ReadOnlySpan<double> measured)
    {
        foreach (double value in measured)
        {
            if (!(Math.Abs(value) <= 1e100))
            {
                return false;
            }
        }

        foreach (Orientation orientation in setting.Drive is null ? Space.Orientations.Span : [])
        {
            if (!orientation.IsUnit(measured))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Moves the setpoint along the path, and writes its velocity as a backward difference.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Move(Leg leg, double wantedSpeed, scoped Span<double> velocity)
    {
        // A yield leads towards the robot, and no key pose lies on the way there or back.
        double freeLead = run.Course.Phase == Phase.Yielding ? double.PositiveInfinity : run.Tracking.FreeLead;
        double stop = run.Course.IsOnLeg ? new Gripping(setting, run).StopProgress(leg) : double.PositiveInfinity;
        double room = new Horizon(setting, run).BrakingRoom(freeLead, stop);
        (run.PathParameter, double way, double meanWay) =
            run.PathParameter.After(run, setting.Scaling, wantedSpeed, room);
        MovingAverage average = run.MovingAverage =
            run.MovingAverage.After(way, meanWay, run.History, run.Planned.Pieces);
        if (average.Sum == 0)
        {
            velocity.Clear();
            if (setting.Drive is null && new Planner(setting, run).IsFinished)
            {
                // The spline is flat at its end, so taking the last control point only removes round-off.
                run.Point(run.Planned.Count - 1).CopyTo(run.Setpoint);
            }

            return;
        }

        Span<double> next = stackalloc double[run.Setpoint.Length];
        new Planner(setting, run).Locate(next);
        Space.Difference(next, run.Setpoint, velocity);
        next.CopyTo(run.Setpoint);
        Vec.Scale(velocity, setting.Scaling.Rate);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ControlStatus Status()
    {
        (Tracking tracking, bool isAtRest) = (run.Tracking, run.MovingAverage.IsAtRest);
        return run.Course.Phase switch
        {
            _ when !tracking.IsMeasured => ControlStatus.Braking,
            Phase.Blocked => isAtRest ? ControlStatus.Blocked : ControlStatus.Braking,
            Phase.Arrived when !tracking.IsPushedOut => ControlStatus.Done,
            _ when run.SpeedScale == 0 => isAtRest ? ControlStatus.Paused : ControlStatus.Braking,
            Phase.Yielding => ControlStatus.Waiting,
            Phase.AtKeyPose when isAtRest => ControlStatus.Waiting,
            _ => tracking.Error >= Tracking.Near ? ControlStatus.Waiting : ControlStatus.Moving,
        };
    }

    /// <summary>
    /// The setpoint's progress, kept after the key pose behind and no further than the key pose ahead.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Progress(Leg leg, ControlStatus status)
    {
        if (status == ControlStatus.Done && run.Heading.Step.IsGoal)
        {
            return 1;
        }

        bool hasReached = run.Course.Phase == Phase.AtKeyPose || run.SetpointProgress > leg.Switch;
        double progress = hasReached ? leg.Switch : run.SetpointProgress;
        return double.MinNative(1, run.Course.Leg == 0 ? progress : Math.Max(progress, setting.SwitchBehind(run)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Report(Leg leg, scoped Span<double> output)
    {
        (TrainingSet data, int d) = (setting.Model.Data, Space.Dimension);
        run.Setpoint[..d].CopyTo(output);
        output[2 * d] = run.Answer.Progress;
        if (data.Signals.Columns.Count > 0)
        {
            double progress = new Gripping(setting, run).CarriedProgress(leg, run.Answer.Progress);
            data.Signals.Recall(data.Chart.Routes!, run.StepAhead.Demonstration, progress, run.Carried);
            run.Carried[..data.Signals.Columns.Count].CopyTo(output[((2 * d) + 1)..]);
        }

        if (setting.Drive is { } drive)
        {
            new JointCycle(setting, drive, run).Report(output);
        }
    }
}
