using System.Numerics;
using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>The formula of a kernel, on a vector of squared distances. As a struct, it inlines into the loop.</summary>
internal interface IKernelFormula
{
    /// <summary>The r² at which the exponent reaches <see cref="KernelLoop.Cutoff"/>.</summary>
    static abstract double Reach { get; }

    /// <summary>k(r), and −k′(r)/r.</summary>
    static abstract (Vector<double> Value, Vector<double> Slope) At(Vector<double> square);
}

/// <summary>Applies a formula to a row of squared distances.</summary>
internal static class KernelLoop
{
    /// <summary>
    /// Beyond this exponent a kernel stays level, at 2e-17 or less. Far centres then cost nothing, and unlike a true
    /// zero the level keeps a factorisation clear of slow subnormal numbers.
    /// </summary>
    public const double Cutoff = 45;

    public static void Apply<TFormula>(Span<double> values, Span<double> slopes)
        where TFormula : struct, IKernelFormula
    {
        if (slopes.IsEmpty)
        {
            Loops<TFormula>.Values(values);
        }
        else
        {
            Loops<TFormula>.ValuesAndSlopes(values, slopes);
        }
    }

    private static class Loops<TFormula>
        where TFormula : struct, IKernelFormula
    {
        private static readonly double Level = TFormula.At(new(TFormula.Reach)).Value[0];

        [MethodImpl(Lanes.Hot)]
        public static void Values(Span<double> values)
        {
            Vector<double> level = new(Level), reach = new(TFormula.Reach);
            foreach (ref Vector<double> k in Lanes.Of(values))
            {
                k = Vector.LessThanAny(k, reach) ? TFormula.At(Vector.MinNative(k, reach)).Value : level;
            }
        }

        [MethodImpl(Lanes.Hot)]
        public static void ValuesAndSlopes(Span<double> values, Span<double> slopes)
        {
            Vector<double> level = new(Level), reach = new(TFormula.Reach);
            Span<Vector<double>> k = Lanes.Of(values), slope = Lanes.Of(slopes)[..k.Length];
            for (int i = 0; i < k.Length; i++)
            {
                if (Vector.LessThanAny(k[i], reach))
                {
                    (k[i], slope[i]) = TFormula.At(Vector.MinNative(k[i], reach));
                }
                else
                {
                    (k[i], slope[i]) = (level, Vector<double>.Zero);
                }
            }
        }
    }
}
