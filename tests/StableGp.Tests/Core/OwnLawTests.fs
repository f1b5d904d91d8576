/// Laws of one's own, and the laws as properties: each can fail, and its counterexample is small.
module StableGp.Tests.OwnLawTests

open System
open System.Text.RegularExpressions
open Expecto
open FsCheck
open FsCheck.FSharp
open StableGp
open StableGp.FSharp
open StableGp.Testing
open StableGp.Tests.Motions
open StableGp.Tests.Subjects

let private check (property: Property) =
    Check.One(Config.QuickThrowOnFailure.WithMaxTest(5).WithReplay(1UL, 3UL).WithQuietOnSuccess true, property)

let private failure property =
    Expect.throwsC (fun () -> check property) _.Message

/// The state in the label of a failure, read as the compiler would read it.
let private counterexample property =
    let found = Regex.Match(failure property, @"at State\.Of\((.*?)\)")
    State.From(found.Groups[1].Value.Split ',' |> Array.map float)

let private nearest (model: StableModel) (x: State) =
    model.Data.Pairs()
    |> Seq.map (fun pair -> model.Data.Chart.Distance(pair.From, x))
    |> Seq.min

let private staysLeft =
    Law.forStates "left" "x is at most 200" 200.0 (fun _ x -> x[0])

let private shortSteps limit =
    Law.forPairs "short" "no step is long" limit (fun _ pair -> pair.From.DistanceTo pair.To)

let private throwsAbove (x: State) =
    if x[1] > 20.0 then
        raise (TimeoutException "too high")
    else
        0.0

let private highStarts =
    RunConditions.defaults
    |> RunConditions.withStarts (StartRegion.box [ -40.0, -20.0; 0.0, 30.0 ])

/// What FsCheck says of a property that passes.
let private summary (property: Property) =
    let text = ref ""

    let runner = {
        new IRunner with
            member _.OnStartFixture _ = ()
            member _.OnArguments(_, _, _) = ()
            member _.OnShrink(_, _) = ()

            member _.OnFinished(name, result) =
                text.Value <- Runner.onFinishedToString name result
    }

    Check.One(Config.Quick.WithMaxTest(20).WithReplay(1UL, 3UL).WithRunner runner, property)
    text.Value

let private ownLaws = [
    test "a law about states gets its worst case and witness" {
        let result = guidedSample.Value |> Laws.check fewSamples staysLeft

        let worst =
            Subject.Of(guidedSample.Value, fewSamples).Samples 200
            |> Seq.maxBy (fun x -> x[0])

        Expect.equal result (LawResult("left", Verdict.Fails, worst[0], 200.0, worst, Coverage.Samples, 200)) "All"
    }

    test "a law about pairs sees them all, and holds at its tolerance" {
        let model =
            recordingOf [ [ at 9.0 0.0; at 7.0 0.0; at 3.0 0.0; at 0.0 0.0 ] ]
            |> fit FitOptions.Guided

        let expected =
            LawResult("short", Verdict.Holds, 4.0, 4.0, at 7.0 0.0, Coverage.AllCases, 3)

        Expect.equal (Laws.check fewSamples (shortSteps 4.0) model) expected "At 4"
        Expect.equal (Laws.check fewSamples (shortSteps 3.9) model).Verdict Verdict.Fails "Below"
    }

    test "own laws join the report after the library's" {
        let options =
            fewSamples |> Laws.including (shortSteps 1e3) |> Laws.including staysLeft

        let report = guidedSample.Value |> Laws.verify options
        let names = [ for law in Laws.all -> law.Name ] @ [ "short"; "left" ]
        Expect.equal ([ for result in report.Results -> result.Law ], report.Passed) (names, false) "In order"
        Expect.equal (guidedSample.Value |> Laws.tryFindFailure options |> Option.map _.Law) (Some "left") "Found"
    }

    test "a witness can be checked again, and gets its progress if it has none" {
        let result = guidedSample.Value |> Laws.checkAt (at 201.0 0.0) staysLeft
        Expect.equal (result.Verdict, result.Worst, result.Cases) (Verdict.Fails, 201.0, 1) "One state"
        let start = poseSample.Value.Data.Demonstrations[0].[0]
        Expect.equal (poseSample.Value |> Laws.checkAt start staysLeft).Witness.Dimension 8 "With progress"
    }

    test "a measure that is NaN fails" {
        let law measure = Law.forStates "odd" "" 0.0 measure

        let result =
            guidedSample.Value
            |> Laws.check fewSamples (law (fun _ x -> if x[0] < 0.0 then nan else -x[0]))

        Expect.equal (result.Verdict, result.Witness[0] < 0.0) (Verdict.Fails, true) "NaN"
    }

    test "a measure that throws gives the state at which it did, with the exception" {
        for law in
            [
                Law.forStates "odd" "" 0.0 (fun _ x -> throwsAbove x)
                Law.forPairs "odd" "" 0.0 (fun _ pair -> throwsAbove pair.From)
                Law.forRuns "odd" "" 0.0 highStarts (fun trial -> throwsAbove trial.Moments[0].Position)
            ] do
            match Expect.throwsC (fun () -> guidedSample.Value |> Laws.check fewSamples law |> ignore) id with
            | :? MeasureException as error ->
                Expect.equal (error.InnerException :? TimeoutException, error.State[1] > 20.0) (true, true) "Both"
                Expect.stringContains error.Message $"'odd' threw at %A{error.State}: too high" "The message"
            | other -> failtest $"{other}"
    }

    test "a law needs a name and a finite tolerance" {
        Expect.throwsT<ArgumentException> (fun () -> Law.forStates " " "" 0.0 (fun _ _ -> 0.0) |> ignore) "Blank"
        Expect.throwsT<ArgumentOutOfRangeException> (fun () -> shortSteps nan |> ignore) "NaN"
    }
]

