using System.Numerics;
using System.Runtime.CompilerServices;

namespace StableGp;

internal sealed record Matern12Kernel() : Kernel("matern12")
{
    [MethodImpl(Lanes.Hot)]
    internal override void Apply(Span<double> values, Span<double> slopes)
    {
        Span<Vector<double>> k = Lanes.Of(values), slope = Lanes.Of(slopes);
        for (int i = 0; i < k.Length; i++)
        {
            Vector<double> r = Lanes.CutOff(Vector.SquareRoot(k[i]));
            k[i] = Lanes.Decay(r);
            if (i < slope.Length)
            {
                // At the kink, zero is the middle of the one-sided slopes.
                slope[i] = Vector.AndNot(k[i] / r, Vector.IsZero(r));
            }
        }
    }
}
