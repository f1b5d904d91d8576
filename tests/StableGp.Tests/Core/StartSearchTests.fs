/// Where the runs of a law start, and what the search among them finds.
module StableGp.Tests.StartSearchTests

open System
open System.Collections.Concurrent
open System.Threading
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.Tests.Motions
open StableGp.Tests.Subjects
open StableGp.Tests.Trials

/// Runs that are nothing but their start, so that a law measures the start alone.
let private standing (conditions: RunConditions) =
    conditions
    |> RunConditions.withSimulator (fun model start ->
        Ok(model |> Trial.ofSteps true [ Waypoint(0, 0.0, start, 0.0, false) ]))

let private unitSquare = standing (within [ 0.0, 1.0; 0.0, 1.0 ])

/// The result of a law that always holds, and every start that it ran from.
let private startsOf (conditions: RunConditions) (model: StableModel) =
    let starts = ConcurrentBag()

    let law =
        Law.always "any" (standing conditions) (fun moment ->
            starts.Add moment.Position
            2.0 + cos moment.Position[0])

    let result = model |> Laws.check VerifyOptions.defaults law
    result, List.ofSeq starts

let private halfRadian = 90.0 / Math.PI

let private regions = [
    test "starts fill the box and stay in it" {
        let result, starts = startsOf (within [ 2.0, 4.0; -1.0, 0.0 ]) straight.Value
        Expect.equal (starts.Length, result.Cases, result.Runs.RandomRuns) (300, 300, 150) "Half are random"
        Expect.all starts (fun x -> x[0] >= 2.0 && x[0] <= 4.0 && x[1] >= -1.0 && x[1] <= 0.0) "Inside"
        Expect.equal (starts |> List.distinctBy (fun x -> x[0] < 3.0, x[1] < -0.5)).Length 4 "In each quarter"
        expectNear 1e-15 "3/150" result.Runs.FailingShare 0.02
        Expect.stringContains (result.Describe()) "150 were random, so under 2% of the starts" "In words"
    }

    test "poses are turned by up to the angle, and so is an angle without a range" {
        let model = poseSample.Value
        let first = model.Data.Demonstrations[0].[0]

        let region =
            StartRegion.box [ 29.0, 31.0; 0.0, 2.0 ] |> StartRegion.withAngle halfRadian

        let _, starts = startsOf (RunConditions.Default.WithStarts region) model

        let hand (x: State) =
            State.From(x |> Seq.skip 2 |> Seq.take 4)

        for name, turns in
            [
                "hand", [ for x in starts -> 2.0 * acos (abs ((hand x).Dot(hand first))) ]
                "screw", [ for x in starts -> abs (x[6] - first[6]) ]
            ] do
            Expect.isTrue (List.max turns > 0.48 && List.max turns < 0.5 + 1e-9) $"The {name} turns by {List.max turns}"

        Expect.all starts (fun x -> abs ((hand x).Norm - 1.0) < 1e-12) "Unit quaternions"
    }

    test "the search turns a start as far as the angle allows" {
        let model = poseSample.Value
        let first = model.Data.Demonstrations[0].[0]

        let hand (x: State) =
            State.From(x |> Seq.skip 2 |> Seq.take 4)

        let turn (moment: Moment) =
            2.0 * acos (abs ((hand moment.Position).Dot(hand first)))

        let region =
            StartRegion.box [ 30.0, 30.0; 1.0, 1.0 ] |> StartRegion.withAngle halfRadian

        let law =
            Law.always "upright" (standing (RunConditions.Default.WithStarts region)) (turn >> (~-))

        expectNear 1e-9 "The worst turn" (Laws.check fewSamples law model).Worst 0.5
    }

    test "the default region is the box round the starts, and the largest turn from the first" {
        let turned (x: float) angle = [
            for i in 0..20 do
                let u = 1.0 - float i / 20.0
                State.Of(x * u, u, cos (angle * u / 2.0), sin (angle * u / 2.0), 0.0, 0.0)
        ]

        let region =
            (recordingOf [ turned 3.0 0.2; turned 5.0 0.9; turned 4.0 0.1 ]).WithColumns("x,y,qw,qx,qy,qz".Split ',')
            |> fit FitOptions.Task
            |> StartRegion.around

        Expect.equal (region.Low, region.High) (at 3.0 1.0, at 5.0 1.0) "The box"
        expectNear 1e-9 "The angle" region.Degrees (0.7 * 180.0 / Math.PI)
    }

    test "starts in a ball or outside the bounds are skipped and counted" {
        let conditions =
            within [ 0.0, 20.0; 10.0, 20.0 ]
            |> RunConditions.withPlacement (Placement.Default.WithObstacle(at 5.0 15.0, 3.0))
            |> RunConditions.withController 10.0 (MotionLimits.none |> MotionLimits.withBounds [ 0.0, 10.0; 0.0, 20.0 ])

        let result, starts = startsOf conditions straight.Value
        Expect.all starts (fun x -> x[0] <= 10.0 && x.DistanceTo(at 5.0 15.0) > 3.0) "None is run"

        // The bounds leave 100 of the box's 200, and the ball with its clearance takes π 3.3² = 34 of that.
        let share = 150.0 / float (150 + result.Runs.Skipped)
        Expect.isTrue (result.Cases = 300 && abs (share - 0.33) < 0.06) $"{share} of the draws were run"
    }

    test "a region of which every start is skipped does not pass" {
        let covered =
            within [ 5.0, 6.0; 15.0, 16.0 ]
            |> RunConditions.withPlacement (Placement.Default.WithObstacle(at 5.0 15.0, 3.0))

        let result, _ = startsOf covered straight.Value
        Expect.equal (result.Verdict, result.Applies) (Verdict.Fails, false) (result.Describe())
    }

    test "an empty or mis-sized region is misuse" {
        Expect.throwsT<ArgumentOutOfRangeException> (fun () -> within [ 1.0, 0.0 ] |> ignore) "Empty"

        let message =
            Expect.throwsC (fun () -> startsOf (within [ 0.0, 1.0 ]) straight.Value |> ignore) _.Message

        Expect.stringContains message "Expected a region of 2 coordinates, but got 1" "The sizes"
    }

    test "so is a trial without a start, or of another model's states" {
        for steps in [ []; [ Waypoint(0, 0.0, State.Of 1.0, 0.0, false) ] ] do
            Expect.throwsT<ArgumentException>
                (fun () -> straight.Value |> Trial.ofSteps true steps |> ignore)
                $"{steps}"
    }
]

