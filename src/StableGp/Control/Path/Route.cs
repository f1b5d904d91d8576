using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>Why a path ends at its target.</summary>
internal enum Ending
{
    /// <summary>It does not.</summary>
    None,

    /// <summary>It is a key pose, at which the gripper waits for the hand.</summary>
    Gate,

    /// <summary>The errand is over there.</summary>
    Final,
}

/// <summary>Where the waypoints are heading. The target itself is kept beside it.</summary>
/// <param name="Stride">The longest way from one waypoint to the next.</param>
/// <param name="Ending">Whether the path ends at the target.</param>
/// <param name="Step">The step of the run that is the target, or that will be after it.</param>
/// <param name="NeedsStep">Whether that step is behind, so that the next one is due.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Heading(double Stride, Ending Ending, PlannedStep Step, bool NeedsStep)
{
    public bool EndsAtTarget => Ending != Ending.None;
}

/// <summary>What <see cref="Route.Next"/> has found.</summary>
internal enum Found
{
    /// <summary>A step that the path leaves out.</summary>
    Nothing,

    /// <summary>A point on the way to the target.</summary>
    Between,

    Target,
}

/// <summary>
/// The waypoints of a path: the run's steps, with further points where the way is long or leads round a ball. The
/// straight line between two waypoints is always free. A waypoint is a state followed by its progress.
/// </summary>
internal readonly ref struct Route(Setting setting, RunMemory run)
{
    /// <summary>A target that is so many demonstrated steps away is no longer simply the next step.</summary>
    private const double Far = 1.5;

    private readonly RunMemory run = run;

    private TrainingSet Data => setting.Model.Data;

    /// <summary>Heads for a waypoint, and ends there.</summary>
    public void LeadTo(scoped ReadOnlySpan<double> target, double stride)
    {
        target.CopyTo(run.Target);
        Data.Space.AlignSigns(run.Target, run.Latest);
        run.Heading = new(stride, Ending.Final, run.Heading.Step, NeedsStep: false);
        run.Detour = default;
    }

    /// <summary>Heads for the step that the run is to go on with, wherever the placement now puts that.</summary>
    /// <param name="isOnPath">Whether the path already has that step, as it was placed before.</param>
    public void Resume(bool isOnPath)
    {
        Aim(run.Heading.Step);
        double distance = Distance(run.Latest, run.Target);
        if (isOnPath && !run.Heading.EndsAtTarget && distance <= Strides.Gentle(Data) / 2)
        {
            run.Heading = run.Heading with { NeedsStep = true };
        }
        else if (distance > Far * Strides.Longest(Data))
        {
            run.Heading = run.Heading with { Stride = Strides.Gentle(Data) };
        }
    }

    /// <summary>Writes the waypoint after the latest one, with at most one step of the model.</summary>
    public Found Next(scoped Span<double> next)
    {
        if (run.Heading.NeedsStep)
        {
            bool leavesOut = !run.Target.SequenceEqual(run.Latest);
            Aim(Steps.Next(setting.Model, run.Heading.Step, run.StepPoint));
            if (leavesOut && Distance(run.Latest, run.Target) > Far * Strides.Longest(Data))
            {
                run.Heading = run.Heading with { Stride = Strides.Gentle(Data) };
            }
        }

        if (run.Heading.NeedsStep)
        {
            return Found.Nothing;
        }

        bool isThere = Approach(next);
        run.Heading = run.Heading with { NeedsStep = isThere };
        return isThere ? Found.Target : Found.Between;
    }

    /// <summary>Makes a step the target, or a gate that comes before it. A step that is out of reach is left out.</summary>
    private void Aim(PlannedStep step)
    {
        (Space space, FreeSpace free) = (Data.Space, setting.Free);
        Span<double> target = run.Target;
        Data.Chart.ToUser(run.StepPoint, target[..space.FullDimension]);
        target[^1] = step.Progress;
        bool isLast = step.IsGoal || Data.Chart.Length(run.StepPoint) <= setting.StopRadius;
        Ending ending = isLast ? Ending.Final : Ending.None;
        if (setting.GateAhead(run) is { } gate && gate.Progress <= step.Progress)
        {
            gate.State.Span.CopyTo(target);
            ending = Ending.Gate;
        }

        space.Align(target, run.Latest);
        bool mustBeMet = step.IsGoal || ending == Ending.Gate;
        if (mustBeMet)
        {
            TurnIntoBounds(target);
        }

        free.Clamp(target);
        bool isLeftOut = !mustBeMet && (free.IsSqueezed(target) || free.Between(run.Latest, target) is not null);
        run.Heading = new(Strides.OfSteps(Data), isLeftOut ? Ending.None : ending, step, NeedsStep: isLeftOut);
        run.Detour = default;
    }

    /// <summary>A goal is inside the bounds, but perhaps not in the turn of a joint that is nearest.</summary>
    private void TurnIntoBounds(Span<double> goal)
    {
        foreach ((int axis, double period) in Data.Space.Angles.Span)
        {
            goal[axis] += period * Math.Max(0, Math.Ceiling((setting.Free.Lower[axis] - goal[axis]) / period - 1e-9));
            goal[axis] -= period * Math.Max(0, Math.Ceiling((goal[axis] - setting.Free.Upper[axis]) / period - 1e-9));
        }
    }

    /// <summary>Writes the point that is at most a stride nearer the target. Returns whether it is that.</summary>
    private bool Approach(scoped Span<double> next)
    {
        Space space = Data.Space;
        run.Target.CopyTo(next);
        bool isDetour = setting.Free.Balls.Count > 0 && GoRound(next);
        double stride = isDetour ? Math.Min(run.Heading.Stride, Strides.Gentle(Data)) : run.Heading.Stride;

        Span<double> way = stackalloc double[next.Length];
        space.Difference(next, run.Latest, way);
        double strides = Data.Chart.Measure(way) / stride;
        foreach (Orientation turn in space.Orientations.Span)
        {
            strides = Math.Max(strides, turn.Norm(way) / Strides.MostRadians);
        }

        if (strides <= 1)
        {
            return !isDetour;
        }

        run.Latest.CopyTo(next);
        space.Move(next, 1 / Math.Ceiling(strides), way);
        setting.Free.Clamp(next);
        return false;
    }

    /// <summary>Pulls a target back to the next corner of the way round the balls, if one is in the way.</summary>
    private bool GoRound(scoped Span<double> target)
    {
        (Space space, FreeSpace free) = (Data.Space, setting.Free);
        Span<double> from = free.PositionOf(run.Latest, stackalloc double[space.Position.Count]);
        Span<double> to = free.PositionOf(target, stackalloc double[from.Length]);
        Span<double> corner = stackalloc double[from.Length], way = stackalloc double[target.Length];
        run.Detour = WayRound.Next(free, run, from, to, corner);
        if (!run.Detour.IsUnderWay)
        {
            return false;
        }

        // Orientation and progress keep pace with the position.
        (double before, double after) = (Vec.Distance(from, corner), Vec.Distance(corner, to));
        space.Difference(target, run.Latest, way);
        run.Latest.CopyTo(target);
        space.Move(target, before / (before + after), way);
        for (int i = 0; i < corner.Length; i++)
        {
            target[space.Position[i]] = corner[i];
        }

        free.Clamp(target);
        return true;
    }

    private double Distance(ReadOnlySpan<double> from, ReadOnlySpan<double> to) =>
        Locating.Beside(Data.Chart, to, from, from).Distance;
}
