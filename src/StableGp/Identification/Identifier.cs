namespace StableGp;

/// <summary>What a model keeps of the system that it learned, in model coordinates.</summary>
/// <param name="Posterior">The field, whose equilibrium is the origin.</param>
/// <param name="Linear">An affine field that was fitted in the same way, to compare with.</param>
/// <param name="HeldOut">The errors of both fields on samples that were left out.</param>
/// <param name="Measurements">Some of the recorded samples, kept for figures.</param>
internal sealed record LearnedSystem(
    FieldPosterior Posterior, VectorField Linear, HeldOut HeldOut, ValueList<Readings> Measurements)
{
    /// <summary>
    /// A state within this many standard deviations of the equilibrium counts as at rest. Its steps are neither trained
    /// on nor judged.
    /// </summary>
    public const double SettledRadius = 1e-3;

    /// <summary>The median seconds between the recorded samples.</summary>
    public required double Interval { get; init; }

    /// <summary>The share of the steps along the runs that stability corrects.</summary>
    public double CorrectedShare { get; init; }

    /// <summary>The deviation of each measured column's noise, given the units of the model's coordinates.</summary>
    public State SensorNoise(State units) =>
        State.From(Posterior.Noises.Sensor.Zip(units, (deviation, unit) => deviation * unit));
}

/// <summary>The result of <see cref="Identifier"/>.</summary>
/// <param name="System">The field and its errors.</param>
/// <param name="Axes">The equilibrium, and the standard deviation of each coordinate.</param>
/// <param name="Runs">The samples that were fitted, with their true states, in model coordinates.</param>
/// <param name="IsEquilibriumForced">
/// Whether the field had no equilibrium, and was made to rest where the runs end.
/// </param>
internal sealed record Identified(LearnedSystem System, ScaledAxes Axes, Estimate[] Runs, bool IsEquilibriumForced);

/// <summary>Learns a system ẋ = g(x) from measured runs.</summary>
/// <param name="Order">1, or 2 if the columns are positions whose rates were not measured.</param>
/// <param name="Sensor">The standard deviation of the sensor's noise; null to learn it.</param>
/// <param name="Goal">The equilibrium, as a whole state; null to find it.</param>
internal sealed record Identifier(int Order, double? Sensor, State? Goal)
{
    public const int MostCoordinates = 6;

    /// <summary>A model keeps at most this many samples, from at most this many runs.</summary>
    private const int KeptSamples = 4000, KeptRuns = 32;

    /// <summary>
    /// Learns the system. The result is null if the runs are too short to predict, or if the arithmetic fails on them.
    /// </summary>
    public Identified? Identify(Readings[] measured, FitContext context)
    {
        (ScaledAxes axes, Estimate[] runs, int lag) = Standardise(measured);
        (FieldFit curved, FieldFit straight) = FirstFit.Of(runs, KnownTerms(axes), lag, context.Cancellation);
        FieldFit fit = Constrained(curved, axes).Converge(context.Part(0.1, 0.8));
        FieldFit affine = Constrained(straight, axes).Converge(context.Part(0.8, 0.9));
        Identified? found = Conclude(fit, affine, measured, axes, context.Cancellation);
        return found is { System.HeldOut.IsOverfitted: true }
            ? Conclude(affine, affine, measured, axes, context.Cancellation) ?? found
            : found;
    }

