namespace StableGp;

/// <summary>Σⱼ wⱼ k(cⱼ, x) for <see cref="PlainModel"/>: every term, in order, with Math.Exp.</summary>
internal sealed class PlainSum
{
    /// <summary>Any kernel has faded by this many length scales, and its formula does not overflow yet.</summary>
    private const double Farthest = 1e12;

    private readonly Func<double, double> kernel;
    private readonly double[] lengths, atGoal;
    private readonly double[][] centres, weights;

    public PlainSum(KernelSum sum)
    {
        (kernel, lengths) = (Formula(sum.Covariance.Kernel), [.. sum.Covariance.Lengths]);
        centres = [.. sum.Centres.Points.Select(centre => centre.ToArray())];
        weights = [.. sum.Weights.Points.Select(row => row.ToArray())];
        atGoal = At(new double[lengths.Length]);
        Size = weights.Sum(row => row.Sum(Math.Abs));
    }

    /// <summary>Σ |w|.</summary>
    public double Size { get; }

    /// <summary>Each output at x, less the same at the goal.</summary>
    public double[] AboveGoal(double[] x) => [.. At(x).Zip(atGoal, (here, there) => here - there)];

    private static Func<double, double> Formula(Kernel kernel) => kernel switch
    {
        SquaredExponentialKernel => r => Math.Exp(-r * r / 2),
        Matern12Kernel => r => Math.Exp(-r),
        Matern32Kernel => r => (1 + (Math.Sqrt(3) * r)) * Math.Exp(-Math.Sqrt(3) * r),
        Matern52Kernel => r => (1 + (Math.Sqrt(5) * r) + (5 * r * r / 3)) * Math.Exp(-Math.Sqrt(5) * r),
        _ => r => Own(kernel, r),
    };

    private static double Own(Kernel kernel, double r)
    {
        Span<double> value = [r * r];
        kernel.Apply(value, []);
        return value[0];
    }

    /// <summary>Each output at x.</summary>
    public double[] At(double[] x)
    {
        double[] sums = new double[weights[0].Length];
        for (int j = 0; j < centres.Length; j++)
        {
            double square = 0;
            for (int axis = 0; axis < x.Length; axis++)
            {
                double offset = (x[axis] - centres[j][axis]) / lengths[axis];
                square += offset * offset;
            }

            double k = kernel(Math.Min(Math.Sqrt(square), Farthest));
            for (int output = 0; output < sums.Length; output++)
            {
                sums[output] += weights[j][output] * k;
            }
        }

        return sums;
    }
}
