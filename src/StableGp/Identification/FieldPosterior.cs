namespace StableGp;

/// <summary>A learned field, and all that is uncertain about it.</summary>
/// <param name="Field">The likeliest field.</param>
/// <param name="Noises">The noise levels of the sensor and of the system.</param>
/// <param name="Root">
/// An upper triangle R, each row from its diagonal on, such that RRᵀ is the covariance of the field's weights.
/// </param>
/// <param name="Amplitudes">The prior deviation of each process, in the order of the terms.</param>
internal sealed record FieldPosterior(VectorField Field, NoiseLevels Noises, ValueList<State> Root, State Amplitudes)
{
    /// <summary>
    /// The factor on the model's own standard deviations at which the band held 95% of the left-out samples.
    /// </summary>
    public double Widening { get; init; } = 1;

    /// <summary>The number of measured columns.</summary>
    public int Width => Noises.Sensor.Dimension;

    /// <summary>2 if the state has the rates of the measured columns after them, and otherwise 1.</summary>
    public int Order => Field.Dimension / Width;

    public static FieldPosterior Of(FieldFit fit, double[] weights, Cholesky precision)
    {
        State Row(int weight)
        {
            double[] unit = new double[weights.Length];
            unit[weight] = 1;
            fit.Basis.ToFeatures(unit);
            return State.Copy(precision.Whiten(unit).AsSpan(weight..weights.Length));
        }

        return new(
            fit.FieldWith(weights), fit.Noises, new(Enumerable.Range(0, weights.Length).Select(Row)),
            State.From(fit.Basis.Processes.Select(fit.Amplitude)));
    }

    /// <summary>The variance of a quantity that has this derivative by the field's weights.</summary>
    public double Variance(ReadOnlySpan<double> byWeights)
    {
        double[] sum = new double[Root.Count];
        for (int i = 0; i < sum.Length; i++)
        {
            Vec.AddScaled(sum.AsSpan(i), byWeights[i], Root[i].Span);
        }

        return Vec.Dot(sum, sum);
    }

    /// <summary>The same posterior in coordinates whose origin is this equilibrium.</summary>
    public FieldPosterior Around(State equilibrium)
    {
        // Moving the origin adds slopes · equilibrium to each constant. The constant's row of R changes likewise.
        double[][] rows = [.. Root.Select(row => row.ToArray())];
        int constant = 0;
        foreach (FieldTerm term in Field.Terms.Skip(Field.Known))
        {
            for (int axis = 0; axis < Field.Dimension; axis++)
            {
                Vec.AddScaled(rows[constant].AsSpan(1 + axis), equilibrium[axis], rows[constant + 1 + axis]);
            }

            constant += term.WeightCount;
        }

        return this with { Field = Field.Around(equilibrium).RestingAtOrigin(), Root = new(rows.Select(State.Own)) };
    }

    /// <summary>The state at the last of a run's first samples, and its covariance.</summary>
    public (State State, double[] Covariance) StateAfter(Readings first)
    {
        const int Linearisations = 6;

        // The sketch gives rates in position units per second, whereas the field scales each rate by its own size.
        double InOwnUnit(double value, int axis) =>
            axis < Width ? value : value / Field.Terms[axis - Width].Slopes[axis];
        StateList sketch = Sketch.States(first, Order, lag: 1).Map(state => State.From(state.Select(InOwnUnit)));
        KalmanSmoother smoother = new(Field, Noises, new(first, sketch));
        for (int round = 1; round < Linearisations; round++)
        {
            smoother = new(Field, Noises, smoother.Smoothed);
        }

        return (smoother.Smoothed.States[^1], smoother.LastCovariance.ToArray());
    }
}
