using System.Runtime.CompilerServices;

namespace StableGp;

internal sealed record Matern52Kernel() : FormulaKernel<Matern52Kernel.Formula>("matern52")
{
    internal readonly struct Formula : IKernelFormula
    {
        public static double Reach => IKernelFormula.Cutoff * IKernelFormula.Cutoff / 5;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T square, out T slope)
            where T : struct, IVector<T>
        {
            T a = T.Sqrt(square * 5), decay = Lanes.Decay(a);
            slope = T.Fma(a, decay, decay) * (5.0 / 3);
            return T.Fma(T.Fma(a, a * (1.0 / 3), a), decay, decay);
        }
    }
}
