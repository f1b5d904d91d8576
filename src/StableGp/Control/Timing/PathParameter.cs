using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>
/// The number σ, which goes along the path as fast as the caps and the horizon allow. It moves in continuous time, by
/// ramps of constant acceleration, so the caps hold at every instant however long a tick is.
/// </summary>
/// <param name="Share">How far along its part σ is.</param>
/// <param name="Speed">The speed of σ, in parts a second.</param>
/// <param name="Part">The part that σ is on.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct PathParameter(double Share, double Speed, int Part)
{
    /// <summary>The place of σ, in parts from the beginning of the path.</summary>
    public double Place => Part + Share;

    /// <summary>
    /// Advances σ by one tick. Also gives the way that σ went, and the mean of that way over the tick.
    /// </summary>
    /// <param name="run">Holds the caps.</param>
    /// <param name="scaling">The constants of the timing.</param>
    /// <param name="wanted">The speed that σ aims for where the caps allow.</param>
    /// <param name="room">The <see cref="Horizon.BrakingRoom"/>.</param>
    [MethodImpl(Lanes.Hot)]
    public (PathParameter Next, double Way, double MeanWay) After(
        RunMemory run, TimeScaling scaling, double wanted, double room)
    {
        (double share, double speed, int index) = this;
        double time = scaling.Tick, way = 0, area = 0;
        bool mustBrake = false;
        wanted = speed * speed < room ? wanted : 0;
        while (time > 0 && index < run.Timed.Open && (speed > 0 || wanted > 0))
        {
            ref Part part = ref run.Part(index);
            double allowed = double.MinNative(wanted, part.Caps.Speed);
            Ramp ramp = Ramp.Of(part, scaling, 1 - share, speed, allowed, room, mustBrake);
            double spent = double.MinNative(time, ramp.Duration), gain = ramp.Acceleration * spent;
            double moved = spent * (speed + (gain / 2));
            area += spent * (way + (spent * ((speed / 2) + (gain / 6))));
            (way, share, time) = (way + moved, share + moved, time - spent);
            room -= 2 * part.Caps.Acceleration * moved;

            bool isOver = spent == ramp.Duration;
            speed = isOver ? ramp.EndSpeed : double.MaxNative(0, speed + gain);
            mustBrake = isOver && ramp.End == RampEnd.BrakingForCaps;
            wanted = (isOver && ramp.End == RampEnd.BrakingForHorizon) || speed * speed >= room ? 0 : wanted;
            if (share >= 1 || (isOver && ramp.End == RampEnd.PartEnd))
            {
                (index, share, speed, mustBrake) = (index + 1, 0, Math.Min(speed, part.Exit), false);
            }
        }

        return (new(share, speed, index), way, (area + (time * way)) * scaling.Rate);
    }

    private enum RampEnd
    {
        WantedSpeed,
        BrakingForCaps,
        BrakingForHorizon,
        PartEnd,
    }

    /// <summary>A time of constant acceleration.</summary>
    private readonly record struct Ramp(double Acceleration, double Duration, double EndSpeed, RampEnd End)
    {
        /// <summary>
        /// The ramp towards the wanted speed, which ends where braking only just keeps the exit speed or the horizon.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Ramp Of(
            in Part part, TimeScaling scaling, double left, double speed, double wanted, double room, bool mustBrake)
        {
            double braking = part.Caps.Acceleration;
            if (speed > wanted && !mustBrake)
            {
                return Towards(wanted, speed, -braking, left, RampEnd.PartEnd);
            }

            double gain = speed < wanted ? part.SpeedingUp(scaling) : 0;
            double roomOfCaps = (part.Exit * part.Exit) + (2 * braking * left);
            if (mustBrake || roomOfCaps <= speed * speed)
            {
                double exit = Math.Min(speed, part.Exit), duration = 2 * left / (speed + exit);
                return new((exit - speed) / duration, duration, exit, RampEnd.PartEnd);
            }

            (room, RampEnd end) =
                room < roomOfCaps ? (room, RampEnd.BrakingForHorizon) : (roomOfCaps, RampEnd.BrakingForCaps);
            double free = (room - (speed * speed)) / (2 * (braking + gain));
            return free < left
                ? Towards(wanted, speed, gain, free, end)
                : Towards(wanted, speed, gain, left, RampEnd.PartEnd);
        }

        /// <summary>
        /// The ramp at an acceleration, which ends at the wanted speed, or after a given way if that comes first.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Ramp Towards(double wanted, double speed, double acceleration, double way, RampEnd end)
        {
            if (acceleration == 0)
            {
                return new(0, way / speed, speed, end);
            }

            double square = (speed * speed) + (2 * acceleration * way);
            if (acceleration > 0 ? square >= wanted * wanted : square <= wanted * wanted)
            {
                return new(acceleration, (wanted - speed) / acceleration, wanted, RampEnd.WantedSpeed);
            }

            double final = Math.Sqrt(square);
            return new(acceleration, 2 * way / (speed + final), final, end);
        }
    }
}
