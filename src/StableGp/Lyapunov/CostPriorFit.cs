namespace StableGp;

/// <summary>
/// Fits a system's V to the Bellman equation V(x) − V(m(x)) = ‖x‖² along the field's own runs. On the recorded pairs
/// alone, V would correct good predictions beside them.
/// </summary>
internal static class CostPriorFit
{
    /// <summary>
    /// This many runs start on the data, as many beside the data, and as many all over its widened box.
    /// </summary>
    private const int Starts = 150;

    /// <summary>
    /// Each run is followed for at most RunLength steps, and StepsKept of those enter the regression.
    /// </summary>
    private const int RunLength = 150, StepsKept = 12;

    private const int MostCentres = 400;

    /// <summary>
    /// The length scale of the kernel sum, as a multiple of √dimension, which is the size of standardised data.
    /// </summary>
    private const double Length = 0.8;

    /// <summary>
    /// The prior deviation of the kernel sum, as a multiple of the quadratic's norm. The prior is wide, since the
    /// equations have no noise.
    /// </summary>
    private const double Amplitude = 1000;

    /// <summary>
    /// A goal that does not attract is treated as if its slowest mode shrank by this factor in a step.
    /// </summary>
    private const double SlowestDecay = 0.9995;

    private const double BoxWidening = 1.5;

    public static CostPrior Fit(FlowMean mean, StateList data, CancellationToken cancellation)
    {
        int size = data.Dimension;
        LinearisedFlow flow = new(mean.Field);
        flow.Advance(new double[size], mean.TimeStep, []);
        double[] linear = flow.ByStart.ToArray();
        double radius = SmallMatrix.SpectralRadius(linear, size);
        Vec.Scale(linear, Math.Min(1, SlowestDecay / radius));
        double[] form = SmallMatrix.SolveLyapunov(linear, size);

        State[] starts = [.. StartsAround(data)];
        Pair[] StepsFrom(int i) => ConvergingSteps(mean, starts[i], form, Math.Min(radius, SlowestDecay));
        double operations = Work.KernelSums(starts.Length * RunLength * RungeKutta.Stages, mean.Field.WeightCount);
        Pair[] steps = [.. Work.Map(starts.Length, operations, StepsFrom, cancellation).SelectMany(run => run)];
        KernelSum bend = Regress(steps, form, size, cancellation);

        // V is the stage cost and the cost-to-go together.
        Vec.AddScaled(form, -1, SmallMatrix.Identity(size));
        return new(new(size, form), bend);
    }

    /// <summary>
    /// Starts on the data, beside it and all over its widened box. With starts near the data alone, V would be wrong
    /// far from it, where one needless correction spoils a whole prediction.
    /// </summary>
    private static IEnumerable<State> StartsAround(StateList data)
    {
        Random random = new(0);
        Box box = Box.Around(data, StateList.From([State.Zero(data.Dimension)]));
        for (int i = 0; i < Starts; i++)
        {
            State near = data[random.Next(data.Count)];
            yield return near;
            yield return (random.Between(0.3, 1.3) * near) + (0.2 * near.Norm * random.Direction(data.Dimension));
            yield return BoxWidening * State.From(box.Low.Zip(box.High, random.Between));
        }
    }

    /// <summary>
    /// Some steps of the run from a start, picked more densely at its beginning. A run gives no steps unless it nears
    /// the goal at least half as fast as the linearisation, since no V falls along a run that ends elsewhere.
    /// </summary>
    private static Pair[] ConvergingSteps(FlowMean mean, State start, double[] form, double decay)
    {
        const double Arrived = 1e-3, Near = 0.05, Escaped = 1e3;
        double first = Form(form, start);
        List<State> run = [start];
        while (run.Count <= RunLength && Form(form, run[^1]) > Arrived * first)
        {
            run.Add(mean.Next(run[^1]));

            // So far out, round-off can make the form small, and the run would seem to have arrived.
            if (!(run[^1].Norm < Escaped * (1 + start.Norm)))
            {
                return [];
            }
        }

        int steps = run.Count - 1;
        return Form(form, run[^1]) < first * Math.Max(Near, Math.Pow(decay, RunLength))
            ? [.. Enumerable.Range(0, StepsKept).Select(k => k * k * steps / (StepsKept * StepsKept)).Distinct()
                .Select(step => new Pair(run[step], run[step + 1]))]
            : [];
    }

    private static double Form(double[] matrix, State x) => Square.Apply(matrix, x.Span, new double[x.Dimension]);

    /// <summary>
    /// Least squares on each step's fall relative to its cost. Far steps count for less: where the centres cannot
    /// follow V, its errors must not spread to the neighbourhood of the goal, through which every run passes.
    /// </summary>
    private static KernelSum Regress(Pair[] steps, double[] form, int size, CancellationToken cancellation)
    {
        const int MostCandidates = 1500;
        Covariance covariance = Covariance.Isotropic(Kernel.SquaredExponential, Length * Math.Sqrt(size), size);
        StateList candidates = StateList.From(
            Evenly.Spread(steps.Length, MostCandidates).Select(i => steps[i].From).Prepend(State.Zero(size)));
        Features features = new(covariance, new(StateList.From(
            Features.Pivots(covariance, candidates).Take(MostCentres).Select(pivot => pivot.Centre))));
        double[] atGoal = features.Kernels(new double[size]);

        // A kernel's gradient at the goal is k(c, 0) c / ℓ².
        double[] Bends(State x)
        {
            double[] kernels = features.Kernels(x.Span);
            double taper = CostPrior.TaperAt(x.Dot(x));
            for (int j = 0; j < features.Count; j++)
            {
                double rise = covariance.Precisions[0] * Vec.Dot(features.Centres.Points.Row(j), x.Span);
                kernels[j] = taper * (kernels[j] - (atGoal[j] * (1 + rise)));
            }

            return kernels;
        }

        LeastSquares problem = new(features.Count);
        foreach ((State from, State to) in steps)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] fall = Bends(from);
            Vec.AddScaled(fall, -1, Bends(to));
            double cost = from.Dot(from), lack = cost - (Form(form, from) - Form(form, to));
            problem.Add(features.FromKernels(fall), lack, cost * (1 + cost));
        }

        double[] zeros = new double[features.Count];
        double[] precisions = [.. zeros.Select(_ => Math.Pow(Amplitude * Vec.Norm(form), -2))];
        return features.Sum(problem.Solve(precisions, zeros)?.Solution ?? zeros);
    }
}
