module StableGp.Tests.KinematicsTests

open System
open System.Diagnostics
open System.IO
open Expecto
open StableGp
open StableGp.Tests.Chains

/// The exit code and the output of a program, or None if it is not installed.
let private execute (program: string) (arguments: string list) (input: string) =
    let info =
        ProcessStartInfo(
            program,
            arguments,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true
        )

    try
        use running = Process.Start info
        let out = running.StandardOutput.ReadToEndAsync()
        let error = running.StandardError.ReadToEndAsync()
        running.StandardInput.Write input
        running.StandardInput.Close()
        running.WaitForExit()
        Some(running.ExitCode, out.Result + error.Result)
    with :? ComponentModel.Win32Exception ->
        None

let private cases count = [
    for seed in 1..count do
        let random = Random seed
        let urdf = generated random
        let arm = ofText urdf |> succeeded
        random, urdf, arm, anywhere random arm
]

let private flat (twist: Twist) =
    State.From [
        for vector in [ twist.Linear; twist.Angular ] do
            yield! [ vector.X; vector.Y; vector.Z ]
    ]

[<Tests>]
let tests =
    testList "kinematics" [
        test "forward kinematics agrees with MuJoCo's on generated chains" {
            inFolder (fun folder ->
                let peer = Path.Combine(folder, "kinematics")
                let source = Path.Combine(repository, "tests/native/kinematics.c")

                match execute "cc" [ source; "-lmujoco"; "-o"; peer ] "" with
                | Some(0, _) -> ()
                | _ -> skiptest "It needs a C compiler and MuJoCo"

                let all = cases 300

                let input = [
                    for index, (_, urdf, _, values) in List.indexed all do
                        let path = Path.Combine(folder, $"{index}.urdf")
                        File.WriteAllText(path, urdf)
                        $"{path} {words values}\n"
                ]

                let code, output = execute peer [] (String.Concat input) |> Option.get
                Expect.equal code 0 output

                let misses = [
                    for (_, _, arm, values), line in List.zip all (List.ofArray (output.Trim().Split '\n')) ->
                        (displacement (arm.Pose values) (State.From(line.Split ' ' |> Seq.map float))).Norm
                ]

                Expect.isLessThan (List.max misses) 1e-9 "The poses agree")
        }

        test "the tutorial's Panda has its hand where Franka's home pose puts it" {
            let quarter = Math.PI / 4.0

            let pose =
                panda.Value.Pose(State.Of(0, -quarter, 0, -3.0 * quarter, 0, 2.0 * quarter, quarter))

            Expect.isLessThan (displacement pose (State.Of(0.306891, 0, 0.486882, 0, 1, 0, 0))).Norm 1e-6 "Pose"
        }

        test "the Jacobian is the derivative of the pose" {
            for _, _, arm, values in cases 100 do
                for index, column in Seq.indexed (arm.Jacobian values) do
                    let step =
                        State.From(values |> Seq.mapi (fun i _ -> if i = index then 1e-6 else 0.0))

                    let measured =
                        displacement (arm.Pose(values - step)) (arm.Pose(values + step)) / 2e-6

                    Expect.isLessThan (measured.DistanceTo column) 1e-8 "A column"
        }

        test "the hand's derivatives along a cubic agree with differences of its poses" {
            for random, _, arm, values in cases 100 do
                let rates () =
                    State.From [ for _ in values -> between random -0.5 0.5 ]

                let first, second, third = rates (), rates (), rates ()

                let pose (s: float) =
                    arm.Pose(values + s * first + s * s / 2.0 * second + s * s * s / 6.0 * third)

                let h = 1e-3

                let velocity s =
                    displacement (pose (s - h)) (pose (s + h)) / (2.0 * h)

                let motion = HandMotion.Of(arm, values.Span, first.Span, second.Span, third.Span)
                let acceleration = (velocity h - velocity -h) / (2.0 * h)
                let jerk = (velocity h - 2.0 * velocity 0.0 + velocity -h) / (h * h)
                Expect.isLessThan ((flat motion.First).DistanceTo(velocity 0.0)) 1e-4 "First"
                Expect.isLessThan ((flat motion.Second).DistanceTo acceleration) 1e-4 "Second"
                Expect.isLessThan ((flat motion.Third).DistanceTo jerk) 1e-4 "Third"
        }

        test "inverse kinematics finds a pose again from nearby, inside the ranges" {
            for random, _, arm, values in cases 300 do
                let pose = arm.Pose values
                let near = values + State.From [ for _ in values -> between random -0.02 0.02 ]
                let found = arm.Reach(pose, near) |> succeeded
                Expect.isLessThan ((position (arm.Pose found)).DistanceTo(position pose)) 1e-5 "The position"

                if arm.Joints.Count >= 6 then
                    Expect.isLessThan (turn (arm.Pose found) pose).Norm 1e-5 "The orientation"

                for joint, value in Seq.zip arm.Joints found do
                    Expect.isTrue (joint.Lower <= value && value <= joint.Upper) "In range"
        }

        test "inverse kinematics names the reach or the joint that is in the way" {
            let arm =
                joint "swing" "revolute" "base" "arm" "<axis xyz='0 0 1'/><limit lower='-1' upper='1'/>"
                + joint "end" "fixed" "arm" "tip" "<origin xyz='1 0 0'/>"
                |> robot
                |> ofText
                |> succeeded

            arm.Reach(State.Of(1.5, 0, 0), State.Of 0.2)
            |> refused [ "out of reach"; "0.5 m" ]

            arm.Reach(State.Of(0, 1, 0), State.Of 0.2)
            |> refused [ "swing"; "end of its range" ]
        }

        test "limits can only be lowered" {
            let arm = panda.Value.WithSpeed(2.5).WithJerk(1, 2, 3, 4, 5, 6, 7)

            Expect.sequenceEqual
                (arm.Joints |> Seq.map _.MaxSpeed)
                [ 2.175; 2.175; 2.175; 2.175; 2.5; 2.5; 2.5 ]
                "Speed"

            Expect.sequenceEqual (arm.Joints |> Seq.map _.MaxJerk) [ 1.0 .. 7.0 ] "Jerk"
            Expect.throwsT<ArgumentOutOfRangeException> (fun () -> arm.WithSpeed(1, 2) |> ignore) "A wrong count"
        }
    ]
