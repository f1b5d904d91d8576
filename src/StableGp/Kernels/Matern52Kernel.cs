using System.Numerics;
using System.Runtime.CompilerServices;

namespace StableGp;

internal sealed record Matern52Kernel() : Kernel("matern52")
{
    internal override void Apply(Span<double> values, Span<double> slopes) => KernelLoop.Apply<Formula>(values, slopes);

    private readonly struct Formula : IKernelFormula
    {
        public static double Reach => KernelLoop.Cutoff * KernelLoop.Cutoff / 5;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static (Vector<double> Value, Vector<double> Slope) At(Vector<double> square)
        {
            Vector<double> a = Vector.SquareRoot(square * 5), decay = Lanes.Decay(a);
            return (Lanes.Fma(Lanes.Fma(a, a * (1.0 / 3), a), decay, decay), Lanes.Fma(a, decay, decay) * (5.0 / 3));
        }
    }
}
