/// Orientations, angles and carried columns.
module StableGp.Tests.PoseTests

open System
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.Tests.Support
open StableGp.Tests.Motions
open StableGp.Tests.Loops

let private pose = "x,y,z,qw,qx,qy,qz"
let private quaternion = part 3 4

/// Down by 0.1 while turning 540°, written with w ≥ 0 as many libraries do.
let private screwIn (unit: float) =
    recorded pose (fun k u ->
        let q = aboutZ (540.0 * u)
        let sign = if q.Head < 0.0 then -1.0 else 1.0

        List.map ((*) unit) [ 0.01 * k * (1.0 - u); 0.0; 0.1 * (1.0 - u) ]
        @ List.map ((*) sign) q)

let private screw = lazy task (screwIn 1.0)

/// The signed turn about z of the quaternions w, x, y, z along a path.
let private turned (path: State seq) =
    path
    |> Seq.map (fun q -> 2.0 * atan2 q[3] q[0])
    |> Seq.pairwise
    |> Seq.sumBy (fun (a, b) -> Math.IEEERemainder(b - a, Math.Tau) * 180.0 / Math.PI)

let private runOf (model: StableModel) =
    model.Simulate(startOf model, RunOptions.Default).Path()

let private prepare (change: PrepareOptions -> PrepareOptions) (recording: Recording) =
    recording.Prepare(change PrepareOptions.Task)

/// Each demonstration closes the gripper at x = 0.6, at a time of its own.
let private picking =
    recorded "x,y,gripper,stiffness" (fun k u ->
        let x = u ** (1.0 + 0.2 * k)
        [ x; 0.02 * k * (1.0 - x); (if x < 0.6 then 0.0 else 1.0); 100.0 + 500.0 * x ])

