using System.Runtime.CompilerServices;

namespace StableGp;

internal sealed record Matern12Kernel() : FormulaKernel<Matern12Kernel.Formula>("matern12")
{
    internal override bool IsRough => true;

    internal readonly struct Formula : IKernelFormula
    {
        public static double Reach => IKernelFormula.Cutoff * IKernelFormula.Cutoff;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T square, out T slope)
            where T : struct, IVector<T>
        {
            // At the kink, zero is the middle of the one-sided slopes.
            T r = T.Sqrt(square), decay = Lanes.Decay(r);
            slope = T.ZeroWhereZero(decay / r, r);
            return decay;
        }
    }
}
