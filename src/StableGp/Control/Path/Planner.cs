using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>Keeps the path planned and timed ahead of the setpoint, a waypoint at a time.</summary>
internal readonly ref struct Planner(Setting setting, RunMemory run)
{
    /// <summary>
    /// How many waypoints are planned right after a cut: enough to regain the speed, even if the next tick cuts again.
    /// </summary>
    private const int AfterCut = Spline.Lookahead + 3;

    private readonly RunMemory run = run;

    /// <summary>Whether the path has its end, and all its caps.</summary>
    public bool IsComplete =>
        run.Planned.IsComplete && run.Timed.Count == run.Planned.Pieces * TimeScaling.PartsInPiece;

    /// <summary>Whether the setpoint rests at the end of the path.</summary>
    public bool IsFinished => run.PathParameter.Part == run.Timed.Count && IsComplete && run.MovingAverage.IsAtRest;

    /// <summary>Whether the path can still change, because the setpoint rests or can stop before its end.</summary>
    public bool CanReplace =>
        run.MovingAverage.IsAtRest || (Timetable.PiecesToStop() <= run.Planned.Pieces && !run.IsObstructed);

    /// <summary>Whether the setpoint rests as far along the path as the arm can go.</summary>
    public bool IsStuck => run.IsObstructed && run.PathParameter.Part >= run.Timed.Open && run.MovingAverage.IsAtRest;

    private Timetable Timetable => new(setting, run);

    /// <summary>Whether the path lacks its end, and the run has room for more of it.</summary>
    private bool CanExtend => !run.Planned.IsComplete && run.Course.Phase != Phase.Blocked
        && run.Planned.Count + Spline.MostAdded <= run.MovingAverage.Piece + setting.Scaling.Capacity;

    private bool AreJointsBehind => setting.Drive is { } drive && new JointPath(setting, drive, run).IsBehind;

    /// <summary>Does one tick's share of the planning, if any is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void KeepAhead()
    {
        if (CanExtend || Timetable.IsBehind || AreJointsBehind)
        {
            Extend(setting.Scaling.WaypointsPerTick(run.Timed.TopSpeed));
        }
    }

    /// <summary>Adds up to the given number of waypoints.</summary>
    public void Extend(int waypoints)
    {
        Span<double> next = stackalloc double[run.Latest.Length];
        Spline spline = new(setting, run);
        for (int i = 0; i < waypoints && CanExtend; i++)
        {
            Found found = new Route(setting, run).Next(next);
            if (found != Found.Nothing)
            {
                spline.Add(next, new(run.Heading.Step, found == Found.Target && run.Heading.Kind == TargetKind.Step));
            }

            if (found == Found.Target && run.Heading.Kind == TargetKind.End)
            {
                spline.End();
            }
        }

        if (setting.Drive is { } drive)
        {
            new JointPath(setting, drive, run).Extend(waypoints * TimeScaling.PartsInPiece);
        }

        if (Timetable.IsBehind)
        {
            Timetable.Update(waypoints + Spline.MostAdded);
        }
    }

    /// <summary>Begins a new path from the setpoint, which is at rest, to a waypoint.</summary>
    public void LeadTo(scoped ReadOnlySpan<double> target, double stride)
    {
        Begin();
        new Route(setting, run).LeadTo(target, stride);
    }

    /// <summary>Begins a new path from the setpoint, which is at rest, along the run's steps.</summary>
    public void Follow()
    {
        Begin();
        new Route(setting, run).Resume(isOnPath: false);
    }

    /// <summary>
    /// Remembers the step that the setpoint is heading for, so that the run can go on with it after an interruption.
    /// </summary>
    public void RememberPlace()
    {
        if (run.Planned.Pieces > 0)
        {
            // Piece k leads from control point k + 1 to k + 2, unless those are a corner that it leaves.
            int next = run.MovingAverage.Piece + 2;
            Recall(run.Point(next).SequenceEqual(run.Point(next - 1)) ? next + 1 : next);
        }
    }

    /// <summary>The progress up to which the run's path can no longer change.</summary>
    public double FixedProgress() => run.MovingAverage.IsAtRest || !run.Course.IsOnLeg
        ? run.SetpointProgress
        : run.Knot(Math.Min(Timetable.PiecesToStop(), run.Planned.Pieces) + 2).Step.Progress;

    /// <summary>
    /// Replaces the path beyond a progress, or beyond the stopping distance if that is further. A model with progress
    /// goes on with the same steps, wherever they now are. A model without progress goes on from where it is.
    /// </summary>
    public void ReplaceAfter(double progress)
    {
        bool isOnPath = false;
        if (run.MovingAverage.IsAtRest)
        {
            RememberPlace();
            Begin();
        }
        else if (run.Heading.Step.Progress > progress + Leg.RoundOff || run.Heading.Step.IsGoal)
        {
            int kept = Timetable.PiecesToStop();
            while (kept < run.Planned.Pieces && IsUpTo(run.Knot(kept + 3).Step, progress))
            {
                kept++;
            }

            new Spline(setting, run).CutAfter(kept);
            if (setting.Drive is { } drive)
            {
                new JointPath(setting, drive, run).Cut();
            }

            Timetable.Cut();
            isOnPath = Recall(kept + 2).IsStep;
        }
        else
        {
            // Nothing beyond that progress is planned yet.
            return;
        }

        if (!setting.Space.HasProgress)
        {
            PlannedStep here = Steps.From(setting.Model, run.Heading.Step, run.Latest[..^1], run.StepPoint);
            run.Heading = run.Heading with { Step = Steps.Next(setting.Model, here, run.StepPoint) };
            isOnPath = false;
        }

        new Route(setting, run).Resume(isOnPath);
        Extend(AfterCut);
    }

    /// <summary>
    /// Puts σ and s at rest at a timed place, with no regard for any limit. Only a rehearsal may do this.
    /// </summary>
    public void SkipTo(double place)
    {
        int piece = Math.Clamp((int)(place / TimeScaling.PartsInPiece), 0, Math.Max(0, run.Planned.Pieces - 1));
        run.PathParameter = new(place % 1, 0, (int)place);
        run.MovingAverage = new() { Piece = piece, Share = (place / TimeScaling.PartsInPiece) - piece };
        run.History.Clear();
        if (run.Timed.Count > 0)
        {
            Span<double> setpoint = stackalloc double[run.Setpoint.Length];
            Locate(setpoint);
            setpoint.CopyTo(run.Setpoint);
        }
    }

    /// <summary>Writes the setpoint for the place s. With an arm, it also moves the joints there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Locate(scoped Span<double> setpoint)
    {
        new Spline(setting, run).At(run.MovingAverage.Piece, run.MovingAverage.Share, setpoint);
        if (setting.Drive is { } drive)
        {
            new JointCycle(setting, drive, run).Move(setpoint);
        }
    }

    private static bool IsUpTo(PlannedStep step, double progress) =>
        step.Progress <= progress + Leg.RoundOff && !step.IsGoal;

    private Knot Recall(int index)
    {
        Knot knot = run.Knot(index);
        run.StepPointOf(index).CopyTo(run.StepPoint);
        run.Heading = run.Heading with { Step = knot.Step };
        return knot;
    }

    private void Begin()
    {
        run.PathParameter = default;
        run.MovingAverage = run.MovingAverage with { Share = 0, Piece = 0 };
        Timetable.Clear();
        new Spline(setting, run).Begin(run.Setpoint, new(run.Heading.Step, IsStep: false));
        if (setting.Drive is { } drive)
        {
            new JointPath(setting, drive, run).Begin();
        }
    }
}
