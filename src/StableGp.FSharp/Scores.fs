namespace StableGp.FSharp

open System
open StableGp

/// How far a run is from a demonstration.
[<RequireQualifiedAccess>]
module Measures =
    /// The even-odd area of a closed polygon in the plane.
    let area (polygon: StateList) : float = Measures.Area polygon

    /// The even-odd area between them, in the plane.
    let areaBetween (goal: State) (demonstration: StateList) (run: StateList) : float =
        Measures.AreaBetween(run, demonstration, goal)

    /// Their mean distance, whatever their timing.
    let pathDistance (goal: State) (demonstration: StateList) (run: StateList) : float =
        Measures.PathDistance(run, demonstration, goal)

/// How well a way of fitting does on a recording.
[<RequireQualifiedAccess>]
module Scores =
    /// From starts beside the demonstrations, and without the first of them.
    let following (options: FitOptions) (recording: Recording) : Result<FollowingScore, Problem> =
        Following.Score(recording, options) |> Outcome.toResult

    /// When runs are shaken, and when they are bent to a start that was left out.
    let robustness (options: FitOptions) (recording: Recording) : Result<RobustnessScore, Problem> =
        Robustness.Score(recording, options) |> Outcome.toResult

    /// The paper's comparison of Lyapunov functions.
    let reproduction (clock: TimeProvider) (recording: Recording) : Result<ReproductionScore list, Problem> =
        Reproduction.Compare(recording, clock)
        |> Outcome.toResult
        |> Result.map List.ofSeq

    /// The same for each choice of length scales.
    let reproductionWith
        (choices: LengthScaleChoice seq)
        (clock: TimeProvider)
        (recording: Recording)
        : Result<ReproductionTable list, Problem> =
        Reproduction.Compare(recording, choices, clock)
        |> Outcome.toResult
        |> Result.map List.ofSeq

    /// The error of μ at 1% of the diagonal beside the data, in % of the diagonal.
    let errorBeside (model: StableModel) : float = Reproduction.ErrorBeside model
