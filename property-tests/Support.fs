[<AutoOpen>]
module StableGp.PropertyTests.Support

open System
open Expecto
open FsCheck.FSharp
open StableGp
open StableGp.Testing

// F# does not see another assembly's internal extension methods as extensions.
type Random with
    member random.Between(low, high) = Seeded.Between(random, low, high)
    member random.Direction dimension = Seeded.Direction(random, dimension)

let setting name fallback =
    match Environment.GetEnvironmentVariable name with
    | null
    | "" -> fallback
    | text -> int text

/// STABLEGP_SEED and STABLEGP_CASES choose another run than CI's.
let private config = {
    FsCheckConfig.defaultConfig with
        maxTest = setting "STABLEGP_CASES" 100
        replay = Some(uint64 (setting "STABLEGP_SEED" 1), 0x9E3779B97F4A7C15UL, None)
}

let property name (body: FsCheck.Property) = testPropertyWithConfig config name body

/// A property each of whose cases takes as long as ten usual ones, and which has a tenth as many.
let slowProperty name (body: FsCheck.Property) =
    let cases = max 1 (config.maxTest / 10)
    testPropertyWithConfig { config with maxTest = cases } name body

/// A property of whatever the body draws from a seeded generator.
let seeded name (body: Random -> unit) =
    Prop.forAll (Gen.choose (0, 1_000_000_000) |> Arb.fromGen) (Random >> body)
    |> property name

let forScenarios name (body: Scenario -> unit) =
    Prop.forAll (Generators.Scenarios()) body |> property name

/// Every kind that is a recording, which leaves out loose pairs.
let forRecordings name (body: Scenario -> unit) =
    let kinds =
        Enum.GetValues<ScenarioKind>()
        |> Array.except [ ScenarioKind.LoosePairs; ScenarioKind.Picking ]

    Prop.forAll (Generators.Scenarios kinds) body |> property name

/// The paper's preset without its thinning, which would leave little of a short generated demonstration.
let paper = FitOptions.Paper.WithPreparation PrepareOptions.Default

let kernels = [|
    Kernel.SquaredExponential
    Kernel.Matern12
    Kernel.Matern32
    Kernel.Matern52
|]

let families = [|
    LyapunovFamily.Nonparametric
    LyapunovFamily.Quadratic
    LyapunovFamily.SumOfSquares
    LyapunovFamily.Wsaqf
|]

let pick (random: Random) (choices: 'T[]) = choices[random.Next choices.Length]

/// Any combination of the parts that keeps the model exact.
let mixedParts (random: Random) =
    let scales () =
        pick random [| LengthScales.Shared; LengthScales.PerAxis |]

    FitOptions.Guided
        .WithPriorMean(pick random [| PriorMean.Zero; PriorMean.Guided |])
        .WithDynamicsKernel(pick random kernels, scales ())
        .WithLyapunovKernel(pick random kernels, scales ())
        .WithStageCost(pick random [| StageCost.Norm; StageCost.Quadratic |])
        .WithDistanceWeight(pick random [| 0.0; 5.0 |])
        .WithMargin(pick random [| Margin.Proportional 0.1; Margin.Logarithmic 0.01 |])

let numbers (random: Random) count =
    Array.init count (fun _ -> random.Between(-1.0, 1.0))

let points (random: Random) dimension count =
    StateList.From(Array.init count (fun _ -> State.From(numbers random dimension)))

let samples (model: StableModel) seed count =
    Subject.Of(model, VerifyOptions.Default.WithSeed seed).Samples count

let expectWithin (tolerance: float) (what: string) (actual: float) (expected: float) =
    let isWithin = abs (actual - expected) <= tolerance

    if not isWithin then
        failtest $"{what}: expected {expected} within {tolerance}, but got {actual}"

/// Whether a run comes within 1% of the diagonal of the goal, in the steps that the model's proof allows it.
let private arrives (subject: Subject) (start: State) =
    let bound = subject.Model.StepBound(start, 0.01 * subject.Data.Diagonal)

    Seq.unfold (fun (x: State) -> Some(x, subject.Model.Step(x).Next)) start
    |> Seq.truncate (int (min bound 1e7) + 1)
    |> Seq.exists (fun x -> subject.Error(x, subject.Goal) <= 0.01)

/// The laws that do not hold. Only the given ones may go unpromised, and no model promises a replay.
/// The law of convergence gives up on a slow run, so here that run is followed to its end.
let brokenLaws (unpromised: Law list) (options: VerifyOptions) (model: StableModel) =
    let subject = Subject.Of(model, options)

    let isKept (law: Law) (result: LawResult) =
        match result.Verdict with
        | Verdict.Holds -> true
        | Verdict.Fails -> false
        | _ when List.contains law (Laws.Replay :: unpromised) -> true
        | _ -> law = Laws.Convergence && arrives subject result.Witness

    [
        for law in Laws.All do
            let result = law.Check subject

            if not (isKept law result) then
                result.Describe()
    ]
