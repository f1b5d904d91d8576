module StableGp.Tests.ArmCommandTests

open System
open System.IO
open System.Text.RegularExpressions
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Chains
open StableGp.Tests.Driving
open StableGp.Tests.Shell

let private commas (state: State) = (words state).Replace(' ', ',')

let private options =
    "pick.json --rate 50 --robot panda.urdf --max-joint-speed 0.8 --key 1=0.55,-0.1,0.03:20"

let private withArm (body: string -> unit) =
    inFolder (fun folder ->
        File.Copy(pandaPath, Path.Combine(folder, "panda.urdf"))

        ModelFile.Save(pick.Value, Path.Combine(folder, "pick.json"))
        |> succeeded
        |> ignore

        body folder)

/// The joints of each row of a table.
let private jointsIn (text: string) =
    let header, rows = table text
    let first = header.Split ',' |> Array.findIndex ((=) "joint1")
    rows |> Array.map (fun row -> State.From row[first .. first + 6])

[<Tests>]
let tests =
    testList "commands with an arm" [
        test "simulate, follow and the joint trajectory give the same joints" {
            withArm (fun folder ->
                let simulated = run folder $"simulate {options} --from {commas home}" |> expectDone
                let joints = jointsIn simulated.Out
                Expect.stringContains simulated.Out "joint7,velocity_joint1" "The joints' velocities follow"
                Expect.isLessThanOrEqual (jointShare 50.0 (panda.Value.WithSpeed 0.8) joints) 1.0 "The limits"

                let measured =
                    joints[.. joints.Length - 2] |> Array.map (fun row -> commas row + "\n")

                let followed =
                    runWith [] (String.Concat measured) folder $"follow {options}" |> expectDone

                Expect.equal (jointsIn followed.Out) joints[1..] "follow"

                let yaml =
                    (run folder $"simulate {options} --from {commas home} --joint-trajectory"
                     |> expectDone)
                        .Out

                let lists key = [|
                    for found in Regex.Matches(yaml, key + @": \[(.*)\]") ->
                        let numbers = found.Groups[1].Value.Split ", "
                        Expect.all numbers (fun x -> Regex.IsMatch(x, @"^-?\d+\.\d+(e[-+]\d+)?$")) "Floats of YAML 1.1"
                        State.From(Array.map float numbers)
                |]

                let times = [|
                    for found in Regex.Matches(yaml, @"{sec: (\d+), nanosec: (\d+)}") ->
                        1_000_000_000L * int64 found.Groups[1].Value + int64 found.Groups[2].Value
                |]

                Expect.stringStarts yaml "joint_names: [\"joint1\", " "The names"
                Expect.equal (lists "positions") joints[1..] "The trajectory"
                Expect.equal times [| for i in 1 .. joints.Length - 1 -> 20_000_000L * int64 i |] "Its times"
                Expect.equal (Array.last (lists "velocities")).Norm 0.0 "It ends at rest")
        }

        test "plot draws each joint and the arm" {
            withArm (fun folder ->
                run folder $"plot {options} -o arm.svg" |> expectDone |> ignore

                for text in
                    [
                        "joint7 (rad)"
                        "t (s), for joint1"
                        "share of limit"
                        "arm at the start"
                        "arm at the release"
                    ] do
                    Expect.stringContains (read folder "arm.svg") text "It is drawn")
        }

        test "a pose of the hand is not taken for seven joints in silence" {
            withArm (fun folder ->
                let warns (input: string) (arguments: string) =
                    (runWith [] input folder arguments).Error.Contains "looks like a pose of the hand"

                let pose = "0.3,0,0.4,-0.6,0,0.8,0"
                Expect.isTrue (warns "" $"simulate {options} --from {pose}") "simulate"
                Expect.isTrue (warns "" $"verify {options} --from {pose} --samples 1 --runs 1") "verify"
                Expect.isTrue (warns pose $"follow {options}") "follow"
                Expect.isFalse (warns "0,-0.785,0,-2.356,0,1.571,0.785" $"follow {options}") "A posture gets none")
        }

        test "misuse is refused, and the URDF is never overwritten" {
            withArm (fun folder ->
                for arguments, cause in
                    [
                        "simulate pick.json --rate 50 --tip hand", "--tip needs --robot"
                        "simulate pick.json --rate 50 --joint-trajectory", "needs --robot"
                        $"simulate {options} --max-joint-jerk 1,2", "one number or 7"
                        $"simulate {options} --from 0.3,0,0.4", "each joint of the arm (joint1, "
                        $"plot {options} --from 0.3,0,0.4 -o arm.svg", "each joint of the arm (joint1, "
                        $"simulate {options} -o panda.urdf", "also an input"
                    ] do
                    let ran = run folder arguments
                    Expect.equal ran.Code 2 arguments
                    Expect.stringContains ran.Error cause arguments)
        }
    ]
