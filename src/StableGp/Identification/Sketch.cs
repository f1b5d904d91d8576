namespace StableGp;

/// <summary>A first, rough estimate of a run's states that needs no field: parabolas through nearby samples.</summary>
internal static class Sketch
{
    /// <summary>A system's time scale is the time in which it moves by this many standard deviations.</summary>
    private const double Move = 0.35;

    private const int MostSamples = 5000;

    /// <summary>
    /// The system's time scale in sample intervals: the most intervals over which no standardised column moves by <see
    /// cref="Move"/>, and at least 1. Noise adds the same mean square to a move of any length, so subtracting the mean
    /// square move over one interval cancels the noise.
    /// </summary>
    public static int Lag(Readings[] runs)
    {
        int longest = Math.Max(1, runs.Max(run => run.Count) / 8), lag = 1;
        double[] shortest = MeanSquareMoves(runs, 1);
        bool IsShort(int intervals) => intervals <= longest
            && MeanSquareMoves(runs, intervals).Zip(shortest).All(move => move.First - move.Second < Move * Move);
        for (int next = 2; IsShort(next); next += Math.Max(1, next / 8))
        {
            lag = next;
        }

        return lag;
    }

    /// <summary>The measured columns without noise or gaps and, for order 2, their rates after them.</summary>
    public static StateList States(Readings run, int order, int lag)
    {
        int size = order * run.Width;
        double[] states = new double[run.Count * size];
        for (int column = 0; column < run.Width; column++)
        {
            int[] measured = run.Measured(column);
            double[] times = [.. measured.Select(row => run.Times[row])], values = run.Column(column);
            int width = Math.Min(measured.Length, (2 * lag) + 1);
            for (int row = 0, next = 0; row < run.Count && width > 0; row++)
            {
                next += next < measured.Length && measured[next] < row ? 1 : 0;
                int first = Math.Clamp(next - lag, 0, measured.Length - width);

                // A parabola soon goes astray beyond its samples.
                double time = Math.Clamp(run.Times[row], times[0], times[^1]);
                double[] parabola = Parabola(times.AsSpan(first, width), values.AsSpan(first, width), time);
                for (int derivative = 0; derivative < order; derivative++)
                {
                    states[(row * size) + (derivative * run.Width) + column] = parabola[derivative];
                }
            }
        }

        return new(size, states);
    }

    /// <summary>Each column's mean square move over the given number of sample intervals.</summary>
    private static double[] MeanSquareMoves(Readings[] runs, int intervals)
    {
        int every = 1 + (runs.Sum(run => run.Count) / MostSamples);
        IEnumerable<double> Moves(Readings run, int column) =>
            Enumerable.Range(0, Math.Max(0, run.Count - intervals + every - 1) / every).Select(i => i * every)
                .Select(row => run.Values.Row(row + intervals)[column] - run.Values.Row(row)[column]);
        return [.. Enumerable.Range(0, runs[0].Width).Select(column => runs.SelectMany(run => Moves(run, column))
            .Where(double.IsFinite).Select(move => move * move).DefaultIfEmpty().Average())];
    }

    /// <summary>
    /// The value and the slope of the least-squares parabola at a time. Two samples give a straight line.
    /// </summary>
    private static double[] Parabola(ReadOnlySpan<double> times, ReadOnlySpan<double> values, double time)
    {
        const int Enough = 32;
        const double Ridge = 1e-9;
        double span = times[^1] > times[0] ? times[^1] - times[0] : 1;
        double[] matrix = [0, 0, 0, 0, Ridge / 1000, 0, 0, 0, Ridge], sums = new double[3];
        for (int i = 0; i < times.Length; i += 1 + (times.Length / Enough))
        {
            double u = (times[i] - time) / span;
            ReadOnlySpan<double> powers = [1, u, u * u];
            Square.AddOuter(matrix, 1, powers, powers);
            Vec.AddScaled(sums, values[i], powers);
        }

        double[] parabola = SmallMatrix.Solve(matrix, sums);
        return [parabola[0], parabola[1] / span];
    }
}
