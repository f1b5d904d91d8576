namespace StableGp;

/// <summary>Keeps the path planned and timed ahead of the setpoint, a waypoint at a time.</summary>
internal readonly ref struct Planner(Setting setting, RunMemory run)
{
    /// <summary>The waypoints after a cut that give back the speed, also if the next tick cuts again.</summary>
    private const int AfterCut = Spline.Lookahead + 3;

    private readonly RunMemory run = run;

    /// <summary>Whether the path lacks its end, and the run has room for more of it.</summary>
    public bool CanExtend =>
        !run.Planned.IsComplete && !(run.Mission.IsBlocked && run.Mission.Errand == Errand.Following)
        && run.Planned.Count + Spline.MostAdded <= run.Trailer.Piece + setting.Tempo.Capacity;

    /// <summary>Whether the setpoint rests at the end of the path.</summary>
    public bool IsFinished => run.Planned.IsComplete && run.Slider.Part == run.Timed.Count && run.Trailer.IsAtRest;

    /// <summary>Adds up to so many waypoints.</summary>
    public void Extend(int waypoints)
    {
        Span<double> next = stackalloc double[run.Latest.Length];
        (int before, int i) = (run.Planned.Count, 0);
        for (Spline spline = new(setting, run); i < waypoints && CanExtend; i++)
        {
            Found found = new Route(setting, run).Next(next);
            if (found != Found.Nothing)
            {
                spline.Add(next, new(run.Heading.Step, IsStep: found == Found.Target && !run.Heading.EndsAtTarget));
            }

            if (found == Found.Target && run.Heading.EndsAtTarget)
            {
                spline.End();
            }
        }

        if (run.Planned.Count != before)
        {
            new Timetable(setting, run).Update();
        }
    }

    /// <summary>Begins a new path at the setpoint, which is at rest, to a waypoint.</summary>
    public void LeadTo(scoped ReadOnlySpan<double> target, double stride)
    {
        Begin();
        new Route(setting, run).LeadTo(target, stride);
    }

    /// <summary>Begins a new path at the setpoint, which is at rest, with the run's steps.</summary>
    public void Follow()
    {
        Begin();
        new Route(setting, run).Resume(isOnPath: false);
    }

    /// <summary>Makes the step that the setpoint is heading for the one that the run will go on with.</summary>
    public void RememberPlace()
    {
        if (run.Planned.Pieces > 0)
        {
            // Piece k leads from control point k + 1 to k + 2, unless those are a corner that it leaves.
            int next = run.Trailer.Piece + 2;
            Recall(run.Point(next).SequenceEqual(run.Point(next - 1)) ? next + 1 : next);
        }
    }

    /// <summary>
    /// Replaces the path beyond the stopping distance, for a new placement. A model with progress goes on with the same
    /// steps, wherever they now are. One without goes on from where it is.
    /// </summary>
    /// <returns>False if the path ends too soon for that.</returns>
    public bool Replace()
    {
        bool isOnPath = false;
        if (run.Trailer.IsAtRest)
        {
            RememberPlace();
            Begin();
        }
        else if (new Timetable(setting, run).PiecesToStop() is int kept && kept <= run.Planned.Pieces)
        {
            new Spline(setting, run).CutAfter(kept);
            new Timetable(setting, run).Update();
            isOnPath = Recall(kept + 2).IsStep;
        }
        else
        {
            return false;
        }

        if (!setting.Space.HasProgress)
        {
            PlannedStep here = Steps.From(setting.Model, run.Heading.Step, run.Latest[..^1], run.StepPoint);
            run.Heading = run.Heading with { Step = Steps.Next(setting.Model, here, run.StepPoint) };
            isOnPath = false;
        }

        new Route(setting, run).Resume(isOnPath);
        Extend(AfterCut);
        return true;
    }

    private Knot Recall(int index)
    {
        Knot knot = run.Knot(index);
        run.StepPointOf(index).CopyTo(run.StepPoint);
        run.Heading = run.Heading with { Step = knot.Step };
        return knot;
    }

    private void Begin()
    {
        (run.Slider, run.Timed) = (default, default);
        run.Trailer = run.Trailer with { Share = 0, Piece = 0 };
        new Spline(setting, run).Begin(run.Setpoint, new(run.Heading.Step, IsStep: false));
    }
}
