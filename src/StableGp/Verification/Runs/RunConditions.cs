namespace StableGp;

/// <summary>The runs that a law speaks of: where they start, where the motion is placed, and what moves.</summary>
public sealed record RunConditions
{
    private RunConditions()
    {
    }

    /// <summary>The model's own steps, from the region round the starts of its demonstrations.</summary>
    public static RunConditions Default { get; } = new();

    /// <summary>Where runs start; null for <see cref="StartRegion.Around"/> the placed model.</summary>
    public StartRegion? Starts { get; private init; }

    /// <summary>Where each run is placed. The default leaves the model's own placement.</summary>
    public Placement Placement { get; private init; } = Placement.Default;

    /// <summary>The controller's ticks a second; null for the model's own steps.</summary>
    public double? Rate { get; private init; }

    /// <summary>What the controller keeps to.</summary>
    public MotionLimits Limits { get; private init; } = MotionLimits.None;

    /// <summary>The multiple of the demonstrated speed at which the controller runs.</summary>
    public double SpeedScale { get; private init; } = 1;

    /// <summary>The one start; null for a region of them.</summary>
    internal State? Start { get; private init; }

    /// <summary>The least number of each range.</summary>
    internal State Low => State.From(Ranges.SelectMany(ranges => ranges.Low));

    /// <summary>The greatest number of each range.</summary>
    internal State High => State.From(Ranges.SelectMany(ranges => ranges.High));

    /// <summary>The specification that supplies whatever the members above do not set.</summary>
    private RunSpecification? Specification { get; init; }

    private SimulatedRobot? Robot { get; init; }

    private Func<StableModel, State, Outcome<Trial>>? Simulator { get; init; }

    private ValueList<RangeGroup> Ranges { get; init; } = new([]);

    /// <summary>Starts anywhere in this region, except inside a ball or outside the bounds.</summary>
    public RunConditions WithStarts(StartRegion region) => this with { Starts = Require.NotNull(region), Start = null };

    /// <summary>Starts at one state. A position alone has the first demonstration's orientation.</summary>
    public RunConditions WithStart(State start) => this with { Start = Require.NotNull(start), Starts = null };

    /// <summary>Runs as this specification says, with the model that a law is checked on in place of its own.</summary>
    public RunConditions WithSpecification(RunSpecification specification) => this with
    {
        Specification = Require.NotNull(specification),
        Placement = specification.Placement,
        Rate = specification.Rate,
        Limits = specification.Limits,
        SpeedScale = Require.That(
            specification.SpeedScale, specification.SpeedScale > 0, "a speed scale above 0", nameof(specification)),
    };

    /// <summary>Places the model anew for each start.</summary>
    public RunConditions WithPlacement(Placement placement) => this with { Placement = Require.NotNull(placement) };

    /// <summary>Runs a <see cref="Controller"/> at this many ticks a second.</summary>
    public RunConditions WithController(double rate, MotionLimits limits) =>
        this with { Limits = Require.NotNull(limits), Rate = Require.Positive(rate) };

    /// <summary>Runs the controller at this multiple of the demonstrated speed: above 0, and at most 4.</summary>
    public RunConditions WithSpeedScale(double scale) =>
        this with { SpeedScale = RunSpecification.RequireSpeedScale(Require.Positive(scale)) };

    /// <summary>Closes the controller's loop with a robot that need not do as it is told.</summary>
    /// <param name="move">
    /// Where the robot is after a tick, given where it was and its setpoint. It must be pure. The setpoint has
    /// the time.
    /// </param>
    /// <exception cref="InvalidOperationException">There is no controller yet.</exception>
    public RunConditions WithRobot(Func<State, Setpoint, State> move)
    {
        ArgumentNullException.ThrowIfNull(move);
        return WithSimulatedRobot(SimulatedRobot.Of(_ => move));
    }

    /// <summary>Closes the loop with a robot that has a memory. A run lasts until the robot has settled.</summary>
    /// <exception cref="InvalidOperationException">There is no controller yet.</exception>
    public RunConditions WithSimulatedRobot(SimulatedRobot robot)
    {
        ArgumentNullException.ThrowIfNull(robot);
        return Rate is null
            ? throw new InvalidOperationException("A robot follows a controller, so call WithController first.")
            : this with { Robot = robot };
    }

