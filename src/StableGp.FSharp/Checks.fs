namespace StableGp.FSharp

open System.Threading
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

    /// A law about every run under some conditions. A run that does not arrive breaks it.
    let forRuns
        (name: string)
        (statement: string)
        (tolerance: float)
        (conditions: RunConditions)
        (measure: Trial -> float)
        : Law =
        Law.ForRuns(name, statement, tolerance, conditions, measure)

    /// A law about runs: each keeps the formula, and arrives.
    let forFormula (name: string) (conditions: RunConditions) (formula: Formula) : Law =
        Law.ForFormula(name, conditions, formula)

    /// The same law, which also fails if the model does not promise it, or if it would only give a warning.
    let demanded (law: Law) : Law = law.Demanded()

    /// A law about runs: the margin is at least 0 at every moment.
    let always (statement: string) (conditions: RunConditions) (margin: Moment -> float) : Law =
        Law.Always(statement, conditions, margin)

    /// The margin is at least 0 at some moment.
    let eventually (statement: string) (conditions: RunConditions) (margin: Moment -> float) : Law =
        Law.Eventually(statement, conditions, margin)

    /// The margin is at least 0 at some moment up to the deadline, in seconds.
    let by (statement: string) (deadline: float) (conditions: RunConditions) (margin: Moment -> float) : Law =
        Law.By(statement, deadline, conditions, margin)

/// The worst case that a check of one law found.
[<RequireQualifiedAccess>]
module LawResult =
    /// The finding in one line, with the witness as an expression that has every digit.
    let describe (result: LawResult) : string = result.Describe()

    /// What the runs showed, if the law is about runs.
    let tryRuns (result: LawResult) : RunEvidence option = Option.ofObj result.Runs

/// Checks the guarantees on a model.
[<RequireQualifiedAccess>]
module Laws =
    /// Every law.
    let all: Law list = List.ofSeq Laws.All

    /// The worst case of one law.
    let check (options: VerifyOptions) (law: Law) (model: StableModel) : LawResult = law.Check(model, options)

    /// The same, reporting progress from 0 to 1. Cancelling raises OperationCanceledException.
    let checkReporting
        (report: float -> unit)
        (cancellation: CancellationToken)
        (options: VerifyOptions)
        (law: Law)
        (model: StableModel)
        : LawResult =
        law.Check(model, options, Reporter report, cancellation)

    /// A sampled law at one state, such as the witness of an earlier failure.
    let checkAt (state: State) (law: Law) (model: StableModel) : LawResult =
        law.Check(model, VerifyOptions.Default.WithStates [ state ])

    /// The options with a law of your own, which `verify` and `tryFindFailure` then check as well.
    let including (law: Law) (options: VerifyOptions) : VerifyOptions = options.WithLaw law

    /// The worst case of every law.
    let verify (options: VerifyOptions) (model: StableModel) : VerificationReport = model.Verify options

    /// The same, reporting progress from 0 to 1. Cancelling raises OperationCanceledException.
    let verifyReporting
        (report: float -> unit)
        (cancellation: CancellationToken)
        (options: VerifyOptions)
        (model: StableModel)
        : VerificationReport =
        model.Verify(options, Reporter report, cancellation)

    /// The first law that the model promises and breaks, if there is one.
    let tryFindFailure (options: VerifyOptions) (model: StableModel) : LawResult option =
        Seq.append all options.OwnLaws
        |> Seq.map (fun law -> check options law model)
        |> Seq.tryFind (fun result -> result.Verdict = Verdict.Fails)
