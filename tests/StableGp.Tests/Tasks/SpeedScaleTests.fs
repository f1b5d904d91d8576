/// Runs that are slowed, paused and sped up, and their specification.
module StableGp.Tests.SpeedScaleTests

open System
open Expecto
open StableGp
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops
open StableGp.Tests.Picking
open StableGp.Tests.Tabletop

let private specification =
    lazy RunSpecification.Of(tabletop.Value).WithLimits(panda).WithRate 100.0

/// An obedient run whose scale is set at some ticks.
let private scaled (controller: Controller) (scales: (int * float) list) =
    scripted 20_000 controller (startOf controller.Model) (fun tick same run ->
        let due = scales |> List.filter (fst >> (=) tick) |> List.map snd
        same, List.fold (fun run scale -> same.WithSpeedScale(run, scale)) run due, run.Setpoint.Position)

[<Tests>]
let tests =
    testList "speed scale" [
        test "it multiplies the demonstrated speed, from the start or from any tick" {
            let line = task (recorded "x,y" (fun _ u -> [ 0.6 * u; 0.1 ]))

            let controller =
                Controller.Create(line, 200.0, MotionLimits.None.WithLead 0.3).Value

            for scale in [ 0.1; 0.5; 1.0; 2.0; 4.0 ] do
                for from in [ 0; 100 ] do
                    let halfway =
                        scaled controller [ from, scale ]
                        |> Array.find (fun x -> x.Setpoint.Position[0] > 0.4)

                    expectNear 1e-6 $"the speed at a scale of {scale}" halfway.Setpoint.Velocity.Norm (0.15 * scale)
        }

        test "the limits hold at 4" {
            let fast, bound = onTable panda, onTable (panda.WithSpeed 0.02)
            let run = scaled fast [ 0, 4.0 ]
            expectLimits fast (positions run)
            Expect.isLessThan (float run.Length) (0.5 * float (obeyed fast).Length) "It is more than twice as fast"
            expectNear 1e-3 "the miss" ((switchPositions run).Head.DistanceTo(keyPosition 1)) 0.0
            Expect.all (scaled bound [ 0, 4.0 ]) (fun x -> (positionOf x.Setpoint.Velocity).Norm <= 0.02) "The speed"
        }

        test "0 pauses on the path and says so, and the run goes on from there" {
            let controller = onTable panda

            let run, path =
                scaled controller [ 100, 0.0; 300, 1.0 ], Seq.toArray (positions (obeyed controller))

            Expect.equal run[101].Status ControlStatus.Braking "First it brakes"

            for x in run[130..300] do
                Expect.equal
                    (x.Status, x.Reason, x.Setpoint.Velocity.Norm)
                    (ControlStatus.Paused, "the speed scale is 0", 0.0)
                    "Paused"

            Expect.equal (controller.TimeBound run[200]) infinity "No bound"
            Expect.all run (fun x -> distanceTo path x.Setpoint.Position < 1e-4) "On the path"
            expectLimits controller (positions run)
            expectDone run
        }

        test "it can change at every tick with no allocation" {
            let controller = onTable panda

            let buffer, output =
                Array.zeroCreate controller.BufferLength, Array.zeroCreate controller.OutputLength

            let first, robot =
                controller.Start(startOf controller.Model).Value, Array.zeroCreate 7

            let allocated () =
                controller.CopyTo(first, Span buffer)
                first.Setpoint.Position |> Seq.iteri (fun axis x -> output[axis] <- x)
                let before = GC.GetAllocatedBytesForCurrentThread()

                for tick in 0..999 do
                    ReadOnlySpan(output, 0, 7).CopyTo(Span robot)
                    controller.SetSpeedScale(Span buffer, 2.0 + 2.0 * sin (0.05 * float tick))
                    controller.Tick(Span buffer, ReadOnlySpan robot, Span output) |> ignore

                GC.GetAllocatedBytesForCurrentThread() - before

            allocated () |> ignore
            Expect.equal (allocated (), output[14]) (0L, 1.0) "Bytes, and the progress at the end"
        }

        test "a scale outside 0 to 4 is misuse" {
            for bad in [ -0.1; 4.1; nan ] do
                Expect.throwsC (fun () -> specification.Value.WithSpeedScale bad |> ignore) (fun e ->
                    e :? ArgumentException)
                |> fun isMisuse -> Expect.isTrue isMisuse $"{bad}"
        }

        test "a specification refuses what no start can mend" {
            let steps = RunSpecification.Of tabletop.Value
            steps.WithLimits(panda).Check() |> refused [ "need --rate" ]
            steps.WithSpeedScale(2.0).Check() |> refused [ "--speed-scale needs --rate" ]
            steps.Start(startOf tabletop.Value) |> refused [ "needs --rate" ]

            specification.Value.WithLimits(panda.WithJerk(1.0, 2.0)).Check()
            |> refused [ "one number or 3" ]

            specification.Value.WithPlacement(Placement.Default.WithKeyPose(7, grasp)).Check()
            |> refused [ "key pose 7" ]

            Expect.equal (specification.Value.Check()).Value specification.Value "A good one is kept"
        }

        test "without a key tolerance the gripper does not wait, and with the default an obedient run is the same" {
            let high _ (run: ControllerState) =
                withHeight (run.Setpoint.Position[2] + 0.03) run.Setpoint.Position

            let off = onTable (panda.WithoutKeyTolerance())
            expectDone (off |> measuredBy 2000 high)
            Expect.isFalse (onTable panda |> measuredBy 2000 high |> Array.exists isClosed) "By default it waits"
            Expect.equal (positions (obeyed (onTable panda))) (positions (obeyed off)) "The setpoints"
        }
    ]
