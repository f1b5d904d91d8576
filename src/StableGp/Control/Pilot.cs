using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>
/// One tick of a controller, on its memory. It decides from the measurement where the reference should head: after the
/// marker, or towards a robot that is too far away. No limit depends on this; the <see cref="Shaper"/> keeps them.
/// </summary>
internal readonly ref struct Pilot
{
    /// <summary>The plan slows down from this share of the lead on, and stands still at that one.</summary>
    private const double Slowing = 0.8, Waiting = 0.95;

    /// <summary>The setpoint yields to within this share of the lead.</summary>
    private const double Leash = 0.9;

    /// <summary>The share of the acceleration limit with which the reference plans to close a gap.</summary>
    private const double Closing = 0.6;

    /// <summary>The marker stands still once the reference is so many tolerances from it.</summary>
    private const double Lost = 3;

    /// <summary>
    /// The lead's growth is a mean over the time to stop, divided by this. Noise is magnified as much.
    /// </summary>
    private const double Smoothing = 4;

    private readonly StableModel model;
    private readonly Envelope envelope;
    private readonly Chart chart;
    private readonly ref Counters counters;
    private readonly Shaper shaper;
    private readonly Lookahead plan;

    /// <summary>Where the setpoint yields to, and the goal that the plan was made for.</summary>
    private readonly Span<double> hold, goal;

    /// <summary>The full state at which the robot left the path.</summary>
    private readonly Span<double> left;

    private readonly Span<double> carried;

    public Pilot(StableModel model, Envelope envelope, Span<double> memory)
    {
        (this.model, this.envelope, chart) = (model, envelope, model.Data.Chart);
        (int d, int size) = (chart.Space.Dimension, chart.Space.FullDimension);
        counters = ref MemoryMarshal.AsRef<Counters>(MemoryMarshal.AsBytes(memory));
        hold = memory.Slice(Counters.Length, d);
        goal = memory.Slice(Counters.Length + d, d);
        left = memory.Slice(Counters.Length + (2 * d), size);
        carried = memory.Slice(Counters.Length + (2 * d) + size, model.Data.Signals.MemoryLength);
        Span<double> rest = memory[(Counters.Length + (2 * d) + size + carried.Length)..];
        shaper = new(envelope, chart, rest[..Shaper.Length(envelope, d)]);
        plan = new(model, envelope, rest[Shaper.Length(envelope, d)..]);
    }

    public double Ticks => counters.Ticks;

    /// <summary>The whole steps behind the marker.</summary>
    public int Step => (int)Math.Max(0, plan.Current.Step - (plan.HasArrived ? 0 : 1));

    public bool Corrected => plan.Current.Corrected > 0;

    public static int Length(TrainingSet data, Envelope envelope) =>
        Counters.Length + (2 * data.Dimension) + data.Space.FullDimension + data.Signals.MemoryLength
        + Shaper.Length(envelope, data.Dimension) + Lookahead.Length(data.Space);

    /// <summary>At rest at a full state. The memory is all zeros.</summary>
    public void Begin(State start, scoped Span<double> output)
    {
        counters.Progress = chart.Space.ProgressOf(start.Span);
        shaper.Begin(start.Span[..hold.Length], counters.Progress);
        plan.Restart(start.Span, start.Span, keepsSpeed: false);
        start.Span.CopyTo(left);
        chart.Goal.Span[..goal.Length].CopyTo(goal);
        model.Recall(model.Data.Signals.Forgotten(), start, counters.Progress).Span.CopyTo(carried);
        output.Clear();
        Report(output);
    }

    /// <summary>Writes the setpoint, its velocity, the progress and the carried values.</summary>
    [MethodImpl(Lanes.Hot)]
    public ControlStatus Tick(scoped ReadOnlySpan<double> measured, scoped Span<double> output)
    {
        int d = hold.Length;
        Span<double> robot = stackalloc double[d], moved = stackalloc double[d], gap = stackalloc double[d];
        bool isMeasured = Read(measured, robot);
        chart.Space.Difference(shaper.Setpoint, robot, gap);
        double lead = isMeasured ? envelope.Lead.Of(gap) : 0;
        Decide(robot, lead, isMeasured, gap);

        // The marker waits for the robot, and for the reference if that has fallen behind.
        double pace = !isMeasured || counters.IsYielding > 0 ? 0
            : Math.Min((Waiting - Foreseen(lead)) / (Waiting - Slowing), Lost - (counters.Miss / envelope.Tolerance));
        plan.Advance(Math.Clamp(pace, 0, 1), moved);
        bool isYielding = counters.IsYielding > 0;
        chart.Space.Difference(isYielding ? hold : plan.Marker, shaper.Reference, gap);
        counters.Allowance = isYielding && lead > Leash
            ? counters.Allowance.After(envelope.Tick * envelope.Lead.Of(shaper.Velocity), lead)
            : default;
        if (isYielding && counters.Allowance.IsSpent)
        {
            // The robot is near again, or out of reach, or its sensor has failed: the setpoint only comes to rest.
            gap.Clear();
        }

        bool isThere = plan.HasArrived && !isYielding && shaper.IsNegligible(gap);
        if (isThere && shaper.IsAtRest && !plan.Marker[..d].SequenceEqual(shaper.Setpoint))
        {
            chart.Space.AlignSigns(plan.Marker, shaper.Setpoint);
            shaper.Land(plan.Marker[..d]);
        }

        Span<double> velocity = output.Slice(d, d);
        Pursue(gap, isYielding ? [] : moved, velocity);
        Vec.Scale(velocity, isThere ? 0 : 1);
        shaper.Move(velocity, isYielding ? chart.Space.ProgressOf(left) : plan.Progress);
        bool isDone = isThere && shaper.IsAtRest && plan.Marker[..d].SequenceEqual(shaper.Setpoint);
        counters.Ticks++;
        counters.Progress = isDone ? 1 : Math.Max(counters.Progress, shaper.Progress);
        if (chart.Routes is { } routes)
        {
            model.Data.Signals.Recall(routes, (int)plan.Current.Demonstration, counters.Progress, carried);
        }

        Report(output);
        return !isMeasured ? ControlStatus.Braking
            : isDone ? ControlStatus.Done
            : isYielding || lead >= Leash ? ControlStatus.Waiting
            : ControlStatus.Moving;
    }

    /// <summary>Writes the measurement as the plan would write it. False if it is no state.</summary>
    private bool Read(scoped ReadOnlySpan<double> measured, scoped Span<double> robot)
    {
        bool isState = Vec.MaxAbs(measured) <= 1e100;
        foreach (Orientation orientation in chart.Space.Orientations.Span)
        {
            isState &= orientation.IsUnit(measured);
        }

        (isState ? measured : shaper.Setpoint).CopyTo(robot);
        chart.Space.Align(robot, shaper.Setpoint);
        return isState;
    }

    /// <summary>
    /// The lead by the time that the setpoint could stop, if it grows on as it lately has. A robot that only lags keeps
    /// its lead, so this slows the plan for one that is blocked, and early enough.
    /// </summary>
    private double Foreseen(double lead)
    {
        double h = envelope.Tick;
        double toStop = (envelope.Acceleration.Of(shaper.Velocity) / (2 * Closing)) + (envelope.Window * h / 2);
        double growth = (lead - counters.Lead) / Math.Max(h, toStop / Smoothing);
        counters.Lead += h * growth;
        return lead + (Math.Max(0, growth) * toStop);
    }

    /// <summary>Begins or ends yielding, and plans anew if the goal has moved or the reference is elsewhere.</summary>
    private void Decide(scoped Span<double> robot, double lead, bool isMeasured, scoped Span<double> scratch)
    {
        int d = hold.Length;
        if (!goal.SequenceEqual(chart.Goal.Span[..d]))
        {
            chart.Goal.Span[..d].CopyTo(goal);
            plan.Restart(plan.Marker, plan.Marker, keepsSpeed: true);
        }

        if (counters.IsYielding == 0 && chart.Space.ProgressOf(plan.Marker) > chart.Space.ProgressOf(left))
        {
            plan.Marker.CopyTo(left);
        }

        if (lead > (counters.IsYielding > 0 ? Leash : 1))
        {
            chart.Space.Difference(counters.IsYielding > 0 ? hold : plan.Marker, robot, scratch);
            envelope.Lead.Clip(scratch, Leash);
            chart.Space.Normalize(robot);
            chart.Space.Move(robot, 1, scratch);
            envelope.Clamp(robot);
            robot.CopyTo(hold);
            counters.IsYielding = 1;
        }
        else if (isMeasured && (counters.IsYielding > 0 || counters.Miss > Lost * envelope.Tolerance))
        {
            // The reference heads straight for a marker that is within the robot's lead, and the plan stands.
            chart.Space.Difference(plan.Marker, robot, scratch);
            bool isNear = envelope.Lead.Of(scratch) <= 1
                && chart.Obstacles?.FirstHit(shaper.Reference, plan.Marker, 1 + (Ball.Clearance / 4)) is null;
            double toStop = chart.Measure(shaper.Velocity) * envelope.Acceleration.Of(shaper.Velocity);
            if (!isNear && toStop <= 0.1 * envelope.Tolerance)
            {
                // With progress the way leads back to where the robot left; without, the model goes on from here.
                Span<double> here = stackalloc double[left.Length];
                left.CopyTo(here);
                shaper.Reference.CopyTo(here);
                plan.Restart(here, chart.Space.HasProgress ? left : here, keepsSpeed: false);
                isNear = true;
            }

            counters.IsYielding *= isNear ? 0 : 1;
        }
    }

    /// <summary>The target's own velocity, plus the greatest from which the gap to it can still be closed.</summary>
    private void Pursue(scoped Span<double> gap, scoped ReadOnlySpan<double> moved, scoped Span<double> velocity)
    {
        double h = envelope.Tick;
        velocity.Clear();
        if (!moved.IsEmpty)
        {
            Vec.AddScaled(gap, -1, moved);
            Vec.AddScaled(velocity, 1 / h, moved);
        }

        double size = envelope.Acceleration.Of(gap), ramp = Closing * h / 2;
        double gain = 2 * Closing / (Math.Sqrt((ramp * ramp) + (2 * Closing * size)) + ramp);
        Vec.AddScaled(velocity, Math.Min(1 / h, gain), gap);
        counters.Miss = chart.Measure(gap);
    }

    private void Report(scoped Span<double> output)
    {
        int d = hold.Length;
        shaper.Setpoint.CopyTo(output);
        output[2 * d] = counters.Progress;
        carried[..model.Data.CarriedColumns.Count].CopyTo(output[((2 * d) + 1)..]);
    }

    private struct Counters
    {
        public const int Length = 8;

        public double Ticks, Progress, IsYielding;

        /// <summary>The distance of the reference from its target.</summary>
        public double Miss;

        /// <summary>The recent mean of the lead.</summary>
        public double Lead;

        public Allowance Allowance;
    }
}
