using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>
/// The number σ, which slides along the path as fast as the caps and the pace allow. It moves in continuous time, by
/// phases of constant acceleration, so the caps hold at every instant however long a tick is.
/// </summary>
/// <param name="Share">How far along its part it is.</param>
/// <param name="Speed">In parts a second.</param>
/// <param name="Part">The part that it is on.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Slider(double Share, double Speed, int Part)
{
    /// <summary>One tick on. Also gives the way that it went, and the mean of that way over the tick.</summary>
    /// <param name="run">Holds the caps.</param>
    /// <param name="tempo">The constants.</param>
    /// <param name="pace">The share of the capped speed that it aims for.</param>
    [MethodImpl(Lanes.Hot)]
    public (Slider Next, double Way, double MeanWay) After(RunMemory run, Tempo tempo, double pace)
    {
        (double share, double speed, int index) = this;
        double time = tempo.Tick, way = 0, area = 0;
        bool mustBrake = false;
        while (time > 0 && index < run.Timed.Open && (speed > 0 || pace > 0))
        {
            Part part = run.Part(index);
            Phase phase = Phase.Of(part, tempo, 1 - share, speed, pace * part.Caps.Speed, mustBrake);
            double spent = Math.Min(time, phase.Duration), gain = phase.Acceleration * spent;
            double moved = spent * (speed + (gain / 2));
            area += spent * (way + (spent * ((speed / 2) + (gain / 6))));
            (way, share, time) = (way + moved, share + moved, time - spent);

            bool isOver = spent == phase.Duration;
            speed = isOver ? phase.EndSpeed : Math.Max(0, speed + gain);
            mustBrake = isOver && phase.End == PhaseEnd.BrakingPoint;
            if (share >= 1 || (isOver && phase.End == PhaseEnd.PartEnd))
            {
                (index, share, speed, mustBrake) = (index + 1, 0, Math.Min(speed, part.Exit), false);
            }
        }

        return (new(share, speed, index), way, (area + (time * way)) * tempo.Rate);
    }

    private enum PhaseEnd
    {
        WantedSpeed,
        BrakingPoint,
        PartEnd,
    }

    /// <summary>A time of constant acceleration.</summary>
    private readonly record struct Phase(double Acceleration, double Duration, double EndSpeed, PhaseEnd End)
    {
        /// <summary>Towards the wanted speed, until the exit speed can only just be reached by braking.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Phase Of(Part part, Tempo tempo, double left, double speed, double wanted, bool mustBrake)
        {
            double braking = part.Caps.Acceleration;
            if (speed > wanted && !mustBrake)
            {
                return Towards(wanted, speed, -braking, left, PhaseEnd.PartEnd);
            }

            double gain = speed < wanted ? part.SpeedingUp(tempo) : 0;
            double free = ((part.Exit * part.Exit) + (2 * braking * left) - (speed * speed)) / (2 * (braking + gain));
            if (mustBrake || free <= 0)
            {
                double exit = Math.Min(speed, part.Exit), duration = 2 * left / (speed + exit);
                return new((exit - speed) / duration, duration, exit, PhaseEnd.PartEnd);
            }

            return Towards(wanted, speed, gain, Math.Min(free, left), free < left ? PhaseEnd.BrakingPoint : PhaseEnd.PartEnd);
        }

        /// <summary>At an acceleration until the wanted speed, or for a way if that comes first.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Phase Towards(double wanted, double speed, double acceleration, double way, PhaseEnd end)
        {
            if (acceleration == 0)
            {
                return new(0, way / speed, speed, end);
            }

            double square = (speed * speed) + (2 * acceleration * way);
            if (acceleration > 0 ? square >= wanted * wanted : square <= wanted * wanted)
            {
                return new(acceleration, (wanted - speed) / acceleration, wanted, PhaseEnd.WantedSpeed);
            }

            double final = Math.Sqrt(square);
            return new(acceleration, 2 * way / (speed + final), final, end);
        }
    }
}
