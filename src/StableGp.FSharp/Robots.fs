namespace StableGp.FSharp

open StableGp

/// The keys by which key poses are moved. A switch's number, from 1, is a key too.
[<RequireQualifiedAccess>]
module Key =
    /// The nth grasp, from 1.
    let grasp (n: int) : int = KeyPose.NthGrasp n

    /// The nth release, from 1.
    let release (n: int) : int = KeyPose.NthRelease n

    /// The key for a word such as `grasp2`, `end` or `3`.
    let tryParse (word: string) : int option = KeyPose.KeyOf word |> Option.ofNullable

/// Where a learned motion is to run.
[<RequireQualifiedAccess>]
module Placement =
    /// Where it was demonstrated.
    let defaults: Placement = Placement.Default

    /// Ends at this state.
    let withGoal (goal: State) (placement: Placement) : Placement = placement.WithGoal goal

    /// Bends the motion to begin at the start and end at the goal.
    let withKeptShape (placement: Placement) : Placement = placement.WithKeptShape()

    /// Also passes through this point, where the run comes nearest to it.
    let withViaPoint (point: State) (placement: Placement) : Placement = placement.WithViaPoint point

    /// Also passes through this point at a progress between 0 and 1.
    let withViaPointAt (progress: float) (point: State) (placement: Placement) : Placement =
        placement.WithViaPoint(point, progress)

    /// Moves a key pose, with its approach and retreat. The key is KeyPose.Grasp, Release, End, or a number.
    let withKeyPose (key: int) (place: State) (placement: Placement) : Placement = placement.WithKeyPose(key, place)

    /// Also turns it by so many degrees about z, or in the plane.
    let withTurnedKeyPose (key: int) (place: State) (degrees: float) (placement: Placement) : Placement =
        placement.WithKeyPose(key, place, degrees)

    /// Also keeps out of this ball.
    let withObstacle (centre: State) (radius: float) (placement: Placement) : Placement =
        placement.WithObstacle(centre, radius)

/// A run that follows a measured robot, a step at a time.
[<RequireQualifiedAccess>]
module LiveRun =
    /// The run after its first step, and where the robot should go.
    let start (measured: State) (model: StableModel) : LiveRun * Setpoint =
        let run = LiveRun.Start(model, measured)
        run, run.Setpoint

    /// The run one step on, and where the robot should go.
    let next (measured: State) (run: LiveRun) : LiveRun * Setpoint =
        let after = run.Next measured
        after, after.Setpoint

/// What a controller must keep to. One number bounds a norm, and several bound one axis each.
[<RequireQualifiedAccess>]
module MotionLimits =
    /// No limits of the robot's.
    let none: MotionLimits = MotionLimits.None

    /// Bounds the speed.
    let withSpeed (most: float seq) (limits: MotionLimits) : MotionLimits = limits.WithSpeed(Array.ofSeq most)

    /// Bounds the acceleration.
    let withAcceleration (most: float seq) (limits: MotionLimits) : MotionLimits =
        limits.WithAcceleration(Array.ofSeq most)

    /// Bounds the jerk.
    let withJerk (most: float seq) (limits: MotionLimits) : MotionLimits = limits.WithJerk(Array.ofSeq most)

    /// Bounds the angular speed, in radians.
    let withTurnSpeed (most: float seq) (limits: MotionLimits) : MotionLimits = limits.WithTurnSpeed(Array.ofSeq most)

    /// Bounds the angular acceleration.
    let withTurnAcceleration (most: float seq) (limits: MotionLimits) : MotionLimits =
        limits.WithTurnAcceleration(Array.ofSeq most)

    /// Bounds the angular jerk.
    let withTurnJerk (most: float seq) (limits: MotionLimits) : MotionLimits = limits.WithTurnJerk(Array.ofSeq most)

    /// Sets how far the setpoint may be from the robot.
    let withLead (distance: float) (limits: MotionLimits) : MotionLimits = limits.WithLead distance

    /// Switches the gripper only when the measured hand is this near the key pose.
    let withKeyTolerance (distance: float) (limits: MotionLimits) : MotionLimits = limits.WithKeyTolerance distance

    /// Switches the gripper when the setpoint is at a key pose, wherever the hand is.
    let withoutKeyTolerance (limits: MotionLimits) : MotionLimits = limits.WithoutKeyTolerance()

    /// Keeps each coordinate that is no part of an orientation between a least and a greatest value.
    let withBounds (ranges: (float * float) seq) (limits: MotionLimits) : MotionLimits =
        limits.WithBounds(Seq.map fst ranges, Seq.map snd ranges)

    /// Where the limits may not mean what they seem to on this model, one line each.
    let notesFor (model: StableModel) (limits: MotionLimits) : string list = List.ofSeq (limits.NotesFor model)

