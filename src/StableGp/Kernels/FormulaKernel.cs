using System.Numerics;
using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>The formula of a kernel, on a vector of squared distances. As a struct, it inlines into loops.</summary>
internal interface IKernelFormula
{
    /// <summary>
    /// Beyond this exponent a kernel stays level, at 2e-17 or less. Far centres then cost nothing, and unlike a true
    /// zero the level keeps a factorisation clear of slow subnormal numbers.
    /// </summary>
    const double Cutoff = 45;

    /// <summary>The r² at which the exponent reaches <see cref="Cutoff"/>.</summary>
    static abstract double Reach { get; }

    /// <summary>k(r), and −k′(r)/r.</summary>
    static abstract T At<T>(T square, out T slope)
        where T : struct, IVector<T>;
}

/// <summary>A built-in kernel: vector loops around a formula.</summary>
internal abstract record FormulaKernel<TFormula>(string Name) : Kernel(Name)
    where TFormula : struct, IKernelFormula
{
    private static readonly double Level =
        Unsafe.BitCast<Narrow, Vector<double>>(TFormula.At<Narrow>(TFormula.Reach, out _))[0];

    internal sealed override double Reach => TFormula.Reach;

    internal sealed override void Apply(Span<double> values, Span<double> slopes)
    {
        if (Lanes.AreWide)
        {
            Apply(Lanes.As<Wide>(values), Lanes.As<Wide>(slopes));
        }
        else
        {
            Apply(Lanes.As<Narrow>(values), Lanes.As<Narrow>(slopes));
        }
    }

    internal sealed override void AddSums(
        StateList states, State lengths, StateList centres, ReadOnlySpan<double> weights, Span<double> sums)
    {
        if (Lanes.AreWide)
        {
            AddSums(states, lengths, centres, weights, Lanes.As<Wide>(sums));
        }
        else
        {
            AddSums(states, lengths, centres, weights, Lanes.As<Twin>(sums));
        }
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static void Apply<T>(Span<T> values, Span<T> slopes)
        where T : struct, IVector<T>
    {
        T reach = TFormula.Reach, level = Level;
        if (slopes.IsEmpty)
        {
            foreach (ref T k in values)
            {
                k = T.AnyBelow(k, reach) ? TFormula.At(T.Min(k, reach), out _) : level;
            }

            return;
        }

        slopes = slopes[..values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            T slope = 0;
            values[i] = T.AnyBelow(values[i], reach) ? TFormula.At(T.Min(values[i], reach), out slope) : level;
            slopes[i] = slope;
        }
    }

    /// <summary>Distance, kernel and sum in one pass, so that nothing leaves the registers.</summary>
    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static void AddSums<T>(
        StateList states, State lengths, StateList centres, ReadOnlySpan<double> weights, Span<T> sums)
        where T : unmanaged, IVector<T>
    {
        int dimension = states.Dimension, width = Unsafe.SizeOf<T>() / sizeof(double);
        Span<double> cells = stackalloc double[dimension * width], scales = stackalloc double[dimension];
        for (int axis = 0; axis < dimension; axis++)
        {
            scales[axis] = 1 / lengths[axis];
        }

        ReadOnlySpan<T> x = Lanes.As<T>(cells);
        ReadOnlySpan<double> points = centres.Span, rows = states.Span;
        T reach = TFormula.Reach;
        for (int group = 0; group < sums.Length; group++)
        {
            for (int lane = 0; lane < width; lane++)
            {
                int row = Math.Min((group * width) + lane, states.Count - 1) * dimension;
                for (int axis = 0; axis < dimension; axis++)
                {
                    cells[(axis * width) + lane] = rows[row + axis];
                }
            }

            T sum = sums[group], head = x[0], headScale = scales[0];
            int at = 0;
            foreach (double weight in weights)
            {
                T square = (head - points[at++]) * headScale;
                square *= square;
                for (int axis = 1; axis < x.Length; axis++)
                {
                    T offset = (x[axis] - points[at++]) * scales[axis];
                    square = T.Fma(offset, offset, square);
                }

                if (T.AnyBelow(square, reach))
                {
                    sum = T.Fma(TFormula.At(T.Min(square, reach), out _), weight, sum);
                }
            }

            sums[group] = sum;
        }
    }
}
