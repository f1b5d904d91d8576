using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>A run's measurements, and the true states as they are estimated so far.</summary>
internal sealed record Estimate(Readings Readings, StateList States)
{
    public Estimate Slice(int first, int count) =>
        new(Readings.Slice(first, count), States.Pick(Enumerable.Range(first, count)));
}

/// <summary>
/// A Kalman filter along one run, linearised about the run's estimated states. It takes one cell at a time, so a
/// missing one needs no case of its own. It can also carry the derivative of its mean by the field's weights.
/// </summary>
internal sealed class KalmanFilter
{
    private readonly Estimate estimate;
    private readonly NoiseLevels noise;
    private readonly LinearisedFlow flow;
    private readonly int size, weights;
    private readonly double[] mean, covariance, byWeights, gain, row;

    /// <summary>Starts the filter at the first estimated state, with a variance as wide as the data's.</summary>
    public KalmanFilter(VectorField field, NoiseLevels noise, Estimate estimate, bool tracksWeights)
    {
        (this.estimate, this.noise, flow) = (estimate, noise, new(field));
        (size, weights) = (field.Dimension, tracksWeights ? field.WeightCount : 0);
        (mean, covariance) = (estimate.States.Row(0).ToArray(), SmallMatrix.Identity(size));
        (byWeights, gain, row) = (new double[size * weights], new double[size], new double[weights]);
    }

    public ReadOnlySpan<double> Mean => mean;

    public ReadOnlySpan<double> Covariance => covariance;

    /// <summary>∂state/∂previous state, after <see cref="Predict"/>.</summary>
    public ReadOnlySpan<double> Transition => flow.ByStart;

    /// <summary>The <see cref="NoiseLevels.Exertion"/> of the latest <see cref="Predict"/>.</summary>
    public double Exertion { get; private set; }

    /// <summary>The Kalman gain of the latest cell: how far the mean moved for each unit of its innovation.</summary>
    public ReadOnlySpan<double> Gain => gain;

    /// <summary>The derivative by the weights of what the filter expected in the latest cell.</summary>
    public ReadOnlySpan<double> ExpectedByWeights => row;

    /// <summary>Moves the filter on to a sample from the sample before it.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Predict(int sample)
    {
        double time = estimate.Readings.Times[sample] - estimate.Readings.Times[sample - 1];
        ReadOnlySpan<double> around = estimate.States.Row(sample - 1);
        Span<double> offset = stackalloc double[size], moved = stackalloc double[size];
        mean.CopyTo(offset);
        Vec.AddScaled(offset, -1, around);
        around.CopyTo(mean);
        flow.Advance(mean, time, byWeights);
        Exertion = NoiseLevels.Exertion(around, mean, time);
        Square.Apply(Transition, offset, moved);
        Vec.AddScaled(mean, 1, moved);
        SmallMatrix.Transform(Transition, covariance, size);
        noise.AddDrift(covariance, time, Exertion);
    }

    /// <summary>Takes in one measured cell.</summary>
    /// <returns>The innovation, which is the measured less the expected value, and its variance.</returns>
    [MethodImpl(Lanes.Hot)]
    public (double Innovation, double Variance) Update(int column, double measured)
    {
        double sensor = noise.Sensor[column] * noise.Sensor[column];
        double innovation = measured - mean[column], variance = Math.Max(0, covariance[column * (size + 1)]) + sensor;
        covariance.AsSpan(column * size, size).CopyTo(gain);
        Vec.Scale(gain, 1 / variance);
        Vec.AddScaled(mean, innovation, gain);
        byWeights.AsSpan(column * weights, weights).CopyTo(row);
        Square.AddOuter(byWeights, -1, gain, row);
        Square.AddOuter(covariance, -variance, gain, gain);

        // In the measured coordinate's row that subtraction loses its digits, so the row is set to gain · σ² instead.
        for (int axis = 0; axis < size; axis++)
        {
            covariance[(column * size) + axis] = covariance[(axis * size) + column] = gain[axis] * sensor;
        }

        return (innovation, variance);
    }
}
