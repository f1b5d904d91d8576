module StableGp.Tests.ArmRunTests

open System
open Expecto
open StableGp
open StableGp.Tests.Chains
open StableGp.Tests.Driving

let private onPanda = lazy specify pick.Value panda.Value

let private runFrom (start: State) (run: RunSpecification) =
    let setpoints = obeyed (run.Start start |> succeeded)
    expectSound run setpoints
    setpoints

let private whenClosed (setpoints: Setpoint[]) =
    setpoints
    |> Array.find (fun setpoint -> setpoint.Carried[0] < 0.6 * setpoints[0].Carried[0])

/// Three slides along x, y and z, and a wrist about z, y and z, which is singular when its middle joint is at 0.
let private gantry =
    lazy
        ([
            "x0", "prismatic", "1 0 0"
            "y0", "prismatic", "0 1 0"
            "z0", "prismatic", "0 0 1"
            "roll", "continuous", "0 0 1"
            "bend", "continuous", "0 1 0"
            "spin", "continuous", "0 0 1"
         ]
         |> List.mapi (fun i (name, kind, axis) ->
             let limit =
                 "<limit lower='-1' upper='1' velocity='2' acceleration='10' jerk='500'/>"

             joint name kind $"link{i}" $"link{i + 1}" $"<axis xyz='{axis}'/>{limit}")
         |> String.Concat
         |> robot
         |> ofText
         |> succeeded)

let private poseModel (names: string list) (at: float -> float list) =
    let times = [ for i in 0..100 -> float i / 50.0 ]
    let smooth time = 0.5 - 0.5 * cos (Math.PI * time / 2.0)

    let demo =
        Demonstration.From([ for time in times -> State.From(at (smooth time)) ]).WithTimes times

    Recording.From([ demo ]).WithColumns(names).Fit FitOptions.Task |> succeeded

/// The hand tips over from one side to the other, and passes the upright pose at an angle.
let private tippingPast (angle: float) =
    let model =
        poseModel [ "x"; "y"; "z"; "qw"; "qx"; "qy"; "qz" ] (fun share ->
            let tilt = 0.8 * (share - 0.5)

            [
                0.3 * share
                0.0
                0.0
                sqrt (1.0 - (tilt * tilt + angle * angle) / 4.0)
                angle / 2.0
                tilt / 2.0
                0.0
            ])

    let run = specify model gantry.Value

    let start =
        gantry.Value.Reach(model.Data.Demonstrations[0][0], State.Of(0, 0, 0, 0, -0.4, 0))
        |> succeeded

    let setpoints = runFrom start run
    let distance, turned = offPath run.Arm (handPath run start) setpoints
    Expect.isTrue (distance < 5e-4 && turned < Double.DegreesToRadians 0.1) "The hand keeps to its path"
    Array.last setpoints

let private pandaNames = [ for i in 1..7 -> $"joint{i}" ]

let private shownPostures = [
    home
    home + State.Of(-0.6, 0.8, 0.3, 0.3, 0, 0.5, 0)
    home + State.Of(-0.6, 1.1, 0.3, 0.2, 0, 0.8, 0)
    home + State.Of(0.4, 0.6, -0.5, 0.3, 0.2, 0.4, 0)
    home + State.Of(0.8, 1.1, -0.3, 0.2, 0.2, 0.8, 0.5)
    home + State.Of(0.8, 0.5, -0.3, 0.2, 0.2, 0.4, 0.5)
]

let private ofJoints = lazy jointModel pandaNames shownPostures