    /// <summary>Makes the runs in a way of your own. The other conditions then only choose the starts.</summary>
    /// <param name="simulate">The run of a model from a start, or why there is none. It must be pure.</param>
    public RunConditions WithSimulator(Func<StableModel, State, Outcome<Trial>> simulate) =>
        this with { Simulator = Require.NotNull(simulate) };

    /// <summary>Extends the conditions to every point of a box, such as each place of an object in a tray.</summary>
    /// <param name="low">The least number of each range.</param>
    /// <param name="high">The greatest number of each range.</param>
    /// <param name="apply">
    /// Puts a number of each range into the conditions. It is called after all other settings, and must be pure.
    /// </param>
    public RunConditions WithRanges(State low, State high, Func<RunConditions, State, RunConditions> apply)
    {
        ArgumentNullException.ThrowIfNull(apply);
        StartRegion.RequireBox(low, high);
        return this with { Ranges = new([.. Ranges, new(low, high, apply)]) };
    }

    /// <summary>Extends the conditions to every number of one range, such as a robot's lag.</summary>
    public RunConditions WithRange(double low, double high, Func<RunConditions, double, RunConditions> apply)
    {
        ArgumentNullException.ThrowIfNull(apply);
        return WithRanges(State.Of(low), State.Of(high), (conditions, point) => apply(conditions, point[0]));
    }

    /// <summary>The conditions with a number for each range, in the order in which the ranges were added.</summary>
    public RunConditions At(State point)
    {
        Require.NotNull(point).Require(Low.Dimension, nameof(point));
        (RunConditions conditions, int used) = (this with { Ranges = new([]) }, 0);
        foreach (RangeGroup group in Ranges)
        {
            conditions = group.Apply(conditions, State.Copy(point.Span.Slice(used, group.Low.Dimension)));
            used += group.Low.Dimension;
            if (conditions is not { Ranges.Count: 0 })
            {
                throw new InvalidOperationException("The function of a range must give conditions without ranges.");
            }
        }

        return conditions;
    }

    /// <summary>The run from one start, to the digit as a law saw it. A run that is refused is a problem.</summary>
    /// <exception cref="InvalidOperationException">There are ranges, so call <see cref="At"/> first.</exception>
    public Outcome<Trial> Run(StableModel model, State start)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(start);
        if (Ranges.Count > 0)
        {
            throw new InvalidOperationException("The conditions have ranges, so choose their numbers with At first.");
        }

        return Simulator is null ? Moments(model, start, RunOptions.Default).Then(Trial.Of) : Simulator(model, start);
    }

    /// <summary>
    /// The moments of the run from one start. They are lazy, unless a simulator of the user's makes the run.
    /// </summary>
    internal Outcome<IEnumerable<Moment>> Moments(StableModel model, State start, RunOptions options) =>
        Simulator is null
            ? ClosedLoop.Moments(SpecificationOf(model), Robot, start, options)
            : Simulator(model, start).Then(trial => Outcome<IEnumerable<Moment>>.Of(trial.Moments));

    internal RunColumns Columns(StableModel model) =>
        new(SpecificationOf(model).Model.Data, Rate is not null || Simulator is not null, HasRobot: Robot is not null)
        {
            Mounting = Specification?.Mounting,
        };

    /// <summary>Makes a change after the ranges have made theirs.</summary>
    internal RunConditions Finally(Func<RunConditions, RunConditions> change) =>
        WithRanges(State.Zero(0), State.Zero(0), (conditions, _) => change(conditions));

    internal Placement PlacementOf(StableModel model) => Placement == Placement.Default ? model.Placement : Placement;

    internal RunSpecification SpecificationOf(StableModel model)
    {
        // A model of joints runs as the model of the hand that its specification has made of it.
        model = Specification is { Mounting.Source: var source } && ReferenceEquals(source, model)
            ? Specification.Model
            : model;
        RunSpecification run = (Specification?.For(model) ?? RunSpecification.Of(model))
            .WithPlacement(PlacementOf(model))
            .WithLimits(Limits);
        return Rate is double rate ? run.WithRate(rate).WithSpeedScale(SpeedScale) : run;
    }

    private sealed record RangeGroup(State Low, State High, Func<RunConditions, State, RunConditions> Apply);
}
