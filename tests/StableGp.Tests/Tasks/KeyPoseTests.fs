/// Where a gripper switches: how that is found, met and moved.
module StableGp.Tests.KeyPoseTests

open System
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops
open StableGp.Tests.Picking

let private up = state [ 0.0; 0.0; 1.0 ]
let private hand = [ 6; 3; 4; 5 ]

let private pose (position: float list) =
    state (position @ [ 0.995; 0.0; 0.0998; 0.0 ])

let private placed (placement: Placement) (start: State) =
    picking.Value.Place(placement, start) |> succeeded

let private expectSwitches (expected: State list) (rows: Row[]) =
    let made = switchesOf rows
    Expect.hasLength made expected.Length "The switches"

    for position, pose in List.zip expected made do
        expectNear 1e-3 "the miss" ((positionOf pose).DistanceTo position) 0.0

/// The x of each key pose of a motion along x, whose gripper is a function of the share of the time.
let private foundFor (gripper: float -> float) =
    let model = task (recorded "x,y,gripper" (fun _ u -> [ u; 0.0; gripper u ]))
    [ for key in model.KeyPoses().[0] -> Math.Round(key.Pose[0], 1) ]

let private ramp (from: float) (until: float) (u: float) =
    Math.Clamp((u - from) / (until - from), 0.0, 1.0)