let private poseTests =
    testList "a model of the hand" [
        test "the limits, the bounds and the ball hold, and the hand grasps where it is told" {
            let limits =
                MotionLimits.None
                    .WithSpeed(0.3)
                    .WithAcceleration(1.0)
                    .WithJerk(20.0)
                    .WithTurnSpeed(0.6)
                    .WithTurnJerk(30.0)
                    .WithBounds([ -1.0; -1.0; 0.02 ], [ 0.61; 1.0; 1.0 ])

            let place, centre = State.Of(0.6, -0.1, 0.025), State.Of(0.5, 0.1, 0.28)

            let run =
                onPanda.Value.WithLimits(limits).WithPlacement(Placement.Default.WithObstacle(centre, 0.06))

            let setpoints = runFrom home (withGrasp place 30.0 run)

            let hands =
                setpoints
                |> Array.map (fun setpoint -> position (panda.Value.Pose setpoint.Joints))

            Expect.all hands (fun hand -> hand[0] <= 0.61 && hand[2] >= 0.02) "Inside the bounds"
            Expect.all hands (fun hand -> hand.DistanceTo centre > 0.06) "Outside the ball"
            Expect.isLessThan ((position (whenClosed setpoints).Position).DistanceTo place) 2e-3 "The grasp"

            for before, after in Array.pairwise setpoints do
                let velocity = 1000.0 * (after.Joints - before.Joints)
                Expect.isLessThan (after.JointVelocities.DistanceTo velocity) 1e-9 "The joints' velocities"
        }

        test "a way that the arm cannot go is refused, with the place and the cause" {
            (withGrasp (State.Of(1.5, 0, 0.025)) 0.0 onPanda.Value).Start home
            |> refused [ "cannot go on to"; "at progress 0.1"; "reach" ]

            let sideways = poseModel [ "x"; "y"; "z" ] (fun share -> [ 0.0; 1.2 * share; 0.0 ])

            (specify sideways gantry.Value).Start(State.Of(0, 0, 0, 0, 0.5, 0))
            |> refused [ "the goal"; "(0.000, 1.000, 0.000)"; "y0 would pass 1," ]
        }

        test "during a run, a key pose out of reach is refused, and a goal out of reach blocks it" {
            let started = onPanda.Value.Start home |> succeeded

            let tick (controller: Controller) (state: ControllerState) =
                controller.Tick(state, state.Setpoint.Joints)

            let early =
                List.scan (fun state _ -> tick started.Controller state) started.State [ 1..700 ]

            started.Controller.WithKeyPose(List.last early, 2, State.Of(0.4, 1.5, 0.1), 0.0)
            |> refused [ "cannot go on to"; "reach" ]

            let moved = started.Controller.WithGoal(State.Of(1.2, 0.5, 0.2)) |> succeeded

            let late =
                List.last early
                |> List.unfold (fun state ->
                    if state.Status = ControlStatus.Blocked || state.Setpoint.Time > 30.0 then
                        None
                    else
                        let next = tick moved state
                        Some((next.Setpoint.Joints, next.Reason), next))

            Expect.stringContains (snd (List.last late)) "cannot go on to" "It says why"

            let joints =
                Array.ofList (
                    List.map (fun (state: ControllerState) -> state.Setpoint.Joints) early
                    @ List.map fst late
                )

            Expect.isLessThanOrEqual (jointShare 1000.0 panda.Value joints) 1.0 "It stops within the limits"
        }

        test "near a singularity the run slows down, and the wrist stays on its side" {
            let far, near = tippingPast 0.3, tippingPast 0.002
            Expect.isGreaterThan near.Time (far.Time + 1.0) "It takes longer"
            Expect.isLessThan near.Joints[4] 0.0 "The wrist turns round instead of bending through"
        }

        test "a path straight through a singularity needs no turn of the wrist" {
            let last = tippingPast 0.0
            Expect.isLessThan (abs last.Joints[3] + abs (last.Joints[4] - 0.4)) 0.01 "It bends through"
        }

        test "a seventh joint keeps the others away from their ends" {
            let setpoints =
                runFrom home (withGrasp (State.Of(0.55, -0.25, 0.025)) -110.0 onPanda.Value)

            for index, joint in Seq.indexed panda.Value.Joints do
                let values = setpoints |> Array.map _.Joints[index]

                Expect.isGreaterThan
                    (min (Array.min values - joint.Lower) (joint.Upper - Array.max values))
                    0.1
                    joint.Name
        }

        test "a model without an orientation keeps that of the start" {
            let line =
                poseModel [ "x"; "y"; "z" ] (fun share -> [ 0.31 + 0.2 * share; 0.3 * share; 0.48 ])

            let last = Array.last (runFrom home (specify line panda.Value))

            let expected =
                State.From(Seq.append line.Data.Goal (Seq.skip 3 (panda.Value.Pose home)))

            Expect.isLessThan (displacement (panda.Value.Pose last.Joints) expected).Norm 1e-6 "The last pose"
        }

        test "a tick allocates nothing" {
            let started = onPanda.Value.Start home |> succeeded

            let allocated () =
                let buffer = started.Controller.Copy started.State

                let output, measured =
                    Array.zeroCreate started.Controller.OutputLength, Array.ofSeq home

                let mutable status = ControlStatus.Moving
                let before = GC.GetAllocatedBytesForCurrentThread()

                while status <> ControlStatus.Done do
                    status <- started.Controller.Tick(Span buffer, ReadOnlySpan measured, Span output)
                    Array.Copy(output, output.Length - 14, measured, 0, 7)

                GC.GetAllocatedBytesForCurrentThread() - before

            allocated () |> ignore
            Expect.equal (allocated ()) 0L "Bytes, once all is compiled"
        }

        test "a start that does not suit the arm is refused" {
            onPanda.Value.Start(State.Of(0.3, 0, 0.5))
            |> refused [ "each of the 7 joints"; "joint1" ]

            onPanda.Value.Start(57.3 * home)
            |> refused [ "joint2 = -45"; "range"; "--joint-unit deg" ]

            (RunSpecification.Of(pick.Value).WithArm panda.Value).Value.Check()
            |> refused [ "--robot needs --rate" ]
        }

        test "a run cannot go on with other limits of the joints" {
            let started = onPanda.Value.Start home |> succeeded

            let slower =
                (specify pick.Value (panda.Value.WithSpeed 1.0)).Start home |> succeeded

            Expect.throwsT<ArgumentException> (fun () -> slower.Controller.Tick(started.State, home) |> ignore) "Other"
        }
    ]

