using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>
/// The path parameter s, at which the setpoint is. It is the mean of σ over the ticks of a window, and so trails σ.
/// </summary>
/// <param name="Share">How far along its piece s is.</param>
/// <param name="Sum">
/// The sum of the history, which holds how much σ's mean over a tick rose in each tick of the window.
/// </param>
/// <param name="Carry">How far σ is ahead of its mean over the last tick.</param>
/// <param name="Piece">The piece of the spline that s is on.</param>
/// <param name="Oldest">The index of the oldest tick in the history.</param>
/// <param name="TicksToRest">How many ticks s would still move if σ stood still.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct MovingAverage(
    double Share, double Sum, double Carry, int Piece, int Oldest, int TicksToRest)
{
    /// <summary>Whether the setpoint did not move in the last tick, and σ not in the window before it.</summary>
    public bool IsAtRest => TicksToRest == 0;

    /// <summary>The place of s, in parts from the beginning of the path.</summary>
    public double Place => (Piece + Share) * TimeScaling.PartsInPiece;

    /// <summary>
    /// The average after a tick in which σ went a way, given also that way's mean over the tick. The history is
    /// updated.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MovingAverage After(double way, double meanWay, Span<double> history, int pieces)
    {
        double rise = Carry + meanWay, sum = Sum + (rise - history[Oldest]);
        history[Oldest] = rise;
        int ticksToRest = rise > 0 ? history.Length + 1 : Math.Max(0, TicksToRest - 1);

        // The running sum gathers round-off, which must neither move s back nor keep it moving.
        sum = ticksToRest > 1 ? double.MaxNative(0, sum) : 0;
        double share = Share + (sum / (history.Length * TimeScaling.PartsInPiece));
        int passed = Math.Max(0, Math.Min((int)share, pieces - 1 - Piece));
        return new(
            double.MinNative(1, share - passed),
            sum,
            double.MaxNative(0, way - meanWay),
            Piece + passed,
            Oldest + 1 == history.Length ? 0 : Oldest + 1,
            ticksToRest);
    }
}
