namespace StableGp;

/// <summary>The variance of one predicted coordinate, in two parts.</summary>
/// <param name="Fixed">The part from the start's error and from corrections, which needs no calibration.</param>
/// <param name="Model">The part from the weights, from the field beyond its centres, and from the drift.</param>
internal readonly record struct PredictedVariance(double Fixed, double Model)
{
    /// <summary>
    /// √(fixed + widening² model + sensor²). It is infinite where the arithmetic has overflowed, since nothing is known
    /// there.
    /// </summary>
    public double Deviation(double widening, double sensor)
    {
        double deviation = Math.Sqrt(Fixed + (widening * widening * Model) + (sensor * sensor));
        return double.IsNaN(deviation) ? double.PositiveInfinity : deviation;
    }
}

/// <summary>Carries each source of error along a predicted run, through the flow's derivatives.</summary>
internal sealed class Deviations
{
    private readonly FieldPosterior posterior;
    private readonly LinearisedFlow flow;
    private readonly (int Axis, Features Features)[] processes;
    private readonly int size, weights;
    private readonly double[] state, fromStart, fromDrift, byWeights, byUncovered, corrections, scratch;
    private double now;

    public Deviations(FieldPosterior posterior, State start, double[] startCovariance)
    {
        VectorField field = posterior.Field;
        (this.posterior, flow, size, weights) = (posterior, new(field), field.Dimension, field.WeightCount);
        processes = [.. field.Terms.SelectMany(
            (term, axis) => term.Processes.Select(sum => (axis, new Features(sum.Covariance, sum.Centres))))];
        (state, fromStart, fromDrift) = ([.. start], [.. startCovariance], new double[size * size]);
        (byWeights, byUncovered) = (new double[size * weights], new double[size * size]);
        (corrections, scratch) = (new double[size], new double[size * size]);
    }

    /// <summary>The state that the run has reached.</summary>
    public State State => State.Copy(state);

    /// <summary>Follows the flow to a time, which counts from the start of the run.</summary>
    public void AdvanceTo(double time)
    {
        // Errors that arise along the way are added in pieces that are short against the system's own time scale.
        const int SubstepsInPiece = 4;
        int pieces = (posterior.Field.Substeps(time - now) + SubstepsInPiece - 1) / SubstepsInPiece;
        for (int piece = 0; piece < pieces; piece++)
        {
            AdvancePiece((time - now) / pieces);
        }

        now = time;
    }

    /// <summary>
    /// Follows the flow to a time, and goes on from the state that the stabilised model has then. The difference
    /// between the two is a correction, which may be wrong and so counts as an error.
    /// </summary>
    public void AdvanceTo(double time, State stabilised)
    {
        AdvanceTo(time);
        Vec.AddScaled(corrections, 1, stabilised.Span);
        Vec.AddScaled(corrections, -1, state);
        stabilised.Span.CopyTo(state);
    }

    /// <summary>The variance of one coordinate of the state that the run has reached.</summary>
    public PredictedVariance Variance(int axis)
    {
        ReadOnlySpan<double> uncovered = byUncovered.AsSpan(axis * size, size);
        return new(
            Math.Max(0, fromStart[axis * (size + 1)]) + (corrections[axis] * corrections[axis]),
            posterior.Variance(byWeights.AsSpan(axis * weights, weights)) + Vec.Dot(uncovered, uncovered)
                + fromDrift[axis * (size + 1)]);
    }

    private void AdvancePiece(double time)
    {
        double[] from = [.. state];

        // What the centres leave of a rate's processes counts as one more feature, with a standard normal weight.
        foreach (((int axis, Features features), double amplitude) in processes.Zip(posterior.Amplitudes))
        {
            byUncovered[axis * (size + 1)] += time * amplitude * Math.Sqrt(features.Uncovered(from));
        }

        flow.Advance(state, time, byWeights);
        SmallMatrix.Premultiply(flow.ByStart, byUncovered, size, scratch);
        SmallMatrix.Premultiply(flow.ByStart, corrections, size, scratch);
        SmallMatrix.Transform(flow.ByStart, fromStart, size);
        SmallMatrix.Transform(flow.ByStart, fromDrift, size);
        posterior.Noises.AddDrift(fromDrift, time, NoiseLevels.Exertion(from, state, time));
    }
}