    /// <summary>Finds a fit's equilibrium and uncertainty, and scores it beside the affine fit.</summary>
    private Identified? Conclude(
        FieldFit fit, FieldFit affine, Readings[] measured, ScaledAxes axes, CancellationToken cancellation)
    {
        State? equilibrium = fit.Equilibrium ?? Equilibria.Nearest(fit.Field, fit.Runs);
        bool isForced = equilibrium is null;
        if (equilibrium is null)
        {
            equilibrium = AtRest(fit.Runs.Select(run => run.States[^1]).Aggregate((a, b) => a + b) / fit.Runs.Length);
            fit = (fit with { Equilibrium = equilibrium }).Converge(cancellation);
        }

        if (FineDetail.Posterior(fit, cancellation) is not { } posterior
            || CrossValidation.Of(fit, affine, cancellation) is not var (errors, widening))
        {
            return null;
        }

        // The user's goal keeps its digits, and the rates at an equilibrium are exactly zero.
        ScaledAxes around = new(Goal ?? AtRest(Space.Changed(equilibrium, axes.Outward)), axes.Scale);
        LearnedSystem system = new(
            posterior.Around(equilibrium) with { Widening = widening }, affine.Field.Around(equilibrium), errors,
            Kept(measured, around))
        {
            Interval = fit.Interval,
        };
        Estimate[] states = [.. fit.Runs.Select(run => run with { States = run.States.Map(x => x - equilibrium) })];
        return new(system, around, states, isForced);
    }

    private static ValueList<Readings> Kept(Readings[] measured, ScaledAxes axes)
    {
        Readings[] runs = [.. Evenly.Spread(measured.Length, KeptRuns).Select(i => measured[i])];
        return new(runs.Select(run => run.Pick(Evenly.Spread(run.Count, KeptSamples / runs.Length)).In(axes)));
    }

    /// <summary>The state with its rates at zero, if it has any.</summary>
    private State AtRest(State state) => State.From(state.Select((x, axis) => axis < state.Dimension / Order ? x : 0));

    /// <summary>
    /// Scales each coordinate to the standard deviation 1, and shifts each measured one to the mean 0.
    /// </summary>
    private (ScaledAxes Axes, Estimate[] Runs, int Lag) Standardise(Readings[] measured)
    {
        int width = measured[0].Width;
        double[][] columns =
            [.. Enumerable.Range(0, width).Select(column => measured.SelectMany(run => run.Column(column)).ToArray())];
        ScaledAxes axes =
            new(State.From(columns.Select(Enumerable.Average)), State.From(columns.Select(Scoring.Deviation)));
        Readings[] runs = [.. measured.Select(run => run.In(axes))];
        int lag = Sketch.Lag(runs);
        StateList[] sketches = [.. runs.Select(run => Sketch.States(run, Order, lag))];

        // The sketched rates are in standard deviations a second.
        double Unit(int axis) => axis < width ? 1
            : Math.Sqrt(sketches.SelectMany(states => states).Average(state => state[axis] * state[axis]));
        State units = State.From(Enumerable.Range(0, Order * width).Select(Unit));
        return (
            new(State.From(units.Select((_, axis) => axis < width ? axes.Goal[axis] : 0)),
                State.From(units.Select((unit, axis) => unit * axes.Scale[axis % width]))),
            [.. runs.Zip(sketches, (run, states) =>
                new Estimate(run, states.Map(state => State.From(state.Zip(units, (x, unit) => x / unit)))))],
            lag);
    }

    /// <summary>For order 2, the rate of each position is a coordinate of the state.</summary>
    private FieldTerm[] KnownTerms(ScaledAxes axes)
    {
        int size = axes.Scale.Dimension, positions = size - (size / Order);
        FieldTerm RateOf(int position) => new(0, State.From(axes.Scale.Select(
            (scale, axis) => axis == positions + position ? scale / axes.Scale[position] : 0)), new([]));
        return [.. Enumerable.Range(0, positions).Select(RateOf)];
    }

    /// <summary>The fit with what the user knows: the sensor's noise, and the equilibrium.</summary>
    private FieldFit Constrained(FieldFit fit, ScaledAxes axes) => fit with
    {
        KnownSensor = Sensor is double deviation
            ? State.From(axes.Scale.Take(fit.Noises.Sensor.Dimension)
                .Select(scale => Math.Max(FieldFit.LeastNoise, deviation / scale)))
            : null,
        Equilibrium = Goal is null ? null : Space.Changed(Goal, axes.Inward),
    };
}
