module StableGp.Tests.RunningTests

open System
open Expecto
open MathNet.Numerics.LinearAlgebra
open StableGp
open StableGp.FSharp
open StableGp.Tests.Motions

let private start = at 70.0 90.0

[<Tests>]
let tests =
    testList "running" [
        test "a run reports why it ended" {
            let run options =
                guidedSample.Value |> StableModel.simulateWith options start

            let limited = run (RunOptions.defaults |> RunOptions.withMaxSteps 3)

            Expect.equal
                (limited.End, limited.Waypoints.Count, Run.tryArrival limited)
                (RunEnd.StepLimit, 4, None)
                "Three steps"

            let distances =
                run (RunOptions.defaults |> RunOptions.withStopRadius 20.0)
                |> Run.path
                |> Seq.map (State.distance (at 0.0 0.0))

            Expect.equal
                (Seq.findIndex (fun d -> d <= 20.0) distances)
                (Seq.length distances - 1)
                "It stops at the radius"
        }

        test "a run from the goal is only the goal" {
            let model = guidedSample.Value

            Expect.sequenceEqual
                (model |> StableModel.simulate model.Data.Goal |> Run.path)
                [ model.Data.Goal ]
                "No step"

            Expect.equal (Seq.length (model.Setpoints(model.Data.Goal, 100.0, RunOptions.Default))) 1 "One setpoint"
        }

        test "the orbit is lazy, agrees with the run and stays at the goal" {
            let model = guidedSample.Value

            let path, orbit =
                model |> StableModel.simulate start |> Run.path, model |> StableModel.orbit start

            Expect.sequenceEqual (Seq.take path.Count orbit) path "The same states"
            Expect.equal (Seq.item 500 orbit) model.Data.Goal "For ever"
        }

        test "a moved goal translates the motion" {
            let model, shift = guidedSample.Value, at 300.0 -40.0
            let moved = model |> StableModel.withGoal shift

            for a, b in
                Seq.zip (StableModel.orbit start model) (StableModel.orbit (start.Plus shift) moved)
                |> Seq.take 60 do
                expectNear 1e-7 "translated" (a.Plus(shift).DistanceTo b) 0.0
        }

        test "a speed limit takes more time and moves no waypoint" {
            let run options =
                (guidedSample.Value |> StableModel.simulateWith options start).Waypoints

            let free, slow =
                run RunOptions.defaults, run (RunOptions.defaults |> RunOptions.withMaxSpeed 40.0)

            Expect.sequenceEqual (slow |> Seq.map _.State) (free |> Seq.map _.State) "The same waypoints"
            Expect.isGreaterThan (Seq.last slow).Time (Seq.last free).Time "Later"

            Expect.exists
                (Seq.pairwise slow)
                (fun (a, b) -> abs (b.Time - a.Time - 0.08) < 1e-12)
                "Slow stretches keep their time"
        }

        test "setpoints pass through the waypoints, from rest to rest" {
            let model = guidedSample.Value

            let points =
                model |> StableModel.setpoints RunOptions.defaults 100.0 start |> Seq.toArray

            for waypoint in model |> StableModel.waypoints RunOptions.defaults start do
                expectNear 1e-9 "on the waypoint" (points[8 * waypoint.Step].Position.DistanceTo waypoint.State) 0.0
                Expect.equal points[8 * waypoint.Step].Step waypoint.Step "With its number"

            Expect.equal [ points[0].Velocity; (Array.last points).Velocity ] [ at 0.0 0.0; at 0.0 0.0 ] "At rest"
        }

        test "a pushed follower plans from where it is, and arrives" {
            let model, options = guidedSample.Value, RunOptions.defaults

            let advance (stretch: Stretch) _ =
                let push = at 0.0 (if stretch.Step = 20 then -30.0 else 0.0)
                let measured = stretch.Transition.Next.Plus push
                let next = model |> Follower.advance options stretch measured
                Expect.equal (Follower.at next.StartTime next).Position measured "It starts at the measured state"
                next

            let last =
                Seq.scan advance (Follower.start options start model) [ 1..200 ]
                |> Seq.find _.IsLast

            Expect.isTrue (model.HasArrived(last.Transition.Next, options)) "Arrived"
        }

        test "the span overload takes the same step and allocates nothing" {
            for model in [ guidedSample.Value; paperSample.Value ] do
                let next = Array.zeroCreate 2

                for x in Subject.Of(model, fewSamples).Samples 200 do
                    let expected = model.Step x
                    let before = GC.GetAllocatedBytesForCurrentThread()
                    let corrected = model.Step(x.Span, Span next)
                    let allocated = GC.GetAllocatedBytesForCurrentThread() - before
                    Expect.equal (state next, corrected, allocated) (expected.Next, expected.Corrected, 0L) $"From {x}"
        }

        test "a step never fails, however far or near" {
            for model in [ guidedSample.Value; paperSample.Value ] do
                for size in [ 5e-324; 1e-200; 1e100; 1e200; Double.MaxValue ] do
                    let step = model.Step(at size -size)
                    Expect.all (Seq.append step.Next step.Nominal) Double.IsFinite $"From {size}"
                    Expect.isLessThanOrEqual step.NextValue step.Value "V does not rise"
        }

        test "misuse throws, with what was expected" {
            let message (x: State) =
                Expect.throwsC (fun () -> guidedSample.Value.Step x |> ignore) _.Message

            Expect.stringContains (message (State.Of 1.0)) "2 coordinates, but got 1" "Dimension"
            Expect.stringContains (message (at nan 0.0)) "finite" "NaN"
        }

        test "Math.NET conversions copy, with one state a row" {
            let matrix =
                CreateMatrix.DenseOfRowArrays [| [| 1.0; 2.0 |]; [| 3.0; 4.0 |]; [| 5.0; 6.0 |] |]

            let states = (Demonstration.ofMatrix matrix).States
            Expect.equal (StateList.toMatrix states) matrix "Round trip"
            matrix.Clear()
            Expect.equal (State.toVector states[1] |> State.ofVector |> State.toList) [ 3.0; 4.0 ] "A copy"
        }
    ]
