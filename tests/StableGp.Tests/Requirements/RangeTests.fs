/// Laws over ranges of a run's numbers: the search, the replay and the shrinking.
module StableGp.Tests.RangeTests

open System
open System.Text.RegularExpressions
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.Testing
open StableGp.Tests.Motions
open StableGp.Tests.Trials
open StableGp.Tests.Picking
open StableGp.Tests.Stating

/// Runs that are one row, at the sum of the start and a point of two ranges.
let private shifted =
    within [ 0.0, 1.0; 0.0, 0.0 ]
    |> RunConditions.withRanges [ 0.0, 10.0; -3.0, 3.0 ] (fun point ->
        RunConditions.withSimulator (fun model start ->
            Ok(model |> Trial.ofSteps true [ Waypoint(0, 0.0, start + point, 0.0, false) ])))

let private inTray =
    RunConditions.defaults
    |> RunConditions.withController 50.0 (MotionLimits.None.WithSpeed 0.5)
    |> RunConditions.withRanges [ 0.4, 0.6; -45.0, 45.0 ] (fun point ->
        RunConditions.withPlacement (Placement.Default.WithKeyPose(1, state [ point[0]; -0.2; 0.05 ], point[1])))
    |> RunConditions.withRange (0.0, 0.05) (fun lag ->
        RunConditions.withSimulatedRobot (SimulatedRobot.lagging lag 0.0))

[<Tests>]
let tests =
    testList "ranges" [
        test "one search covers the ranges and the start, up to their ends" {
            let result = check (stated shifted "x + y <= 13.99")
            Expect.equal (result.Runs.Point, result.Witness) (at 10.0 3.0, at 1.0 0.0) "The corner"
            Expect.equal (result.Verdict, result.Runs.RandomFailures) (Verdict.Fails, 0) "Which chance does not find"
        }

        test "random cases fill the ranges evenly" {
            let law = stated shifted "not (x > 5.5 and y > 1.5)"
            let runs = law.Check(straight.Value, VerifyOptions.Default.WithRuns 8000).Runs
            expectNear 0.02 "The share" (float runs.RandomFailures / float runs.RandomRuns) 0.125
        }

        test "the search seeks a premise that few cases meet" {
            let law = stated shifted "(abs(x - 7) < 0.03 and abs(y - 1) < 0.03) implies t > 1"
            Expect.equal (check law).Runs.Status RequirementStatus.Broken "One case in 17,000"
        }

        test "and the longest run, where only done decides" {
            let slowed =
                controlled |> RunConditions.withRange (1.0, 4.0) RunConditions.withSpeedScale

            let result =
                (stated slowed "eventually[0,99] done").Check(straight.Value, fewSamples.WithRuns 60)

            Expect.isLessThan result.Runs.Point[0] 1.01 "The slowest"
            Expect.equal result.Runs.Moment.Time result.Runs.Duration "It is done at its end"
        }

        test "a witness replays to the digit, with its placement and its robot" {
            let result =
                (stated inTray "x <= 0.55").Check(picking.Value, fewSamples.WithRuns 12)

            let point = result.Runs.Point

            let trial =
                (RunConditions.at point inTray).Run(picking.Value, result.Witness) |> succeeded

            let furthest = trial.Moments |> Seq.maxBy (fun moment -> moment.Position[0])
            Expect.equal (0.55 - furthest.Position[0], furthest) (result.Margin, result.Runs.Moment) "The run"
            Expect.equal (List.ofSeq result.Runs.Values) [ TermValue("x", furthest.Position[0]) ] "The value"

            let miss (moment: Moment) =
                (positionOf moment.Position).DistanceTo(state [ point[0]; -0.2; 0.05 ])

            Expect.isLessThan (trial.Moments |> Seq.map miss |> Seq.min) 1e-3 "It meets the grasp"
            Expect.stringContains (result.Describe()) $"conditions.At(%A{point}).Run(model, %A{result.Witness})" "Text"
        }

        test "given starts are tried with every range" {
            let options = VerifyOptions.Default.WithStates [ at 0.0 0.0; at 0.0 5.0 ]
            let result = (stated shifted "y <= 7.99").Check(straight.Value, options)
            Expect.equal (result.Verdict, result.Witness) (Verdict.Fails, at 0.0 5.0) "The second"
        }

        test "a counterexample shrinks in each range and in the start" {
            let said =
                failure (LawProperties.OnModel(stated shifted "x + y / 100 <= 8.4", straight.Value))

            let shrunk = Regex.Match(said, @"Shrunk:\s+(.*)").Groups[1].Value
            Expect.equal shrunk "conditions.At(State.Of(8.0, 0.0)).Run(model, State.Of(0.5, 0.0))" said
        }

        test "a start may be a position, or a whole state that a range gives" {
            let from (start: State) =
                (stated (RunConditions.withStart start RunConditions.defaults) "z >= 0")
                    .Check(picking.Value, fewSamples)

            let first = picking.Value.Data.Demonstrations[0].[0]
            let expected = state ([ 0.3; 0.1; 0.4 ] @ List.skip 3 (List.ofSeq first))
            Expect.equal ((from (state [ 0.3; 0.1; 0.4 ])).Witness, (from expected).Cases) (expected, 1) "One run"

            let moving =
                RunConditions.defaults
                |> RunConditions.withRange (9.0, 12.0) (fun x -> RunConditions.withStart (at x 0.0))

            Expect.equal (check (stated moving "x <= 11")).Witness (at 12.0 0.0) "The furthest"
        }

        test "misuse throws, and says what is expected" {
            let said (action: unit -> 'T) =
                Expect.throwsC (action >> ignore) _.Message

            Expect.stringContains (said (fun () -> shifted.Run(straight.Value, at 0.0 0.0))) "with At first" "Ranges"
            Expect.stringContains (said (fun () -> shifted.At(State.Of 1.0))) "2" "Too few numbers"

            Expect.stringContains
                (said (fun () -> check (stated controlled "z > 0")))
                "the columns are step, t, x, y"
                "Name"

            Expect.stringContains
                (said (fun () -> check (stated controlled "setpoint_x > 0")))
                "WithSimulatedRobot"
                "No robot"

            Expect.throwsT<ArgumentOutOfRangeException>
                (fun () -> controlled.WithRange(1.0, 0.0, fun c _ -> c) |> ignore)
                "Empty"
        }

        test "a run past the longest is refused with that cause" {
            let row =
                Seq.head (RunConditions.Default.Run(straight.Value, at 10.0 0.0) |> succeeded).Moments

            let endless = Seq.initInfinite (fun _ -> row)
            RunColumns.Tabulate(endless, [||]) |> refused [ "more than 4,000,000 rows" ]
            Trial.Of endless |> refused [ "more than 4,000,000 rows" ]
        }
    ]
