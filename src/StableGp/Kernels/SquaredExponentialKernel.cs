using System.Runtime.CompilerServices;

namespace StableGp;

internal sealed record SquaredExponentialKernel()
    : FormulaKernel<SquaredExponentialKernel.Formula>("squared-exponential")
{
    internal readonly struct Formula : IKernelFormula
    {
        public static double Reach => 2 * IKernelFormula.Cutoff;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T square, out T slope)
            where T : struct, IVector<T> => slope = Lanes.Decay(square * 0.5);
    }
}
