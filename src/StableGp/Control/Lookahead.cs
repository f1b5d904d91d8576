using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>
/// The model's next steps as a queue of straight legs, and a marker that moves along them: at the demonstrated pace,
/// but slower where the speed limit or a corner needs it. Lengths and speeds are measured by the acceleration limit, so
/// that full acceleration is 1.
/// </summary>
internal readonly ref struct Lookahead
{
    /// <summary>
    /// The shares of the acceleration limit for changing speed, and for turning. The rest corrects errors.
    /// </summary>
    private const double Along = 0.7, Across = 0.8;

    private const int Capacity = 64;

    private readonly StableModel model;
    private readonly Envelope envelope;
    private readonly Space space;
    private readonly ref Counters counters;
    private readonly Span<Leg> legs;

    /// <summary>For each leg, its first full state and its difference.</summary>
    private readonly Span<double> rows;

    /// <summary>The end of the last leg, and the model's latest step, to which further legs may have to lead.</summary>
    private readonly Span<double> end, target;

    public Lookahead(StableModel model, Envelope envelope, Span<double> memory)
    {
        (this.model, this.envelope, space) = (model, envelope, model.Data.Space);
        int size = space.FullDimension;
        counters = ref MemoryMarshal.AsRef<Counters>(MemoryMarshal.AsBytes(memory));
        legs = MemoryMarshal.Cast<double, Leg>(memory.Slice(Counters.Length, Capacity * Leg.Size));
        Span<double> rest = memory[(Counters.Length + (Capacity * Leg.Size))..];
        Marker = rest[..size];
        end = rest.Slice(size, size);
        target = rest.Slice(2 * size, size);
        rows = rest[(3 * size)..];
    }

    /// <summary>The marker's full state.</summary>
    public Span<double> Marker { get; }

    /// <summary>The leg that the marker is on, or was on last.</summary>
    public ref readonly Leg Current => ref legs[counters.Count > 0 ? Index(0) : Index(Capacity - 1)];

    /// <summary>Whether the marker has come to the end of the last step, at the goal.</summary>
    public bool HasArrived => counters.Count == 0 && counters.IsPlanned > 0;

    /// <summary>The marker's progress; for a model without, the share of the first V that is spent.</summary>
    public double Progress => space.HasProgress ? Marker[^1]
        : counters.Count == 0 || !(counters.FirstValue is > 0 and < double.PositiveInfinity) ? 0
        : 1 - (double.Lerp(Current.StartValue, Current.EndValue, counters.Share) / counters.FirstValue);

    public static int Length(Space space) =>
        Counters.Length + (Capacity * (Leg.Size + (2 * space.FullDimension))) + (3 * space.FullDimension);

    /// <summary>Plans anew from one full state: first to another, and from there by the model's steps.</summary>
    public void Restart(scoped ReadOnlySpan<double> from, scoped ReadOnlySpan<double> to, bool keepsSpeed)
    {
        counters.Steps = Current.Step;
        from.CopyTo(end);
        to.CopyTo(target);
        end.CopyTo(Marker);
        space.Align(target, end);
        double stride = Math.Max(model.Data.MeanStep, model.Data.LongestStep / 2);
        counters.TimeLeft = Distance(target, end) / stride * model.Data.TimeStep;
        (counters.Count, counters.Share, counters.IsPlanned, counters.IsLast) = (0, 0, 0, 0);
        counters.Speed *= keepsSpeed ? 1 : 0;
        for (int i = 0; i < 8 && keepsSpeed; i++)
        {
            Extend();
        }
    }

    /// <summary>
    /// Moves the marker on by a tick, at up to a share of its planned speed. Writes the way that it went.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Advance(double pace, scoped Span<double> moved)
    {
        double h = envelope.Tick, time = h;
        for (int i = 0; i < Math.Min(Capacity, 1 + (2 * h / model.Data.TimeStep)); i++)
        {
            Extend();
        }

        moved.Clear();
        while (counters.Count > 0)
        {
            ref Leg leg = ref legs[Index(0)];
            double left = 1 - counters.Share, ramp = Along * time;

            // The v with v² + v · ramp = room can still brake to the exit speed. This form does not cancel in a pause.
            double room = (leg.Exit * leg.Exit) + (2 * Along * left * leg.Length);
            double braking = room > 0 ? room / (Math.Sqrt((ramp * ramp / 4) + room) + (ramp / 2)) : 0;
            double allowed = Math.Min(Math.Max(leg.Exit, braking), Math.Max(pace * leg.Top, counters.Speed - ramp));
            counters.Speed = Math.Min(Math.Min(allowed, leg.Top), counters.Speed + ramp);
            double rate = leg.Length > 0 ? counters.Speed / leg.Length : pace / leg.Duration;
            bool finishes = rate * time >= left - 1e-12;
            double share = finishes ? left : rate * time;
            if (time < h && CutsBall(share))
            {
                Start(0).CopyTo(Marker);
                return;
            }

            Vec.AddScaled(moved, share, Way(0));
            counters.Share += share;
            if (!finishes)
            {
                Start(0).CopyTo(Marker);
                space.Move(Marker, counters.Share, Way(0));
                return;
            }

            time = rate > 0 ? Math.Max(0, time - (left / rate)) : time;
            (counters.First, counters.Count, counters.Share) = (Index(1), counters.Count - 1, 0);
        }

        counters.Speed = 0;
        end.CopyTo(Marker);
    }

    /// <summary>Whether the straight way from the marker to a share of the first leg comes too near a ball.</summary>
    private bool CutsBall(double share)
    {
        if (model.Data.Chart.Obstacles is not { } obstacles)
        {
            return false;
        }

        Span<double> to = stackalloc double[Marker.Length];
        Start(0).CopyTo(to);
        space.Move(to, share, Way(0));
        return obstacles.FirstHit(Marker, to, 1 + (Ball.Clearance / 2)) is not null;
    }

    /// <summary>Adds a leg if there is room, with at most one step of the model.</summary>
    private void Extend()
    {
        if (counters.Count == Capacity - 1 || counters.IsPlanned > 0)
        {
            return;
        }

        double before = counters.Value;
        if (counters.TimeLeft == 0)
        {
            Span<double> from = stackalloc double[target.Length];
            target.CopyTo(from);
            (before, counters.Value, bool corrected) =
                Stabilizer.Advance(model, from, target, stackalloc double[from.Length]);
            (counters.Corrected, counters.FirstValue) =
                (corrected ? 1 : 0, counters.Steps == 0 ? before : counters.FirstValue);
            counters.IsLast = model.Settle(target) ? 1 : 0;
            (counters.TimeLeft, counters.Steps) = (model.Data.TimeStep, counters.Steps + 1);
        }

        int last = (int)counters.Count++;
        Span<double> start = Start(last), way = Way(last);
        end.CopyTo(start);
        target.CopyTo(end);
        space.Align(end, start);
        envelope.Clamp(end);
        double share = model.Data.Chart.Obstacles?.Detour(start, end) ?? 1;
        space.Difference(end, start, way);

        double length = envelope.Acceleration.Of(way), duration = share * counters.TimeLeft;
        counters.TimeLeft = share == 1 ? 0 : Math.Max(counters.TimeLeft - duration, 1e-9 * envelope.Tick);
        counters.IsPlanned = share == 1 ? counters.IsLast : 0;
        legs[Index(last)] = new()
        {
            Length = length,
            Duration = duration,
            Top = length > 0 ? length / Math.Max(duration, envelope.Speed.Of(way)) : 0,
            StartValue = before,
            EndValue = counters.Value,
            Step = counters.Steps,
            Corrected = counters.Corrected,
            Demonstration = model.Demonstration(end, (int)legs[Index(last + Capacity - 1)].Demonstration),
        };
        legs[Index(last)].Entry = last == 0 ? 0 : CornerSpeed(last);

        // Whatever lies beyond the last leg, the marker must be able to stop at its end.
        for (int i = last; i > 0; i--)
        {
            ref Leg after = ref legs[Index(i)], earlier = ref legs[Index(i - 1)];
            double exit = Math.Min(after.Entry, Math.Sqrt((after.Exit * after.Exit) + (2 * Along * after.Length)));
            if (exit == earlier.Exit)
            {
                break;
            }

            earlier.Exit = exit;
        }
    }

    /// <summary>The greatest speed from the leg before onto this one.</summary>
    private double CornerSpeed(int leg)
    {
        (Leg before, Leg after) = (legs[Index(leg - 1)], legs[Index(leg)]);
        if (before.Length == 0 || after.Length == 0)
        {
            return 0;
        }

        Span<double> change = stackalloc double[space.Dimension];
        change.Clear();
        Vec.AddScaled(change, 1 / after.Length, Way(leg));
        Vec.AddScaled(change, -1 / before.Length, Way(leg - 1));
        double turn = envelope.Acceleration.Of(change);

        // At speed v the velocity changes by v · turn at once, and the reference overshoots by half its square.
        double sharp = Math.Sqrt(2 * envelope.Tolerance / (turn * model.Data.Chart.Measure(change)));
        double curved = Math.Sqrt(Across * (before.Length + after.Length) / 2 / turn);
        return Math.Min(after.Top, Math.Min(Math.Max(sharp, Across * envelope.Tick / turn), curved));
    }

    private double Distance(scoped ReadOnlySpan<double> to, scoped ReadOnlySpan<double> from)
    {
        Span<double> way = stackalloc double[space.Dimension];
        space.Difference(to, from, way);
        return model.Data.Chart.Measure(way);
    }

    private int Index(int leg) => ((int)counters.First + leg) % Capacity;

    private Span<double> Start(int leg) => rows.Slice(2 * Index(leg) * Marker.Length, Marker.Length);

    private Span<double> Way(int leg) => rows.Slice(((2 * Index(leg)) + 1) * Marker.Length, Marker.Length);

    /// <summary>One straight piece of the path.</summary>
    internal struct Leg
    {
        public const int Size = 10;

        public double Length, Duration;

        /// <summary>The greatest speed on it, onto it from the leg before, and at its end.</summary>
        public double Top, Entry, Exit;

        /// <summary>
        /// The number of its step, whether that was corrected, and the demonstration that it is nearest.
        /// </summary>
        public double Step, Corrected, Demonstration;

        /// <summary>V at its two ends, for a model without progress.</summary>
        public double StartValue, EndValue;
    }

    private struct Counters
    {
        public const int Length = 11;

        /// <summary>The place of the first leg, and the number of legs.</summary>
        public double First, Count;

        /// <summary>How far along the first leg the marker is, and its speed.</summary>
        public double Share, Speed;

        /// <summary>The time for the legs that the latest step still lacks.</summary>
        public double TimeLeft;

        /// <summary>The number of the latest step, whether it was corrected, and whether it ends at the goal.</summary>
        public double Steps, Corrected, IsLast;

        /// <summary>Whether the last leg ends at the goal.</summary>
        public double IsPlanned;

        /// <summary>V before the first step and after the latest, for a model without progress.</summary>
        public double FirstValue, Value;
    }
}
