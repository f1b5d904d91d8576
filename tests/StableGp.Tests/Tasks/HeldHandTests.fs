/// The lead and the gripper, with a hand that does not get where it is sent.
module StableGp.Tests.HeldHandTests

open System
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops
open StableGp.Tests.Picking
open StableGp.Tests.Tabletop

let private gentle =
    MotionLimits.None.WithSpeed(0.25).WithAcceleration(1.0).WithJerk 20.0

/// The greatest distance of the setpoint from a hand that obeys until some tick and is then held, over many such ticks.
let private furthestFromHeld (holds: int) (controller: Controller) =
    let calm = obeyed controller
    let d = controller.Model.Data.Dimension

    let buffer, output =
        Array.zeroCreate controller.BufferLength, Array.zeroCreate controller.OutputLength

    List.max [
        for held in calm |> Array.chunkBySize (calm.Length / holds) |> Array.map Array.head do
            let hand = Seq.toArray held.Setpoint.Position
            controller.CopyTo(held, Span buffer)

            for _ in 1 .. int (2.0 * controller.Rate) do
                controller.Tick(Span buffer, ReadOnlySpan hand, Span output) |> ignore
                (positionOf (State.From output[.. d - 1])).DistanceTo(positionOf held.Setpoint.Position)
    ]

/// 0.6 along x in 1.2 s, with a gripper that closes halfway and does not wait.
let private brisk =
    lazy
        let rows = [
            for i in 0..24 ->
                let u = float i / 24.0
                state [ 0.6 * u * u * (3.0 - 2.0 * u); 0.1 * u; 0.0; (if i <= 12 then 0.0 else 1.0) ]
        ]

        Recording.From([ Demonstration.From rows ]).WithColumns([ "x"; "y"; "z"; "gripper" ])
        |> taskWith _.WithSampleInterval(0.05)