let private properties = [
    test "every law passes as a property of a sound model" {
        for law in Laws.all do
            check (LawProperties.OnModel(law, placedSample.Value))
    }

    test "the laws about the data fail as properties when μ is another model's, replay among them" {
        let good = guidedSample.Value

        let mixed =
            StableModel(good.Data, paperSample.Value.Nominal, good.Function, good.Margin, Smoothed.Nothing)

        for law in [ Laws.Interpolation; Laws.Reproduction; Laws.Replay ] do
            Expect.stringContains (failure (LawProperties.OnModel(law, mixed))) law.Statement "The label"
    }

    test "convergence fails as a property of a model whose runs do not arrive" {
        Expect.stringContains (failure (LawProperties.OnModel(Laws.Convergence, creeping.Value))) "convergence" "Named"
    }

    test "a law that the model does not promise passes" {
        let outAndBack = [ at 1.0 0.0; at 5.0 1.0; at 4.0 4.0; at 1.0 2.0; at 0.0 0.0 ]

        let model =
            recordingOf [ outAndBack ]
            |> fit (FitOptions.Guided.WithLyapunov LyapunovFamily.Quadratic)

        Expect.equal (Laws.check fewSamples Laws.Reproduction model).Verdict Verdict.NotPromised "Broken"
        check (LawProperties.OnModel(Laws.Reproduction, model))
    }

    test "a false law fails on scenarios, with the smallest one as source text" {
        let flat =
            Law.forStates "flat" "states have one coordinate" 1.0 (fun _ x -> float x.Dimension)

        let scenarios = Generators.Scenarios [ ScenarioKind.Linear ]

        let message =
            failure (LawProperties.OnScenarios(flat, FitOptions.Guided, scenarios))

        Expect.stringContains message "Scenario(ScenarioKind.Linear, 2, 1, 2, 0, 0)" "Shrunk"
    }

    test "a property over generated cases fails if its law applied to none" {
        let small =
            Gen.constant (Scenario(ScenarioKind.Linear, 2, 1, 3, 0, 1)) |> Arb.fromGen

        let unplaced = Gen.constant Placement.Default |> Arb.fromGen

        for property in
            [
                LawProperties.OnScenarios(Laws.UnitNorm, FitOptions.Guided, small)
                LawProperties.OnPlacements(Laws.Obstacles, guidedSample.Value, unplaced)
            ] do
            Expect.stringContains (failure property) "applied to none" "No evidence"
    }

    test "a property reports the share of cases that its law applied to" {
        let ball = Placement.Default.WithObstacle(at 500.0 500.0, 1.0)

        let on placements =
            summary (
                LawProperties.OnPlacements(Laws.Obstacles, guidedSample.Value, Arb.fromGen (Gen.elements placements))
            )

        Expect.isMatch (on [ ball ]) @"^Ok, passed 20 tests \(100% applied\)" "All"
        Expect.isMatch (on [ ball; Placement.Default ]) @"(?s)^Ok(?=.*\d% applied)(?=.*\d% did not apply)" "Some"

        Expect.stringContains
            (summary (LawProperties.OnModel(Laws.Obstacles, guidedSample.Value)))
            "did not apply"
            "None"
    }

    test "a law about runs is a property, and its start shrinks to the edge of the claim and to few digits" {
        let startsBelow height =
            Law.forRuns "low" "" height highStarts (fun trial -> trial.Moments[0].Position[1])

        check (LawProperties.OnModel(startsBelow 30.0, guidedSample.Value))
        let message = failure (LawProperties.OnModel(startsBelow 24.5, guidedSample.Value))
        Expect.isMatch message @"conditions\.Run\(model, State\.Of\(-30\.0, 2[5-7]\.0\)\)" "Shrunk"
    }

    test "a state at which a measure throws shrinks too" {
        let message =
            failure (LawProperties.OnModel(Law.forStates "odd" "" 0.0 (fun _ -> throwsAbove), guidedSample.Value))

        Expect.isMatch message @"'odd' threw at State\.Of\(-?\d+\.0, \d+\.0\): too high" "Short"
    }

    test "a fit that fails fails the property" {
        let options =
            FitOptions.Guided.WithPreparation(PrepareOptions.Default.WithAngles [ "none such" ])

        let scenarios = Generators.Scenarios [ ScenarioKind.Linear ]

        Expect.stringContains
            (failure (LawProperties.OnScenarios(Laws.Decrease, options, scenarios)))
            "fit failed"
            "Why"
    }

    test "a counterexample shrinks from far away to the edge of the claim, and to few digits" {
        let found = counterexample (LawProperties.OnModel(staysLeft, guidedSample.Value))
        Expect.isTrue (found[0] > 200.0 && nearest guidedSample.Value found < 400.0) $"{found} is near"
        Expect.isLessThanOrEqual (string found).Length "(300, 100)".Length $"{found} is short"
    }

    test "a claim that is false everywhere shrinks to the data" {
        let never = Law.forStates "never" "" 0.0 (fun _ x -> x.Norm)

        for model in [ guidedSample.Value; placedSample.Value ] do
            let found = counterexample (LawProperties.OnModel(never, model))
            Expect.isLessThan (nearest model found) (0.03 * model.Data.Diagonal) $"{found}"
    }

    test "generated and shrunk states of a placed pose model are its own" {
        let model = placedSample.Value
        let states = Generators.StatesAround model
        let drawn = Gen.sampleWithSeed (Rnd 5UL) 1 120 states.Generator

        for x in Seq.append drawn (drawn |> Seq.take 12 |> Seq.collect states.Shrinker) do
            expectNear 1e-14 "The quaternion's norm" (State.From(x |> Seq.skip 2 |> Seq.take 4).Norm) 1.0
            Expect.isTrue (model.Validate(x).IsSuccess && x.Dimension = 8 && abs x[6] < 700.0) $"{x} is valid"
            Expect.isGreaterThan ((at x[0] x[1]).DistanceTo(at 8.0 8.0)) 2.0 $"{x} is outside the obstacle"
            Expect.isGreaterThan (model.Value x) 0.0 $"{x} is not the goal"

        for what, holds in
            [
                "far", (fun (x: State) -> abs x[0] > 1e4)
                "of the other sign", (fun x -> x[2] < 0.0)
                "under way", (fun x -> x[7] > 0.3 && x[7] < 0.7)
            ] do
            Expect.exists drawn holds $"Some are {what}"
    }
]

[<Tests>]
let tests = testList "own laws" (ownLaws @ properties)
