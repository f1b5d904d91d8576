using System.Numerics;
using System.Runtime.CompilerServices;

namespace StableGp;

internal sealed record SquaredExponentialKernel() : Kernel("squared-exponential")
{
    [MethodImpl(Lanes.Hot)]
    internal override void Apply(Span<double> values, Span<double> slopes)
    {
        Span<Vector<double>> k = Lanes.Of(values), slope = Lanes.Of(slopes);
        for (int i = 0; i < k.Length; i++)
        {
            k[i] = Lanes.Decay(Lanes.CutOff(k[i] * 0.5));
            if (i < slope.Length)
            {
                slope[i] = k[i];
            }
        }
    }
}
