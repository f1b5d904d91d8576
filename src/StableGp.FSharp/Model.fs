namespace StableGp.FSharp

open System
open System.Threading
open StableGp

/// Calls a function at once and in order, which System.Progress does not.
type internal Reporter(report: float -> unit) =
    interface IProgress<float> with
        member _.Report(value: float) : unit = report value

/// Learning a model, and running it. States are in the user's coordinates.
[<RequireQualifiedAccess>]
module StableModel =
    /// Prepares a recording and fits μ and V to it.
    let fit (options: FitOptions) (recording: Recording) : Result<StableModel, Problem> =
        recording.Fit options |> Outcome.toResult

    /// The same, reporting progress from 0 to 1. Cancelling raises OperationCanceledException.
    let fitReporting
        (report: float -> unit)
        (cancellation: CancellationToken)
        (options: FitOptions)
        (recording: Recording)
        : Result<StableModel, Problem> =
        recording.Fit(options, Reporter report, cancellation) |> Outcome.toResult

    /// Fits loose pairs, or a set already prepared.
    let fitPairs (options: FitOptions) (data: TrainingSet) : Result<StableModel, Problem> =
        data.Fit options |> Outcome.toResult

    /// The same, reporting progress from 0 to 1. Cancelling raises OperationCanceledException.
    let fitPairsReporting
        (report: float -> unit)
        (cancellation: CancellationToken)
        (options: FitOptions)
        (data: TrainingSet)
        : Result<StableModel, Problem> =
        data.Fit(options, Reporter report, cancellation) |> Outcome.toResult

    /// The number of training pairs along which V does not fall by its margin.
    let rejectedPairs (model: StableModel) : int = model.RejectedPairs()

    /// The same motion, translated so that it ends at this goal.
    let withGoal (goal: State) (model: StableModel) : StableModel = model.WithGoal goal

    /// The model for a run from this start in a new place, with no refit.
    let place (placement: Placement) (start: State) (model: StableModel) : Result<StableModel, Problem> =
        model.Place(placement, start) |> Outcome.toResult

    /// The same for runs from anywhere. Shape and via-points are those of the first demonstration's run.
    let placeForAll (placement: Placement) (model: StableModel) : Result<StableModel, Problem> =
        model.Place placement |> Outcome.toResult

    /// The key poses of each demonstration, as placed.
    let keyPoses (model: StableModel) : KeyPose list list = [ for keys in model.KeyPoses() -> List.ofSeq keys ]

    /// The state, or why it is none of this model's.
    let validate (candidate: State) (model: StableModel) : Result<State, Problem> =
        model.Validate candidate |> Outcome.toResult

    /// One step, with its nominal state and V before and after.
    let step (from: State) (model: StableModel) : Transition = model.Step from

    /// The next state alone.
    let next (from: State) (model: StableModel) : State = (step from model).Next

    /// μ(x), which need not be stable.
    let nominal (from: State) (model: StableModel) : State = model.NominalStep from

    /// μ at many states, which is faster than one at a time.
    let nominals (from: StateList) (model: StableModel) : StateList = model.NominalSteps from

    /// V(x).
    let value (at: State) (model: StableModel) : float = model.Value at

    /// The least by which the step from this state lowers V.
    let requiredFall (from: State) (model: StableModel) : float = model.RequiredFall from

    /// The most steps that a run from this state can spend further than the radius from the goal.
    let stepBound (radius: float) (from: State) (model: StableModel) : float = model.StepBound(from, radius)

    /// The predictive variance as a function of the state. It shows where data is lacking, and is no error bar.
    /// Apply it to the model once, since that factorises K.
    let variance (model: StableModel) : State -> State =
        let field = PredictiveVariance.Of model
        field.At

    /// A whole run, and why it ended.
    let simulateWith (options: RunOptions) (start: State) (model: StableModel) : Run = model.Simulate(start, options)

    /// A whole run with the default options.
    let simulate (start: State) (model: StableModel) : Run =
        simulateWith RunOptions.Default start model

    /// Whether a state is within the stop radius of the goal.
    let hasArrived (options: RunOptions) (at: State) (model: StableModel) : bool = model.HasArrived(at, options)

    /// The waypoints of a run, computed as they are asked for.
    let waypoints (options: RunOptions) (start: State) (model: StableModel) : Waypoint seq =
        model.Waypoints(start, options)

    /// The start and every state after it, lazily and without end.
    let orbit (start: State) (model: StableModel) : State seq =
        // A model with progress takes it as one more coordinate, and then carries it from step to step.
        let full =
            if model.Data.HasProgress && start.Dimension = model.Data.Dimension then
                state (Seq.append start [ (model.Step start).Progress ])
            else
                start

        Seq.unfold (fun current -> Some(state (Seq.take start.Dimension current), next current model)) full

    /// A path with continuous velocity through the waypoints, at so many setpoints a second, lazily.
    let setpoints (options: RunOptions) (rate: float) (start: State) (model: StableModel) : Setpoint seq =
        model.Setpoints(start, rate, options)

/// A whole run.
[<RequireQualifiedAccess>]
module Run =
    /// The waypoint at which it reached the goal, if it did.
    let tryArrival (run: Run) : Waypoint option =
        if run.End = RunEnd.ReachedGoal then
            Seq.tryLast run.Waypoints
        else
            None

    /// The states alone.
    let path (run: Run) : StateList = run.Path()

/// A path with continuous velocity that plans anew from the measured state at each step.
[<RequireQualifiedAccess>]
module Follower =
    /// The first stretch, from rest.
    let start (options: RunOptions) (measured: State) (model: StableModel) : Stretch =
        Follower.Start(model, measured, options)

    /// The stretch after the previous one.
    let advance (options: RunOptions) (previous: Stretch) (measured: State) (model: StableModel) : Stretch =
        Follower.Advance(model, previous, measured, options)

    /// The setpoint at a time of the run.
    let at (time: float) (stretch: Stretch) : Setpoint = stretch.At time