let private jointTests =
    testList "a model of the joints" [
        test "with nothing moved it repeats its joints" {
            let free = RunSpecification.Of(ofJoints.Value).WithRate 1000.0
            let shown = obeyed (free.Start home |> succeeded)
            let setpoints = runFrom home (specify ofJoints.Value panda.Value)

            for setpoint in setpoints |> Array.chunkBySize 100 |> Array.map Array.last do
                let nearest =
                    shown
                    |> Seq.map (fun other -> other.Position.DistanceTo setpoint.Joints)
                    |> Seq.min

                Expect.isLessThan nearest 3e-3 $"At {setpoint.Time} s"

            Expect.isLessThan ((Array.last setpoints).Joints.DistanceTo ofJoints.Value.Data.Goal) 1e-3 "The end"
        }

        test "its grasp moves in the hand's space, in any order of columns and in degrees" {
            let written (joints: State) =
                State.From(Seq.rev joints) * (180.0 / Math.PI)

            let names = [ for name in List.rev pandaNames -> $"{name}.pos" ]
            let model = jointModel names (List.map written shownPostures)
            let place = position (panda.Value.Pose shownPostures[2]) + State.Of(0.05, 0.08, 0)

            let run =
                RunSpecification.Of(model).WithRate(200.0).WithArm(panda.Value, AngleUnit.Degrees)
                |> succeeded

            let setpoints = obeyed ((withGrasp place 0.0 run).Start(written home) |> succeeded)

            let inChain (setpoint: Setpoint) =
                State.From(Seq.rev setpoint.Joints) * (Math.PI / 180.0)

            Expect.sequenceEqual run.JointColumns names "The columns stay"
            Expect.isLessThanOrEqual (jointShare 200.0 panda.Value (Array.map inChain setpoints)) 1.0 "The limits"
            let hand = position (panda.Value.Pose(inChain (whenClosed setpoints)))
            Expect.isLessThan (hand.DistanceTo place) 2e-3 "The grasp"
            Expect.exists run.Notes _.Contains("-100 to 100") "Older recordings look alike"

            RunSpecification.Of(model).WithArm panda.Value
            |> refused [ "demonstration 1"; ".pos"; "--joint-unit deg" ]
        }

        test "a model without progress gets one" {
            let line = [
                for i in 0..40 ->
                    home
                    + (1.0 - cos (Math.PI * float i / 40.0)) * State.Of(0.3, 0.2, 0, 0.1, 0, 0, 0)
            ]

            let demo = Demonstration.From(line).WithTimes [ for i in 0..40 -> 0.05 * float i ]

            let model =
                Recording.From([ demo ]).WithColumns(pandaNames).Fit FitOptions.Guided
                |> succeeded

            let last = Array.last (runFrom home (specify model panda.Value))
            Expect.isLessThan (last.Joints.DistanceTo model.Data.Goal) 1e-3 "It ends at the demonstrated joints"
        }

        test "columns that are not the arm's joints are refused" {
            let mount names =
                RunSpecification.Of(jointModel names shownPostures).WithArm panda.Value

            mount [ for i in 1..7 -> $"q{i}" ]
            |> refused [ "joint1"; "q1"; "Name a recording's columns" ]

            mount (List.updateAt 2 "elbow" pandaNames)
            |> refused [ "no column for the joint joint3" ]
        }
    ]

[<Tests>]
let tests = testList "runs of an arm" [ poseTests; jointTests ]
