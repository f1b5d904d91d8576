namespace StableGp.FSharp

open StableGp

/// Laws of your own. Each has a measure, and holds where that is at most the tolerance.
[<RequireQualifiedAccess>]
module Law =
    /// A law about every state but the goal, checked on samples. Progress, if the model has it, comes last in a state.
    let forStates (name: string) (statement: string) (tolerance: float) (measure: StableModel -> State -> float) : Law =
        Law.ForStates(name, statement, tolerance, measure)

    /// A law about every training pair.
    let forPairs (name: string) (statement: string) (tolerance: float) (measure: StableModel -> Pair -> float) : Law =
        Law.ForPairs(name, statement, tolerance, measure)

/// Checks the guarantees on a model.
[<RequireQualifiedAccess>]
module Laws =
    /// Every law.
    let all: Law list = List.ofSeq Laws.All

    /// The worst case of one law.
    let check (options: VerifyOptions) (law: Law) (model: StableModel) : LawResult = law.Check(model, options)

    /// A sampled law at one state, such as the witness of an earlier failure.
    let checkAt (state: State) (law: Law) (model: StableModel) : LawResult =
        law.Check(model, VerifyOptions.Default.WithStates [ state ])

    /// The options with a law of your own, which `verify` and `tryFindFailure` then check as well.
    let including (law: Law) (options: VerifyOptions) : VerifyOptions = options.WithLaw law

    /// The worst case of every law.
    let verify (options: VerifyOptions) (model: StableModel) : VerificationReport = model.Verify options

    /// The first law that the model promises and breaks, if there is one.
    let tryFindFailure (options: VerifyOptions) (model: StableModel) : LawResult option =
        Seq.append all options.OwnLaws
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
