using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>What σ must keep to on one part of the path.</summary>
/// <param name="Own">The caps that the part needs while s is on it.</param>
/// <param name="Caps">The least of the own caps of all parts that s can be on while σ is here.</param>
/// <param name="Exit">The greatest speed at its end from which all later caps can be kept.</param>
/// <param name="Length">The most that the setpoint moves for each unit of s here, in leads.</param>
/// <param name="EndProgress">The progress at its end.</param>
internal readonly record struct Part(Caps Own, Caps Caps, double Exit, double Length, double EndProgress)
{
    /// <summary>
    /// The acceleration with which σ gains speed here. σ gains speed more gently than it may lose it.
    /// </summary>
    public double SpeedingUp(TimeScaling scaling) => Math.Min(Caps.Acceleration, Caps.Speed / scaling.StartTime);
}

/// <summary>How much of the path has caps, and for what speed. Only the <see cref="Timetable"/> writes it.</summary>
/// <param name="Count">How many parts have their own caps.</param>
/// <param name="Open">
/// How many parts σ may enter, since no later part can lower their caps. σ can stop at their end.
/// </param>
/// <param name="Scale">The speed scale, at least 1, for which further parts get their caps.</param>
/// <param name="TopSpeed">No part of this path has a greater cap on its speed.</param>
/// <param name="MostAcceleration">σ gains speed no faster than this anywhere on this path.</param>
internal readonly record struct Timed(int Count, int Open, double Scale, double TopSpeed, double MostAcceleration);

/// <summary>The caps along the path, with a backward pass that keeps a stop in reach.</summary>
internal readonly ref struct Timetable(Setting setting, RunMemory run)
{
    private readonly RunMemory run = run;

    /// <summary>Whether some pieces lack their caps, or have them for another speed scale.</summary>
    public bool IsBehind => run.Timed.Count < ReadyParts || run.Timed.Scale != WantedScale;

    /// <summary>
    /// The speed scale that the caps should allow. A slowed run needs no other caps, but a run that is sped up has less
    /// acceleration to spare.
    /// </summary>
    private double WantedScale => run.SpeedScale > 1 ? run.SpeedScale : 1;

    private int PlannedParts => run.Planned.Pieces * TimeScaling.PartsInPiece;

    /// <summary>The parts that can be timed. With an arm, only those that its joints are known to follow.</summary>
    private int ReadyParts => setting.Drive is null ? PlannedParts : run.Joints.Plan.Parts;

    private int LongestReach => setting.Scaling.Reach(run.Timed.TopSpeed);

    /// <summary>Forgets all caps, for a new path.</summary>
    public void Clear() => run.Timed = ForWantedScale(default);

    /// <summary>
    /// Catches up with the speed scale, and gives caps to a limited number of the spline's new pieces.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Update(int pieces)
    {
        if (run.Timed.Scale != WantedScale)
        {
            Rescale();
        }

        Span<double> scratch = stackalloc double[Derivatives.Vectors * setting.Space.Dimension];
        int count = Math.Min(ReadyParts, run.Timed.Count + (pieces * TimeScaling.PartsInPiece));
        for (int index = run.Timed.Count; index < count; index++)
        {
            Add(index, new(setting, run, index, scratch));
        }

        EndAt(count);
    }

    /// <summary>The pieces that must stay as they are, because σ could not stop before their caps change.</summary>
    public int PiecesToStop()
    {
        int parts = PartsToStop() + LongestReach + (setting.Drive is null ? 0 : JointPath.Lag);
        return (parts + TimeScaling.PartsInPiece - 1) / TimeScaling.PartsInPiece;
    }

    /// <summary>Drops the caps of the pieces that the spline no longer has.</summary>
    public void Cut() => EndAt(Math.Min(run.Timed.Count, ReadyParts));

    private int PartsToStop()
    {
        PathParameter sigma = run.PathParameter;
        (int end, double square, double length) = (sigma.Part, sigma.Speed * sigma.Speed, 1 - sigma.Share);
        for (; end < run.Timed.Open && (square > 0 || length < 1); end++)
        {
            square -= 2 * run.Part(end).Caps.Acceleration * length;
            length = 1;
        }

        return end;
    }

    /// <summary>
    /// For a greater speed scale, drops the caps beyond the stopping distance. The change waits while faster parts
    /// could reach back to where σ must be able to brake.
    /// </summary>
    private void Rescale()
    {
        Timed rescaled = ForWantedScale(run.Timed);
        int kept = PartsToStop() + setting.Scaling.Reach(rescaled.TopSpeed);
        bool isAllTimed = run.Planned.IsComplete && run.Timed.Count == PlannedParts;
        if (rescaled.Scale < run.Timed.Scale || (isAllTimed && kept >= run.Timed.Count))
        {
            run.Timed = rescaled;
        }
        else if (kept <= run.Timed.Count)
        {
            run.Timed = rescaled;
            EndAt(kept);
        }
    }

    private Timed ForWantedScale(Timed timed)
    {
        double top = Math.Max(timed.TopSpeed, setting.Scaling.TopSpeedAt(WantedScale));
        return timed with { Scale = WantedScale, TopSpeed = top, MostAcceleration = top / setting.Scaling.StartTime };
    }

    /// <summary>Ends the timed parts after the given count.</summary>
    private void EndAt(int count)
    {
        int open = run.Planned.IsComplete && count == PlannedParts ? count : Math.Max(0, count - LongestReach);
        PassBackwards(open, Math.Min(open, run.Timed.Open));
        run.Timed = run.Timed with { Count = count, Open = open };
    }

    /// <summary>
    /// Gives a part its caps. The part and each part before it lower one another's caps, as far as each reaches.
    /// </summary>
    private void Add(int index, scoped Derivatives path)
    {
        Demand demand = Demand.Of(setting, path);
        if (setting.Drive is { } drive)
        {
            demand = demand.Max(new JointPath(setting, drive, run).DemandOf(index));
        }

        Caps own = Caps.Of(setting.Scaling, demand, path.MostInTick(setting.Free), run.Timed.Scale);
        (Caps caps, int reach) = (own, setting.Scaling.Reach(own.Speed));
        for (int back = Math.Min(index, LongestReach); back > 0; back--)
        {
            ref Part earlier = ref run.Part(index - back);
            if (back <= setting.Scaling.Reach(earlier.Own.Speed))
            {
                caps = caps.AtMost(earlier.Own);
            }

            if (back <= reach)
            {
                earlier = earlier with { Caps = earlier.Caps.AtMost(own) };
            }
        }

        run.Part(index) = new(own, caps, 0, demand.Lead, new Spline(setting, run).ProgressAt(index, 1));
    }

    /// <summary>Sets the exit speeds for a stop at the end, until they agree with those of an earlier pass.</summary>
    private void PassBackwards(int end, int passed)
    {
        double entry = 0;
        for (int index = end - 1; index >= run.PathParameter.Part; index--)
        {
            ref Part part = ref run.Part(index);
            double exit = Math.Min(entry, part.Caps.Speed);
            if (index < passed && exit == part.Exit)
            {
                return;
            }

            part = part with { Exit = exit };
            entry = Math.Min(part.Caps.Speed, Math.Sqrt((exit * exit) + (2 * part.Caps.Acceleration)));
        }
    }
}
