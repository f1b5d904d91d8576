namespace StableGp;

/// <summary>Built-in recordings to try things on.</summary>
public static class Sample
{
    private const int Samples = 200;
    private const double Interval = 0.02;

    /// <summary>
    /// Five generated pen strokes of an S with a tail, in millimetres, sampled at 50 Hz. Each wobbles and paces itself
    /// differently, so they cross one another; all end at (0, 0).
    /// </summary>
    public static Recording Strokes()
    {
        Random random = new(2020);
        return Recording.From(Enumerable.Range(0, 5).Select(_ => Stroke(random, Samples, Ess))).WithColumns(["x", "y"]);
    }

    /// <summary>
    /// Four generated pen strokes of two loops in a row, in millimetres, sampled at 50 Hz. Each crosses itself, so it
    /// needs <c>FitOptions.Task</c>; all end at (0, 0).
    /// </summary>
    public static Recording Loops()
    {
        Random random = new(2021);
        return Recording.From(Enumerable.Range(0, 4).Select(_ => Stroke(random, 2 * Samples, u =>
            State.Of((-120 * u) + (17 * Math.Sin(3 * Math.Tau * u)), 22 * (1 - Math.Cos(3 * Math.Tau * u))))))
            .WithColumns(["x", "y"]);
    }

    /// <summary>
    /// Six generated swings of a damped pendulum, θ″ = −9.81 sin θ − 0.6 θ′, for <c>FitOptions.System</c>. The angle in
    /// radians and its rate are sampled at 20 Hz for 6 s, with noise of 0.02 and 0.05.
    /// </summary>
    public static Recording Pendulum()
    {
        Random random = new(2022);
        State[] starts =
        [
            State.Of(2.2, 0), State.Of(-2, 1), State.Of(0.5, 4.5), State.Of(-1, -3), State.Of(1.8, -1),
            State.Of(-1.2, 0),
        ];
        return Recording.From(starts.Select(start => Swing(start, random))).WithColumns(["angle", "rate"]);
    }

    private static Demonstration Swing(State state, Random random)
    {
        const int Count = 121, Substeps = 50;
        const double Seconds = 0.05, Substep = Seconds / Substeps;
        static State Rate(State x) => State.Of(x[1], (-9.81 * Math.Sin(x[0])) - (0.6 * x[1]));
        List<State> samples = [];
        for (int i = 0; i < Count * Substeps; i++)
        {
            if (i % Substeps == 0)
            {
                samples.Add(state + State.Of(0.02 * random.Gaussian(), 0.05 * random.Gaussian()));
            }

            state += Substep * Rate(state + (Substep / 2 * Rate(state)));
        }

        return Demonstration.From(samples).WithSampleInterval(Seconds);
    }

    private static State Ess(double u) => State.Of(
        (38 * Math.Sin(Math.Tau * 1.12 * u * (1 + (0.08 * u)))) + (22 * u),
        (100 * u) - (13 * Math.Sin(Math.Tau * 1.9 * u) * (1 - u)));

    private static Demonstration Stroke(Random random, int samples, Func<double, State> shape)
    {
        Func<double, double> wobbleX = Wobble(random), wobbleY = Wobble(random);
        int last = samples + random.Next(-15, 16);
        State At(int sample)
        {
            // A hand starts and ends slowly. Here u is the share of the stroke that is left.
            double time = (double)sample / last;
            double u = 1 - time + (0.7 * Math.Sin(Math.Tau * time) / Math.Tau);
            return sample == last ? State.Of(0, 0) : shape(u) + State.Of(wobbleX(u), wobbleY(u));
        }

        return Demonstration.From(Enumerable.Range(0, last + 1).Select(At)).WithSampleInterval(Interval);
    }

    /// <summary>A few slow waves that vanish at the end of the stroke.</summary>
    private static Func<double, double> Wobble(Random random)
    {
        double[] heights = [.. Enumerable.Range(1, 4).Select(wave => 3.2 * random.Gaussian() / Math.Sqrt(wave))];
        return u => heights.Select((height, wave) => height * Math.Sin((wave + 0.5) * Math.PI * u)).Sum();
    }
}
