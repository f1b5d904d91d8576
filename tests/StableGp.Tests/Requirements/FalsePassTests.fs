/// Claims that are false, or that nothing shows, and that a careless check would pass.
module StableGp.Tests.FalsePassTests

open Expecto
open FsCheck
open FsCheck.FSharp
open StableGp
open StableGp.FSharp
open StableGp.Testing
open StableGp.Tests.Motions
open StableGp.Tests.Subjects
open StableGp.Tests.Trials
open StableGp.Tests.Picking
open StableGp.Tests.Stating

/// It sticks until its setpoint is half a unit away, and then slips there in one tick.
let private sticking =
    SimulatedRobot.create 0 (fun slips robot sent ->
        if robot.DistanceTo sent.Position > 0.5 || sent.IsDone then
            slips + 1, sent.Position
        else
            slips, robot)

let private robots = [
    test "speed is the robot's, and a moment keeps the setpoint's beside it" {
        let limited =
            RunConditions.defaults
            |> RunConditions.withController 20.0 (MotionLimits.None.WithSpeed 1.0)

        let slipping = limited |> RunConditions.withSimulatedRobot sticking
        Expect.equal (check (stated limited "speed <= 1.001")).Verdict Verdict.Holds "Without a robot"

        let result = check (stated slipping "speed <= 1.001")
        Expect.isTrue (result.Verdict = Verdict.Fails && result.Runs.Moment.RobotSpeed > 10.0) (result.Describe())
        Expect.equal (check (Law.always "told" slipping (fun m -> 1.001 - m.Speed))).Verdict Verdict.Holds "Setpoint"
    }

    test "a run goes on until a slow robot has settled, and is done only then" {
        let slow =
            controlled |> RunConditions.withSimulatedRobot (SimulatedRobot.lagging 0.8 0.0)

        let trial = slow.Run(straight.Value, at 10.0 0.0) |> succeeded
        let told, last = trial.Moments |> Seq.find _.Setpoint.IsDone, Seq.last trial.Moments
        Expect.isGreaterThan told.Position.Norm 0.1 "Over 1% away when the controller is done"
        Expect.isTrue (trial.Arrived && trial.RobotArrived && last.Position.Norm < 1e-3) $"{last}"

        let result = check (stated slow "done implies abs(x) <= 0.001")
        Expect.equal (result.Verdict, result.Runs.Moment.Time) (Verdict.Holds, last.Time) "Done"
    }

    test "a robot that overshoots the goal has not settled as it passes" {
        let spring =
            SimulatedRobot.create (at 0.0 0.0) (fun velocity robot sent ->
                let next = velocity + 0.05 * (9.0 * (sent.Position - robot) - 1.0 * velocity)
                next, robot + 0.05 * next)

        let result = check (stated (controlled.WithSimulatedRobot spring) "x >= -0.05")
        Expect.equal (result.Verdict, result.Runs.Fault) (Verdict.Fails, "") (result.Describe())
    }

    test "a robot that stops short breaks every law, though its setpoint arrived" {
        let short =
            controlled |> RunConditions.withRobot (fun _ sent -> sent.Position + at 0.5 0.0)

        let trial = short.Run(straight.Value, at 10.0 0.0) |> succeeded
        Expect.equal (trial.Arrived, trial.RobotArrived) (true, false) "The trial"

        for law in [ stated short "y <= 1"; Law.forRuns "any" "" 0.0 short (fun _ -> 0.0) ] do
            Expect.equal
                ((check law).Verdict, (check law).Runs.Fault)
                (Verdict.Fails, "the robot ends 0.5 from the goal")
                "Why"
    }

    test "a lagging robot follows the equation of a first-order system with a dead time" {
        for lag, delay in [ 0.0, 0.0; 0.3, 0.0; 0.0, 0.1; 0.2, 0.125 ] do
            let conditions = controlled.WithSimulatedRobot(SimulatedRobot.lagging lag delay)

            let rows =
                Array.ofSeq (conditions.Run(straight.Value, at 10.0 0.0) |> succeeded).Moments

            let sent (time: float) =
                let tick = max 0.0 (time * 20.0)

                let x (i: float) =
                    rows[min (int i) (rows.Length - 1)].Setpoint.Position[0]

                x (floor tick) + (tick - floor tick) * (x (floor tick + 1.0) - x (floor tick))

            for before, now in Array.pairwise rows do
                let input = sent (now.Time - delay)
                let expected = input + (before.Position[0] - input) * exp (-0.05 / lag)
                expectNear 1e-9 $"x at {now.Time} s" now.Position[0] expected
                expectNear 1e-9 "The speed" now.RobotSpeed (abs (now.Position[0] - before.Position[0]) * 20.0)
    }
]

