using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// The likeliest true states of a run under a field, by the Bryson–Frazier smoother: a pass forwards through the
/// filter, and one backwards with an adjoint r and its variance N. It inverts no matrix.
/// </summary>
internal sealed class KalmanSmoother
{
    private readonly Readings run;
    private readonly int size;

    // For each sample: the filtered mean, which the backward pass turns into the smoothed one, its covariance, and
    // the transposed transition and the exertion of the step that leads to it.
    private readonly double[] states, covariances, transitions, exertions;

    // For each cell: the filter's innovation, the variance of that innovation, and the gain.
    private readonly double[] innovations, variances, gains;

    public KalmanSmoother(VectorField field, NoiseLevels noise, Estimate estimate)
    {
        (run, size) = (estimate.Readings, field.Dimension);
        (states, exertions) = (new double[run.Count * size], new double[run.Count]);
        (covariances, transitions) = (new double[states.Length * size], new double[states.Length * size]);
        (innovations, variances) = (new double[run.Count * run.Width], new double[run.Count * run.Width]);
        gains = new double[innovations.Length * size];
        (Sensor, Disturbance, Neglected) = (new(run.Width), new(size), new(size));
        Forwards(new(field, noise, estimate, tracksWeights: false));
        Backwards();
    }

    public Estimate Smoothed => new(run, new(size, states));

    /// <summary>The covariance of the last state.</summary>
    public ReadOnlySpan<double> LastCovariance => Matrix(covariances, run.Count - 1);

    /// <summary>Σ innovation² / variance.</summary>
    public double Misfit { get; private set; }

    /// <summary>Σ log variance. With the misfit it makes −2 log likelihood, up to a constant.</summary>
    public double LogVariances { get; private set; }

    public NoiseScore Sensor { get; }

    public NoiseScore Disturbance { get; }

    public NoiseScore Neglected { get; }

    [MethodImpl(Lanes.Hot)]
    private void Forwards(KalmanFilter filter)
    {
        for (int sample = 0; sample < run.Count; sample++)
        {
            if (sample > 0)
            {
                filter.Predict(sample);
                exertions[sample] = filter.Exertion;
                SmallMatrix.Transpose(filter.Transition, Matrix(transitions, sample), size);
            }

            for (int column = 0, cell = sample * run.Width; column < run.Width; column++, cell++)
            {
                if (!double.IsNaN(run.Values.Span[cell]))
                {
                    (innovations[cell], variances[cell]) = filter.Update(column, run.Values.Span[cell]);
                    filter.Gain.CopyTo(gains.AsSpan(cell * size));
                    Misfit += innovations[cell] * innovations[cell] / variances[cell];
                    LogVariances += Math.Log(variances[cell]);
                }
            }

            filter.Mean.CopyTo(states.AsSpan(sample * size));
            filter.Covariance.CopyTo(Matrix(covariances, sample));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Backwards()
    {
        double[] adjoint = new double[size], spread = new double[size * size], product = new double[size];
        for (int sample = run.Count - 1; sample >= 0; sample--)
        {
            Square.Apply(Matrix(covariances, sample), adjoint, product);
            Vec.AddScaled(states.AsSpan(sample * size, size), 1, product);
            for (int column = run.Width - 1; column >= 0; column--)
            {
                if (!double.IsNaN(run.Values.Row(sample)[column]))
                {
                    UndoUpdate(sample, column, adjoint, spread);
                }
            }

            if (sample > 0)
            {
                double time = run.Times[sample] - run.Times[sample - 1];
                for (int axis = 0; axis < size; axis++)
                {
                    (double found, double expected) = (adjoint[axis] * adjoint[axis], spread[axis * (size + 1)]);
                    Disturbance.Add(axis, time * found, time * expected);
                    Neglected.Add(axis, exertions[sample] * found, exertions[sample] * expected);
                }

                Square.Apply(Matrix(transitions, sample), adjoint, product);
                product.CopyTo(adjoint, 0);
                SmallMatrix.Transform(Matrix(transitions, sample), spread, size);
            }
        }
    }

    /// <summary>
    /// With gain K, innovation v and its variance S, the cell's disturbance is u = v/S − Kᵀr, of variance
    /// D = 1/S + KᵀNK. Then r gains u in this column, and N becomes (I − KH)ᵀN(I − KH) + HᵀH/S.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void UndoUpdate(int sample, int column, Span<double> adjoint, Span<double> spread)
    {
        int cell = (sample * run.Width) + column;
        ReadOnlySpan<double> gain = gains.AsSpan(cell * size, size);
        Span<double> product = stackalloc double[size];
        double disturbance = (innovations[cell] / variances[cell]) - Vec.Dot(gain, adjoint);
        double variance = (1 / variances[cell]) + Square.Apply(spread, gain, product);
        Sensor.Add(column, disturbance * disturbance, variance);
        adjoint[column] += disturbance;
        for (int axis = 0; axis < size; axis++)
        {
            spread[(column * size) + axis] -= product[axis];
            spread[(axis * size) + column] -= product[axis];
        }

        spread[column * (size + 1)] += variance;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Matrix(double[] matrices, int sample) => matrices.AsSpan(sample * size * size, size * size);
}

/// <summary>
/// The squared disturbances that the smoother finds on each axis, and what the noise level leads it to expect. The
/// likelihood is greatest where the two are equal.
/// </summary>
internal sealed class NoiseScore(int axes)
{
    public double[] Observed { get; } = new double[axes];

    public double[] Expected { get; } = new double[axes];

    public void Add(int axis, double found, double expected)
    {
        Observed[axis] += found;
        Expected[axis] += expected;
    }
}
