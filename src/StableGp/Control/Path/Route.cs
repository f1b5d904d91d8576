using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>What the path does at its target.</summary>
internal enum TargetKind
{
    /// <summary>The path goes on smoothly.</summary>
    Step,

    /// <summary>The path has a corner, because the target is a key pose that a smooth path would miss.</summary>
    Corner,

    /// <summary>The path ends.</summary>
    End,
}

/// <summary>Where the waypoints are heading. The target itself is kept beside it.</summary>
/// <param name="Stride">The longest way from one waypoint to the next.</param>
/// <param name="Kind">What the path does at the target.</param>
/// <param name="Step">The step of the run that is the target, or that will be after it.</param>
/// <param name="Visits">How many more times the target is to be a waypoint. At 0 the next target is due.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Heading(double Stride, TargetKind Kind, PlannedStep Step, int Visits);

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
    /// <summary>
    /// A target that is more than this many demonstrated steps away is too far to be simply the next waypoint.
    /// </summary>
    private const double Far = 1.5;

    /// <summary>A waypoint that is repeated this many times is a corner of the spline.</summary>
    private const int VisitsOfCorner = 3;

    private readonly RunMemory run = run;

    private TrainingSet Data => setting.Model.Data;

    /// <summary>Heads for a waypoint, and ends there.</summary>
    public void LeadTo(scoped ReadOnlySpan<double> target, double stride)
    {
        target.CopyTo(run.Target);
        Data.Space.AlignSigns(run.Target, run.Latest);
        run.Heading = new(stride, TargetKind.End, run.Heading.Step, Visits: 1);
        run.Detour = default;
    }

    /// <summary>Heads for the step that the run is to go on with, wherever the placement now puts that.</summary>
    /// <param name="isOnPath">Whether the path already has that step, as it was placed before.</param>
    public void Resume(bool isOnPath)
    {
        Aim(run.Heading.Step);
        double distance = Distance(run.Latest, run.Target);
        if (isOnPath && run.Heading.Kind == TargetKind.Step && distance <= Strides.Gentle(Data) / 2)
        {
            run.Heading = run.Heading with { Visits = 0 };
        }
        else if (distance > Far * Strides.Longest(Data))
        {
            run.Heading = run.Heading with { Stride = Strides.Gentle(Data) };
        }
    }

    /// <summary>Writes the waypoint after the latest one, with at most one step of the model.</summary>
    public Found Next(scoped Span<double> next)
    {
        if (run.Heading.Visits == 0)
        {
            (bool leavesOut, PlannedStep step) = (!run.Target.SequenceEqual(run.Latest), run.Heading.Step);
            Aim(run.Heading.Kind == TargetKind.Corner ? step : Steps.Next(setting.Model, step, run.StepPoint));
            if (leavesOut && Distance(run.Latest, run.Target) > Far * Strides.Longest(Data))
            {
                run.Heading = run.Heading with { Stride = Strides.Gentle(Data) };
            }
        }

        if (run.Heading.Visits == 0)
        {
            return Found.Nothing;
        }

        bool isThere = Approach(next);
        run.Heading = run.Heading with { Visits = run.Heading.Visits - (isThere ? 1 : 0) };
        return isThere ? Found.Target : Found.Between;
    }

    /// <summary>
    /// Makes a step the target, or a corner that comes before it. A step that is out of reach is left out.
    /// </summary>
    private void Aim(PlannedStep step)
    {
        (Space space, FreeSpace free) = (Data.Space, setting.Free);
        Span<double> target = run.Target;
        Data.Chart.ToUser(run.StepPoint, target[..space.FullDimension]);
        target[^1] = step.Progress;
        bool isLast = step.IsGoal || Data.Chart.Length(run.StepPoint) <= setting.StopRadius;
        TargetKind kind = isLast ? TargetKind.End : TargetKind.Step;
        if (CornerBefore(step) is int leg)
        {
            run.EndOfLeg(leg).CopyTo(target);
            kind = TargetKind.Corner;
        }
        else if (!step.IsGoal)
        {
            new Takeover(setting, run).KeepCommitment(target, step.Progress);
        }

        space.Align(target, run.Latest);
        bool mustBeMet = step.IsGoal || kind == TargetKind.Corner;
        if (mustBeMet)
        {
            TurnIntoBounds(target);
        }

        free.Clamp(target);
        bool isLeftOut = !mustBeMet
            && (IsInBall(target) || free.IsSqueezed(target) || free.Between(run.Latest, target) is not null);
        run.Heading = isLeftOut
            ? new(Strides.OfSteps(Data), TargetKind.Step, step, Visits: 0)
            : new(Strides.OfSteps(Data), kind, step, kind == TargetKind.Corner ? VisitsOfCorner : 1);
        run.Detour = default;
    }

    /// <summary>
    /// Whether a state is in a ball. The model's steps never are, but a step that stays with a committed leg may be.
    /// </summary>
    private bool IsInBall(scoped ReadOnlySpan<double> state)
    {
        foreach (Ball ball in setting.Free.Balls.Span)
        {
            if (Data.Chart.Obstacles!.Distance(ball, state) < FreeSpace.ChordOf(FreeSpace.Roomy) * ball.Radius)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The first leg that ends in a corner between the latest waypoint and a step.</summary>
    private int? CornerBefore(PlannedStep step)
    {
        ValueList<Leg> legs = setting.LegsOf(run);
        for (int index = run.Course.Leg; legs[index].Switch <= step.Progress; index++)
        {
            if (legs[index].IsCorner && legs[index].Switch > run.Latest[^1])
            {
                return index;
            }
        }

        return null;
    }

    /// <summary>
    /// Adds whole turns to the goal's angles until they are inside the bounds. The nearest turn may be outside.
    /// </summary>
    private void TurnIntoBounds(Span<double> goal)
    {
        foreach ((int axis, double period) in Data.Space.Angles.Span)
        {
            goal[axis] += period * Math.Max(0, Math.Ceiling((setting.Free.Lower[axis] - goal[axis]) / period - 1e-9));
            goal[axis] -= period * Math.Max(0, Math.Ceiling((goal[axis] - setting.Free.Upper[axis]) / period - 1e-9));
        }
    }

    /// <summary>
    /// Writes the point that is at most a stride nearer the target. Returns whether that point is the target.
    /// </summary>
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
