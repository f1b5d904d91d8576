using System.Numerics;
using System.Runtime.CompilerServices;

namespace StableGp;

internal sealed record Matern12Kernel() : Kernel("matern12")
{
    internal override void Apply(Span<double> values, Span<double> slopes) => KernelLoop.Apply<Formula>(values, slopes);

    private readonly struct Formula : IKernelFormula
    {
        public static double Reach => KernelLoop.Cutoff * KernelLoop.Cutoff;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static (Vector<double> Value, Vector<double> Slope) At(Vector<double> square)
        {
            // At the kink, zero is the middle of the one-sided slopes.
            Vector<double> r = Vector.SquareRoot(square), decay = Lanes.Decay(r);
            return (decay, Vector.AndNot(decay / r, Vector.IsZero(r)));
        }
    }
}
