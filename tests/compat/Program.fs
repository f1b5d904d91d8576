// Calls every function of the F# facade of StableGp 1.0, and the test kit. A later release must still compile it and exit 0.
module Compat

open System
open System.IO
open System.Threading
open FsCheck
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open StableGp
open StableGp.IO
open StableGp.Testing
open StableGp.FSharp

let expect (what: string) (holds: bool) : unit =
    if not holds then
        failwith $"FAILED: {what}"

let get (result: Result<'T, Problem>) : 'T =
    result |> Result.defaultWith (fun problem -> failwith $"{problem}")

let show (x: State) : string =
    x
    |> State.toList
    |> List.map (fun v -> sprintf "%.3f" (Math.Round(v, 3) + 0.0))
    |> String.concat " "

[<EntryPoint>]
let main _ =
    let origin = state [ 0.0; 0.0 ]

    let arc (bow: float) =
        [
            for i in 0..19 -> state [ 10.0 - float i / 2.0; bow * sin (Math.PI * float (20 - i) / 25.0) ]
        ]
        @ [ origin ]

    // Data
    let vector: Vector<float> = State.toVector (state [ 3.0; 4.0 ])
    expect "vectors" (State.distance origin (State.ofVector vector) = 5.0)
    let path: StateList = StateList.ofSeq (arc 2.0)
    let matrix: Matrix<float> = StateList.toMatrix path
    expect "matrices" (matrix.RowCount = 21 && StateList.ofMatrix matrix = path)
    let upper = Demonstration.ofStates (arc 4.0) |> Demonstration.withSampleInterval 0.1

    let lower =
        Demonstration.ofMatrix matrix
        |> Demonstration.withTimes [ for i in 0..20 -> 0.1 * float i ]

    let recording =
        Recording.ofDemonstrations [ upper; lower ]
        |> Recording.withColumns [ "x"; "y" ]

    printfn $"sample: {(Recording.sample ()).Demonstrations.Count} demonstrations"

    let preparing: PrepareOptions -> PrepareOptions =
        PrepareOptions.withStride 1
        >> PrepareOptions.withGoal origin
        >> PrepareOptions.withSampleInterval 0.1
        >> PrepareOptions.withAlignment Alignment.Bridge
        >> PrepareOptions.withScaling Scaling.None

    let data = recording |> Recording.prepare (preparing PrepareOptions.defaults) |> get
    let pairs: (State * State) seq = TrainingSet.pairs data
    printfn $"data: {Seq.length pairs} pairs"

    // Fitting
    let options = FitOptions.guided |> FitOptions.preparing preparing
    let model = recording |> StableModel.fit options |> get
    let progress = ref 0.0

    let again =
        recording
        |> StableModel.fitReporting (fun p -> progress.Value <- p) CancellationToken.None options
        |> get

    expect "refit is equal" (model = again && hash model = hash again && progress.Value = 1.0)
    expect "Outcome.toResult" (recording.Fit options |> Outcome.toResult = Ok model)

    expect
        "loose pairs"
        (TrainingSet.ofPairs origin pairs
         |> Result.bind (StableModel.fitPairs FitOptions.paper)
         |> Result.isOk)

    let mixed =
        options
        |> FitOptions.withNoise Noise.None
        |> FitOptions.withPriorMean PriorMean.Zero
        |> FitOptions.withDynamicsKernel Kernel.Matern52 LengthScales.PerAxis
        |> FitOptions.withLyapunov LyapunovFamily.Nonparametric
        |> FitOptions.withLyapunovKernel Kernel.Matern32 LengthScales.Shared
        |> FitOptions.withStageCost StageCost.Quadratic
        |> FitOptions.withDistanceWeight 2.0
        |> FitOptions.withMargin (Margin.Proportional 0.2)

    // Laws
    let few =
        VerifyOptions.defaults
        |> VerifyOptions.withSamples 200
        |> VerifyOptions.withSeed 7

    expect "mixed options" (recording |> StableModel.fit mixed |> get |> Laws.tryFindFailure few).IsNone
    expect "verify" (Laws.verify few model).Passed

    expect
        "every law holds"
        (Laws.all
         |> List.forall (fun law -> (Laws.check few law model).Verdict = Verdict.Holds))

    // Stepping and running
    let start = List.head (arc 4.0)
    let step: Transition = model |> StableModel.step start

    printfn
        $"step: {show step.Next}, V %.3f{StableModel.value start model}, fall %.3f{StableModel.requiredFall start model}"

    printfn $"bound: {StableModel.stepBound 1.0 start model}"

    expect
        "next and nominal"
        (StableModel.next start model = step.Next
         && StableModel.nominal start model = step.Nominal)

    let goal = state [ 1.0; 2.0 ]
    expect "withGoal" (model |> StableModel.withGoal goal |> StableModel.next goal = goal)
    let variance: State -> State = StableModel.variance model
    expect "variance" (Seq.sum (variance start) < Seq.sum (variance (state [ 50.0; 50.0 ])))

    let running =
        RunOptions.defaults
        |> RunOptions.withStopRadius 1e-3
        |> RunOptions.withMaxSteps 1000

    let run = model |> StableModel.simulate start

    match Run.tryArrival run with
    | Some arrival -> printfn $"run: {arrival.Step} steps, %.3f{arrival.Time} s"
    | None -> failwith "FAILED: the run did not arrive"

    expect
        "step limit"
        (model
         |> StableModel.simulateWith (RunOptions.withMaxSteps 2 running) start
         |> Run.tryArrival)
            .IsNone

    expect
        "orbit"
        (model |> StableModel.orbit start |> Seq.item 3 =
            (model |> StableModel.waypoints running start |> Seq.item 3).State)

    let limited =
        model |> StableModel.setpoints (RunOptions.withMaxSpeed 4.0 running) 100.0 start

    expect
        "speed limit"
        (limited
         |> Seq.forall (fun setpoint -> State.distance origin setpoint.Velocity <= 4.0))

    let first = model |> Follower.start running start

    let middle =
        model
        |> Follower.advance running first first.Transition.Next
        |> Follower.at 0.15

    printfn $"setpoint: {show middle.Position}, {show middle.Velocity}"

    printfn
        $"measures: %.3f{Measures.areaBetween origin path (Run.path run)} %.3f{Measures.pathDistance origin path (Run.path run)}"

    // Files
    let folder = Directory.CreateTempSubdirectory("stablegp-compat").FullName
    let csv, json = Path.Combine(folder, "arcs.csv"), Path.Combine(folder, "model.json")

    File.WriteAllLines(
        csv,
        [
            yield "demo,t,x,y"
            for n, demo in Seq.indexed recording.Demonstrations do
                for t, x in Seq.zip demo.Times demo.States -> $"{n + 1},{t},{x[0]},{x[1]}"
        ]
    )

    let reading =
        ReadOptions.defaults
        |> ReadOptions.withColumns [ "x"; "y" ]
        |> ReadOptions.withTimeColumn "t"
        |> ReadOptions.withDemoColumn "demo"
        |> ReadOptions.withSamplesIn SampleLayout.Rows
        |> ReadOptions.withDecimalMark DecimalMark.Point
        |> ReadOptions.withDateOrder DateOrder.DayFirst
        |> ReadOptions.withTimeUnit TimeUnit.Seconds

    expect "withVariable" ((ReadOptions.withVariable "v" reading).Variable = "v")
    expect "read" ((Recordings.read csv |> get).Demonstrations[1].States = path)
    expect "readWith" ((Recordings.readWith reading [ csv ] |> get).Demonstrations[1].States = path)
    expect "a missing file" (Recordings.read (Path.Combine(folder, "absent.csv")) |> Result.isError)
    expect "save and load" (ModelFile.save json model = Ok() && ModelFile.load json = Ok model)
    expect "JSON" (model |> ModelFile.toJson |> ModelFile.ofJson = Ok model)
    Directory.Delete(folder, true)

    // Test kit
    let config =
        Config.QuickThrowOnFailure.WithMaxTest(5).WithReplay(1UL, 3UL).WithQuietOnSuccess true

    Check.One(config, LawProperties.OnModel(Laws.Convergence, model))

    Check.One(
        config,
        LawProperties.OnScenarios(Laws.Decrease, FitOptions.guided, Generators.Scenarios [ ScenarioKind.Linear ])
    )

    Check.One(config, Prop.forAll (Generators.Scenarios()) (fun scenario -> (scenario.Fit FitOptions.guided).IsSuccess))
    Check.One(config, Prop.forAll (Generators.StatesAround model) (fun x -> StableModel.value x model > 0.0))
    printfn $"scenario: goal {show (Scenario(ScenarioKind.Spiral, 2, 2, 12, 0, 3).Goal())}"
    printfn "ok"
    0