/// All that decides a run but its start and its robot.
[<RequireQualifiedAccess>]
module RunSpecification =
    /// The model's own steps, where the model is placed.
    let ofModel (model: StableModel) : RunSpecification = RunSpecification.Of model

    /// Runs the motion in this place instead.
    let withPlacement (placement: Placement) (run: RunSpecification) : RunSpecification = run.WithPlacement placement

    /// Keeps these limits.
    let withLimits (limits: MotionLimits) (run: RunSpecification) : RunSpecification = run.WithLimits limits

    /// Runs a controller at so many ticks a second.
    let withRate (rate: float) (run: RunSpecification) : RunSpecification = run.WithRate rate

    /// Multiplies the demonstrated speed by 0 to 4, within the limits.
    let withSpeedScale (scale: float) (run: RunSpecification) : RunSpecification = run.WithSpeedScale scale

    /// Moves the joints of an arm. Starts and measurements are then joint values, and all else speaks of the hand.
    let withArm (arm: Arm) (run: RunSpecification) : Result<RunSpecification, Problem> =
        run.WithArm arm |> Outcome.toResult

    /// The same, with the values of the joints that turn in radians or in degrees.
    let withArmIn (unit: AngleUnit) (arm: Arm) (run: RunSpecification) : Result<RunSpecification, Problem> =
        run.WithArm(arm, unit) |> Outcome.toResult

    /// The start from which a run begins at a state of the model. With an arm, that is joint values.
    let startAt (state: State) (run: RunSpecification) : Result<State, Problem> = run.StartAt state |> Outcome.toResult

    /// Takes the goal and the key poses of a change, and keeps the rest of the placement.
    let withChange (change: Placement) (run: RunSpecification) : RunSpecification = run.WithChange change

    /// The same specification, or what is wrong with it from every start.
    let check (run: RunSpecification) : Result<RunSpecification, Problem> = run.Check() |> Outcome.toResult

    /// The model as placed for a run from this start.
    let place (start: State) (run: RunSpecification) : Result<StableModel, Problem> =
        run.Place start |> Outcome.toResult

    /// A controller for this start, and its run at rest there.
    let start (measured: State) (run: RunSpecification) : Result<Controller * ControllerState, Problem> =
        run.Start measured
        |> Outcome.toResult
        |> Result.map (fun started -> started.Controller, started.State)

/// A setpoint for every tick of a robot's loop, within limits whatever is measured.
[<RequireQualifiedAccess>]
module Controller =
    /// For so many ticks a second.
    let create (rate: float) (limits: MotionLimits) (model: StableModel) : Result<Controller, Problem> =
        Controller.Create(model, rate, limits) |> Outcome.toResult

    /// With another goal. It takes over a run at any tick.
    let withGoal (goal: State) (controller: Controller) : Result<Controller, Problem> =
        controller.WithGoal goal |> Outcome.toResult

    /// With a key pose moved, and turned by so many degrees. It takes over this run at any tick.
    let withKeyPose
        (key: int)
        (place: State)
        (degrees: float)
        (run: ControllerState)
        (controller: Controller)
        : Result<Controller, Problem> =
        controller.WithKeyPose(run, key, place, degrees) |> Outcome.toResult

    /// With the goal and key poses of a change. The result's Ignored lists those that come too late for this run.
    let withChange (change: Placement) (run: ControllerState) (controller: Controller) : Result<Controller, Problem> =
        controller.WithChange(run, change) |> Outcome.toResult

    /// The same run at another multiple of the demonstrated speed, from 0 to 4. 0 pauses.
    let withSpeedScale (scale: float) (run: ControllerState) (controller: Controller) : ControllerState =
        controller.WithSpeedScale(run, scale)

    /// A run at rest at the measured state.
    let start (measured: State) (controller: Controller) : Result<ControllerState, Problem> =
        controller.Start measured |> Outcome.toResult

    /// The run one tick on, and where the robot should be by then.
    let tick (measured: State) (run: ControllerState) (controller: Controller) : ControllerState * Setpoint =
        let after = controller.Tick(run, measured)
        after, after.Setpoint

    /// The most seconds that a run can still take if its robot keeps up; infinity if it is blocked, paused or waiting.
    let timeBound (run: ControllerState) (controller: Controller) : float = controller.TimeBound run

    /// The setpoints for a robot that does as it is told, lazily.
    let setpoints (options: RunOptions) (run: ControllerState) (controller: Controller) : Setpoint seq =
        controller.Setpoints(run, options)
