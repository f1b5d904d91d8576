using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>
/// The part of the controller that keeps the limits, whatever velocity it is asked for. A reference takes that velocity
/// as far as speed and acceleration allow, unless it could then no longer stop on a straight line inside the bounds and
/// outside the balls; then it brakes along its present line, which passed that test. The setpoint's velocity is the
/// moving average of the reference's.
/// </summary>
internal readonly ref struct Shaper
{
    /// <summary>Ticks of rest that keep the last small step onto the goal out of every third difference.</summary>
    private const int Pause = 3;

    /// <summary>How often a velocity that is too bold is moved halfway to braking, and tried again.</summary>
    private const int Halvings = 4;

    private readonly Envelope envelope;
    private readonly Chart chart;
    private readonly ref Counters counters;

    /// <summary>
    /// The reference's last velocities, each followed by its progress; and the sum of the velocities.
    /// </summary>
    private readonly Span<double> history, sum;

    /// <summary>The way that the reference has gone and the setpoint has yet to go.</summary>
    private readonly Span<double> pending;

    public Shaper(Envelope envelope, Chart chart, Span<double> memory)
    {
        (this.envelope, this.chart) = (envelope, chart);
        int d = chart.Space.Dimension;
        counters = ref MemoryMarshal.AsRef<Counters>(MemoryMarshal.AsBytes(memory));
        Span<double> rest = memory[Counters.Length..];
        Setpoint = rest[..d];
        Reference = rest.Slice(d, d);
        Velocity = rest.Slice(2 * d, d);
        sum = rest.Slice(3 * d, d);
        pending = rest.Slice(4 * d, d);
        history = rest[(5 * d)..];
    }

    public Span<double> Setpoint { get; }

    /// <summary>Where the setpoint would come to rest if the reference stopped now.</summary>
    public Span<double> Reference { get; }

    /// <summary>Of the reference.</summary>
    public Span<double> Velocity { get; }

    /// <summary>
    /// Whether the setpoint has stood still for so long that its speed, acceleration and jerk are zero.
    /// </summary>
    public bool IsAtRest => counters.Quiet >= envelope.Window + Pause && counters.Held == 0;

    /// <summary>The progress that the reference had half a window ago, which is where the setpoint is.</summary>
    public double Progress => Row((int)counters.Slot + ((envelope.Window - 1) / 2))[^1];

    public static int Length(Envelope envelope, int dimension) =>
        Counters.Length + (5 * dimension) + (envelope.Window * (dimension + 1));

    /// <summary>At rest at a state. The memory is all zeros.</summary>
    public void Begin(ReadOnlySpan<double> start, double progress)
    {
        start.CopyTo(Setpoint);
        start.CopyTo(Reference);
        counters.Quiet = envelope.Window + Pause;
        for (int slot = 0; slot < envelope.Window; slot++)
        {
            Row(slot)[^1] = progress;
        }
    }

    /// <summary>Whether a difference is so small that a single step over it, from rest, keeps every limit.</summary>
    public bool IsNegligible(ReadOnlySpan<double> way)
    {
        (double h, double length) = (envelope.Tick, chart.Measure(way));
        return length <= envelope.RoundOff || (length <= 1e-7 * envelope.Tolerance
            && envelope.Acceleration.Of(way) <= h * h / (2 * envelope.Window) && envelope.Speed.Of(way) <= h);
    }

    /// <summary>Takes that step, which makes the end exact. The setpoint must be at rest.</summary>
    public void Land(ReadOnlySpan<double> state)
    {
        state.CopyTo(Setpoint);
        state.CopyTo(Reference);
        counters.Held = Pause;
    }

    /// <summary>One tick. It overwrites the wanted velocity with the setpoint's.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Move(Span<double> wanted, double progress)
    {
        double h = envelope.Tick;
        if (counters.Held > 0 || !Vec.IsFinite(wanted))
        {
            counters.Held = Math.Max(0, counters.Held - 1);
            wanted.Clear();
        }

        envelope.Speed.Clip(wanted, 1);
        Slide(wanted);
        Span<double> change = stackalloc double[wanted.Length];
        for (int axis = 0; axis < change.Length; axis++)
        {
            change[axis] = wanted[axis] - Velocity[axis];
        }

        if (envelope.Acceleration.Of(change) is var needed && needed > h)
        {
            Velocity.CopyTo(wanted);
            Vec.AddScaled(wanted, h / needed, change);
        }

        Guard(wanted);
        Average(progress, wanted);
    }

    /// <summary>
    /// Slows each axis well before its bound, so that the reference can go along a wall without braking.
    /// </summary>
    private void Slide(Span<double> wanted)
    {
        if (envelope.IsBounded)
        {
            double time = envelope.Tick
                + (0.75 * Math.Max(envelope.Acceleration.Of(wanted), envelope.Acceleration.Of(Velocity)));
            for (int axis = 0; axis < wanted.Length; axis++)
            {
                wanted[axis] = Math.Clamp(
                    wanted[axis],
                    Math.Min(0, (envelope.Lower[axis] - Reference[axis]) / time),
                    Math.Max(0, (envelope.Upper[axis] - Reference[axis]) / time));
            }
        }
    }

    /// <summary>
    /// Takes the wanted velocity, or one nearer to braking, if it can stop from that; else it brakes.
    /// </summary>
    private void Guard(Span<double> wanted)
    {
        double braking = Math.Max(0, 1 - (envelope.Tick / envelope.Acceleration.Of(Velocity)));
        for (int halvings = 0; halvings <= Halvings; halvings++)
        {
            if (CanStop(wanted))
            {
                wanted.CopyTo(Velocity);
                return;
            }

            Vec.AddScaled(wanted, braking, Velocity);
            Vec.Scale(wanted, 0.5);
        }

        Vec.Scale(Velocity, braking);
    }

    /// <summary>
    /// After a tick at this velocity, braking covers at most half the time to stop at the same velocity.
    /// </summary>
    private bool CanStop(ReadOnlySpan<double> velocity)
    {
        if (!envelope.IsBounded && chart.Obstacles is null)
        {
            return true;
        }

        Span<double> stop = stackalloc double[velocity.Length];
        Reference.CopyTo(stop);
        Vec.AddScaled(stop, envelope.Tick + (envelope.Acceleration.Of(velocity) / 2), velocity);
        for (int axis = 0; axis < stop.Length; axis++)
        {
            if (stop[axis] < Math.Min(Reference[axis], envelope.Lower[axis])
                || stop[axis] > Math.Max(Reference[axis], envelope.Upper[axis]))
            {
                return false;
            }
        }

        return chart.Obstacles?.FirstHit(Reference, stop, Envelope.Guard) is null;
    }

    [MethodImpl(Lanes.Hot)]
    private void Average(double progress, Span<double> mean)
    {
        (int window, double h) = (envelope.Window, envelope.Tick);
        Span<double> oldest = Row((int)counters.Slot);
        bool moves = false;
        for (int axis = 0; axis < mean.Length; axis++)
        {
            moves |= Velocity[axis] != 0;
            sum[axis] += Velocity[axis] - oldest[axis];
            pending[axis] += h * (Velocity[axis] - (sum[axis] / window));
            oldest[axis] = Velocity[axis];
        }

        oldest[^1] = progress;
        counters.Slot = counters.Slot + 1 == window ? 0 : counters.Slot + 1;
        counters.Quiet = moves ? 0 : counters.Quiet + 1;
        if (counters.Slot == 0 || counters.Quiet == window)
        {
            Recount();
        }

        for (int axis = 0; axis < mean.Length; axis++)
        {
            mean[axis] = sum[axis] / window;
        }

        chart.Space.Move(Setpoint, h, mean);
        envelope.Clamp(Setpoint);
        Setpoint.CopyTo(Reference);
        chart.Space.Move(Reference, 1, pending);
    }

    /// <summary>Sums the history anew, once a window, so that round-off cannot gather.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Recount()
    {
        sum.Clear();
        pending.Clear();
        for (int i = 0; i < envelope.Window; i++)
        {
            Span<double> row = Row((int)counters.Slot + i);
            double toCome = envelope.Tick * i / envelope.Window;
            for (int axis = 0; axis < sum.Length; axis++)
            {
                sum[axis] += row[axis];
                pending[axis] += toCome * row[axis];
            }
        }
    }

    private Span<double> Row(int slot) =>
        history.Slice((slot < envelope.Window ? slot : slot - envelope.Window) * (sum.Length + 1), sum.Length + 1);

    /// <summary>Whole numbers are kept as doubles too, so that the memory is one plain array.</summary>
    private struct Counters
    {
        public const int Length = 3;

        /// <summary>The row of the history that is oldest.</summary>
        public double Slot;

        /// <summary>The ticks for which the reference has stood still, and those for which it still must.</summary>
        public double Quiet, Held;
    }
}
