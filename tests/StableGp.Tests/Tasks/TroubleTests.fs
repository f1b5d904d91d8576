/// The controller with robots that are held, pushed or lost from sight.
module StableGp.Tests.TroubleTests

open System
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops
open StableGp.Tests.Steering

[<Tests>]
let tests =
    testList "controller in trouble" [
        test "it waits within the lead for a blocked arm, and then goes on" {
            let run = troubled 500 1100 id
            let blocked = run[500].Setpoint.Position
            Expect.all run[500..1100] (fun x -> x.Setpoint.Position.DistanceTo blocked <= 10.0) "At every tick"
            Expect.equal run[1100].Status ControlStatus.Waiting "It says so"
            Expect.isGreaterThan (seconds run) (seconds calm.Value + 2.5) "No time is made up"
            expectArrival controller.Value run
        }

        test "it comes to rest within the lead, however far an arm is pushed and held" {
            for push in [ 4.0; 8.0; 12.0; 16.0; 24.0 ] do
                // The hand that holds it trembles a little.
                let held tick =
                    calm.Value[500].Setpoint.Position + at 0.0 (push + 0.1 * sin (float tick))

                let robot tick setpoint =
                    if tick >= 500 && tick < 1100 then held tick else setpoint

                let run = control robot controller.Value

                for x in run[900..1100] do
                    Expect.isLessThanOrEqual (x.Setpoint.Position.DistanceTo(held 0)) 10.0 $"Near, after {push}"
                    Expect.isLessThan x.Setpoint.Velocity.Norm 3.0 $"It does not swing to and fro, after {push}"
        }

        test "it does not follow an arm that sags by more than the lead" {
            for sag in [ 9.6; 12.0; 30.0 ] do
                let robot tick (setpoint: State) =
                    if tick >= 500 && tick < 1500 then
                        setpoint - at 0.0 sag
                    else
                        setpoint

                let run = control robot controller.Value
                let sunk = run[500].Setpoint.Position[1] - run[1500].Setpoint.Position[1]
                Expect.isLessThan sunk (2.0 * sag) $"It stops, with a sag of {sag}"
                Expect.equal run[1500].Status ControlStatus.Waiting "And says so"
                expectArrival controller.Value run
        }

        test "it follows an arm that is dragged far away" {
            for speed in [ 0.1; 0.4; 0.7 ] do
                let dragged tick =
                    calm.Value[500].Setpoint.Position + at 0.0 (speed * float (min tick 1000 - 500))

                let robot tick setpoint =
                    if tick >= 500 && tick < 1300 then
                        dragged tick
                    else
                        setpoint

                let run = control robot controller.Value
                let lead = run[1300].Setpoint.Position.DistanceTo(dragged 1300)
                Expect.isLessThanOrEqual lead 10.0 $"At {speed} a tick"
        }

        test "it yields to a pushed arm, leads it back, and leaves nothing out" {
            let push = at 0.0 40.0
            let run = troubled 500 900 (fun stopped -> stopped + push)
            let lead = run[900].Setpoint.Position.DistanceTo(run[500].Setpoint.Position + push)
            Expect.isLessThanOrEqual lead 10.0 "The setpoint has come to the arm"
            let path = Seq.toArray (positions run)
            Expect.isLessThan (shown () |> Seq.map (distanceTo path) |> Seq.max) (0.01 * diagonal ()) "The whole path"
            expectArrival controller.Value run
        }

        test "one wild measurement does not send the setpoint after it" {
            let run = troubled 500 501 (fun _ -> at 1e6 1e6)
            let path = shown ()
            Expect.all run (fun x -> distanceTo path x.Setpoint.Position < 0.03 * diagonal ()) "It only stumbles"
            expectArrival controller.Value run
        }

        test "a measurement that is NaN makes it brake and say so, also while it yields" {
            for measure in
                [
                    (fun tick (x: State) -> if tick >= 500 && tick < 600 then at nan 0.0 else x)
                    (fun tick x ->
                        if tick >= 480 && tick < 500 then at 0.0 500.0
                        elif tick >= 500 && tick < 600 then at 0.0 infinity
                        else x)
                ] do
                let run = control measure controller.Value
                Expect.all run[501..600] (fun x -> x.Status = ControlStatus.Braking) "It says so"
                Expect.all run[540..600] (fun x -> x.Setpoint.Velocity.Norm < 1e-9) "It has stopped"
                expectArrival controller.Value run
        }

        test "bounds hold when the arm is pushed through them" {
            let boxed =
                under (limits |> MotionLimits.withBounds [ -infinity, infinity; -8.0, 52.0 ])

            let run =
                boxed
                |> control (fun tick x -> if tick > 300 && tick < 600 then at x[0] -90.0 else x)

            expectNear 0.01 "it reaches the table" (run |> Seq.map _.Setpoint.Position[1] |> Seq.min) -8.0
            expectArrival boxed run
        }
    ]
