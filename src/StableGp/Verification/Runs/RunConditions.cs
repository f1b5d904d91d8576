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

    /// <summary>Makes the robot of each run, which may have a memory of its own.</summary>
    private Func<Controller, Func<State, Setpoint, State>>? Robot { get; init; }

    private Func<StableModel, State, Outcome<Trial>>? Simulator { get; init; }

    /// <summary>Starts anywhere in this region, but for inside a ball or outside the bounds.</summary>
    public RunConditions WithStarts(StartRegion region) => this with { Starts = Require.NotNull(region) };

    /// <summary>Places the model anew for each start.</summary>
    public RunConditions WithPlacement(Placement placement) => this with { Placement = Require.NotNull(placement) };

    /// <summary>Runs a <see cref="Controller"/> at so many ticks a second.</summary>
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
        return WithRobots(_ => move);
    }

    /// <summary>Makes the runs in a way of your own. The other conditions then only choose the starts.</summary>
    /// <param name="simulate">The run of a model from a start, or why there is none. It must be pure.</param>
    public RunConditions WithSimulator(Func<StableModel, State, Outcome<Trial>> simulate) =>
        this with { Simulator = Require.NotNull(simulate) };

    /// <summary>The run from one start, to the digit as a law saw it. A run that is refused is a problem.</summary>
    public Outcome<Trial> Run(StableModel model, State start)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(start);
        if (Simulator is not null)
        {
            return Simulator(model, start);
        }

        RunSpecification run = SpecificationOf(model);
        return Rate is null
            ? run.Place(start).Then(placed => RunSteps(placed, start))
            : run.Start(start).Then(RunController);
    }

    internal RunConditions WithRobots(Func<Controller, Func<State, Setpoint, State>> makeRobot)
    {
        if (Rate is null)
        {
            throw new InvalidOperationException("A robot follows a controller, so call WithController first.");
        }

        return this with { Robot = makeRobot };
    }

    internal Placement PlacementOf(StableModel model) => Placement == Placement.Default ? model.Placement : Placement;

    internal RunSpecification SpecificationOf(StableModel model)
    {
        RunSpecification run = RunSpecification.Of(model).WithPlacement(PlacementOf(model)).WithLimits(Limits);
        return Rate is double rate ? run.WithRate(rate).WithSpeedScale(SpeedScale) : run;
    }

    private static Outcome<Trial> RunSteps(StableModel placed, State start)
    {
        Run run = placed.Simulate(start, RunOptions.Default);
        return Trial.FromSteps(placed, run.Waypoints, run.End == RunEnd.ReachedGoal);
    }

    private Outcome<Trial> RunController(StartedRun run) => Robot is null
        ? ClosedLoop.Obedient(run.Controller, run.State)
        : ClosedLoop.With(Robot(run.Controller), run.Controller, run.State);
}
