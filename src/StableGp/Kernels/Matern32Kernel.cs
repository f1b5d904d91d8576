using System.Runtime.CompilerServices;

namespace StableGp;

internal sealed record Matern32Kernel() : FormulaKernel<Matern32Kernel.Formula>("matern32")
{
    internal override bool IsRough => true;

    internal readonly struct Formula : IKernelFormula
    {
        public static double Reach => IKernelFormula.Cutoff * IKernelFormula.Cutoff / 3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T square, out T slope)
            where T : struct, IVector<T>
        {
            T a = T.Sqrt(square * 3), decay = Lanes.Decay(a);
            slope = decay * 3;
            return T.Fma(a, decay, decay);
        }
    }
}
