/// Key poses and goals that move during a run.
module StableGp.Tests.CameraTests

open Expecto
open StableGp
open StableGp.FSharp
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops
open StableGp.Tests.Picking
open StableGp.Tests.Tabletop

let private calm = lazy obeyed (onTable panda)
let private aside = state [ 0.06; 0.0; 0.0 ]

/// An obedient run whose controller a camera may change before each tick.
let private watched (camera: int -> Controller -> ControllerState -> Controller) =
    scripted 3000 (onTable panda) (startOf tabletop.Value) (fun tick controller run ->
        camera tick controller run, run, run.Setpoint.Position)

/// How far the hand moves sideways from a place while it is within 3 cm of that height.
let private slide (place: State) (run: ControllerState[]) =
    positions run
    |> Seq.filter (fun x -> x[1] < 0.0 && x[2] < place[2] + 0.03)
    |> Seq.map (fun x -> (part 0 2 x).DistanceTo(part 0 2 place))
    |> Seq.max

[<Tests>]
let tests =
    testList "a camera" [
        test "that never stops sending any key pose does not hold the run up" {
            for key, place in
                [
                    1, keyPosition 1
                    2, keyPosition 2
                    KeyPose.End, positionOf tabletop.Value.Data.Goal
                ] do
                for period in [ 33; 3 ] do
                    let run =
                        watched (fun tick controller run ->
                            let seen = place + state [ 0.001 * sin (float tick); 0.001 * cos (float tick); 0.0 ]

                            if tick % period = 0 then
                                controller.WithKeyPose(run, key, seen, 0.0).Value
                            else
                                controller)

                    expectDone run

                    Expect.isLessThan
                        (float run.Length)
                        (1.02 * float calm.Value.Length)
                        $"Key {key}, each {period} ticks"
        }

        test "that moves the grasp at any tick never makes the hand slide, and is told if it is late" {
            let moved = keyPosition 1 + aside

            let outcomes = [
                for at in 0..10..330 do
                    let isLate = ref false

                    let run =
                        watched (fun tick controller run ->
                            if tick = at then
                                let next = controller.WithKeyPose(run, 1, moved, 0.0).Value
                                isLate.Value <- next.Ignored.Count > 0
                                next
                            else
                                controller)

                    let place = if isLate.Value then keyPosition 1 else moved
                    Expect.isLessThan (slide place run) 0.003 $"The slide after a move at tick {at}"
                    expectNear 1e-3 "the miss" ((switchPositions run).Head.DistanceTo place) 0.0

                    if isLate.Value then
                        Expect.equal (positions run) (positions calm.Value) "A late move changes nothing"

                    isLate.Value
            ]

            Expect.equal outcomes (List.sort outcomes) "Moves are in time up to some tick, and late from there"
            Expect.equal (outcomes[10], outcomes[19]) (false, true) "At 1 s, and in the last descent"
        }

        test "that knows only an earlier state of the run, or moves the goal, cannot make it slide either" {
            let goal = positionOf tabletop.Value.Data.Goal + aside

            for move in
                [
                    (fun (c: Controller) -> c.WithKeyPose(calm.Value[0], 1, keyPosition 1 + aside, 0.0).Value)
                    (fun c -> c.WithGoal(goal).Value)
                ] do
                for at in 190..20..290 do
                    let run =
                        watched (fun tick controller _ -> if tick = at then move controller else controller)

                    Expect.isLessThan (slide (keyPosition 1) run) 0.003 $"The slide after a move at tick {at}"
                    expectDone run
        }

        test "that moves the release leaves the way to the grasp as it is" {
            let moved = keyPosition 2 + aside

            let run =
                watched (fun tick controller run ->
                    if tick = 50 then
                        controller.WithKeyPose(run, 2, moved, 0.0).Value
                    else
                        controller)

            let closing = calm.Value |> Array.findIndex isClosed
            Expect.equal (positions run[..closing]) (positions calm.Value[..closing]) "The first leg"
            expectNear 1e-3 "the miss" ((switchPositions run).[1].DistanceTo moved) 0.0
        }

        test "that moves the grasp after the run has arrived moves it for the next start" {
            let moved = keyPosition 1 + aside
            let next = (onTable panda).WithKeyPose(Array.last calm.Value, 1, moved, 0.0).Value
            expectNear 1e-3 "the miss" ((switchPositions (obeyed next)).Head.DistanceTo moved) 0.0
            let last = Array.last calm.Value
            Expect.equal (next.Tick(last, last.Setpoint.Position)).Status ControlStatus.Done "The old run stays done"
        }
    ]
