using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>What σ must keep to on one part of the path.</summary>
/// <param name="Own">The caps that the part needs while s is on it.</param>
/// <param name="Caps">The least of those of all parts that s can be on while σ is here.</param>
/// <param name="Exit">The greatest speed at its end from which all later caps can be kept.</param>
internal readonly record struct Part(Caps Own, Caps Caps, double Exit)
{
    /// <summary>σ gains speed more gently than it may lose it.</summary>
    public double SpeedingUp(Tempo tempo) => Math.Min(Caps.Acceleration, Caps.Speed / tempo.StartTime);

    /// <summary>More seconds than σ needs for the part at full pace, even from rest to rest.</summary>
    public double MostTime(Tempo tempo) => (1 / Caps.Speed) + (2 / Math.Sqrt(SpeedingUp(tempo)));
}

/// <summary>How much of the path has caps.</summary>
/// <param name="Count">The parts that have their own.</param>
/// <param name="Open">Those that σ may enter, since no later part can lower their caps. It can stop at their end.</param>
internal readonly record struct Timed(int Count, int Open);

/// <summary>The caps along the path, with a backward pass that keeps a stop in reach.</summary>
internal readonly ref struct Timetable(Setting setting, RunMemory run)
{
    private readonly RunMemory run = run;

    private int LongestReach => setting.Tempo.Reach(setting.Tempo.TopSpeed);

    /// <summary>Catches up with the pieces that the spline has now.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Update()
    {
        Span<double> scratch = stackalloc double[Derivatives.Vectors * setting.Space.Dimension];
        int count = run.Planned.Pieces * Tempo.PartsInPiece;
        for (int index = run.Timed.Count; index < count; index++)
        {
            Add(index, Caps.Of(setting, new(setting, run, index, scratch)));
        }

        int open = run.Planned.IsComplete ? count : Math.Max(0, count - LongestReach);
        PassBackwards(open, Math.Min(open, run.Timed.Open));
        run.Timed = new(count, open);
    }

    /// <summary>The pieces that must stay as they are, because σ could not stop before their caps change.</summary>
    public int PiecesToStop()
    {
        Slider slider = run.Slider;
        (int end, double square, double length) = (slider.Part, slider.Speed * slider.Speed, 1 - slider.Share);
        for (; end < run.Timed.Open && (square > 0 || length < 1); end++)
        {
            square -= 2 * run.Part(end).Caps.Acceleration * length;
            length = 1;
        }

        return (end + LongestReach + Tempo.PartsInPiece - 1) / Tempo.PartsInPiece;
    }

    /// <summary>A part and each part before it lower one another's caps, as far as each reaches.</summary>
    private void Add(int index, Caps own)
    {
        (Caps caps, int reach) = (own, setting.Tempo.Reach(own.Speed));
        for (int back = Math.Min(index, LongestReach); back > 0; back--)
        {
            Part earlier = run.Part(index - back);
            if (back <= setting.Tempo.Reach(earlier.Own.Speed))
            {
                caps = caps.AtMost(earlier.Own);
            }

            if (back <= reach)
            {
                run.Part(index - back) = earlier with { Caps = earlier.Caps.AtMost(own) };
            }
        }

        run.Part(index) = new(own, caps, 0);
    }

    /// <summary>Sets the exit speeds for a stop at the end, until they agree with those of an earlier pass.</summary>
    private void PassBackwards(int end, int passed)
    {
        double entry = 0;
        for (int index = end - 1; index >= run.Slider.Part; index--)
        {
            Part part = run.Part(index);
            double exit = Math.Min(entry, part.Caps.Speed);
            if (index < passed && exit == part.Exit)
            {
                return;
            }

            run.Part(index) = part with { Exit = exit };
            entry = Math.Min(part.Caps.Speed, Math.Sqrt((exit * exit) + (2 * part.Caps.Acceleration)));
        }
    }
}