[<Tests>]
let tests =
    testList "a held hand" [
        test "10 cm above the release, it keeps the object, and the run says why it waits" {
            for limits, words in
                [
                    panda.WithLead 0.05, "the lead is 0.05"
                    panda, "0.1 from key pose 2"
                    panda.WithLead 0.2, "0.1 from key pose 2; the key tolerance is 0.05"
                ] do
                let floor = (keyPosition 2)[2] + 0.1

                let robot tick (run: ControllerState) =
                    let sent = run.Setpoint.Position

                    if tick < 1200 && sent[1] > 0.2 then
                        withHeight (max floor sent[2]) sent
                    else
                        sent

                let run = onTable limits |> measuredBy 3000 robot
                Expect.all run[400..1200] isClosed "The gripper stays closed"
                Expect.equal run[1200].Status ControlStatus.Waiting "The status"
                Expect.stringContains run[1200].Reason words "The reason"
                expectDone run
                expectNear 1e-3 "the miss" ((switchPositions run).[1].DistanceTo(keyPosition 2)) 0.0
        }

        test "on a noisy recording under tight limits, it is never further than the lead" {
            for name in [ "robot/3D-cube-pick.mat"; "robot/3D_sink.mat" ] do
                let model = task (Recordings.Read([ dataPath name ], ReadOptions.Task) |> succeeded)

                Controller.Create(model, 200.0, gentle.WithLead 0.05).Value
                |> furthestFromHeld 100
                |> expectAtMost $"{name}, furthest from a held hand" 0.05
        }

        test "nor where a limit on turning slows the braking" {
            let start = startOf tabletop.Value
            let turned = Placement.Default.WithKeyPose(1, state [ 0.6; -0.05; 0.025 ], 45.0)
            let limits = panda.WithTurnAcceleration(5.0).WithLead 0.04

            Controller.Create(tabletop.Value.Place(turned, start).Value, 200.0, limits).Value
            |> furthestFromHeld 100
            |> expectAtMost "turned grasp, furthest from a held hand" 0.04
        }

        test "a hand that springs back out of the lead is followed" {
            let controller = onTable (panda.WithLead 0.04)
            let calm = obeyed controller

            let hand tick =
                calm[if tick < 500 then 420 else 419].Setpoint.Position

            let run =
                controller
                |> measuredBy 700 (fun tick run -> if tick < 420 then run.Setpoint.Position else hand tick)

            let distance tick =
                (positionOf run[tick].Setpoint.Position).DistanceTo(positionOf (hand tick))

            Expect.isGreaterThan (distance 500) 0.04 "At first it is out"
            Expect.all [ 600..700 ] (fun tick -> distance tick <= 0.04) "Then it is within the lead again"
        }

        test "a lead of 4 cm costs an obedient robot little time" {
            for name in [ "robot/3D-cube-pick.mat"; "robot/3D_sink.mat"; "robot/hammer" ] do
                let model = task (Recordings.Read([ dataPath name ], ReadOptions.Task) |> succeeded)

                let fast =
                    if model.Data.Orientations.Count > 0 then
                        panda
                    else
                        gentle.WithSpeed(1.7).WithAcceleration(13.0).WithJerk 6500.0

                let seconds (limits: MotionLimits) =
                    let run =
                        RunSpecification.Of(model).WithLimits(limits).WithRate(1000.0).Start(startOf model).Value

                    (Seq.last (run.Controller.Setpoints(run.State, RunOptions.Default))).Time

                for what, limits in
                    [
                        "a Panda's", fast
                        "tight", fast.WithSpeed(0.25).WithAcceleration(1.0).WithJerk 20.0
                    ] do
                    seconds (limits.WithLead 0.04) / seconds limits
                    |> expectAtMost $"{name}, time with a lead of 4 cm, {what} limits" 1.5
        }

        test "a run that is resumed with the progress at which it waited goes to the key pose first" {
            let limits = panda.WithKeyTolerance 0.005

            let waiting =
                onTable limits
                |> measuredBy 500 (fun _ run -> withHeight (max 0.04 run.Setpoint.Position[2]) run.Setpoint.Position)
                |> Array.last

            Expect.stringContains waiting.Reason "key pose 1" "It waits at the grasp"

            let start =
                state [ 0.5; -0.25; 0.255; 0.0; 0.978; -0.2084; 0.0; waiting.Setpoint.Progress ]

            for model in [ tabletop.Value; tabletop.Value.Place(Placement.Default, start).Value ] do
                let run =
                    scripted 3000 (Controller.Create(model, 100.0, limits).Value) start (fun _ same run ->
                        same, run, run.Setpoint.Position)

                let closing = run |> Array.find isClosed
                expectNear 0.005 "the height of the grasp" closing.Setpoint.Position[2] ((keyPosition 1)[2])
                expectDone run
        }

        test "on a brisk task at a low rate, the gripper switches at its key pose" {
            let key = brisk.Value.KeyPoses().[0].[0].Pose

            for rate in [ 5.0; 10.0; 30.0; 100.0; 1000.0 ] do
                let run = obeyed (Controller.Create(brisk.Value, rate, MotionLimits.None).Value)
                let miss = (List.exactlyOne (switchPositions run)).DistanceTo key
                Expect.isLessThan miss (0.005 * brisk.Value.Data.Diagonal) $"The miss at {rate} Hz"
        }

        test "there is no time bound while a sagging arm keeps the gripper waiting" {
            let controller = onTable (panda.WithKeyTolerance 0.005)

            let run =
                controller
                |> measuredBy 1000 (fun _ run -> withHeight (run.Setpoint.Position[2] - 0.01) run.Setpoint.Position)

            Expect.equal (Array.last run).Status ControlStatus.Waiting "It waits"
            Expect.equal (controller.TimeBound(Array.last run)) infinity "For all that the controller knows, for good"

            Expect.isLessThan
                (Array.last (obeyed controller)).Setpoint.Time
                (controller.TimeBound run[0])
                "If it keeps up"
        }

        test "a run is refused by a controller with one more ball, or with other limits" {
            let controller = onTable panda
            let run = (obeyed controller)[350]

            let withBall =
                tabletop.Value.Place(
                    Placement.Default.WithObstacle(state [ 0.475; -0.08; 0.27 ], 0.03),
                    startOf tabletop.Value
                )

            for other in
                [
                    Controller.Create(withBall.Value, 100.0, panda).Value
                    onTable (panda.WithSpeed 1.6)
                ] do
                Expect.throwsT<ArgumentException> (fun () -> other.Tick(run, run.Setpoint.Position) |> ignore) "Misuse"
        }

        test "a hand that follows within the tolerance causes no stop" {
            let run = obeyed (Controller.Create(brisk.Value, 1000.0, MotionLimits.None).Value)
            let closing = run |> Array.findIndex (fun x -> x.Setpoint.Carried[0] > 0.5)

            Expect.all
                run[closing - 100 .. closing + 100]
                (fun x -> x.Setpoint.Velocity.Norm > 0.5)
                "It keeps its speed"
        }

        test "a hand that is pulled away as the setpoint passes the key pose is led back to it" {
            let controller =
                Controller
                    .Create(brisk.Value, 1000.0, MotionLimits.None.WithAcceleration(3.0).WithKeyTolerance 0.05)
                    .Value

            let key = brisk.Value.KeyPoses().[0].[0].Pose

            let closing =
                obeyed controller |> Array.findIndex (fun x -> x.Setpoint.Carried[0] > 0.5)

            let robot tick (run: ControllerState) =
                if tick >= closing - 5 && tick < closing + 2000 then
                    withHeight 0.06 key
                else
                    run.Setpoint.Position

            let run = controller |> measuredBy 10_000 robot

            Expect.exists
                run[.. closing + 2000]
                (fun x -> x.Setpoint.Position[0] > key[0] + 0.02)
                "It cannot stop in time"

            expectNear 1e-9 "the miss" ((List.exactlyOne (switchPositions run)).DistanceTo key) 0.0
            expectLimits controller (positions run)
            expectDone run
        }
    ]