let private search = [
    test "the search finds a disc that holds one start in 10,000, whatever the seed" {
        let radius = sqrt (1e-4 / Math.PI)

        let law =
            Law.always "clear" unitSquare (fun moment -> moment.Position.DistanceTo(at 0.31 0.77) - radius)

        for seed in 1..20 do
            let result = straight.Value |> Laws.check (VerifyOptions.Default.WithSeed seed) law
            Expect.isTrue (result.Witness.DistanceTo(at 0.31 0.77) < radius) $"Seed {seed}: {result.Describe()}"
    }

    test "it climbs a narrow peak beside a wide one that is nearly as high" {
        let height (x: State) =
            max (0.9 - 0.2 * x.DistanceTo(at 0.2 0.2)) (1.0 - 1.5 * x.DistanceTo(at 0.8 0.7))

        let law = Law.always "low" unitSquare (fun moment -> 0.97 - height moment.Position)

        let found =
            [ 1..20 ]
            |> List.filter (fun seed -> (law.Check(straight.Value, VerifyOptions.Default.WithSeed seed)).Margin < 0.0)

        // The peak passes 0.97 on 0.13% of the square, which 300 random starts hit in a third of the tries.
        Expect.isGreaterThanOrEqual found.Length 16 "In 8 of 10"
    }

    test "random failures are counted, and leave no claim of confidence" {
        let result =
            check (Law.always "left" unitSquare (fun moment -> 0.5 - moment.Position[0]))

        Expect.isTrue (abs (result.Runs.RandomFailures - 75) < 20) $"{result.Runs.RandomFailures} of 150"
        Expect.equal (result.Runs.FailingShare, result.Margin) (1.0, -0.5) "The worst start is on the edge"
    }

    test "a witness replays to the digit, as a run and as a check" {
        let model = guidedSample.Value
        let law = Law.always "low" controlled (fun moment -> 10.0 - moment.Position[1])
        let result = model |> Laws.check (VerifyOptions.Default.WithRuns 12) law

        let trial =
            controlled
            |> RunConditions.run result.Witness model
            |> Result.defaultWith (string >> failwith)

        let highest = trial.Moments |> Seq.maxBy (fun moment -> moment.Position[1])
        Expect.equal (10.0 - highest.Position[1], highest) (result.Margin, result.Runs.Moment) "The run"
        Expect.equal (model |> Laws.checkAt result.Witness law).Worst result.Worst "The check"
        Expect.stringContains (result.Describe()) $"conditions.Run(model, %A{result.Witness})" "The expression"
    }

    test "progress rises to 1, and cancelling stops the search" {
        let runs, shares = ref 0, ResizeArray()

        let law =
            Law.always "any" unitSquare (fun _ -> float (Interlocked.Increment &runs.contents))

        let options = fewSamples |> Laws.including law

        straight.Value
        |> Laws.verifyReporting shares.Add CancellationToken.None options
        |> ignore

        Expect.isAscending shares "In order"
        Expect.isTrue (shares.Count > 30 && Seq.last shares = 1.0) $"{shares.Count} reports"

        use source = new CancellationTokenSource()

        let cancelHalfway share =
            if share > 0.5 then
                source.Cancel()

        runs.Value <- 0

        Expect.throwsT<OperationCanceledException>
            (fun () ->
                straight.Value
                |> Laws.checkReporting cancelHalfway source.Token options law
                |> ignore)
            "Cancelled"

        Expect.isTrue (runs.Value > 100 && runs.Value < 200) $"After {runs.Value} runs"
    }
]

[<Tests>]
let tests = testList "starts of runs" (regions @ search)