[<Tests>]
let tests =
    testList "poses" [
        test "the turn between two orientations is exact to round-off, however small it is and whatever their signs" {
            let space = Space(4, false, ValueList [ Orientation(0, 1, 2, 3) ], ValueList [])

            for angle in [ for k in 0..200 -> 3.0 * 0.9 ** float k ] do
                for sign in [ 1.0; -1.0 ] do
                    let turned = State.Of(sign * cos (angle / 2.0), 0.0, sign * sin (angle / 2.0), 0.0)
                    let turn = space.Difference(turned, State.Of(1.0, 0.0, 0.0, 0.0))
                    expectNear (1e-15 * angle) "the angle about y" turn[2] angle
        }

        test "a 540° screw turns 540° with continuous signs, whatever the signs of noisy measurements" {
            let model, random = screw.Value, Random 1

            let measure _ _ (setpoint: State) =
                let sign = float (2 * random.Next 2 - 1)
                let noisy = shaken 0.005 random model.Data setpoint

                State.From(
                    noisy
                    |> Seq.mapi (fun i x -> if i < 3 then x else sign * x + 0.004 * gaussian random)
                )

            let path =
                startOf model :: [ for sent, _ in follow measure model -> sent.Position ]
                |> List.map quaternion

            expectNear 1e-9 "the turn" (turned path) 540.0
            Expect.isLessThan (longestStep path) 0.3 "No sign flips"
            Expect.all path (fun q -> abs (q.Norm - 1.0) < 1e-12) "Unit norm"
        }

        test "metres and millimetres give the same motion, unless the weight is set" {
            let start unit =
                state ([ 0.02 * unit; 0.01 * unit; 0.1 * unit ] @ aboutZ 10.0)

            let run unit (model: StableModel) =
                model.Simulate(start unit, RunOptions.Default.WithMaxSteps 20).Path()

            let metres, millimetres = run 1.0 screw.Value, run 1000.0 (task (screwIn 1000.0))

            for a, b in Seq.zip metres millimetres do
                expectNear 1e-7 "position" ((part 0 3 a * 1000.0).DistanceTo(part 0 3 b)) 0.0
                expectNear 1e-6 "degrees" (degrees (quaternion a) (quaternion b)) 0.0

            expectNote "distance of 0.0107" screw.Value.Data
            expectNote "distance of 0.5" (screwIn 1.0 |> taskWith (PrepareOptions.withTurnWeight 0.5)).Data
        }

        test "a quaternion is found by its names in any order, by its norm, or as given" {
            let found columns change =
                (recorded columns (fun _ u -> u :: aboutZ (90.0 * u))
                 |> prepare change
                 |> succeeded)
                    .Orientations
                |> Seq.map List.ofSeq
                |> Seq.toList

            Expect.equal (found "x,qx,qy,qz,qw" id) [ [ 4; 1; 2; 3 ] ] "By name"
            Expect.equal (found "s,hand.z,hand.w,hand.x,hand.y" id) [ [ 2; 3; 4; 1 ] ] "By a common stem"
            Expect.equal (found "a,b,c,d,e" id) [ [ 1; 2; 3; 4 ] ] "By norm"
            let given names = PrepareOptions.withOrientation names
            Expect.equal (found "a,b,c,d,e" (given [ "e"; "2"; "c"; "d" ])) [ [ 4; 1; 2; 3 ] ] "As given"
            Expect.equal (found "a,b,c,d,e" (given [ "none" ])) [] "Or not at all"
        }

        test "orientation alone works, and so do two arms" {
            let alone =
                task (recorded "qw,qx,qy,qz" (fun k u -> aboutZ (200.0 * u + 5.0 * k * (1.0 - u))))

            expectNear 1e-9 "the turn" (turned (runOf alone)) 200.0

            let both =
                recorded "lx,lqw,lqx,lqy,lqz,rx,rqw,rqx,rqy,rqz" (fun k u ->
                    [ u + 0.05 * k * (1.0 - u) ] @ aboutZ (400.0 * u) @ [ -u ] @ aboutZ (-90.0 * u))
                |> task

            expectNear 1e-9 "left" (turned (runOf both |> Seq.map (part 1 4))) 400.0
            expectNear 1e-9 "right" (turned (runOf both |> Seq.map (part 6 4))) -90.0
            List.iter (expectLaws fewSamples) [ alone; both ]

            let still = aboutZ 0.0

            let hands =
                recorded "lx,ly,lqw,lqx,lqy,lqz,rx,ry,rqw,rqx,rqy,rqz" (fun _ u ->
                    [ u; 1.0 ] @ aboutZ (40.0 * u) @ [ -u; 0.0 ] @ still)

            (task hands).Place(Placement.Default.WithObstacle(at 0.5 1.0, 0.1))
            |> refused [ "--avoid"; "a model for each arm" ]
        }

        for name, full in [ "radians", Math.Tau; "degrees", 360.0 ] do
            test $"a heading in {name} that passes half a turn does not spin back" {
                let wrap (angle: float) = Math.IEEERemainder(angle, full)

                let model =
                    recorded "x,heading" (fun k u -> [ u; wrap (full * (0.4 + 0.2 * u + 0.01 * k * (1.0 - u))) ])
                    |> taskWith (PrepareOptions.withAngles [ "heading" ])

                let headings = [
                    for sent, _ in follow (fun _ _ x -> at x[0] (wrap x[1])) model -> sent.Position[1]
                ]

                Expect.equal headings (List.sort headings) "It only turns one way"
                expectNear 1e-9 "the turn" (List.last headings - (startOf model)[1]) (0.2 * full)
            }

        test "under noise a gripper closes once, where it was shown to, and is not fed back" {
            let model = picking |> taskWith (PrepareOptions.withCarried [ "stiffness" ])
            Expect.sequenceEqual model.Data.Columns [ "x"; "y" ] "The state"
            Expect.sequenceEqual model.Data.CarriedColumns [ "gripper"; "stiffness" ] "What is carried"

            for run in noisyRuns model do
                let opened, closed =
                    List.partition (fun (point: Setpoint) -> point.Carried[0] = 0.0) run

                Expect.equal run (opened @ closed) "One switch"
                Expect.all closed (fun point -> point.Carried[0] = 1.0) "Only the recorded values"
                expectNear 0.03 "the place" closed.Head.Position[0] 0.6

                Expect.all
                    run
                    (fun point -> abs (point.Carried[1] - 100.0 - 500.0 * point.Position[0]) < 25.0)
                    "Stiffness"
        }

        test "a gripper that works during a pause keeps each of its switches" {
            let model =
                recorded "x,y,gripper" (fun k u -> [
                    (min u 0.3 + max 0.0 (u - 0.7)) / 0.6
                    0.02 * k * max 0.0 (0.3 - u)
                    (if (u > 0.4 && u < 0.412) || u > 0.6 then 0.08 else 0.0)
                ])
                |> task

            let switches (values: float seq) =
                values |> Seq.pairwise |> Seq.filter (fun (a, b) -> a <> b) |> Seq.length

            let ticks =
                Controller.Create(model, 200.0, MotionLimits.None).Value
                |> control (fun _ x -> x)

            Expect.equal (switches (ticks |> Seq.map _.Setpoint.Carried[0])) 3 "At the controller's rate"
            Expect.equal (switches (follow obedient model |> Seq.map (fun (x, _) -> x.Carried[0]))) 3 "By steps"
        }

        test "ends that are 10° apart, with either sign, have their mean as goal and reach it without a jerk" {
            let model =
                recorded pose (fun k u ->
                    [ u; 0.0; 0.0 ] @ List.map ((*) (-1.0 ** k)) (aboutZ ((170.0 + 10.0 * k) * u)))
                |> task

            expectNear 1e-9 "the goal" (degrees (quaternion model.Data.Goal) (state (aboutZ 180.0))) 0.0

            for path in model.Data.Demonstrations do
                let steps =
                    path
                    |> Seq.map quaternion
                    |> Seq.pairwise
                    |> Seq.map ((<||) degrees)
                    |> Seq.toArray

                let bridge = steps[int (round (4.0 / model.Data.TimeStep)) ..]
                Expect.all bridge (fun step -> step < steps[1]) "Slower than the motion"

                for before, after in Array.pairwise [| 0.0; yield! bridge; 0.0 |] do
                    Expect.isLessThan (abs (after - before)) (steps[1] / 2.0) "It eases from rest to rest"
        }

        test "setpoints lie on the sphere, and their angular velocity is that of their quaternions" {
            let model = screw.Value
            let path = model.Setpoints(startOf model, 1000.0, RunOptions.Default) |> Seq.toArray
            Expect.all path (fun point -> abs ((quaternion point.Position).Norm - 1.0) < 1e-12) "Unit norm"

            for i in 100..97..3800 do
                let slope =
                    turned [ quaternion path[i - 1].Position; quaternion path[i + 1].Position ]
                    / 0.002

                expectNear 1e-3 "about z" (path[i].Velocity[6] * 180.0 / Math.PI) slope
                Expect.equal (part 3 3 path[i].Velocity) (State.Zero 3) "And about nothing else"
        }

        test "a quaternion far from unit norm is refused with its row, and one of three digits is normalised" {
            let written (change: float -> float -> float) =
                recorded pose (fun _ u -> [ u; 0.0; 0.0 ] @ List.map (change u) (aboutZ (90.0 * u)))
                |> prepare id

            written (fun u x -> if u = 0.5 then 0.6 * x else x)
            |> refused [ "row 101"; "norm 0.6" ]

            let data = written (fun _ x -> Math.Round(x, 3)) |> succeeded
            Expect.all data.Demonstrations[0] (fun x -> abs ((quaternion x).Norm - 1.0) < 1e-15) "Unit norm"
            screw.Value.Validate(State.Zero 7) |> refused [ "norm 0" ]
        }

        test "roles that cannot hold are refused" {
            for change, words in
                [
                    PrepareOptions.withCarried [ "force" ], [ "no column 'force'"; "stiffness" ]
                    PrepareOptions.withOrientation [ "x"; "y" ], [ "four columns" ]
                    PrepareOptions.withCarried [ "*" ], [ "every column" ]
                    PrepareOptions.withAngles [ "x" ] >> PrepareOptions.withCarried [ "x" ], [ "'x' is named twice" ]
                ] do
                prepare change picking |> refused words

            picking.Prepare(PrepareOptions.Default.WithAngles [ "x" ]) |> refused [ "task" ]
        }
    ]
