using System.Numerics;
using System.Runtime.CompilerServices;

namespace StableGp;

internal sealed record Matern52Kernel() : Kernel("matern52")
{
    [MethodImpl(Lanes.Hot)]
    internal override void Apply(Span<double> values, Span<double> slopes)
    {
        Span<Vector<double>> k = Lanes.Of(values), slope = Lanes.Of(slopes);
        for (int i = 0; i < k.Length; i++)
        {
            Vector<double> a = Lanes.CutOff(Vector.SquareRoot(k[i] * 5)), decay = Lanes.Decay(a);
            k[i] = Lanes.Fma(Lanes.Fma(a, a * (1.0 / 3), a), decay, decay);
            if (i < slope.Length)
            {
                slope[i] = Lanes.Fma(a, decay, decay) * (5.0 / 3);
            }
        }
    }
}