let private shownByNothing = [
    test "an implication whose premise never holds fails, with no margin of confidence" {
        let law = stated RunConditions.defaults "gripper < -1 implies speed < 0.001"
        let result = law.Check(picking.Value, VerifyOptions.Default.WithRuns 8)

        Expect.equal
            (result.Verdict, result.Runs.Status, result.Applies, result.Runs.FailingShare)
            (Verdict.Fails, RequirementStatus.NeverApplied, false, 1.0)
            "The result"

        Expect.stringContains
            (failure (LawProperties.OnModel(law, picking.Value)))
            "gripper < -1 held in none"
            "Property"
    }

    test "one that applies in only some runs passes, also as a property" {
        let law = stated (within [ 9.0, 11.0; 0.0, 0.0 ]) "x > 10.9 implies t < 1"
        Expect.equal (check law).Verdict Verdict.Holds "The law"
        passes (LawProperties.OnModel(law, straight.Value))
    }

    test "a region that is mostly skipped fails, and one that is mostly free passes" {
        let beside (radius: float) =
            within [ 19.0, 21.0; 9.0, 11.0 ]
            |> RunConditions.withPlacement (Placement.Default.WithObstacle(at 21.0 11.0, radius))
            |> fun conditions -> stated conditions "x <= 99"

        let result = check (beside 1.9)
        Expect.equal (result.Verdict, result.Runs.Status) (Verdict.Fails, RequirementStatus.MostlySkipped) "Mostly"
        Expect.stringContains (failure (LawProperties.OnModel(beside 1.9, straight.Value))) "not shown" "Property"
        Expect.equal (check (beside 1.0)).Verdict Verdict.Holds "A quarter"
        passes (LawProperties.OnModel(beside 1.0, straight.Value))
    }

    test "a generated placement counts beside the law's own" {
        let moved = Placement.Default.WithKeyPose(1, state [ 0.75; -0.2; 0.05 ])
        let generated = Gen.constant moved |> Arb.fromGen

        let withBall (centre: State) =
            RunConditions.Default.WithPlacement(Placement.Default.WithObstacle(centre, 0.02))

        let said conditions =
            failure (LawProperties.OnPlacements(stated conditions "x <= 0.6", picking.Value, generated))

        Expect.stringContains (said (withBall (state [ 2.0; 2.0; 2.0 ]))) "the margin is -0.1" "The grasp is moved"
        Expect.stringContains (said (withBall release)) "refused" "And the law's ball stays"
    }

    test "a demanded law fails where it is not promised, or gives only a warning" {
        let parametric = FitOptions.Paper.WithLyapunov LyapunovFamily.Quadratic

        for law, model, lenient in
            [
                Laws.Bellman, fit parametric (Sample.Strokes()), Verdict.NotPromised
                Laws.Convergence, creeping.Value, Verdict.Warning
            ] do
            let verdictOf (one: Law) = one.Check(model, fewSamples).Verdict
            Expect.equal (verdictOf law, verdictOf (Law.demanded law)) (lenient, Verdict.Fails) law.Name
            Expect.stringContains (failure (LawProperties.OnModel(Law.demanded law, model))) law.Name "Property"
    }
]

[<Tests>]
let tests = testList "no false pass" (robots @ shownByNothing)
