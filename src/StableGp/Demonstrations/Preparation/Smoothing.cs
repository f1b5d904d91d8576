using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>
/// Replaces noisy demonstrations by the mean of a Gaussian process over time: an integrated random walk seen through
/// white noise. A Kalman filter gives its likelihood, and a backward pass its mean, in time linear in the samples.
/// Smoothing the paths first lets every sample count, not only the thinned ones, and keeps μ and V on the same curves.
/// </summary>
internal static class Smoothing
{
    /// <summary>The variance of the first position and velocity, in units of the noise: practically unknown.</summary>
    private const double Unknown = 1e8;

    /// <summary>Returns the smoothed recording and the noise's standard deviation on each axis.</summary>
    public static (Recording Smoothed, State Deviations) Smooth(
        Recording recording, PrepareOptions options, Noise noise, CancellationToken cancellation)
    {
        ValueList<Demonstration> demos = recording.Demonstrations;
        bool isTimed = Clock.IsTimed(recording, options);
        double[][] times = [.. demos.Select(demo => Clock.Times(demo, options, isTimed))];
        double interval = times.Sum(clock => clock[^1]) / times.Sum(clock => clock.Length - 1);
        Array.ForEach(times, clock => Vec.Scale(clock, 1 / interval));

        int dimension = recording.Columns.Count;
        double[][] smoothed = [.. demos.Select(demo => new double[demo.States.Span.Length])];
        double[] deviations = new double[dimension];
        for (int axis = 0; axis < dimension; axis++)
        {
            double[][] series =
                [.. demos.Select(demo => demo.States.Select(x => x[axis] - demo.States.Row(0)[axis]).ToArray())];
            (double agility, deviations[axis]) = Learn(times, series, noise.Deviation, cancellation);
            for (int k = 0; k < demos.Count; k++)
            {
                foreach ((int i, double value) in Mean(times[k], series[k], agility).Index())
                {
                    smoothed[k][(i * dimension) + axis] = demos[k].States.Row(0)[axis] + value;
                }
            }
        }

        ValueList<Demonstration> result =
            new(demos.Select((demo, k) => demo with { States = new(dimension, smoothed[k]) }));
        return (recording with { Demonstrations = result }, State.Own(deviations));
    }

    /// <summary>The likeliest ratio of the walk's variance to the noise's, on a grid of third decades.</summary>
    private static (double Agility, double Deviation) Learn(
        double[][] times, double[][] series, double? deviation, CancellationToken cancellation)
    {
        int count = Math.Max(1, series.Sum(values => values.Length - 2));
        (double Cost, double Agility, double Deviation) Score(int third)
        {
            cancellation.ThrowIfCancellationRequested();
            double agility = Math.Pow(10, third / 3.0), squares = 0, logs = 0;
            foreach ((double[] clock, double[] values) in times.Zip(series))
            {
                // The first two samples only fix the position and the velocity.
                foreach (Innovation step in Filter(clock, values, agility).Skip(2))
                {
                    (squares, logs) =
                        (squares + (step.Error * step.Error / step.Variance), logs + Math.Log(step.Variance));
                }
            }

            double variance = Math.Max(1e-200, deviation * deviation ?? squares / count);
            return (logs + (count * Math.Log(variance)) + (squares / variance), agility,
                deviation ?? Math.Sqrt(squares / count));
        }

        var best = Enumerable.Range(-42, 61).Select(Score).MinBy(score => score.Cost);
        return (best.Agility, best.Deviation);
    }

    /// <summary>Runs the filter on (position, velocity), with unit noise.</summary>
    private static IEnumerable<Innovation> Filter(double[] times, double[] values, double agility)
    {
        double x = 0, v = 0, xx = Unknown, xv = 0, vv = Unknown;
        for (int i = 0; i < values.Length; i++)
        {
            double h = i == 0 ? 0 : times[i] - times[i - 1];
            x += h * v;
            xx += (h * ((2 * xv) + (h * vv))) + (agility * h * h * h / 3);
            xv += (h * vv) + (agility * h * h / 2);
            vv += agility * h;

            double error = values[i] - x, variance = xx + 1;
            Innovation step = new(error, variance, xx / variance, xv / variance);
            (x, v) = (x + (step.PositionGain * error), v + (step.VelocityGain * error));
            (xx, xv, vv) = (step.PositionGain, step.VelocityGain, vv - (xv * step.VelocityGain));
            yield return step;
        }
    }

    /// <summary>The samples less their smoothed noise, by the backward recursion of the disturbance smoother.</summary>
    [MethodImpl(Lanes.Hot)]
    private static double[] Mean(double[] times, double[] values, double agility)
    {
        Innovation[] steps = [.. Filter(times, values, agility)];
        double[] mean = new double[values.Length];
        double position = 0, velocity = 0;
        for (int i = values.Length - 1; i >= 0; i--)
        {
            Innovation step = steps[i];
            double noise =
                (step.Error / step.Variance) - (step.PositionGain * position) - (step.VelocityGain * velocity);
            mean[i] = values[i] - noise;
            position += noise;
            velocity += i == 0 ? 0 : (times[i] - times[i - 1]) * position;
        }

        return mean;
    }

    private readonly record struct Innovation(double Error, double Variance, double PositionGain, double VelocityGain);
}
