namespace StableGp.FSharp

open StableGp

/// Checks the guarantees on a model.
[<RequireQualifiedAccess>]
module Laws =
    /// Every law.
    let all: Law list = List.ofSeq Laws.All

    /// The worst case of one law.
    let check (options: VerifyOptions) (law: Law) (model: StableModel) : LawResult = law.Check(model, options)

    /// The worst case of every law.
    let verify (options: VerifyOptions) (model: StableModel) : VerificationReport = model.Verify options

    /// The first law that the model promises and breaks, if there is one.
    let tryFindFailure (options: VerifyOptions) (model: StableModel) : LawResult option =
        all
        |> Seq.map (fun law -> check options law model)
        |> Seq.tryFind (fun result -> result.Verdict = Verdict.Fails)

/// How far a run is from a demonstration.
[<RequireQualifiedAccess>]
module Measures =
    /// The even-odd area between them, in the plane.
    let areaBetween (goal: State) (demonstration: StateList) (run: StateList) : float =
        Measures.AreaBetween(run, demonstration, goal)

    /// Their mean distance, whatever their timing.
    let pathDistance (goal: State) (demonstration: StateList) (run: StateList) : float =
        Measures.PathDistance(run, demonstration, goal)
