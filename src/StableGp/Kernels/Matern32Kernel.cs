using System.Numerics;
using System.Runtime.CompilerServices;

namespace StableGp;

internal sealed record Matern32Kernel() : Kernel("matern32")
{
    [MethodImpl(Lanes.Hot)]
    internal override void Apply(Span<double> values, Span<double> slopes)
    {
        Span<Vector<double>> k = Lanes.Of(values), slope = Lanes.Of(slopes);
        for (int i = 0; i < k.Length; i++)
        {
            Vector<double> a = Lanes.CutOff(Vector.SquareRoot(k[i] * 3)), decay = Lanes.Decay(a);
            k[i] = Lanes.Fma(a, decay, decay);
            if (i < slope.Length)
            {
                slope[i] = decay * 3;
            }
        }
    }
}
