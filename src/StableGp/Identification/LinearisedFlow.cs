using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// A field's flow with its exact derivatives. An instance holds scratch buffers, so each thread needs its own.
/// </summary>
internal sealed class LinearisedFlow
{
    private readonly VectorField field;
    private readonly int size;
    private readonly double[] byStart, points, jacobians, byRates, substep, scratch, kernels;

    public LinearisedFlow(VectorField field)
    {
        (this.field, size) = (field, field.Dimension);
        (byStart, substep) = (new double[size * size], new double[size * size]);
        points = new double[RungeKutta.Stages * size];
        jacobians = new double[RungeKutta.Stages * size * size];
        byRates = new double[jacobians.Length];
        scratch = new double[size * Math.Max(size, field.WeightCount)];
        kernels = new double[Lanes.Pad(field.WeightCount)];
    }

    /// <summary>∂end/∂start of the latest <see cref="Advance"/>.</summary>
    public ReadOnlySpan<double> ByStart => byStart;

    /// <summary>Moves x along the flow for a time.</summary>
    /// <param name="x">The start, which becomes the end.</param>
    /// <param name="time">The duration, in seconds.</param>
    /// <param name="byWeights">∂x/∂weights, a row for each coordinate, which is updated too. It may be empty.</param>
    [MethodImpl(Lanes.Hot)]
    public void Advance(Span<double> x, double time, Span<double> byWeights)
    {
        SmallMatrix.SetIdentity(byStart, size, 1);
        int count = field.Substeps(time);
        for (int i = 0; i < count; i++)
        {
            RungeKutta.Step(field, x, time / count, points, jacobians);
            Differentiate(time / count);
            SmallMatrix.Premultiply(substep, byStart, size, scratch);
            if (!byWeights.IsEmpty)
            {
                SmallMatrix.Premultiply(substep, byWeights, size, scratch);
                for (int stage = 0; stage < RungeKutta.Stages; stage++)
                {
                    AddOwnShare(stage, byWeights);
                }
            }
        }
    }

    /// <summary>
    /// From the last stage back: Cₛ = ∂end/∂rateₛ = h shareₛ I + h reachₛ₊₁ Cₛ₊₁ Jₛ₊₁, and ∂end/∂start = I + Σ Cₛ Jₛ.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void Differentiate(double time)
    {
        SmallMatrix.SetIdentity(substep, size, 1);
        for (int stage = RungeKutta.Stages - 1; stage >= 0; stage--)
        {
            Span<double> byRate = Matrix(byRates, stage);
            SmallMatrix.SetIdentity(byRate, size, time * RungeKutta.Shares[stage]);
            if (stage + 1 < RungeKutta.Stages)
            {
                double reach = time * RungeKutta.Reaches[stage + 1];
                SmallMatrix.AddProduct(byRate, reach, Matrix(byRates, stage + 1), Matrix(jacobians, stage + 1), size);
            }

            SmallMatrix.AddProduct(substep, 1, byRate, Matrix(jacobians, stage), size);
        }
    }

    /// <summary>Adds Cₛ ∂g/∂weights at the stage's point, where a term's derivative is (1, x, its kernels).</summary>
    [MethodImpl(Lanes.Hot)]
    private void AddOwnShare(int stage, Span<double> byWeights)
    {
        ReadOnlySpan<double> point = points.AsSpan(stage * size, size), byRate = Matrix(byRates, stage);
        Span<double> row = scratch;
        for (int axis = field.Known, first = 0; axis < size; first += field.Terms[axis++].WeightCount)
        {
            FieldTerm term = field.Terms[axis];
            row[0] = 1;
            point.CopyTo(row[1..]);
            int filled = 1 + size;
            foreach (KernelSum process in term.Processes.Span)
            {
                process.Covariance.Row(point, process.Centres, 0, kernels.AsSpan(0, process.Centres.PaddedCount), []);
                kernels.AsSpan(0, process.Centres.Count).CopyTo(row[filled..]);
                filled += process.Centres.Count;
            }

            for (int moved = 0; moved < size; moved++)
            {
                Span<double> own = byWeights.Slice((moved * field.WeightCount) + first, term.WeightCount);
                Vec.AddScaled(own, byRate[(moved * size) + axis], row);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Matrix(double[] matrices, int stage) => matrices.AsSpan(stage * size * size, size * size);
}
