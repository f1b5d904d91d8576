namespace StableGp;

/// <summary>One Gaussian process in a field.</summary>
/// <param name="Axis">The coordinate to whose rate the process adds.</param>
/// <param name="Features">The process's kernel and centres.</param>
internal sealed record FieldProcess(int Axis, Features Features);

/// <summary>
/// The fields that a fit chooses among. The weights of a learned rate are its constant, its slopes, and those of its
/// processes' features. The fit's weights are those of all such rates, one after the other.
/// </summary>
internal sealed class FieldBasis
{
    private readonly FieldTerm[] known;

    /// <summary>The index of the first weight of each learned rate, and of each process.</summary>
    private readonly int[] firstOfRate, firstOfProcess;

    /// <param name="dimension">The number of coordinates.</param>
    /// <param name="known">The rates of the first coordinates, which are not learned.</param>
    /// <param name="processes">The processes in the rates of the other coordinates.</param>
    public FieldBasis(int dimension, FieldTerm[] known, IEnumerable<FieldProcess> processes)
    {
        (Dimension, this.known, Processes) = (dimension, known, [.. processes.OrderBy(process => process.Axis)]);
        (firstOfRate, firstOfProcess) = (new int[dimension], new int[Processes.Length]);
        foreach (int axis in LearnedAxes)
        {
            firstOfRate[axis] = WeightCount;
            WeightCount += 1 + dimension;
            foreach (int process in ProcessesOf(axis))
            {
                firstOfProcess[process] = WeightCount;
                WeightCount += Processes[process].Features.Count;
            }
        }
    }

    public int Dimension { get; }

    /// <summary>The processes, in the order of their weights.</summary>
    public FieldProcess[] Processes { get; }

    public int WeightCount { get; }

    public IEnumerable<int> LearnedAxes => Enumerable.Range(known.Length, Dimension - known.Length);

    /// <summary>A basis for the same coordinates with other processes.</summary>
    public FieldBasis With(IEnumerable<FieldProcess> processes) => new(Dimension, known, processes);

    /// <summary>The indices of the weights that are the constant and the slopes of a learned rate.</summary>
    public Range AffineWeights(int axis) => firstOfRate[axis]..(firstOfRate[axis] + 1 + Dimension);

    public Range Weights(FieldProcess process) => Weights(Array.IndexOf(Processes, process));

    public VectorField Field(double[] weights, double longestSubstep)
    {
        FieldTerm Term(int axis)
        {
            double[] affine = weights[AffineWeights(axis)];
            return new(affine[0], State.Own(affine[1..]),
                new(ProcessesOf(axis).Select(process => Processes[process].Features.Sum(weights[Weights(process)]))));
        }

        return new(new([.. known, .. LearnedAxes.Select(Term)]), known.Length, longestSubstep);
    }

    /// <summary>
    /// Converts a derivative in place: from one by the field's weights, which multiply kernels, to one by the fit's
    /// weights, which multiply features.
    /// </summary>
    public void ToFeatures(Span<double> derivative)
    {
        for (int process = 0; process < Processes.Length; process++)
        {
            Span<double> kernels = derivative[Weights(process)];
            Processes[process].Features.FromKernels(kernels).CopyTo(kernels);
        }
    }

    /// <summary>The derivative of one learned rate at x by the fit's weights.</summary>
    public double[] Derivative(int axis, ReadOnlySpan<double> x)
    {
        double[] row = new double[WeightCount];
        row[firstOfRate[axis]] = 1;
        x.CopyTo(row.AsSpan(firstOfRate[axis] + 1));
        foreach (int process in ProcessesOf(axis))
        {
            Features features = Processes[process].Features;
            features.FromKernels(features.Kernels(x)).CopyTo(row.AsSpan(Weights(process)));
        }

        return row;
    }

    private Range Weights(int process) =>
        firstOfProcess[process]..(firstOfProcess[process] + Processes[process].Features.Count);

    private IEnumerable<int> ProcessesOf(int axis) =>
        Enumerable.Range(0, Processes.Length).Where(process => Processes[process].Axis == axis);
}
