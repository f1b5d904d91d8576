using System.Numerics;
using System.Runtime.CompilerServices;

namespace StableGp;

internal sealed record SquaredExponentialKernel() : Kernel("squared-exponential")
{
    internal override void Apply(Span<double> values, Span<double> slopes) => KernelLoop.Apply<Formula>(values, slopes);

    private readonly struct Formula : IKernelFormula
    {
        public static double Reach => 2 * KernelLoop.Cutoff;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static (Vector<double> Value, Vector<double> Slope) At(Vector<double> square)
        {
            Vector<double> decay = Lanes.Decay(square * 0.5);
            return (decay, decay);
        }
    }
}