[<Tests>]
let tests =
    testList "key poses" [
        test "they are where the gripper switches, also in a model that was saved" {
            let keys = ModelFile.FromJson(ModelFile.ToJson picking.Value).Value.KeyPoses().[0]

            Expect.equal
                [ for key in keys -> key.Number, key.Column, key.Before, key.After ]
                [ 1, "gripper", 0.0, 1.0; 2, "gripper", 1.0, 0.0 ]
                "Their switches"

            for key, expected in Seq.zip keys [ grasp; release ] do
                expectNear 1e-6 "the place" ((positionOf key.Pose).DistanceTo expected) 0.0
        }

        test "a noisy, slow or bouncing gripper, and fingers that stop on the object, give one a switch" {
            let random = Random 1
            let closed u = ramp 0.2 0.4 u - ramp 0.65 0.75 u

            let bounce u =
                0.25 * max 0.0 (1.0 - abs (u - 0.46) / 0.04)

            Expect.equal (foundFor (fun u -> closed u + 0.05 * gaussian random)) [ 0.3; 0.7 ] "Noise"
            Expect.equal (foundFor (fun u -> closed u - bounce u)) [ 0.3; 0.7 ] "A bounce"
            Expect.equal (foundFor (fun u -> 0.4 * closed u + ramp 0.88 0.92 u)) [ 0.3; 0.7; 0.9 ] "A wide object"
            Expect.isEmpty (foundFor (fun _ -> 0.001 * gaussian random)) "Noise alone"
            Expect.isEmpty (foundFor (fun u -> if u > 0.5 then 0.0800007 else 0.08)) "A flicker"
        }

        test "two fingers make one switch, and a force makes none" {
            let model =
                recorded "x,y,finger1,finger2,force" (fun _ u -> [
                    u
                    0.0
                    ramp 0.4 0.5 u
                    -ramp 0.41 0.5 u
                    sin (20.0 * u)
                ])
                |> taskWith _.WithCarried([ "force" ])

            Expect.hasLength (model.KeyPoses().[0]) 1 "Key poses"
        }

        test "from random starts they are met, and the hand keeps off the table" {
            let miss, dip, angle = missesFromRandomStarts 10 100.0 picking.Value
            Expect.isLessThan (max miss dip) 1.0 "In % of the diagonal"
            Expect.isLessThan angle 1.0 "In degrees"
        }

        test "a turned wrist, or a start above the release, skips nothing, placed or not and by steps or by ticks" {
            let model = picking.Value

            for start in
                [
                    turned hand up 69.0 (startOf model)
                    pose [ 0.5; 0.2; 0.25 ]
                    pose [ 0.9; 0.3; 0.06 ]
                ] do
                for subject in [ model; placed Placement.Default start ] do
                    for rows in [ stepsOf subject start; ticksOf 100.0 subject start ] do
                        expectSwitches [ grasp; release ] rows
                        Expect.all rows (fun row -> row.Pose[2] > 0.049) "Above the table"
        }

        test "a given progress begins past one" {
            let start = state (List.ofSeq (pose [ 0.4; 0.0; 0.3 ]) @ [ 0.55 ])

            for model in [ picking.Value; placed Placement.Default start ] do
                expectSwitches [ release ] (ticksOf 100.0 model start)
        }

        test "via-points, balls and a goal with the shape kept leave them where they are" {
            let start, none = pose [ 0.3; -0.1; 0.4 ], Placement.Default

            for placement in
                [
                    none.WithKeptShape().WithViaPoint grasp
                    none.WithViaPoint(state [ 0.45; -0.15; 0.1 ])
                    none.WithObstacle(state [ 0.5; -0.13; 0.05 ], 0.05)
                    none.WithKeptShape().WithGoal(state [ 0.2; 0.4; 0.3 ])
                ] do
                expectSwitches [ grasp; release ] (ticksOf 100.0 (placed placement start) start)
        }

        test "a goal without the kept shape moves them all" {
            let start, shift = startOf picking.Value, state [ 0.1; 0.0; 0.2 ]

            let model =
                placed (Placement.Default.WithGoal(positionOf picking.Value.Data.Goal + shift)) start

            expectSwitches [ grasp + shift; release + shift ] (ticksOf 100.0 model start)
        }

        test "one that is moved and turned takes its approach along, and V still falls" {
            // Along x to a grasp at (1, 0), and on along y.
            let model =
                recorded "x,y,gripper" (fun _ u -> [ ramp 0.0 0.4 u; ramp 0.6 1.0 u; (if u < 0.5 then 0.0 else 1.0) ])
                |> task

            let moved =
                model.Place(Placement.Default.WithKeyPose(1, at 1.2 -0.3, 90.0), at 0.0 0.0).Value

            let run = moved.Simulate(at 0.0 0.0, RunOptions.Default)
            let path = Seq.toArray (run.Path())

            for expected in [ at 1.2 -0.35; at 1.2 -0.3; at 1.15 -0.3; at 1.0 1.0 ] do
                expectNear 1e-6 $"the miss of {expected}" (distanceTo path expected) 0.0

            for before, after in Seq.pairwise run.Waypoints do
                Expect.isLessThan after.Value before.Value "V"

            Expect.equal (ModelFile.FromJson(ModelFile.ToJson moved).Value) moved "It is saved whole"
        }

        test "degrees and a whole pose turn the hand alike" {
            let start, shown = startOf picking.Value, picking.Value.KeyPoses().[0].[0].Pose
            let place = state [ 0.55; -0.1; 0.05 ]

            let whole =
                state (List.ofSeq place @ List.ofSeq (part 3 4 shown)) |> turned hand up 30.0

            for placement in
                [
                    Placement.Default.WithKeyPose(1, place, 30.0)
                    Placement.Default.WithKeyPose(1, whole)
                ] do
                let rows = ticksOf 100.0 (placed placement start) start
                expectSwitches [ place; release ] rows
                expectNear 0.01 "degrees" (degrees (part 3 4 (switchesOf rows).Head) (part 3 4 whole)) 0.0
        }

        test "one that lies ahead can move at every tick, on whichever demonstration the run follows" {
            let motion k u = [
                ramp 0.0 (0.4 + 0.05 * k) u
                0.3 * k * (1.0 - ramp 0.0 0.4 u) + 0.01 * k
                ramp 0.7 1.0 u
            ]

            let model =
                task (recorded "x,y,z,gripper" (fun k u -> motion k u @ [ (if u < 0.55 + 0.05 * k then 0.0 else 1.0) ]))

            let first =
                Controller.Create(model, 100.0, MotionLimits.None.WithAcceleration(5.0).WithJerk 100.0).Value

            let run = ResizeArray [ first.Start(model.Data.Demonstrations[2].[0]).Value ]
            let mutable current = first

            while run[run.Count - 1].Status <> ControlStatus.Done && run.Count < 5000 do
                if run.Count > 50 && run.Count <= 100 then
                    let estimate = state [ 1.0; 0.004 * float (run.Count - 50); 0.0 ]
                    current <- current.WithKeyPose(run[0], 1, estimate, 0.0) |> succeeded

                run.Add(current.Tick(run[run.Count - 1], run[run.Count - 1].Setpoint.Position))

            expectLimits first (positions run)
            expectSwitches [ state [ 1.0; 0.2; 0.0 ] ] (rowsOf (run |> Seq.map _.Setpoint))
        }

        test "they are met after a push at any moment" {
            let controller = Controller.Create(picking.Value, 100.0, panda.WithLead 0.03).Value

            for pushed in 0..40..600 do
                let stays = ref (startOf picking.Value)

                let robot tick (setpoint: State) =
                    if tick <= pushed then
                        stays.Value <- setpoint + state [ -0.1; 0.05; 0.1; 0.0; 0.0; 0.0; 0.0 ]

                    if tick >= pushed && tick < pushed + 100 then
                        stays.Value
                    else
                        setpoint

                expectSwitches [ grasp; release ] (rowsOf (control robot controller |> Seq.map _.Setpoint))
        }

        test "with a tolerance, the gripper waits for a hand that is held short of the object" {
            let controller =
                Controller.Create(picking.Value, 100.0, panda.WithKeyTolerance 0.005).Value

            let robot tick (setpoint: State) =
                setpoint
                |> Seq.mapi (fun axis x -> if axis = 2 && tick < 600 then max x 0.07 else x)
                |> State.From

            let run = control robot controller
            Expect.all run[..600] (fun x -> x.Setpoint.Carried[0] = 0.0) "It stays open"
            Expect.equal run[600].Status ControlStatus.Waiting "The status"
            Expect.equal run[600].Reason "the hand is 0.02 from key pose 1; the key tolerance is 0.005" "The reason"
            expectSwitches [ grasp; release ] (rowsOf (run |> Seq.map _.Setpoint))
            expectLimits controller (positions run)
        }

        test "a gripper that closes in the very first step does so at its key pose" {
            let model =
                task (recorded "x,y,z,gripper" (fun _ u -> [ u; 0.0; 0.0; (if u < 0.01 then 0.0 else 1.0) ]))

            let start = state [ 0.0; 0.3; 0.2 ]

            for subject in [ model; model.Place(Placement.Default, start).Value ] do
                let controller = Controller.Create(subject, 100.0, MotionLimits.None).Value

                let rows =
                    rowsOf (controller.Setpoints(controller.Start(start).Value, RunOptions.Default))

                // It closes between the samples at 0.005 and 0.01.
                expectSwitches [ state [ 0.0075; 0.0; 0.0 ] ] rows
        }

        test "one that does not exist, is in a ball or is out of bounds is refused, with those that exist" {
            let model, none = picking.Value, Placement.Default

            let listed =
                "the key poses are 1 at (0.5, -0.2, 0.05), 2 at (0.5, 0.2, 0.05), end at"

            model.Place(none.WithKeyPose(3, grasp)) |> refused [ "key pose 3"; listed ]

            model.Place(none.WithObstacle(release, 0.02))
            |> refused [ "key pose 2"; "inside obstacle 1"; listed ]

            let table = panda.WithBounds([ -1.0; -1.0; 0.0 ], [ 1.0; 1.0; 1.0 ])

            Controller.Create(model.Place(none.WithKeyPose(2, state [ 0.5; 0.2; -0.01 ])).Value, 100.0, table)
            |> refused [ "key pose 2"; "outside the bounds"; "the key poses are 1 at" ]

            guidedSample.Value.Place(none.WithKeyPose(KeyPose.End, at 1.0 1.0))
            |> refused [ "progress" ]

            Controller.Create(loops.Value, 100.0, MotionLimits.None.WithKeyTolerance 1.0)
            |> refused [ "no gripper" ]
        }

        test "a number is refused if the demonstrations switch a different number of times" {
            let closed k u =
                if u > 0.3 && (u < 0.7 || k = 1.0) then 1.0 else 0.0

            let model =
                task (recorded "x,y,gripper" (fun k u -> [ u; 0.1 * k * (1.0 - u); closed k u ]))

            let named = "2 times in demonstrations 1, 3, but 1 time in demonstration 2"
            model.Place(Placement.Default.WithKeyPose(1, at 0.3 0.1)) |> refused [ named ]

            model.Place(Placement.Default.WithKeyPose(KeyPose.End, at 1.0 0.1))
            |> succeeded
            |> ignore

            Expect.exists
                model.Data.Notes
                (fun note -> note.StartsWith "warning" && note.Contains named)
                "The fit warns"
        }

        test "a via-point at a pause holds the whole pause, also while the run joins its demonstration" {
            let model =
                task (recorded "x,y" (fun _ u -> [ min u 0.1 + max 0.0 (u - 0.4); 0.0 ]))

            let start, via = at 0.0 0.08, at 0.1 0.05

            let run =
                model.Place(Placement.Default.WithViaPoint(via, 0.25), start).Value.Simulate(start, RunOptions.Default)

            let pause =
                run.Waypoints
                |> Seq.filter (fun x -> x.Progress > 0.12 && x.Progress < 0.38)
                |> Seq.toList

            Expect.isGreaterThan pause.Length 10 "Its steps"
            Expect.all pause (fun x -> x.State.DistanceTo via < 1e-9) "They are on the point"
        }

        test "a via-point in a pause leaves the key poses of that pause where they are" {
            let model =
                task (
                    recorded "x,y,gripper" (fun _ u -> [
                        min u 0.2 + max 0.0 (u - 0.8)
                        0.0
                        ramp 0.25 0.3 u - ramp 0.7 0.75 u
                    ])
                )

            let moved =
                model.Place(Placement.Default.WithViaPoint(at 0.2 0.1, 0.5), at 0.0 0.0)
                |> succeeded

            let keys = moved.KeyPoses().[0]
            Expect.hasLength keys 2 "It closes and opens"
            Expect.all keys (fun key -> key.Pose.DistanceTo(at 0.2 0.0) < 1e-6) "Where it was shown to"
        }
    ]
