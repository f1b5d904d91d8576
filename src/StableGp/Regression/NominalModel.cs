namespace StableGp;

/// <summary>The posterior of one Gaussian process, or of several that share their kernel.</summary>
/// <param name="Sum">k(x)ᵀK⁻¹(y − m(X)).</param>
/// <param name="SignalVariances">σ_f² of each output.</param>
/// <param name="Nugget">What was added to the diagonal of K, relative to σ_f²: the regulariser, and any noise.</param>
internal sealed record Process(KernelSum Sum, State SignalVariances, double Nugget);

/// <summary>μ(x) = m(x) + k(x)ᵀK⁻¹(y − m(X)), in model coordinates.</summary>
internal sealed record NominalModel
{
    /// <summary>What the sum leaves at the goal: round-off, or noise. Taking it off makes μ(0) = 0 exact.</summary>
    private readonly State atGoal;

    public NominalModel(MeanFunction prior, ValueList<Process> processes)
    {
        (Prior, Processes) = (prior, processes);
        atGoal = State.Zero(processes.Sum(process => process.Sum.Outputs));
        atGoal = At(atGoal);
    }

    public MeanFunction Prior { get; }

    /// <summary>Their outputs, one after the other, are the axes.</summary>
    public ValueList<Process> Processes { get; }

    public double LargestWeight() => Processes.Max(process => Vec.MaxAbs(process.Sum.Weights.Points.Span));

    public void Evaluate(ReadOnlySpan<double> x, Span<double> next)
    {
        Span<double> residual = stackalloc double[x.Length];
        int first = 0;
        foreach (Process process in Processes.Span)
        {
            process.Sum.Evaluate(x, residual.Slice(first, process.Sum.Outputs));
            first += process.Sum.Outputs;
        }

        Prior.Evaluate(x, next);
        for (int axis = 0; axis < x.Length; axis++)
        {
            next[axis] = next[axis] + residual[axis] - atGoal[axis];
        }
    }

    /// <summary>The same for up to a chunk of states, row after row. It agrees to round-off.</summary>
    public void Evaluate(StateList points, Span<double> next)
    {
        int dimension = points.Dimension, axis = 0;
        for (int i = 0; i < points.Count; i++)
        {
            Prior.Evaluate(points.Row(i), next.Slice(i * dimension, dimension));
        }

        Span<double> residuals = stackalloc double[Lanes.Pad(points.Count)];
        foreach (Process process in Processes.Span)
        {
            for (int output = 0; output < process.Sum.Outputs; output++, axis++)
            {
                residuals.Fill(-atGoal[axis]);
                process.Sum.AddTo(residuals, output, points);
                for (int i = 0; i < points.Count; i++)
                {
                    next[(i * dimension) + axis] += residuals[i];
                }
            }
        }
    }

    public State At(State x)
    {
        double[] next = new double[x.Dimension];
        Evaluate(x.Span, next);
        return State.Own(next);
    }
}
