/// Laws about whole runs: what they measure.
module StableGp.Tests.RunLawTests

open System
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.Testing
open StableGp.Tests.Motions
open StableGp.Tests.Subjects
open StableGp.Tests.Trials

let private measures = [
    for name, law, margin, time in
        [
            "always", Law.always "a" RunConditions.defaults (fun m -> abs (m.Position[0] - 3.0) - 0.5), -0.5, 7.0
            "eventually", Law.eventually "e" RunConditions.defaults (fun m -> 0.5 - abs (m.Position[0] - 3.0)), 0.5, 7.0
            "by a deadline that is met", Law.by "b" 7.0 RunConditions.defaults (fun m -> 3.5 - m.Position[0]), 0.5, 7.0
            "by one that is missed", Law.by "b" 6.9 RunConditions.defaults (fun m -> 3.5 - m.Position[0]), -0.5, 6.0
            "a deadline for the end", Law.always "t" RunConditions.defaults (fun m -> 9.0 - m.Time), -1.0, 10.0
            "a whole run", Law.forRuns "w" "" 12.0 RunConditions.defaults (fun t -> float t.Moments.Count), 1.0, 10.0
        ] do
        test $"the margin and its time are known on a straight motion: {name}" {
            let result = check law
            expectNear 1e-8 "The margin" result.Margin margin

            Expect.equal
                (result.Runs.Moment.Time, result.Witness, result.Cases)
                (time, at 10.0 0.0, 1)
                "When and whence"

            Expect.equal result.Verdict (if margin > 0.0 then Verdict.Holds else Verdict.Fails) "The verdict"
            Expect.equal result.Runs.FailingShare 1.0 "One start says nothing of others"
        }

    test "a moment has the speed of its step, and V" {
        let model =
            recordingOf [ [ at 9.0 4.0; at 6.0 0.0; at 0.0 0.0 ] ] |> fit FitOptions.Guided

        let trial = RunConditions.Default.Run(model, at 9.0 4.0) |> succeeded

        for moment, speed in Seq.zip trial.Moments [ 0.0; 5.0; 6.0 ] do
            expectNear 1e-8 "The speed" moment.Speed speed
            expectNear 1e-8 "V" moment.Value (model.Value moment.Position)
    }

    test "angles count towards the speed only where there are no positions" {
        let speed (angles: string list) =
            let model =
                (recordingOf [ line 10 (at 0.3 0.4) (at 0.0 0.0) ]).WithColumns [ "a"; "b" ]
                |> fit (FitOptions.Task.WithPreparation(PrepareOptions.Task.WithAngles angles))

            (RunConditions.Default.Run(model, at 0.3 0.4) |> succeeded).Moments[1].Speed

        expectNear 1e-9 "One position" (speed [ "b" ]) 0.03
        expectNear 1e-9 "None" (speed [ "a"; "b" ]) 0.05
    }

    test "a margin of 0 holds, and NaN at any moment does not" {
        let lost (moment: Moment) = if moment.Time = 4.0 then nan else 1.0
        Expect.equal (check (Law.always "zero" RunConditions.defaults (fun _ -> 0.0))).Verdict Verdict.Holds "Zero"

        for make in [ Law.always; Law.eventually ] do
            let result = check (make "lost" RunConditions.defaults lost)
            Expect.equal (result.Verdict, result.Runs.Moment.Time) (Verdict.Fails, 4.0) "NaN"
    }

    test "a run that does not arrive breaks a law whose margin is kept" {
        let held = controlled |> RunConditions.withRobot (fun robot _ -> robot)
        let beside = within [ 9.0, 9.0; 3.0, 3.0 ]

        for model, conditions in [ straight.Value, held; creeping.Value, beside ] do
            let result =
                model |> Laws.check fewSamples (Law.always "kept" conditions (fun _ -> 1.0))

            Expect.equal (result.Verdict, result.Margin) (Verdict.Fails, -infinity) "Broken"
            Expect.stringContains (LawResult.describe result) "does not arrive: it ends" "Why"
    }

    test "so does a run that is blocked, with the controller's reason" {
        let corridor =
            MotionLimits.none |> MotionLimits.withBounds [ -1.0, 21.0; -1.0, 1.0 ]

        // The ball is beside no demonstrated state, and fills the corridor between this start and them.
        let walled =
            within [ 20.0, 20.0; 0.0, 0.0 ]
            |> RunConditions.withPlacement (Placement.Default.WithObstacle(at 16.0 0.0, 2.0))
            |> RunConditions.withController 20.0 corridor

        let result = check (Law.always "kept" walled (fun _ -> 1.0))
        Expect.equal result.Verdict Verdict.Fails "Broken"
        Expect.isMatch result.Runs.Fault "from the goal: .*obstacle" "Why"
    }

    test "so does a run that is refused, with the reason" {
        let bent =
            RunConditions.defaults
            |> RunConditions.withPlacement (Placement.Default.WithKeptShape())

        let result = check (Law.always "kept" bent (fun _ -> 1.0))
        Expect.equal result.Verdict Verdict.Fails "Broken"
        Expect.stringContains result.Runs.Fault "needs a model with progress" "Why"
    }

    test "the placement and the limits reach the runs" {
        let conditions =
            RunConditions.defaults
            |> RunConditions.withPlacement (Placement.Default.WithGoal(at 0.0 5.0))
            |> RunConditions.withController 20.0 (MotionLimits.None.WithSpeed 0.25)

        let result =
            check (Law.forRuns "time" "" 1e3 conditions (fun trial -> (Seq.last trial.Moments).Time))

        Expect.equal (result.Witness, result.Runs.Moment.Position) (at 10.0 5.0, at 0.0 5.0) "From and to"
        Expect.isTrue (result.Worst >= 40.0 && result.Verdict = Verdict.Holds) $"10 units take {result.Worst} s"
    }

    test "a robot's run is not given up while it gains, however slowly" {
        let slow =
            RunConditions.defaults
            |> RunConditions.withController 1.0 (MotionLimits.None.WithSpeed 0.01)
            |> RunConditions.withRobot (fun _ sent -> sent.Position)

        let trial = slow.Run(straight.Value, at 10.0 0.0) |> succeeded
        Expect.isTrue (trial.Arrived && (Seq.last trial.Moments).Time >= 1000.0) $"{trial}"
    }

    test "with a robot, a moment is where the robot is" {
        let sagging =
            controlled
            |> RunConditions.withRobot (fun _ sent -> sent.Position - at 0.0 0.01)

        let lowest conditions =
            check (Law.always "level" conditions (fun moment -> moment.Position[1]))

        expectNear 1e-9 "Without" (lowest controlled).Margin 0.0
        Expect.isTrue ((lowest sagging).Margin <= -0.01 && (lowest sagging).Runs.Fault = "") "It sags, and arrives"

        Expect.throwsT<InvalidOperationException>
            (fun () -> RunConditions.Default.WithRobot(fun robot _ -> robot) |> ignore)
            "A robot needs a controller"
    }

    test "the test kit's robots close the loop, and one that lags is behind its setpoint" {
        let lead kind =
            let conditions = controlled.WithSimulatedRobot(Robot(kind, 1))
            -(check (Law.always "near" conditions (fun m -> -m.Position.DistanceTo m.Setpoint.Position))).Margin

        Expect.equal (lead RobotKind.Obedient) 0.0 "Obedient"
        Expect.isTrue (lead RobotKind.Lagging > 0.01 && lead RobotKind.Lagging < 2.0) "Lagging"
    }

    test "a margin that throws gives the start, the moment and the exception" {
        let law =
            Law.always "odd" RunConditions.defaults (fun m -> if m.Time = 3.0 then raise (TimeoutException()) else 1.0)

        match Expect.throwsC (fun () -> check law |> ignore) id with
        | :? MeasureException as error ->
            Expect.equal (error.State, error.InnerException :? TimeoutException) (at 10.0 0.0, true) "Both"
            Expect.stringContains error.Message "3 s into the run from State.Of(10.0, 0.0)" "The moment"
        | other -> failtest $"{other}"
    }
]

[<Tests>]
let tests = testList "laws about runs" measures
