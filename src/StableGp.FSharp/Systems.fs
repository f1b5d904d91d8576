namespace StableGp.FSharp

open StableGp

/// Predicting with a model of the system preset.
[<RequireQualifiedAccess>]
module Predicting =
    /// The sensor's noise, and the error to expect.
    let report (model: StableModel) : Result<SystemReport, Problem> = model.Report() |> Outcome.toResult

    /// Estimates each run's state from its first sample, or for order 2 from its first few, and predicts the rest.
    let predict (recording: Recording) (model: StableModel) : Result<Prediction, Problem> =
        model.Predict recording |> Outcome.toResult

    /// Estimates each run's state from this many first samples, and predicts the rest.
    let predictAfter (warmUp: int) (recording: Recording) (model: StableModel) : Result<Prediction, Problem> =
        model.Predict(recording, warmUp) |> Outcome.toResult

    /// The standard deviation of the true state about each state of a path. The path has a state for each time step.
    let band (path: State seq) (model: StableModel) : State seq = model.Band path
