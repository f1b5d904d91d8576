namespace StableGp.FSharp

open StableGp

/// Where runs may start: a box of positions and, for poses, an angle.
[<RequireQualifiedAccess>]
module StartRegion =
    /// A least and a greatest value for each position coordinate, or for each that is no part of an orientation.
    let box (ranges: (float * float) seq) : StartRegion =
        StartRegion.Box(state (Seq.map fst ranges), state (Seq.map snd ranges))

    /// The smallest region that holds the start of each demonstration.
    let around (model: StableModel) : StartRegion = StartRegion.Around model

    /// Also turns the first demonstration's start by up to this angle, about any axis.
    let withAngle (degrees: float) (region: StartRegion) : StartRegion = region.WithAngle degrees

/// One whole run, as a law about runs sees it.
[<RequireQualifiedAccess>]
module Trial =
    /// From the steps of a model.
    let ofSteps (arrived: bool) (waypoints: Waypoint seq) (model: StableModel) : Trial =
        Trial.FromSteps(model, waypoints, arrived)

    /// From the setpoints of a controller or a path.
    let ofSetpoints (arrived: bool) (setpoints: Setpoint seq) (model: StableModel) : Trial =
        Trial.FromSetpoints(model, setpoints, arrived)

/// Robots that close a controller's loop in a simulation.
[<RequireQualifiedAccess>]
module SimulatedRobot =
    /// A first-order robot with a time constant and a dead time, both in seconds.
    let lagging (lag: float) (delay: float) : SimulatedRobot = SimulatedRobot.Lagging(lag, delay)

    /// A robot of your own: its memory and state after a tick, given both before it and the setpoint.
    let create (memory: 'Memory) (move: 'Memory -> State -> Setpoint -> 'Memory * State) : SimulatedRobot =
        SimulatedRobot.Create(
            memory,
            fun before robot setpoint ->
                let after, position = move before robot setpoint
                struct (after, position)
        )

/// The runs that a law speaks of.
[<RequireQualifiedAccess>]
module RunConditions =
    /// The model's own steps, from the region round the starts of its demonstrations.
    let defaults: RunConditions = RunConditions.Default

    /// Starts anywhere in this region, but for inside a ball or outside the bounds.
    let withStarts (region: StartRegion) (conditions: RunConditions) : RunConditions = conditions.WithStarts region

    /// Runs the controller at this multiple of the demonstrated speed.
    let withSpeedScale (scale: float) (conditions: RunConditions) : RunConditions = conditions.WithSpeedScale scale

    /// Starts at one state. A position alone has the first demonstration's orientation.
    let withStart (start: State) (conditions: RunConditions) : RunConditions = conditions.WithStart start

    /// Runs as this specification says, with the model that a law is checked on in place of its own.
    let withSpecification (specification: RunSpecification) (conditions: RunConditions) : RunConditions =
        conditions.WithSpecification specification

    /// Places the model anew for each start.
    let withPlacement (placement: Placement) (conditions: RunConditions) : RunConditions =
        conditions.WithPlacement placement

    /// Runs a controller at so many ticks a second.
    let withController (rate: float) (limits: MotionLimits) (conditions: RunConditions) : RunConditions =
        conditions.WithController(rate, limits)

    /// Closes that controller's loop with a robot: where it is after a tick, given where it was and its setpoint.
    let withRobot (move: State -> Setpoint -> State) (conditions: RunConditions) : RunConditions =
        conditions.WithRobot move

    /// Closes it with a robot that has a memory. A run lasts until the robot has settled.
    let withSimulatedRobot (robot: SimulatedRobot) (conditions: RunConditions) : RunConditions =
        conditions.WithSimulatedRobot robot

    /// Also speaks of every number of a range. The function puts one into the conditions.
    let withRange
        (low: float, high: float)
        (apply: float -> RunConditions -> RunConditions)
        (conditions: RunConditions)
        : RunConditions =
        conditions.WithRange(low, high, fun others number -> apply number others)

    /// Also speaks of every point of a box. The function puts one into the conditions.
    let withRanges
        (ranges: (float * float) seq)
        (apply: State -> RunConditions -> RunConditions)
        (conditions: RunConditions)
        : RunConditions =
        let low, high = state (Seq.map fst ranges), state (Seq.map snd ranges)
        conditions.WithRanges(low, high, fun others point -> apply point others)

    /// The conditions with a number for each range, in the order in which the ranges were added.
    let at (point: State) (conditions: RunConditions) : RunConditions = conditions.At point

    /// Makes the runs in a way of your own. The other conditions then only choose the starts.
    let withSimulator
        (simulate: StableModel -> State -> Result<Trial, Problem>)
        (conditions: RunConditions)
        : RunConditions =
        conditions.WithSimulator(fun model start ->
            match simulate model start with
            | Ok trial -> Outcome<Trial>.op_Implicit trial
            | Error problem -> Outcome<Trial>.op_Implicit problem)

    /// The run from one start, to the digit as a law saw it.
    let run (start: State) (model: StableModel) (conditions: RunConditions) : Result<Trial, Problem> =
        conditions.Run(model, start) |> Outcome.toResult
