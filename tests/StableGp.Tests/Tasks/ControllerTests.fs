/// The controller with particular robots. The property suite tries its limits on generated ones.
module StableGp.Tests.ControllerTests

open System
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.Testing
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops
open StableGp.Tests.Steering

/// What the manual allows for a smooth start and a smooth stop, in steps of the model.
let private stepsToStart, stepsToStop = 2.5, 1.5

[<Tests>]
let tests =
    testList "controller" [
        test "it keeps the demonstrated path and timing, and ends exactly at the goal, at rest" {
            expectPath calm.Value
            expectArrival controller.Value calm.Value
            let step = oneLoop.Value.Data.TimeStep

            let nearestTo k =
                calm.Value |> Array.minBy (fun x -> x.Setpoint.Position.DistanceTo(shown().[k]))

            // Once it has gathered speed, it loses no more time.
            let delay = (nearestTo 5).Setpoint.Time - 5.0 * step
            Expect.isLessThan delay (stepsToStart * step) "The smooth start"

            for k in 5..10..85 do
                let nearest = nearestTo k
                Expect.isLessThan (abs (nearest.Setpoint.Time - delay - float k * step)) 0.1 "On time"
                expectNear 0.01 "progress" nearest.Setpoint.Progress oneLoop.Value.Data.Progress[0].[k]

            for before, after in Array.pairwise calm.Value do
                let slope = (after.Setpoint.Position - before.Setpoint.Position) * 200.0
                expectNear 1e-5 "the velocity" (slope.DistanceTo after.Setpoint.Velocity) 0.0
        }

        test "once done, it stays done and at the goal" {
            let last = Array.last calm.Value

            let later =
                List.scan (fun run _ -> controller.Value |> Controller.tick (at 0.5 -0.5) run |> fst) last [ 1..50 ]

            Expect.all later (fun x -> x.Setpoint.IsDone && x.Setpoint.Position = last.Setpoint.Position) "At rest"
        }

        test "under a tight speed limit it slows down, and takes little longer than the limit needs" {
            let slow = under (limits.WithSpeed 20.0)
            let run = control (fun _ setpoint -> setpoint) slow
            expectPath run
            expectArrival slow run

            let needed =
                shown ()
                |> Seq.pairwise
                |> Seq.sumBy (fun (a, b) -> max oneLoop.Value.Data.TimeStep (a.DistanceTo b / 20.0))

            Expect.isLessThan (seconds run) (1.12 * needed) "The time"
        }

        test "a pause that moves only by round-off takes its time, and no more" {
            let model =
                recorded "x,y" (fun _ u -> [
                    min u 0.3 + max 0.0 (u - 0.7)
                    (if u > 0.35 && u < 0.65 then 1e-22 * sin (90.0 * u) else 0.0)
                ])
                |> task

            let run =
                Controller.Create(model, 100.0, MotionLimits.None).Value
                |> control (fun _ x -> x)

            let extra = (seconds run - 4.0) / model.Data.TimeStep
            Expect.isTrue (extra >= 0.0 && extra <= stepsToStart + stepsToStop) $"It takes {extra} steps more"
        }

        test "lag and noise that leave room to stop within the lead change nothing" {
            let random, seen =
                Random 1, Collections.Generic.Queue(List.replicate 6 (startOf oneLoop.Value))

            let late _ setpoint =
                seen.Enqueue setpoint
                shaken 0.001 random oneLoop.Value.Data (seen.Dequeue())

            Expect.equal (positions (control late controller.Value)) (positions calm.Value) "The same setpoints"
        }

        test "the goal can move at every tick, within the limits" {
            for model in [ oneLoop.Value; guidedSample.Value ] do
                let mutable current = Controller.Create(model, 200.0, limits) |> succeeded
                let run = ResizeArray [ current.Start(startOf model) |> succeeded ]

                while run[run.Count - 1].Status <> ControlStatus.Done && run.Count < 10_000 do
                    if run.Count > 300 && run.Count <= 400 then
                        current <- current.WithGoal(at 0.2 -0.1 * float (run.Count - 300)) |> succeeded

                    run.Add(current.Tick(run[run.Count - 1], run[run.Count - 1].Setpoint.Position))

                Expect.equal current.Model.Data.Goal (at 20.0 -10.0) "The goal has moved"
                expectArrival current (run.ToArray())
        }

        test "the tick on a buffer gives the same setpoints, and allocates nothing" {
            let subject = controller.Value

            let buffer, output =
                Array.zeroCreate subject.BufferLength, Array.zeroCreate subject.OutputLength

            let run (expected: ControllerState[]) (measure: float[][]) =
                subject.CopyTo(expected[0], Span buffer)
                let before = GC.GetAllocatedBytesForCurrentThread()

                for measured in measure do
                    subject.Tick(Span buffer, ReadOnlySpan measured, Span output) |> ignore

                GC.GetAllocatedBytesForCurrentThread() - before

            let expected = troubled 500 900 (fun _ -> at -60.0 90.0)

            let measured =
                Array.init 1400 (fun i ->
                    if i >= 500 && i < 900 then
                        [| -60.0; 90.0 |]
                    else
                        Seq.toArray expected[i].Setpoint.Position)

            run expected measured |> ignore
            Expect.equal (run expected measured) 0L "Bytes"
            let last = expected[1400].Setpoint
            Expect.sequenceEqual output [ yield! last.Position; yield! last.Velocity; last.Progress ] "The output"
        }

        test "limits that cannot hold are refused" {
            let create limits =
                Controller.Create(oneLoop.Value, 200.0, limits)

            let box low =
                limits |> MotionLimits.withBounds [ -200.0, 50.0; low, 60.0 ]

            create (limits.WithSpeed(1.0, 2.0, 3.0))
            |> refused [ "one number or 2, but got 3" ]

            create (limits.WithTurnSpeed 1.0) |> refused [ "no orientation" ]

            create (limits |> MotionLimits.withBounds [ 0.0, 1.0 ])
            |> refused [ "2 ranges, but got 1" ]

            create (box 1.0) |> refused [ "the goal"; "y = 0 is outside" ]
            create (box -1.0) |> refused [ "demonstration"; "outside the bounds -1:60" ]
            (under (box -20.0)).Start(at -120.0 70.0) |> refused [ "the start"; "y = 70" ]
            controller.Value.Start(at nan 0.0) |> refused [ "NaN" ]

            for bad in [ 0.0; -1.0; nan ] do
                Expect.throwsC (fun () -> limits.WithJerk bad |> ignore) (fun e -> e :? ArgumentException)
                |> fun isMisuse -> Expect.isTrue isMisuse $"{bad}"
        }

        test "the kit's check finds each kind of breach, with its size" {
            let breaches (subject: Controller) (path: State list) = [
                for found in LimitCheck.Breaches(subject, StateList.From path) ->
                    found.Limit, found.Tick, Math.Round(found.Share, 6)
            ]

            Expect.equal
                (breaches controller.Value [ at 0.0 0.0; at 0.0 3.0 ])
                [ "speed", 1, 2.0; "acceleration", 1, 40.0; "jerk", 1, 240.0 ]
                "A jump"

            let walled =
                MotionLimits.none |> MotionLimits.withBounds [ -200.0, 50.0; -20.0, 60.0 ]

            let placed =
                oneLoop.Value.Place(Placement.Default.WithObstacle(at 40.0 -15.0, 9.0)).Value

            let fenced = Controller.Create(placed, 200.0, walled).Value

            let names =
                breaches fenced [ at 0.0 0.0; at 40.0 -21.0 ]
                |> List.map (fun (name, _, _) -> name)

            Expect.equal names [ "bounds"; "obstacle" ] "A place"

            let hand = task (recorded "qw,qx,qy,qz" (fun _ u -> aboutZ (90.0 * u)))

            let turning =
                Controller.Create(hand, 1.0, MotionLimits.None.WithTurnSpeed(1.0, 1.0, Math.PI / 6.0)).Value

            Expect.equal
                (breaches turning [ state (aboutZ 0.0); state (aboutZ 90.0) ])
                [ "turn speed", 1, 3.0 ]
                "A turn"
        }
    ]
