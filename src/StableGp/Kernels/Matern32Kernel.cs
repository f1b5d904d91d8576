using System.Numerics;
using System.Runtime.CompilerServices;

namespace StableGp;

internal sealed record Matern32Kernel() : Kernel("matern32")
{
    internal override void Apply(Span<double> values, Span<double> slopes) => KernelLoop.Apply<Formula>(values, slopes);

    private readonly struct Formula : IKernelFormula
    {
        public static double Reach => KernelLoop.Cutoff * KernelLoop.Cutoff / 3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static (Vector<double> Value, Vector<double> Slope) At(Vector<double> square)
        {
            Vector<double> a = Vector.SquareRoot(square * 3), decay = Lanes.Decay(a);
            return (Lanes.Fma(a, decay, decay), decay * 3);
        }
    }
}
